//! Knows when the phone is not lying on a child, and when the child is being patted.

use std::ops::Range;

use super::sensors::Turning;
use crate::count::{Tolerance, bridged, still};
use crate::signal::filter::low_pass;
use crate::signal::stats::{deviation, quantile};
use crate::signal::vector::{Covariance, Triple, minus, norm, unit};
use crate::signal::{runs, samples, seconds, widen};

/// In degrees a second. A phone may move for over half of the time, and a heartbeat stays under both floors.
const TOLERANCE: Tolerance =
    Tolerance { usual: 0.4, times: 2.4, least_speed: 3.0, least_off_axis: 1.5, around_s: 0.1 };
/// Steps and bumps shake the phone by more than this, in m/s²; a breath lifts it far more gently.
const SHAKEN: f32 = 0.8;
/// Speed taken from tilt is noisy above this frequency.
const TILT_HZ: f32 = 2.0;
/// A hand trembles about every axis: even the quietest turns this fast, in degrees a second, and this many times as fast
/// as once the phone has been put down.
const TREMOR: (f32, f32) = (0.6, 3.0);
/// A phone has been put down once it has lain still for this long.
const PUT_DOWN_S: f64 = 3.0;
/// A phone slides off a belly that slopes by more than this, in degrees.
const STEEPEST: f32 = 50.0;
/// A pat changes the speed by this many times the usual change, and by this many degrees a second, within one cell.
const PAT: (f32, f32) = (5.0, 3.0);
/// The time from one pat to the next.
const PAT_INTERVAL_S: Range<f64> = 0.35..1.3;

/// For each cell, whether the phone lay still and in place; and whether it now stands too steeply to be on a child.
pub fn lying(turning: &Turning, is_child: bool) -> (Vec<bool>, bool) {
    let mut unshaken = vec![true; turning.speed.len()];
    for (cells, pushes) in unshaken.chunks_mut(samples(0.5)).zip(turning.acceleration.chunks(samples(0.5))) {
        if deviation(&pushes.iter().map(|&push| norm(push)).collect::<Vec<_>>()) > SHAKEN {
            cells.fill(false);
        }
    }
    let mut lying = still(&breathing_speed(turning), &unshaken, &TOLERANCE);
    let stretches = runs(&bridged(&lying), true);
    let tremor = |cells: &Range<usize>| Covariance::of(&turning.speed[cells.clone()]).eigenvalues()[2].sqrt();
    let (mut latest, mut is_upright) = (None, None);
    for cells in stretches.into_iter().rev() {
        let upward = turning.upward.get(cells.start.midpoint(cells.end));
        let is_steep =
            is_child && upward.is_some_and(|&upward| unit(upward)[2].abs() < STEEPEST.to_radians().cos());
        is_upright.get_or_insert(is_steep);
        let tremor = if turning.tilt_step.is_none() { tremor(&cells) } else { 0.0 };
        if is_steep || tremor > TREMOR.0.max(TREMOR.1 * latest.unwrap_or(f32::MAX)) {
            lying[cells].fill(false);
        } else if cells.len() >= samples(PUT_DOWN_S) {
            latest.get_or_insert(tremor);
        }
    }
    (lying, is_upright.unwrap_or(false))
}

/// Whether the last few seconds hold a train of sharp jolts.
pub fn is_patted(turning: &Turning) -> bool {
    let recent = &turning.speed[turning.speed.len().saturating_sub(samples(4.0))..];
    let jerks: Vec<f32> = recent.windows(2).map(|two| norm(minus(two[1], two[0]))).collect();
    // The sharpest breath takes three cells to reach its full speed.
    let fastest = recent.iter().map(|&speed| norm(speed)).fold(0.0, f32::max);
    let limit = (PAT.0 * quantile(jerks.clone(), TOLERANCE.usual)).max(PAT.1).max(0.6 * fastest);
    let mut calm: Vec<bool> = jerks.iter().map(|&jerk| jerk < limit).collect();
    widen(&mut calm, 0, 1);
    let pats = runs(&calm, false);
    let in_time =
        |two: &&[std::ops::Range<usize>]| PAT_INTERVAL_S.contains(&seconds(two[1].start - two[0].start));
    turning.tilt_step.is_none() && pats.windows(2).filter(in_time).count() >= 3
}

/// Without the gyroscope's bias, since a phone that stays in place turns by nothing on the whole, or the noise of tilt.
fn breathing_speed(turning: &Turning) -> Vec<Triple> {
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let speeds: Vec<f32> = turning.speed.iter().map(|speed| speed[axis]).collect();
        if turning.tilt_step.is_some() {
            return low_pass(&speeds, TILT_HZ);
        }
        let bias = quantile(speeds.iter().copied().step_by(3).collect(), 0.5);
        speeds.iter().map(|speed| speed - bias).collect()
    });
    x.into_iter().zip(y).zip(z).map(|((x, y), z)| [x, y, z]).collect()
}
