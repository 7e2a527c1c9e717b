//! The two ways in which a visit's record changes: by someone's hand, and by meeting another copy of itself.

use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method};

use super::assessment::has_adult_pace;
use super::{Action, Visit};
use crate::{Attempt, Code, Moment};

/// Something found, or put right. A count is named by its place in the visit.
#[derive(Clone, Debug)]
pub enum Change {
    /// The child's age.
    Age(Age),
    /// The child's code.
    Code(Option<Code>),
    /// A danger sign is found, or is taken back.
    Sign(DangerSign, bool),
    /// All the danger signs have been checked.
    SignsChecked,
    /// What was done.
    Done(Option<Action>),
    /// A young infant's second count cannot be made.
    CannotRepeat,
    /// A new count.
    Add(Box<Attempt>),
    /// The answer to "same as the child?".
    Confirm(usize, bool),
    /// The right number for a timed minute.
    Correct(usize, BreathsPerMinute),
    /// A supervisor's count, or that she has none.
    Reference(usize, Option<BreathsPerMinute>),
}

impl Visit {
    /// Makes a change, and works out the class afresh.
    pub fn change(&mut self, change: Change, now: Moment) {
        // A reference says nothing of the child, and no server is told of it.
        self.edited |= !matches!(change, Change::Reference(..));
        self.apply(change, now.unix_ms());
        self.settle();
    }

    fn apply(&mut self, change: Change, now_ms: i64) -> Option<()> {
        let (changed, part) = match change {
            Change::Age(age) => {
                // A glance at the drawn baby does not do for the taps that an adult's pace calls for.
                for count in &mut self.counts {
                    if count.matches_child == Some(true)
                        && has_adult_pace(count, age)
                        && !has_adult_pace(count, self.age)
                    {
                        count.matches_child = None;
                        count.changed.set("matches_child", now_ms);
                    }
                }
                self.age = age;
                (&mut self.changed, "age")
            }
            Change::Code(code) => {
                self.code = code;
                (&mut self.changed, "code")
            }
            Change::Sign(sign, is_found) => {
                self.set_sign(sign, is_found);
                (&mut self.changed, sign.name())
            }
            Change::SignsChecked => {
                self.signs.get_or_insert_default();
                (&mut self.changed, "signs_checked")
            }
            Change::Done(action) => {
                self.done = action;
                (&mut self.changed, "done")
            }
            Change::CannotRepeat => {
                self.cannot_repeat = true;
                (&mut self.changed, "cannot_repeat")
            }
            Change::Add(count) => {
                let could_repeat = self.cannot_repeat && count.rate().is_some();
                self.insert(Attempt { age: self.age, ..*count });
                self.cannot_repeat &= !could_repeat;
                could_repeat.then_some((&mut self.changed, "cannot_repeat"))?
            }
            Change::Confirm(place, matches) => {
                let count = self.counts.get_mut(place)?;
                count.matches_child = Some(matches);
                (&mut count.changed, "matches_child")
            }
            Change::Correct(place, breaths) => {
                let count = self.counts.get_mut(place).filter(|count| count.method == Method::Timer)?;
                count.corrected_from =
                    count.corrected_from.or(count.rate()).filter(|&first| first != breaths);
                count.outcome = Timer::outcome(self.age, breaths);
                // Her answer was about the other number.
                if count.matches_child.take().is_some() {
                    count.changed.set("matches_child", now_ms);
                }
                (&mut count.changed, "outcome")
            }
            Change::Reference(place, rate) => {
                let count = self.counts.get_mut(place)?;
                count.reference = rate;
                (&mut count.changed, "reference")
            }
        };
        changed.set(part, now_ms);
        None
    }

    /// Takes in another copy of the same visit: every count of both, and of each other part the later change.
    pub fn merge(&mut self, other: &Self) {
        self.time = self.time.min(other.time);
        self.worker = self.worker.take().or_else(|| other.worker.clone());
        self.unit = self.unit.take().or_else(|| other.unit.clone());
        self.phone = self.phone.take().or_else(|| other.phone.clone());
        self.follow_up_days = self.follow_up_days.or(other.follow_up_days);
        self.patient = self.patient.take().or_else(|| other.patient.clone());
        self.follows = self.follows.or(other.follows);
        self.edited |= other.edited;
        if self.changed.yields(&other.changed, "age") {
            self.age = other.age;
        }
        if self.changed.yields(&other.changed, "code") {
            self.code.clone_from(&other.code);
        }
        if self.changed.yields(&other.changed, "done") {
            self.done = other.done;
        }
        if self.changed.yields(&other.changed, "cannot_repeat") {
            self.cannot_repeat = other.cannot_repeat;
        }
        if let Some(signs) = &other.signs {
            self.signs.get_or_insert_default();
            self.changed.yields(&other.changed, "signs_checked");
            for sign in DangerSign::ALL {
                if self.changed.yields(&other.changed, sign.name()) {
                    self.set_sign(*sign, signs.contains(sign));
                }
            }
        }
        for theirs in &other.counts {
            match self.counts.iter_mut().find(|count| count.id == theirs.id) {
                Some(count) => count.merge(theirs),
                None => self.insert(theirs.clone()),
            }
        }
        self.settle();
    }

    /// The same for a copy that was read from the same store. Format 1's counts come in any order, and their visit's
    /// key is that of the first.
    pub fn gather(&mut self, part: &Self) {
        self.merge(part);
        if part.id < self.id {
            self.id.clone_from(&part.id);
        }
    }

    fn insert(&mut self, count: Attempt) {
        self.counts.insert(self.counts.partition_point(|other| other.id < count.id), count);
    }

    fn set_sign(&mut self, sign: DangerSign, is_found: bool) {
        let signs = self.signs.get_or_insert_default();
        if signs.contains(&sign) != is_found {
            let is_kept = |other: &DangerSign| if *other == sign { is_found } else { signs.contains(other) };
            *signs = DangerSign::ALL.iter().copied().filter(is_kept).collect();
        }
    }
}
