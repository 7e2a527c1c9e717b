//! What a phone's check makes of its sensors and camera.

use pumzi_core::motion::MotionSample;

/// How long the check listens.
pub const CHECK_S: f64 = 20.0;
/// Four readings to the fastest breath that is counted, 120 a minute.
const LEAST_HZ: f64 = 8.0;
/// A gyroscope that shows no turn slower than this, in degrees a second, misses most of a shallow breath.
const COARSEST_TURN: f64 = 0.45;

/// How well something works on this phone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    /// It works.
    Works,
    /// It works too slowly or coarsely to be offered first.
    Weak,
    /// It does not.
    Fails,
}

/// One of a phone's motion sensors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensor {
    /// Degrees a second.
    Gyroscope,
    /// Degrees.
    Orientation,
    /// Metres a second squared.
    Accelerometer,
}

/// What the motion sensors gave while the phone was held in a hand.
#[derive(Clone, Debug, PartialEq)]
pub struct Motion {
    /// Readings a second.
    pub hz: f64,
    /// Each sensor whose reading changed, with the smallest step between two of its readings.
    pub steps: Vec<(Sensor, f64)>,
}

impl Motion {
    /// Of the samples that came in so many `seconds`, so that a sensor which stops is a slow one.
    pub fn of(samples: &[MotionSample], seconds: f64) -> Self {
        let steps = [
            (Sensor::Gyroscope, step(samples.iter().filter_map(|sample| sample.rotation))),
            (Sensor::Orientation, step(samples.iter().filter_map(|sample| sample.orientation))),
            (Sensor::Accelerometer, step(samples.iter().filter_map(|sample| sample.acceleration))),
        ];
        let steps = steps.into_iter().filter_map(|(sensor, step)| Some((sensor, step?))).collect();
        Self { hz: samples.len() as f64 / seconds, steps }
    }

    /// An accelerometer alone is too coarse for shallow breaths, as browsers round it.
    pub fn grade(&self) -> Grade {
        let is_fine =
            |&(sensor, step): &(Sensor, f64)| sensor != Sensor::Accelerometer && step <= COARSEST_TURN;
        match by_rate(self.hz) {
            Grade::Works if !self.steps.iter().any(is_fine) => Grade::Weak,
            grade => grade,
        }
    }
}

/// The grade of a camera or sensor that gives this many readings a second.
pub fn by_rate(hz: f64) -> Grade {
    match hz {
        LEAST_HZ.. => Grade::Works,
        1.0.. => Grade::Weak,
        _ => Grade::Fails,
    }
}

/// `None` if no axis ever changed, as when a phone reports a constant for a sensor that it lacks.
fn step<const AXES: usize>(readings: impl Iterator<Item = [f64; AXES]> + Clone) -> Option<f64> {
    let of_axis = |axis: usize| {
        let mut levels: Vec<f64> = readings.clone().map(|reading| reading[axis]).collect();
        levels.sort_by(f64::total_cmp);
        // Less than this is the arithmetic's own rounding.
        levels
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .filter(|gap| (1e-6..f64::MAX).contains(gap))
            .reduce(f64::min)
    };
    (0..AXES).filter_map(of_axis).reduce(f64::min)
}
