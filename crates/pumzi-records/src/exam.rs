//! The record of a worker's test: what was true of each case, and what she said.

use pumzi_core::CLOSE;
use pumzi_core::who::AgeBand;
use serde::{Deserialize, Serialize};

use crate::format::{from_json, is_id, to_json};
use crate::{Code, FORMAT, Moment, Unreadable};

const KIND: &str = "worker-test";

/// A test, taken or under way.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exam {
    format: u32,
    kind: String,
    /// Its key in the store.
    pub id: String,
    /// When it began.
    pub time: Moment,
    /// The version of the app.
    pub app: String,
    /// Who took it.
    pub worker: Code,
    /// Her unit.
    pub unit: Option<Code>,
    /// What its cases were made from.
    pub seed: u64,
    /// How many cases must be right.
    pub pass_mark: u8,
    /// One for each case, in order.
    pub answers: Vec<Answer>,
}

/// One case, and her answer to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    /// The child's age.
    pub age: AgeBand,
    /// How the child breathed.
    pub manner: Manner,
    /// The breaths in the minute.
    pub true_rate: u16,
    /// The rate that she gave.
    pub rate: u16,
    /// Whether she called it fast.
    pub said_fast: bool,
}

/// How a case's child breathes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Manner {
    /// Evenly, lying still.
    Steady,
    /// Speeding up and slowing down, or with pauses.
    Uneven,
    /// Wriggling now and then.
    Restless,
}

impl Exam {
    /// A test with no answer yet. Its id is made of its time and its seed.
    pub fn new(time: Moment, seed: u64, app: &str, worker: Code, unit: Option<Code>, pass_mark: u8) -> Self {
        let (id, kind, app) = (crate::record_id(time, seed, ""), KIND.to_owned(), app.to_owned());
        Self { format: FORMAT, kind, id, time, app, worker, unit, seed, pass_mark, answers: Vec::new() }
    }

    /// Reads stored text.
    pub fn read(json: &str) -> Result<Self, Unreadable> {
        let is_whole = |exam: &Self| exam.format == FORMAT && exam.kind == KIND && is_id(&exam.id);
        from_json(json).filter(is_whole).ok_or_else(|| Unreadable::of(json))
    }

    /// The text to store: one line.
    pub fn to_json(&self) -> String {
        to_json(self)
    }

    /// How many cases are right in both rate and class.
    pub fn score(&self) -> usize {
        self.answers.iter().filter(|answer| answer.is_right()).count()
    }

    /// Whether that reaches the pass mark.
    pub fn is_passed(&self) -> bool {
        self.score() >= self.pass_mark.into()
    }
}

impl Answer {
    /// Her rate less the true one.
    pub fn error(self) -> i32 {
        i32::from(self.rate) - i32::from(self.true_rate)
    }

    /// Whether her rate is as near as two counts of the same breaths should be.
    pub fn is_close(self) -> bool {
        f64::from(self.error().abs()) <= CLOSE
    }

    /// Whether the child was breathing fast.
    pub fn is_fast(self) -> bool {
        self.true_rate >= self.age.cut_off().0
    }

    /// Whether her class goes against her own number, which is a matter of the cut-off and not of counting.
    pub fn mistakes_cut_off(self) -> bool {
        self.said_fast != (self.rate >= self.age.cut_off().0)
    }

    /// Whether both her rate and her class are right.
    pub fn is_right(self) -> bool {
        self.is_close() && self.said_fast == self.is_fast()
    }
}
