//! Samples that are made as a counter asks for them. A motion sample takes several times the bytes of its row.

use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::sensor::{GloveCounter, GloveSample};
use pumzi_core::waveform::WaveformCounter;
use pumzi_core::{Method, Outcome, Plan, Progress, Refusal, Trace};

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

impl Samples<'_> {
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
            Self::Motion(mut stream) => {
                let mut counter = MotionCounter::new(plan);
                while counter.progress().outcome.is_none()
                    && let Some(sample) = stream.next()
                {
                    counter.push(sample);
                }
                (counter.finish(), counter.progress().clone())
            }
            Self::Waveform(mut stream) => {
                let mut counter = WaveformCounter::new(plan);
                while counter.progress().outcome.is_none()
                    && let Some((time_s, value)) = stream.next()
                {
                    counter.push(time_s, value);
                }
                (counter.finish(), counter.progress().clone())
            }
            Self::Glove(stream) => {
                let mut counter = GloveCounter::new(plan);
                stream.for_each(|sample| counter.push(sample));
                (counter.finish(), counter.progress())
            }
            Self::CameraTrace(trace) => pumzi_core::recount(plan, trace.clone()),
            Self::GravityRemoved => (Outcome::Refused(Refusal::TooWeak), Progress::default()),
        }
    }
}
