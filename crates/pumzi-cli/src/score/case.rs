//! One recording's answer, beside its reference.

use pumzi_core::{Age, BreathsPerMinute, CLOSE, Length, Outcome, Progress, Refusal, Warning};
use pumzi_study::agreement::Pair;
use serde::Serialize;

use super::manifest::Entry;
use crate::answer::{Answer, Reported};
use crate::output;
use crate::replay::Replay;

/// An answer this far from its reference is badly wrong, and a reference this far from the cut-off is clear of it.
pub const FAR: f64 = 5.0;

/// A scored recording.
#[derive(Default, Serialize)]
pub struct Case {
    pub file: String,
    pub group: String,
    /// The reference over the whole recording, or `None` where no child breathes.
    pub whole: Option<f64>,
    /// The reference over the stretch that was counted.
    pub reference: Option<f64>,
    pub rate: Option<f64>,
    pub seconds: Option<f64>,
    pub margin: Option<f64>,
    pub reason: Option<Refusal>,
    pub warning: Option<Warning>,
    /// Why the recording cannot be read.
    pub error: Option<String>,
    /// What was left out of the recording, or guessed about it.
    pub note: Option<String>,
    #[serde(skip)]
    age: Age,
    #[serde(skip)]
    duration_s: Option<f64>,
    #[serde(skip)]
    is_steady: bool,
    /// What the report draws: the count, and the times of the reference's breaths.
    #[serde(skip)]
    pub drawn: Option<(Replay, Vec<f64>)>,
}

impl Case {
    /// Replays the recording. One that cannot be read has no answer.
    pub fn score(mut entry: Entry, full_minute: bool, keeps_trace: bool) -> Self {
        if full_minute {
            entry.request.plan.length = Length::FullMinute;
        }
        let Entry { file, path, group, request, whole, marks, duration_s, is_steady, refused } = entry;
        let age = request.plan.age;
        let replay = match refused {
            Some((method, reason)) => {
                let answer = Answer::new(Outcome::Refused(reason), &Progress::default(), age, method);
                Ok(Replay::new(answer, Progress::default()))
            }
            None => Replay::of_path(&path, &request),
        };
        let method = replay.as_ref().map_or("unreadable", |replay| replay.answer.method.name());
        let case = Self {
            file,
            group: group.unwrap_or(method.to_owned()),
            whole,
            age,
            duration_s,
            is_steady,
            ..Self::default()
        };
        let replay = match replay {
            Ok(replay) => replay,
            Err(error) => return Self { error: Some(output::causes(&error)), ..case },
        };
        let case = Self { note: replay.note.clone(), ..case };
        let case = match replay.answer.result {
            Reported::Rate { rate, from_s, seconds, .. } => Self {
                reference: marks.as_ref().and_then(|marks| marks.rate_between(from_s, seconds)).or(whole),
                rate: Some(rate),
                seconds: Some(seconds),
                margin: replay.answer.margin,
                warning: replay.answer.warning,
                ..case
            },
            Reported::Refused { reason } => Self { reason: Some(reason), ..case },
        };
        Self {
            drawn: keeps_trace.then(|| (replay, marks.map(|marks| marks.counted()).unwrap_or_default())),
            ..case
        }
    }

    /// How far the answer is from the whole recording's rate.
    pub fn gap(&self) -> Option<f64> {
        Some((self.rate? - self.whole?).abs())
    }

    /// The whole recording's rate, and the answer.
    pub fn pair(&self) -> Option<Pair> {
        Some(Pair { reference: self.whole?, measured: self.rate?, age: self.age, method: None })
    }

    /// Whether both are fast or neither is. Within 2 of the cut-off, the reference itself could be on either side.
    pub fn has_same_class(&self) -> Option<bool> {
        let (cut_off, whole) = (self.age.cut_off()?, self.whole?);
        let is_same = (BreathsPerMinute::round(self.rate?) >= cut_off) == (whole >= f64::from(cut_off.0));
        ((whole - f64::from(cut_off.0)).abs() > CLOSE).then_some(is_same)
    }

    /// Whether there is no reason to count for long: even breathing, 2 months or older, and far from the cut-off.
    pub fn is_clear(&self) -> bool {
        let distance =
            self.age.cut_off().zip(self.whole).map(|(cut_off, whole)| (whole - f64::from(cut_off.0)).abs());
        self.is_steady && !self.age.is_young_infant() && distance.is_some_and(|distance| distance > FAR)
    }

    /// Whether the answer came before 45 s of a whole minute. A reference is a minute's unless the manifest says otherwise.
    pub fn is_early(&self) -> bool {
        self.seconds.is_some_and(|seconds| seconds < 45.0)
            && self.duration_s.is_none_or(|length| length >= 59.0)
    }

    /// Whether the margin reaches the whole recording's rate, where there are both.
    pub fn is_covered(&self) -> Option<bool> {
        Some(self.gap()? <= self.margin?)
    }

    /// Whether a rate was given, warned of or not, where no child breathes.
    pub fn is_false_rate(&self) -> bool {
        self.whole.is_none() && self.rate.is_some()
    }

    /// Whether an alert or a warning was given about breathing that is plainly in range.
    pub fn is_false_alarm(&self) -> bool {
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
