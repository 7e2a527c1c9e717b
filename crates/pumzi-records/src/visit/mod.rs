//! The record of one child at one meeting.

mod assessment;
mod change;
mod follow_up;
mod format_1;

use pumzi_core::Age;
use pumzi_core::who::DangerSign;
use serde::{Deserialize, Serialize};

pub use change::Change;
pub use follow_up::{Earlier, FOLLOW_UP_DAYS, Trend};
pub use format_1::is_format_1_count;

use crate::attempt::StoredAge;
use crate::format::{from_json, id_ms, is_id, to_json};
use crate::stamps::Stamps;
use crate::{Attempt, Code, FORMAT, Moment, Unreadable};

/// One child at one meeting. Only [`Visit::change`] and [`Visit::merge`] alter what was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visit {
    format: u32,
    kind: Kind,
    /// Its key in the store. Keys sort in the order that the visits began.
    pub id: String,
    /// Random. It is what makes two copies the same visit.
    #[serde(rename = "visit")]
    pub number: u64,
    /// When its first count or sign was made.
    pub time: Moment,
    /// The version of the app that began it.
    pub app: String,
    /// The code of the worker who saw the child.
    pub worker: Option<Code>,
    /// Her unit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<Code>,
    /// The phone that began it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phone: Option<Code>,
    /// The code that stands for the child.
    pub code: Option<Code>,
    /// The id that a form app or health record gave for the child, in a link.
    pub patient: Option<Code>,
    /// The child's age.
    #[serde(with = "StoredAge")]
    pub age: Age,
    /// The danger signs found, or `None` before any was touched or checked for.
    pub signs: Option<Vec<DangerSign>>,
    /// What the worker said was done: see [`Visit::action`].
    pub(crate) done: Option<Action>,
    /// Whether a young infant's second count cannot be made.
    pub(crate) cannot_repeat: bool,
    /// The visit that this one follows up.
    pub follows: Option<Earlier>,
    /// After how many days its programme follows up, if not after [`FOLLOW_UP_DAYS`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub follow_up_days: Option<u8>,
    /// Oldest first.
    pub counts: Vec<Attempt>,
    pub(crate) changed: Stamps,
    /// False while all that it says came from format 1.
    pub(crate) edited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Visit,
}

/// What was done for a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// Sent to a health facility.
    Referred,
    /// Treated by the worker.
    Treated,
    /// Advised on care at home.
    HomeCare,
}

impl Action {
    /// Its name in exports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Referred => "referred",
            Self::Treated => "treated",
            Self::HomeCare => "home-care",
        }
    }
}

impl Visit {
    /// A visit of which nothing is known yet.
    pub fn new(time: Moment, number: u64, app: &str) -> Self {
        Self {
            format: FORMAT,
            kind: Kind::Visit,
            id: Self::key(time.unix_ms(), number),
            number,
            time,
            app: app.to_owned(),
            worker: None,
            unit: None,
            phone: None,
            code: None,
            patient: None,
            age: Age::Unknown,
            signs: None,
            done: None,
            cannot_repeat: false,
            follows: None,
            follow_up_days: None,
            counts: Vec::new(),
            changed: Stamps::default(),
            edited: false,
        }
    }

    /// Dates it, with a key that sorts after `last_id` even if the phone's clock has been set back since.
    pub fn begin(&mut self, time: Moment, last_id: &str) {
        (self.time, self.id) = (time, Self::key(time.unix_ms().max(id_ms(last_id) + 1), self.number));
    }

    /// Reads stored text. A count in format 1 opens as the part of its visit that it holds.
    pub fn read(json: &str) -> Result<Self, Unreadable> {
        let is_whole = |visit: &Self| {
            let mut ids = visit.counts.iter().map(|count| &count.id).chain([&visit.id]);
            visit.format == FORMAT && ids.all(|id| is_id(id))
        };
        let found = from_json(json).filter(is_whole).or_else(|| format_1::read(json));
        let mut visit = found.ok_or_else(|| Unreadable::of(json))?;
        visit.settle();
        Ok(visit)
    }

    /// The text to store: one line.
    pub fn to_json(&self) -> String {
        to_json(self)
    }

    /// Its number as exports write it.
    pub fn name(&self) -> String {
        name(self.number)
    }

    /// The name of the visit that a key of the store belongs to, if it is a visit's.
    pub fn name_in(key: &str) -> Option<&str> {
        key.get("0123456789ab-".len()..).filter(|name| name.starts_with('v'))
    }

    /// Whether it has neither a count nor a check of the signs. Until it has, it is not stored.
    pub fn is_blank(&self) -> bool {
        self.counts.is_empty() && self.signs.is_none()
    }

    /// Whether the age has been asked for. The danger signs can come before it.
    pub fn has_age(&self) -> bool {
        self.changed.get("age") > 0
    }

    /// When anything was last found or put right, in milliseconds since 1970.
    pub fn last_changed_ms(&self) -> i64 {
        let counts = self.counts.iter().map(|count| count.changed.latest().max(count.time.unix_ms()));
        counts.fold(self.changed.latest(), i64::max)
    }

    /// Whether the code is the caller's own id for its patient.
    pub fn is_linked(&self) -> bool {
        self.patient.is_some() && self.code == self.patient
    }

    /// The key of the visit with this number that began at this time.
    pub fn key(unix_ms: i64, number: u64) -> String {
        format!("{unix_ms:012x}-{}", name(number))
    }
}

pub(crate) fn name(number: u64) -> String {
    format!("v{number:x}")
}
