//! The report in words: its rows, an SMS and CSV.

use pumzi_core::who::AgeBand;
use pumzi_records::export::{self, Cell, Dialect};

use super::{Figure, Report, Totals};

/// What a report calls things, in its reader's language.
#[derive(Clone, Debug)]
pub struct Words {
    /// Its heading.
    pub title: String,
    /// What it covers: the programme, the month and the rest of the filter.
    pub scope: String,
    /// For each of [`Figure::ALL`].
    pub figures: [&'static str; 5],
    /// For each of [`Report::AGES`].
    pub ages: [&'static str; 4],
    /// The heading of the ages.
    pub age: &'static str,
    /// The row of totals.
    pub all: &'static str,
    /// The heading of the workers.
    pub worker: &'static str,
    /// The row of visits with no worker.
    pub no_worker: &'static str,
    /// Gives a number the reader's digits.
    pub digits: fn(&str) -> String,
}

impl Report {
    /// A row for each age, and then the totals.
    pub fn age_rows(&self, words: &Words) -> Vec<(&str, Totals)> {
        words.ages.into_iter().zip(self.by_age).chain([(words.all, self.all)]).collect()
    }

    /// A row for each worker.
    pub fn worker_rows(&self, words: &Words) -> Vec<(&str, Totals)> {
        let rows = self.by_worker.iter();
        rows.map(|(name, &totals)| (if name.is_empty() { words.no_worker } else { name.as_str() }, totals))
            .collect()
    }

    /// The totals, and then each age's in the same order.
    pub fn sms(&self, words: &Words) -> String {
        let named = |figure: Figure| format!("{} {}", words.figures[figure as usize], self.all.get(figure));
        let of_age = |(age, totals): (&&str, &Totals)| {
            (totals.get(Figure::Visits) > 0)
                .then(|| format!("{age}: {}", totals.0.map(|total| total.to_string()).join("/")))
        };
        let head = [format!("Pumzi {}", words.scope), Figure::ALL.map(named).join(", ")];
        head.into_iter()
            .chain(words.ages.iter().zip(&self.by_age).filter_map(of_age))
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// A row for the whole, for each age and for each worker. `scope` says what it covers.
    pub fn csv(&self, scope: &str, dialect: Dialect) -> String {
        let row = |group: &str, name: &str, totals: &Totals| {
            let names = [scope, group, name].map(|text| Cell::Text(text.into()));
            names.into_iter().chain(totals.0.map(|total| Cell::Number(total as f64))).collect::<Vec<_>>()
        };
        let ages =
            Self::AGES.iter().zip(&self.by_age).map(|(&age, totals)| row("age", Self::age_name(age), totals));
        let workers = self.by_worker.iter().map(|(name, totals)| row("worker", name, totals));
        let header = ["covers", "group", "name"].into_iter().chain(Figure::ALL.map(Figure::name));
        export::sheet(dialect, header, [row("all", "", &self.all)].into_iter().chain(ages).chain(workers))
    }

    /// An age's name in files.
    pub fn age_name(age: Option<AgeBand>) -> &'static str {
        age.map_or("unknown", AgeBand::name)
    }
}
