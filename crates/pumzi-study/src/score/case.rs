//! One recording's answer, beside its reference.

use std::collections::BTreeMap;

use pumzi_core::{Age, BreathsPerMinute, CLOSE, Method, Outcome, Progress, Refusal, Warning, who};
use serde::Serialize;

use crate::agreement::Pair;
use crate::manifest::{Entry, Kind};

/// An answer this far from its reference is badly wrong, and a reference this far from the cut-off is clear of it.
pub const FAR: f64 = 5.0;

/// What the detector made of a recording.
#[derive(Clone)]
pub struct Counted {
    /// The way of counting that made the recording.
    pub method: Method,
    /// The rate or the refusal.
    pub outcome: Outcome,
    /// The count as it ended.
    pub progress: Progress,
    /// What was left out of the recording, or scaled.
    pub note: Option<String>,
}

impl Counted {
    /// The phone's own refusal, where the signal cannot show why it was made. Such a recording is not counted again.
    pub fn by_phone(entry: &Entry) -> Option<Self> {
        let (method, reason) = entry.refused?;
        Some(Self { method, outcome: Outcome::Refused(reason), progress: Progress::default(), note: None })
    }
}

/// A scored recording.
#[derive(Default, Serialize)]
pub struct Case {
    /// Its name within the folder.
    pub file: String,
    pub(super) group: String,
    /// The reference over the whole recording, or `None` where no child breathes.
    pub(super) whole: Option<f64>,
    /// The reference over the stretch that was counted.
    pub(super) reference: Option<f64>,
    /// Each reviewer's rate.
    pub(super) reviewers: BTreeMap<String, Option<f64>>,
    #[serde(skip)]
    pub(super) is_disputed: bool,
    pub(super) rate: Option<f64>,
    #[serde(skip)]
    pub(super) from_s: Option<f64>,
    pub(super) seconds: Option<f64>,
    pub(super) margin: Option<f64>,
    pub(super) reason: Option<Refusal>,
    warning: Option<Warning>,
    /// Why the recording cannot be read.
    pub error: Option<String>,
    /// What was left out of the recording, or scaled.
    pub note: Option<String>,
    #[serde(skip)]
    age: Age,
    #[serde(skip)]
    duration_s: Option<f64>,
    #[serde(skip)]
    is_steady: bool,
    /// What the report draws: the count, and the times of the reference's breaths.
    #[serde(skip)]
    pub drawn: Option<(Progress, Vec<f64>)>,
}

impl Case {
    /// A recording that cannot be read has no answer, and its cause in place of a count.
    pub fn new(entry: &Entry, counted: Result<Counted, String>) -> Self {
        let (whole, age, panel) = (entry.reference(), entry.request.plan.age, &entry.panel);
        let method = counted.as_ref().map_or("unreadable", |counted| counted.method.name());
        let case = Self {
            file: entry.file.clone(),
            group: entry.group.clone().unwrap_or(method.to_owned()),
            whole,
            reviewers: panel.finished().map(|review| (review.reviewer.to_string(), review.rate())).collect(),
            is_disputed: panel.is_disputed(),
            age,
            duration_s: entry.duration_s,
            is_steady: entry.kind != Kind::Irregular,
            ..Self::default()
        };
        let Counted { method, outcome, progress, note } = match counted {
            Ok(counted) => counted,
            Err(cause) => return Self { error: Some(cause), ..case },
        };
        let case = match outcome {
            Outcome::Counted(reading) => Self {
                reference: whole
                    .map(|whole| panel.rate_between(reading.from_s, reading.to_s).unwrap_or(whole)),
                rate: Some(reading.rate),
                from_s: Some(reading.from_s),
                seconds: Some(reading.to_s),
                margin: progress.margin,
                warning: who::warning(age, method, reading.shown()),
                ..case
            },
            Outcome::Refused(reason) => Self { reason: Some(reason), ..case },
        };
        Self { note, drawn: Some((progress, panel.breaths())), ..case }
    }

    /// How far the answer is from the whole recording's rate.
    pub(super) fn gap(&self) -> Option<f64> {
        Some((self.rate? - self.whole?).abs())
    }

    /// The whole recording's rate, and the answer.
    pub(super) fn pair(&self) -> Option<Pair> {
        Some(Pair { reference: self.whole?, measured: self.rate?, age: self.age, method: None })
    }

    /// Whether both are fast or neither is. Within 2 of the cut-off, the reference itself could be on either side.
    pub(super) fn has_same_class(&self) -> Option<bool> {
        let (cut_off, whole) = (self.age.cut_off()?, self.whole?);
        let is_same = (BreathsPerMinute::round(self.rate?) >= cut_off) == (whole >= f64::from(cut_off.0));
        ((whole - f64::from(cut_off.0)).abs() > CLOSE).then_some(is_same)
    }

    /// Whether there is no reason to count for long: even breathing, 2 months or older, and far from the cut-off.
    pub(super) fn is_clear(&self) -> bool {
        let distance =
            self.age.cut_off().zip(self.whole).map(|(cut_off, whole)| (whole - f64::from(cut_off.0)).abs());
        self.is_steady && !self.age.is_young_infant() && distance.is_some_and(|distance| distance > FAR)
    }

    /// Whether the answer came before 45 s of a whole minute. A reference is a minute's unless the manifest says otherwise.
    pub(super) fn is_early(&self) -> bool {
        self.seconds.is_some_and(|seconds| seconds < 45.0)
            && self.duration_s.is_none_or(|length| length >= 59.0)
    }

    /// Whether the margin reaches the whole recording's rate, where there are both.
    pub(super) fn is_covered(&self) -> Option<bool> {
        Some(self.gap()? <= self.margin?)
    }

    /// Whether a rate was given, warned of or not, where no child breathes.
    pub(super) fn is_false_rate(&self) -> bool {
        self.whole.is_none() && self.rate.is_some()
    }

    /// Whether an alert or a warning was given about breathing that is plainly in range.
    pub(super) fn is_false_alarm(&self) -> bool {
        /// Clear of the range's ends, 15 and 120.
        const IN_RANGE: (f64, f64) = (25.0, 110.0);
        /// Clear of the highest rate that is warned of as slow, which is 30.
        const UNWARNED: f64 = 33.0;
        let lowest = match (self.reason, self.warning) {
            (Some(Refusal::TooFast), _) | (_, Some(Warning::TooFast)) => 0.0,
            (Some(reason), _) if reason.is_urgent() => IN_RANGE.0,
            (_, Some(_)) => UNWARNED,
            _ => return false,
        };
        self.whole.is_some_and(|whole| (lowest..=IN_RANGE.1).contains(&whole))
    }
}
