//! One breath count of a visit.

use pumzi_core::who::{AgeBand, DangerSign, Repeat};
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome, Reading, Refusal, Verdict};
use serde::{Deserialize, Serialize};

use crate::stamps::Stamps;
use crate::{Code, Moment, Sketch, record_id};

/// One count as a visit keeps it, answered or refused.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    /// Unique across tabs and phones. Its raw signal is kept under it.
    pub id: String,
    /// When it began.
    pub time: Moment,
    /// The version of the app that measured.
    pub app: String,
    /// The age that it was counted for, which set its length. The visit's age decides its class.
    #[serde(with = "StoredAge")]
    pub(crate) age: Age,
    /// How it was made.
    pub method: Method,
    /// Whether a full minute was asked for.
    pub full_minute: bool,
    /// Whether it carries the taps of the count before it on to a full minute.
    pub carries_on: bool,
    /// The rate, or why there is none.
    #[serde(with = "StoredOutcome")]
    pub outcome: Outcome,
    /// The rate that the worker first gave for a timed minute, if she has corrected it.
    pub corrected_from: Option<BreathsPerMinute>,
    /// How far the full minute's count may lie from an automatic rate.
    pub margin: Option<f64>,
    /// The worker's answer to "same as the child?" or, at an adult's pace, whether her taps agreed.
    pub matches_child: Option<bool>,
    /// A supervisor's count of the same breaths.
    pub reference: Option<BreathsPerMinute>,
    /// When each breath or tap came, in seconds from the start.
    pub breaths: Vec<f64>,
    /// The breathing trace, where a sensor made one.
    pub trace: Option<Sketch>,
    pub(crate) changed: Stamps,
    pub(crate) format_1: Option<AsStored>,

    // The visit works these out afresh. The first two are written for programs that read the stored text.
    /// Its part in the visit.
    #[serde(skip_deserializing)]
    pub standing: Standing,
    /// Its class.
    #[serde(skip_deserializing, default = "no_verdict")]
    pub verdict: Verdict,
    /// In a young infant's second count, the rate of the first.
    #[serde(skip)]
    pub first_rate: Option<BreathsPerMinute>,
    /// Where a young infant's second count stood.
    #[serde(skip)]
    pub repeat: Repeat,
}

fn no_verdict() -> Verdict {
    Verdict::None
}

/// A count's part in its visit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Standing {
    /// Its rate gives the child's class.
    Decided,
    /// A later rate stands in its place.
    Replaced,
    /// The worker said that it did not match the child.
    TurnedDown,
    /// It is at an adult's pace, and no taps have shown that it is the child's.
    Unconfirmed,
    /// It has no rate.
    #[default]
    Refused,
}

impl From<Standing> for &str {
    fn from(standing: Standing) -> Self {
        match standing {
            Standing::Decided => "decided",
            Standing::Replaced => "replaced",
            Standing::TurnedDown => "turned-down",
            Standing::Unconfirmed => "unconfirmed",
            Standing::Refused => "refused",
        }
    }
}

/// What format 1 said of a count. Its row in exports stays so until the visit is changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AsStored {
    pub revision: u32,
    /// Of its text, which is what the marks of sending hold.
    pub fingerprint: String,
    pub code: Option<Code>,
    pub linked: bool,
    pub signs: Option<Vec<DangerSign>>,
    pub verdict: Verdict,
    pub first_rate: Option<BreathsPerMinute>,
    #[serde(with = "StoredRepeat")]
    pub repeat: Repeat,
}

impl Attempt {
    /// A count of which only the outcome is known. Its id is made of its time and `random`.
    pub fn new(time: Moment, random: u64, app: &str, method: Method, outcome: Outcome) -> Self {
        Self {
            id: record_id(time, random, ""),
            time,
            app: app.to_owned(),
            age: Age::Unknown,
            method,
            full_minute: false,
            carries_on: false,
            outcome,
            corrected_from: None,
            margin: None,
            matches_child: None,
            reference: None,
            breaths: Vec::new(),
            trace: None,
            changed: Stamps::default(),
            format_1: None,
            standing: Standing::Refused,
            verdict: Verdict::None,
            first_rate: None,
            repeat: Repeat::NotTaken,
        }
    }

    /// The number that was shown.
    pub fn rate(&self) -> Option<BreathsPerMinute> {
        self.outcome.reading().map(Reading::shown)
    }

    /// Its reference and the number shown, even one that was turned down: leaving those out would flatter.
    pub fn pair(&self) -> Option<(f64, f64)> {
        Some((self.reference?.0.into(), self.rate()?.0.into()))
    }

    /// The number that was shown, unless the worker said that it did not match the child.
    pub fn accepted_rate(&self) -> Option<BreathsPerMinute> {
        self.rate().filter(|_| self.matches_child != Some(false))
    }

    /// Why there is no rate.
    pub fn refusal(&self) -> Option<Refusal> {
        if let Outcome::Refused(reason) = self.outcome { Some(reason) } else { None }
    }

    /// Whether a supervisor has given a reference, or has said that she has none.
    pub fn is_reference_answered(&self) -> bool {
        self.changed.get("reference") > 0
    }

    /// Whether format 1 stored it, as a record under its own id.
    pub fn is_from_format_1(&self) -> bool {
        self.format_1.is_some()
    }

    /// Seconds from the start to the last that is known of the count.
    pub fn length_s(&self) -> f64 {
        match self.outcome {
            Outcome::Counted(reading) => reading.to_s,
            Outcome::Refused(_) => {
                let last_breath = self.breaths.last().copied().unwrap_or(0.0);
                self.trace.as_ref().map_or(last_breath, Sketch::end_s)
            }
        }
    }

    /// Takes from another copy whatever was changed there later.
    pub(crate) fn merge(&mut self, other: &Self) {
        if self.changed.yields(&other.changed, "outcome") {
            (self.outcome, self.corrected_from) = (other.outcome, other.corrected_from);
        }
        if self.changed.yields(&other.changed, "matches_child") {
            self.matches_child = other.matches_child;
        }
        if self.changed.yields(&other.changed, "reference") {
            self.reference = other.reference;
        }
        let revision = |count: &Self| count.format_1.as_ref().map(|stored| stored.revision);
        if revision(other) > revision(self) {
            self.format_1.clone_from(&other.format_1);
        }
    }
}

// The stored spelling of the core's types is fixed here, so that no change in the core can alter it unseen.

#[derive(Serialize, Deserialize)]
#[serde(remote = "Age", rename_all = "kebab-case")]
pub(crate) enum StoredAge {
    Months(u16),
    Band(AgeBand),
    Unknown,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Outcome", rename_all = "kebab-case")]
pub(crate) enum StoredOutcome {
    Counted(#[serde(with = "StoredReading")] Reading),
    Refused(Refusal),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Reading")]
struct StoredReading {
    rate: f64,
    from_s: f64,
    to_s: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Repeat", rename_all = "kebab-case")]
pub(crate) enum StoredRepeat {
    NotTaken,
    Counted(BreathsPerMinute),
    Impossible,
    Waived,
}
