//! Samples that are made as a counter asks for them. A motion sample takes several times the bytes of its row.

use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::sensor::{GloveSample, Minute, SensorCounter, SensorSample, minutes, replay};
use pumzi_core::{Age, Method, Outcome, Plan, Progress, Refusal, Trace};

type Stream<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// A recording's samples, in the order of the file.
pub enum Samples<'a> {
    /// A phone or a motion sensor on the body.
    Motion(Stream<'a, MotionSample>),
    /// One channel that rises and falls with the breath: seconds and a value, which is NaN where missing.
    Waveform(Stream<'a, (f64, f64)>),
    /// Impedance with acceleration.
    Glove(Stream<'a, GloveSample>),
    /// The breathing trace that the app kept of a camera count.
    CameraTrace(&'a Trace),
    /// Only acceleration with gravity removed. Breathing shows as a tilt against gravity, so it went too.
    GravityRemoved,
}

impl<'a> Samples<'a> {
    pub(super) fn method(&self) -> Method {
        match self {
            Self::Motion(_) | Self::GravityRemoved => Method::Motion,
            Self::Waveform(_) | Self::Glove(_) => Method::Sensor,
            Self::CameraTrace(_) => Method::Camera,
        }
    }

    /// Replays the samples as if they were arriving, and stops where the app would.
    pub(super) fn count(self, plan: Plan) -> (Outcome, Progress) {
        match self {
            Self::Motion(stream) => replay::<MotionCounter>(plan, stream),
            Self::Waveform(stream) => replay::<SensorCounter>(plan, stream.map(of_channel)),
            Self::Glove(stream) => replay::<SensorCounter>(plan, stream.map(SensorSample::Glove)),
            Self::CameraTrace(trace) => pumzi_core::recount(plan, trace.clone()),
            Self::GravityRemoved => (Outcome::Refused(Refusal::TooWeak), Progress::default()),
        }
    }

    pub(super) fn minutes(self, age: Age) -> Option<Stream<'a, Minute>> {
        let sensed: Stream<SensorSample> = match self {
            Self::Motion(stream) => return Some(Box::new(minutes::<MotionCounter>(age, stream))),
            Self::Waveform(stream) => Box::new(stream.map(of_channel)),
            Self::Glove(stream) => Box::new(stream.map(SensorSample::Glove)),
            Self::CameraTrace(_) | Self::GravityRemoved => return None,
        };
        Some(Box::new(minutes::<SensorCounter>(age, sensed)))
    }
}

fn of_channel((time_s, value): (f64, f64)) -> SensorSample {
    SensorSample::Channel(time_s, value)
}
