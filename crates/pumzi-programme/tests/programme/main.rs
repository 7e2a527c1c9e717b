//! The crate from outside.

mod cases;
mod file;
mod phones;
mod report;
mod team;

use proptest::test_runner::{Config, RngSeed};
use pumzi_core::{Age, Method, Outcome, Reading};
use pumzi_records::{Attempt, Change, Code, Entry, Moment, Visit};

const EXAMPLE: &str = include_str!("../../../../examples/programme.toml");

/// Nine in the morning in East Africa, on this day counted from 1 January 2027.
fn day(day: i64) -> Moment {
    Moment::new(1_798_783_200_000 + (day - 1) * 86_400_000, 180)
}

fn counted(rate: f64) -> Change {
    count(Outcome::Counted(Reading { rate, from_s: 0.0, to_s: 60.0 }))
}

fn count(outcome: Outcome) -> Change {
    Change::Add(Attempt::new(day(1), 1, "1", Method::Tap, outcome).into())
}

/// Visits in the making, each with a number of its own.
#[derive(Default)]
struct Visits(Vec<Visit>);

impl Visits {
    /// `whose` is `WORKER UNIT`, `WORKER` or nothing.
    fn add(
        &mut self,
        whose: &str,
        time: Moment,
        months: u16,
        changes: impl IntoIterator<Item = Change>,
    ) -> &mut Visit {
        let mut visit = Visit::new(time, self.0.len() as u64, "1");
        let (worker, unit) = whose.split_once(' ').unwrap_or((whose, ""));
        (visit.worker, visit.unit) = (Code::new(worker), Code::new(unit));
        [Change::Age(Age::Months(months))]
            .into_iter()
            .chain(changes)
            .for_each(|change| visit.change(change, time));
        self.0.push(visit);
        self.0.last_mut().unwrap()
    }

    fn entries(&self) -> Vec<Entry> {
        self.0.iter().map(|visit| Entry::Visit(visit.clone().into())).collect()
    }
}

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 64, ..Config::default() }
}
