//! The artefact mask: marks where a signal is still but for breathing. Breathing moves it along one axis at an even pace;
//! placing the sensor, wriggling and hiccups move it faster, or along all three.

use crate::signal::stats::{quantile, sustained};
use crate::signal::vector::{Covariance, Triple, norm};
use crate::signal::{runs, samples, widen};

/// Speed off the main axis is movement at this many times the usual.
const OFF_AXIS: f32 = 4.0;
/// Speed along one axis that lasts this many seconds is breathing, even after a long stillness.
const SUSTAINED_S: usize = 5;
/// A shorter stillness is a lull in the movement.
const SHORTEST_S: f64 = 0.75;

/// How much a source's signal may move and still be breathing.
pub struct Tolerance {
    /// What is usual is what it stays under for this share of the time.
    pub usual: f32,
    /// It is movement at this many times a usual breath's speed...
    pub times: f32,
    /// ...unless it is under this speed, or off the main axis under this.
    pub least_speed: f32,
    pub least_off_axis: f32,
    /// How long before and after that it is spoiled too.
    pub around_s: f64,
}

/// For each cell, whether it holds no artefact, and is `sound` by the source's own account.
pub fn still(speed: &[Triple], sound: &[bool], tolerance: &Tolerance) -> Vec<bool> {
    let halves: Vec<[f32; 3]> = speed.chunks(samples(0.5)).map(on_and_off_axis).collect();
    let peaks: Vec<f32> =
        halves.chunks(2).map(|second| second[0][2].max(second[second.len() - 1][2])).collect();
    let about_one_axis = halves.chunks(2).zip(&peaks).map(|(second, &peak)| {
        if second.iter().map(|[on, off, _]| on - 3.0 * off).sum::<f32>() > 0.0 { peak } else { 0.0 }
    });
    let usual =
        sustained(&about_one_axis.collect::<Vec<_>>(), SUSTAINED_S).max(quantile(peaks, tolerance.usual));
    let fastest = (tolerance.times * usual).max(tolerance.least_speed);
    let usual_off = quantile(halves.iter().map(|half| half[1]).collect(), tolerance.usual);
    let furthest_off = (OFF_AXIS * usual_off).max(tolerance.least_off_axis);

    let mut still: Vec<bool> = speed.iter().map(|&speed| norm(speed) <= fastest).collect();
    widen(&mut still, 0, samples(tolerance.around_s));
    for (cell, (still, sound)) in still.iter_mut().zip(sound).enumerate() {
        *still &= *sound && halves[cell / samples(0.5)][1] <= furthest_off;
    }
    for lull in
        runs(&still, true).into_iter().filter(|run| run.len() < samples(SHORTEST_S) && run.end < speed.len())
    {
        still[lull].fill(false);
    }
    // A wriggle swells and dies away, where a hiccup does not.
    widen(&mut still, samples(1.0), samples(0.2));
    still
}

/// How much the speed varies about its principal axis and off it, and the fastest that it gets.
fn on_and_off_axis(speeds: &[Triple]) -> [f32; 3] {
    let covariance = Covariance::of(speeds);
    let on = covariance.along(covariance.principal_axis());
    let peak = speeds.iter().map(|&speed| norm(speed)).fold(0.0, f32::max);
    [on.sqrt(), (covariance.trace() - on).max(0.0).sqrt(), peak]
}
