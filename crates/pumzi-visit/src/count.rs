//! One finished count: what a method measured, and what was said of it afterwards.

use pumzi_core::motion::MotionSample;
use pumzi_core::who::{self, Warning};
use pumzi_core::{Advice, Age, BreathsPerMinute, Method, Outcome, Progress, Reading, Refusal, Trace};
use pumzi_records::raw;
use serde::{Deserialize, Serialize};

/// Where a count came from. Only a live one is saved, or says anything of the child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// A child, here and now.
    Live,
    /// The simulator.
    Example,
    /// The drawn baby.
    Practice,
    /// A recording.
    File,
}

/// What a method hands in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// The trace before it was cleaned. It is only for the raw signal, and is not kept.
    #[serde(skip)]
    pub source_trace: Trace,
    /// The motion samples that were counted, in order. Nor are these.
    #[serde(skip)]
    pub samples: Vec<MotionSample>,
}

impl Measurement {
    /// An outcome alone.
    pub fn new(method: Method, outcome: Outcome) -> Self {
        Self::automatic(method, outcome, &Progress::default())
    }

    /// An outcome with all that its counter knows.
    pub fn automatic(method: Method, outcome: Outcome, progress: &Progress) -> Self {
        let Progress { trace, source_trace, breaths, margin, advice, .. } = progress.clone();
        Self { method, outcome, margin, advice, breaths, trace, source_trace, samples: Vec::new() }
    }

    /// Takes the raw signal out, and writes it as a file if it is wanted. Of the camera that is a trace, never a
    /// picture.
    pub(crate) fn take_raw(&mut self, is_wanted: bool) -> Option<String> {
        let (samples, trace) = (std::mem::take(&mut self.samples), std::mem::take(&mut self.source_trace));
        match self.method {
            Method::Motion if is_wanted && !samples.is_empty() => Some(raw::motion(&samples)),
            Method::Camera if is_wanted && !trace.values.is_empty() => Some(raw::camera_trace(&trace)),
            _ => None,
        }
    }

    /// Seconds from the start to the last that is known of the count.
    pub(crate) fn length_s(&self) -> f64 {
        let seen_s = self.trace.end_s().max(self.breaths.last().copied().unwrap_or(0.0));
        self.outcome.reading().map_or(seen_s, |reading| reading.to_s)
    }
}

/// A count of a child.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Count {
    /// What was measured. It never changes.
    pub measured: Measurement,
    /// The worker's answer to "same as the child?".
    pub matches_child: Option<bool>,
    /// In a young infant's second count, the rate of the first.
    pub first_rate: Option<BreathsPerMinute>,
    pub(crate) record_id: String,
    /// Milliseconds since 1970, and minutes east of UTC.
    pub(crate) start: (i64, i32),
    pub(crate) full_minute: bool,
    pub(crate) reference: Option<BreathsPerMinute>,
    /// Whether these taps were carried on to a full minute, whose rate stands in their place.
    pub(crate) is_superseded: bool,
}

impl Count {
    /// The number that is shown.
    pub fn rate(&self) -> Option<BreathsPerMinute> {
        self.measured.outcome.reading().map(Reading::shown)
    }

    /// What stands beside its verdict.
    pub fn warning(&self, age: Age) -> Option<Warning> {
        who::warning(age, self.measured.method, self.rate()?)
    }

    /// Why it calls for a look at the child at once, if it does.
    pub fn emergency(&self, age: Age) -> Option<Refusal> {
        match (self.measured.outcome, self.warning(age)) {
            (Outcome::Refused(reason), _) => Some(reason).filter(|reason| reason.is_urgent()),
            (_, Some(Warning::TooSlow)) => Some(Refusal::TooSlow),
            (_, Some(Warning::TooFast)) => Some(Refusal::TooFast),
            _ => None,
        }
    }

    /// Whether its rate is part of the assessment.
    pub(crate) fn stands(&self) -> bool {
        self.rate().is_some() && self.matches_child != Some(false) && !self.is_superseded
    }
}
