//! The crate from outside, on the fixtures that every release must open.

mod assessment;
mod backup;
mod exports;
mod format;
mod history;
mod links;
mod merging;
mod redcap;
mod replay;

use proptest::test_runner::{Config, RngSeed};
use pumzi_core::{Age, Method, Outcome, Reading};
use pumzi_records::backup::Backup;
use pumzi_records::{Attempt, Change, Code, Entry, Moment, Row, Shelf, Visit};

/// Made-up records in format 1. Never edit a fixture: a new format adds one beside it.
const FIXTURE: &str = include_str!("../fixtures/format-1.txt");
const FIXTURE_2: &str = include_str!("../fixtures/format-2.txt");

/// The fixture's first code: a formula, quotes, markup, Devanagari and a separator.
const HARD_CODE: &str = "=\"<b>आशा</b>\";'";

fn shelf() -> Shelf {
    Backup::read(FIXTURE).unwrap().shelf
}

fn entries() -> Vec<Entry> {
    shelf().entries().to_vec()
}

/// The six visits that the fixture's eight counts make.
fn visits() -> Vec<Visit> {
    shelf().visits().into_iter().cloned().collect()
}

fn all_rows(visits: &[Visit]) -> Vec<Row<'_>> {
    visits.iter().flat_map(Visit::rows).collect()
}

/// So many minutes into a day in 2027.
fn minute(minutes: i64) -> Moment {
    Moment::new(1_798_790_400_000 + 60_000 * minutes, 180)
}

fn rate(rate: f64) -> Outcome {
    Outcome::Counted(Reading { rate, from_s: 0.0, to_s: 60.0 })
}

fn count(minutes: i64, method: Method, outcome: Outcome) -> Change {
    Change::Add(Attempt::new(minute(minutes), minutes as u64, "1", method, outcome).into())
}

/// A visit with this number and these changes, a minute apart.
fn visit(number: u64, months: u16, changes: impl IntoIterator<Item = Change>) -> Visit {
    let mut visit = Visit::new(minute(0), number, "1");
    for (minutes, change) in (0..).zip([Change::Age(Age::Months(months))].into_iter().chain(changes)) {
        visit.change(change, minute(minutes));
    }
    visit
}

fn with_code(code: &str) -> Visit {
    visit(1, 6, [Change::Code(Code::new(code)), count(0, Method::Tap, rate(52.0))])
}

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
