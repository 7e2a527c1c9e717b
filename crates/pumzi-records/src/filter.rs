//! Choosing records. Every list, summary and export goes by the same choice.

use pumzi_core::{Method, Verdict};

use crate::{Code, Entry, Visit, plain_text};

/// What to keep. Each part that is set must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    /// The month, `YYYY-MM` on the calendar of the phone that measured.
    pub month: String,
    /// The worker's code.
    pub worker: Option<Code>,
    /// Her unit.
    pub unit: Option<Code>,
    /// Part of the code, in either case and in any digits, or the whole of the short code.
    pub code: String,
    /// The first day, `YYYY-MM-DD` on the calendar of the phone that measured.
    pub from: String,
    /// The last day.
    pub to: String,
    /// How it was measured.
    pub source: Option<Source>,
    /// What was found.
    pub finding: Option<Finding>,
}

/// How a record was measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A visit with a count by this method.
    Count(Method),
    /// A spirometry test.
    Spirometry,
}

/// What a visit found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// This class.
    Verdict(Verdict),
    /// A count with no rate.
    Refused,
    /// A danger sign.
    DangerSign,
}

impl Filter {
    /// Whether to keep this record.
    pub fn keeps(&self, entry: &Entry) -> bool {
        let visit = entry.visit();
        let part = if self.code.is_empty() { String::new() } else { plain_text(&self.code).to_lowercase() };
        let is_from = |source| match (source, visit) {
            (Source::Count(method), Some(visit)) => visit.counts.iter().any(|count| count.method == method),
            (source, _) => source == Source::Spirometry && entry.spirometry().is_some(),
        };
        self.keeps_worker_of(entry)
            && (self.month.is_empty() || entry.time().is_in_month(&self.month))
            && self.source.is_none_or(is_from)
            && self.finding.is_none_or(|finding| visit.is_some_and(|visit| finding.is_in(visit)))
            && (part.is_empty()
                || entry.code().is_some_and(|code| plain_text(code.as_str()).to_lowercase().contains(&part))
                || visit.is_some_and(|visit| part.trim_start_matches('#').parse() == Ok(visit.short_code())))
            && (self.from.is_empty() || entry.time().local_date() >= self.from)
            && (self.to.is_empty() || entry.time().local_date() <= self.to)
    }

    /// Whether a record is of the chosen worker and unit, whenever it was made.
    pub fn keeps_worker_of(&self, entry: &Entry) -> bool {
        let (worker, unit) = entry.worker();
        (self.worker.is_none() || self.worker.as_ref() == worker)
            && (self.unit.is_none() || self.unit.as_ref() == unit)
    }
}

impl Finding {
    fn is_in(self, visit: &Visit) -> bool {
        match self {
            Self::Verdict(verdict) => visit.verdict() == Some(verdict),
            Self::Refused => visit.counts.iter().any(|count| count.refusal().is_some()),
            Self::DangerSign => visit.must_refer(),
        }
    }
}
