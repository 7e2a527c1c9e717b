//! The monthly report: five figures, by age, worker and month. The supervisor's page and `pumzi report` both give it.

mod dhis2;
mod page;
mod text;

use std::collections::BTreeMap;

use pumzi_core::Verdict;
use pumzi_core::who::AgeBand;
use pumzi_records::filter::Filter;
use pumzi_records::{Action, Entry, Visit};
use serde::{Deserialize, Serialize};

pub use dhis2::{DataValue, Dhis2, NotWhole};
pub use page::STYLE;
pub use text::Words;

use crate::Roster;

/// The plot looks back over a year.
const PLOTTED_MONTHS: i32 = 12;

/// Something that is counted. Each is a number of visits, in the month in which they were made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    /// Every visit.
    #[serde(alias = "seen")]
    Visits,
    /// Those with a rate that stands.
    Counted,
    /// Those classed as fast.
    Fast,
    /// Those with a referral or a danger sign.
    Referred,
    /// Those that followed up an earlier one.
    FollowedUp,
}

impl Figure {
    /// In the order of the report's columns.
    pub const ALL: [Self; 5] = [Self::Visits, Self::Counted, Self::Fast, Self::Referred, Self::FollowedUp];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["visits", "counted", "fast", "referred", "followed_up"][self as usize]
    }

    fn counts(self, visit: &Visit) -> bool {
        match self {
            Self::Visits => true,
            Self::Counted => visit.rate().is_some(),
            Self::Fast => visit.verdict() == Some(Verdict::Fast),
            Self::Referred => visit.action() == Some(Action::Referred),
            Self::FollowedUp => visit.followed_up().is_some(),
        }
    }
}

/// Each figure of some visits, in the order of [`Figure::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals(pub [usize; 5]);

impl Totals {
    /// One figure.
    pub fn get(self, figure: Figure) -> usize {
        self.0[figure as usize]
    }

    fn add(&mut self, visit: &Visit) {
        Figure::ALL
            .into_iter()
            .for_each(|figure| self.0[figure as usize] += usize::from(figure.counts(visit)));
    }
}

impl Serialize for Totals {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Figure::ALL.map(|figure| (figure.name(), self.get(figure))))
    }
}

/// The figures of the visits that a filter keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// That filter.
    pub filter: Filter,
    /// Of them all.
    pub all: Totals,
    /// For each of [`Report::AGES`].
    pub by_age: [Totals; 4],
    /// By the [`Roster`]'s name, which is empty for visits with no worker.
    pub by_worker: BTreeMap<String, Totals>,
    /// By `YYYY-MM`, for every month that has a visit and not only the filter's.
    pub by_month: BTreeMap<String, Totals>,
}

impl Report {
    /// The rows by age. `None` is five years or more, or not known.
    pub const AGES: [Option<AgeBand>; 4] =
        [Some(AgeBand::YoungInfant), Some(AgeBand::Infant), Some(AgeBand::Child), None];

    /// Adds up records that are each whole and there once, as a shelf holds them.
    pub fn of(entries: &[Entry], filter: &Filter) -> Self {
        let (roster, any_month) = (Roster::of(entries), Filter { month: String::new(), ..filter.clone() });
        let mut report = Self { filter: filter.clone(), ..Self::default() };
        for (month, run) in by_month(entries) {
            for entry in run.iter().filter(|entry| any_month.keeps(entry)) {
                let Some(visit) = entry.visit() else { continue };
                if filter.month.is_empty() || month == filter.month {
                    report.all.add(visit);
                    report.by_age[visit.age.band().map_or(AgeBand::ALL.len(), |band| band as usize)]
                        .add(visit);
                    report.by_worker.entry(roster.name(entry)).or_default().add(visit);
                }
                report.by_month.entry(month.clone()).or_default().add(visit);
            }
        }
        report
    }

    /// The months to plot, up to the report's own. One with no visit keeps its place.
    fn plotted(&self) -> Vec<(String, Totals)> {
        let last =
            month_number(&self.filter.month).or_else(|| month_number(self.by_month.keys().next_back()?));
        let months = last.into_iter().flat_map(|last| (last + 1 - PLOTTED_MONTHS).max(0)..=last);
        let named = months.map(|number| format!("{:04}-{:02}", number / 12, number % 12 + 1));
        let with_totals = named.map(|month| (self.by_month.get(&month).copied().unwrap_or_default(), month));
        with_totals
            .skip_while(|(totals, _)| *totals == Totals::default())
            .map(|(totals, month)| (month, totals))
            .collect()
    }
}

/// `YYYY-MM`, on the calendar of the phone that made the record.
pub fn month_of(entry: &Entry) -> String {
    entry.time().local_date().chars().take("YYYY-MM".len()).collect()
}

/// Runs of neighbouring records, each with the month that they share. It spares writing out every record's date.
pub fn by_month(entries: &[Entry]) -> impl Iterator<Item = (String, &[Entry])> {
    entries.chunk_by(|one, next| one.time().days_since(next.time()) == 0).map(|day| (month_of(&day[0]), day))
}

/// Months since the year 0, if the text is `YYYY-MM`.
pub fn month_number(text: &str) -> Option<i32> {
    let (year, month) = text.split_once('-')?;
    let number = |digits: &str, length| {
        digits
            .parse::<i32>()
            .ok()
            .filter(|_| digits.len() == length && digits.bytes().all(|byte| byte.is_ascii_digit()))
    };
    Some(12 * number(year, 4)? + number(month, 2).filter(|month| (1..=12).contains(month))? - 1)
}
