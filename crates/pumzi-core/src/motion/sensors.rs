//! Gathers the three sensors, and describes how the phone turns by the finest one that works.

use super::MotionSample;
use crate::Trace;
use crate::signal::resample::Resampler;
use crate::signal::vector::{Triple, minus, unit};

/// Browsers round orientation to this many degrees.
const ORIENTATION_STEP: f32 = 0.1;
/// A gyroscope that never reports a turn slower than this, in degrees a second, cannot show shallow breaths.
const DEAD_BAND: f64 = 0.45;
/// Standard gravity, in m/s².
const GRAVITY: f64 = 9.81;

/// How the phone has turned, one cell of the trace at a time.
pub struct Turning<'a> {
    /// Degrees a second about each axis, with the gyroscope's bias still in.
    pub speed: Vec<Triple>,
    /// In m/s², with gravity. It may be shorter, or empty.
    pub acceleration: &'a [Triple],
    /// The acceleration, or else the upward direction. It is empty with a gyroscope alone.
    pub upward: &'a [Triple],
    /// Whether samples covered each cell.
    pub present: &'a [bool],
    /// How often the sensor reports.
    pub sample_hz: f64,
    /// The smallest tilt that the sensor can show, in degrees. `None` for the gyroscope.
    pub tilt_step: Option<f32>,
}

/// A phone's motion sensors.
#[derive(Clone, Debug)]
pub struct Sensors {
    rotation: Resampler<3>,
    orientation: Resampler<3>,
    acceleration: Resampler<3>,
    /// The slowest turn that the gyroscope has reported, in degrees a second.
    slowest_turn: f64,
}

impl Sensors {
    pub fn new(window: (f64, f64)) -> Self {
        Self {
            rotation: Resampler::new(window),
            orientation: Resampler::new(window),
            acceleration: Resampler::new(window),
            slowest_turn: f64::INFINITY,
        }
    }

    pub fn push(&mut self, sample: MotionSample) {
        let turns = sample.rotation.iter().flatten().map(|turn| turn.abs());
        self.slowest_turn = turns.filter(|&turn| turn > 0.0).fold(self.slowest_turn, f64::min);
        let readings = [sample.rotation, sample.orientation.map(upward), sample.acceleration];
        for (sensor, reading) in self.all().into_iter().zip(readings) {
            if let Some(reading) = reading {
                sensor.push(sample.time_s, reading);
            }
        }
    }

    /// Marks a sensor that has gone quiet as lost up to this time.
    pub fn wait_until(&mut self, time_s: f64) {
        self.all().into_iter().for_each(|sensor| sensor.wait_until(time_s));
    }

    fn all(&mut self) -> [&mut Resampler<3>; 3] {
        [&mut self.rotation, &mut self.orientation, &mut self.acceleration]
    }

    /// Some gyroscopes report 0 for all slow turns, which is to say for most of a breath.
    fn has_dead_band(&self) -> bool {
        self.slowest_turn > DEAD_BAND && self.acceleration.step().is_some()
    }

    pub fn turning(&self) -> Turning<'_> {
        let fullest = cells(&self.rotation).max(cells(&self.orientation)).max(cells(&self.acceleration));
        // Some phones without a gyroscope report a constant for it.
        let lively = |sensor: &Resampler<3>| sensor.step().is_some() || self.acceleration.step().is_none();
        let works = |sensor: &Resampler<3>| 2 * cells(sensor) > fullest && lively(sensor);
        let (grid, tilt_step) = if works(&self.rotation) && !self.has_dead_band() {
            (&self.rotation, None)
        } else if works(&self.orientation) {
            (&self.orientation, Some(ORIENTATION_STEP))
        } else {
            let tilt = |acceleration: f64| (acceleration / GRAVITY).to_degrees() as f32;
            (&self.acceleration, Some(tilt(self.acceleration.step().unwrap_or(0.0))))
        };
        let speed = if tilt_step.is_some() { tilt_speed(&grid.values) } else { grid.values.clone() };
        let upward =
            if works(&self.acceleration) { &self.acceleration.values } else { &self.orientation.values };
        Turning {
            speed,
            acceleration: &self.acceleration.values,
            upward,
            present: &grid.present,
            sample_hz: grid.sample_hz(),
            tilt_step,
        }
    }
}

/// How many cells a sensor has covered.
fn cells(sensor: &Resampler<3>) -> usize {
    sensor.present.iter().filter(|&&present| present).count()
}

/// Which way is up for the phone. Unlike beta and gamma themselves, this never wraps around.
fn upward([beta, gamma]: [f64; 2]) -> [f64; 3] {
    let (beta, gamma) = (beta.to_radians(), gamma.to_radians());
    [-beta.cos() * gamma.sin(), beta.sin(), beta.cos() * gamma.cos()]
}

/// How fast the upward direction moves, in degrees a second.
fn tilt_speed(upward: &[Triple]) -> Vec<Triple> {
    let mut before = unit(upward.first().copied().unwrap_or_default());
    let speed = |&now: &Triple| {
        let now = unit(now);
        minus(now, std::mem::replace(&mut before, now)).map(|part| part.to_degrees() * Trace::HZ as f32)
    };
    upward.iter().map(speed).collect()
}
