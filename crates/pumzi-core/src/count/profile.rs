//! What the count needs to know about the sensor behind a trace.

use super::Advice;
use crate::{Age, Method};

/// The noise floor of a camera's trace, in which a breath seen from a hand is of size 1.
const CAMERA_FLOOR: f32 = 0.9;
/// That of a gyroscope's, in degrees. A heartbeat tips a phone by up to 0.05.
const PULSE_FLOOR: f32 = 0.035;
/// Under this many samples a breath, breaths fall between samples.
const SAMPLES_A_BREATH: f64 = 3.3;
/// A slow sensor makes a slow rhythm of very fast breathing, and nothing tells the two apart. A child may
/// breathe this fast, so a child gets no rate that could be such an alias.
const FASTEST_ALIAS: f64 = 130.0;

/// What a trace is of, which gives its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Degrees, from a gyroscope.
    Turn,
    /// Degrees, from the direction of gravity. A push looks the same.
    Tilt,
    /// A plug-in sensor's, in any unit.
    Waveform,
    /// A camera's, scaled to the noise that may be left in it, so that a replay needs the trace alone.
    Flow,
}

/// A sensor's limits.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// Which clinical rules hold for its counts.
    pub method: Method,
    pub kind: Kind,
    /// How often it reports.
    pub sample_hz: f64,
    /// The smallest change that it can show, in the trace's unit.
    pub step: f32,
    /// Whether it has met something that can pass for breathing: pats, or a region that may not be the child.
    pub is_in_doubt: bool,
    /// What it knows would help.
    pub advice: Option<Advice>,
}

impl Profile {
    /// With no limit known yet.
    pub fn new(method: Method, kind: Kind) -> Self {
        Self { method, kind, sample_hz: f64::INFINITY, step: 0.0, is_in_doubt: false, advice: None }
    }

    /// Three times the noise that may fill a pause (root mean square), in the trace's unit.
    pub fn noise_floor(&self) -> f32 {
        match self.kind {
            Kind::Flow => CAMERA_FLOOR,
            Kind::Turn => PULSE_FLOOR,
            Kind::Tilt | Kind::Waveform => 0.0,
        }
    }

    /// Whether breaths at this rate fall between samples.
    pub fn is_outrun(&self, rate: f64) -> bool {
        rate * SAMPLES_A_BREATH > 60.0 * self.sample_hz
    }

    /// Whether far faster breathing would look just like this rate.
    pub fn may_be_alias(&self, rate: f64, age: Age) -> bool {
        age.band().is_some() && 60.0 * self.sample_hz - rate < FASTEST_ALIAS
    }
}
