//! What a method hands in at the end of a count.

use pumzi_core::motion::MotionSample;
use pumzi_core::{Advice, Method, Outcome, Progress, Trace};
use pumzi_records::{Attempt, Moment, Sketch, raw, record_id};
use serde::{Deserialize, Serialize};

/// Breath times are kept to the tenth of a millisecond, as RRate keeps its taps.
const TIME_STEPS_PER_S: f64 = 10_000.0;

/// Where a count came from. Only a live one is saved, or says anything of the child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// A child, here and now.
    Live,
    /// The simulator.
    Example,
    /// A recording.
    File,
}

/// What a method hands in.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    /// How it was made.
    pub method: Method,
    /// The rate, or why there is none.
    pub outcome: Outcome,
    /// How far the full minute's count may lie from an automatic rate.
    pub margin: Option<f64>,
    /// What would have saved a refused count.
    pub advice: Option<Advice>,
    /// When each breath or tap came, in seconds from the start.
    pub breaths: Vec<f64>,
    /// The breathing trace. Taps and the timer have none.
    pub trace: Trace,
    /// The trace before it was cleaned. It is only for the raw signal.
    pub source_trace: Trace,
    /// The motion samples that were counted, in order. So are these.
    pub samples: Vec<MotionSample>,
}

impl Measurement {
    /// An outcome alone.
    pub fn new(method: Method, outcome: Outcome) -> Self {
        Self::automatic(method, outcome, Progress::default())
    }

    /// An outcome with all that its counter knows.
    pub fn automatic(method: Method, outcome: Outcome, progress: Progress) -> Self {
        let Progress { trace, source_trace, breaths, margin, advice, .. } = progress;
        Self { method, outcome, margin, advice, breaths, trace, source_trace, samples: Vec::new() }
    }

    /// The raw signal as a file. Of the camera that is a trace, never a picture.
    pub(crate) fn raw(&self) -> Option<String> {
        match self.method {
            Method::Motion if !self.samples.is_empty() => Some(raw::motion(&self.samples)),
            Method::Camera if !self.source_trace.values.is_empty() => {
                Some(raw::camera_trace(&self.source_trace))
            }
            _ => None,
        }
    }

    /// What is kept of it, if it ended at `end`. Its id sorts after `last_id`.
    pub(crate) fn to_count(&self, end: Moment, random: u64, app: &str, last_id: &str) -> Attempt {
        let mut count = Attempt::new(end, random, app, self.method, self.outcome);
        count.margin = self.margin;
        count.breaths = self
            .breaths
            .iter()
            .map(|time_s| (time_s * TIME_STEPS_PER_S).round() / TIME_STEPS_PER_S)
            .collect();
        count.trace = Sketch::new(&self.trace);
        count.time = end.after(-count.length_s());
        count.id = record_id(count.time, random, last_id);
        count
    }
}
