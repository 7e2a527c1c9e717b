//! What a visit's counts and signs come to. The clinical rules themselves are in the core's `who`.

use pumzi_core::manual::MINUTE_S;
use pumzi_core::who::{self, DangerSign, Repeat};
use pumzi_core::{Age, BreathsPerMinute, Refusal, Verdict, Warning};

use super::{Action, Visit};
use crate::{Attempt, Standing};

impl Visit {
    /// Gives each count its standing and class. The latest rate that is known to be the child's decides.
    pub(crate) fn settle(&mut self) {
        let age = self.age;
        let stands = |count: &Attempt| {
            count.accepted_rate().is_some() && (count.matches_child.is_some() || !has_adult_pace(count, age))
        };
        let deciding = self.counts.iter().rposition(stands);
        let without_second = match (self.must_refer(), self.cannot_repeat) {
            (_, true) => Repeat::Impossible,
            (true, _) => Repeat::Waived,
            _ => Repeat::NotTaken,
        };
        // The last rate that stood, and the first count that it was the second of.
        let mut before = None;
        for (place, count) in self.counts.iter_mut().enumerate() {
            let stored_first = count.format_1.as_ref().and_then(|stored| stored.first_rate);
            let first = before
                .map_or(stored_first, |(rate, first)| if count.carries_on { first } else { Some(rate) });
            count.first_rate = first.filter(|&rate| calls_for_second(age, rate));
            count.standing = match (count.rate(), count.accepted_rate()) {
                (None, _) => Standing::Refused,
                (_, None) => Standing::TurnedDown,
                _ if !stands(count) => Standing::Unconfirmed,
                _ if deciding == Some(place) => Standing::Decided,
                _ => Standing::Replaced,
            };
            count.repeat = match count.rate() {
                Some(rate) if count.first_rate.is_some() => Repeat::Counted(rate),
                Some(rate) if count.standing == Standing::Decided && calls_for_second(age, rate) => {
                    without_second
                }
                _ => Repeat::NotTaken,
            };
            count.verdict = match count.rate() {
                None => Verdict::None,
                Some(rate) if is_too_short(count, age) && !calls_for_second(age, rate) => Verdict::CountAgain,
                Some(rate) => who::classify(age, count.first_rate.unwrap_or(rate), count.repeat),
            };
            if let Some(stored) = count.format_1.as_ref().filter(|_| !self.edited) {
                (count.verdict, count.first_rate, count.repeat) =
                    (stored.verdict, stored.first_rate, stored.repeat);
            }
            before = count.rate().filter(|_| stands(count)).map(|rate| (rate, count.first_rate)).or(before);
        }
    }

    /// The latest count, answered or refused.
    pub fn latest(&self) -> Option<&Attempt> {
        self.counts.last()
    }

    /// The count whose rate decides.
    pub fn deciding(&self) -> Option<&Attempt> {
        self.counts.iter().find(|count| count.standing == Standing::Decided)
    }

    /// The rate that decides.
    pub fn rate(&self) -> Option<BreathsPerMinute> {
        self.deciding()?.rate()
    }

    /// The child's class, once there is a rate.
    pub fn verdict(&self) -> Option<Verdict> {
        self.deciding().map(|count| count.verdict)
    }

    /// What stands beside a count's verdict.
    pub fn warning(&self, count: &Attempt) -> Option<Warning> {
        who::warning(self.age, count.method, count.rate()?)
    }

    /// Why a count calls for a look at the child at once, if it does.
    pub fn alarm(&self, count: &Attempt) -> Option<Refusal> {
        match self.warning(count).filter(|_| count.standing != Standing::TurnedDown) {
            Some(Warning::TooSlow) => Some(Refusal::TooSlow),
            Some(Warning::TooFast) => Some(Refusal::TooFast),
            _ => count.refusal().filter(|reason| reason.is_urgent()),
        }
    }

    /// The latest alarm, unless a later rate has answered it.
    pub fn emergency(&self) -> Option<Refusal> {
        self.alarm(self.alarming()?)
    }

    /// The count that raised it.
    pub fn alarming(&self) -> Option<&Attempt> {
        let from = self.counts.iter().position(|count| count.standing == Standing::Decided).unwrap_or(0);
        self.counts[from..].iter().rfind(|count| self.alarm(count).is_some())
    }

    /// Whether the next count will be a young infant's second.
    pub fn awaits_second_count(&self) -> bool {
        self.verdict() == Some(Verdict::CountAgain)
            && self.rate().is_some_and(|rate| calls_for_second(self.age, rate))
    }

    /// The danger signs found, or `None` if there is none and the worker has not said so.
    pub fn checked_signs(&self) -> Option<&[DangerSign]> {
        self.signs.as_deref().filter(|signs| !signs.is_empty() || self.changed.get("signs_checked") > 0)
    }

    /// The danger signs found.
    pub fn signs_found(&self) -> &[DangerSign] {
        self.signs.as_deref().unwrap_or_default()
    }

    /// Whether a danger sign calls for referral now, whatever the rate.
    pub fn must_refer(&self) -> bool {
        !self.signs_found().is_empty()
    }

    /// Whether there is a danger sign or an emergency.
    pub fn is_in_danger(&self) -> bool {
        self.must_refer() || self.emergency().is_some()
    }

    /// What was done. A child with a danger sign counts as referred.
    pub fn action(&self) -> Option<Action> {
        if self.must_refer() { Some(Action::Referred) } else { self.done }
    }

    /// Whether a count is still needed for the child's class.
    pub fn needs_count(&self) -> bool {
        matches!(self.verdict(), None | Some(Verdict::CountAgain))
    }

    /// Whether nothing is left to do: something was done, or the child has a class and was checked for signs.
    pub fn is_finished(&self) -> bool {
        self.action().is_some() || (!self.needs_count() && self.checked_signs().is_some())
    }
}

fn calls_for_second(age: Age, rate: BreathsPerMinute) -> bool {
    who::classify(age, rate, Repeat::NotTaken) == Verdict::CountAgain
}

pub(super) fn has_adult_pace(count: &Attempt, age: Age) -> bool {
    count.rate().and_then(|rate| who::warning(age, count.method, rate)) == Some(Warning::AdultPace)
}

/// An automatic count stops early only when it is clear of its own age's cut-off. It may not be clear of another's,
/// and a young infant's breathing is too uneven for any less than the minute.
fn is_too_short(count: &Attempt, age: Age) -> bool {
    let (Some(reading), Some(margin)) = (count.outcome.reading(), count.margin) else { return false };
    let is_early = !count.full_minute && (reading.to_s - reading.from_s).round() < MINUTE_S;
    let is_near = !age.is_clear_of_cut_off(reading.rate, margin);
    count.age.band() != age.band() && is_early && (is_near || age.is_young_infant())
}
