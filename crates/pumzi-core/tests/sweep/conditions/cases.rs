//! Seeded cases for one condition. The `sweep` example runs thousands; the test of the same name runs a slice.

use pumzi_core::simulate::{Breathing, Shape};
use pumzi_core::{Age, Outcome, Plan};

/// Simulates a signal from this breathing and seed, and counts it.
pub type Trial = fn(&Breathing, Plan, u64) -> Outcome;

/// One condition: a line of the table.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub name: &'static str,
    pub count: Trial,
    pub shape: Shape,
    /// What is done to the even breathing.
    pub pattern: fn(Breathing) -> Breathing,
    /// The age of every case, where they do not take turns.
    pub age: Option<Age>,
    /// The slowest rate that is tried.
    pub slowest: f64,
    /// The share of cases that must get a rate, or `None` if any rate is false.
    pub least_answered: Option<f64>,
    /// The share of cases that may get a false rate. It is 0 unless the signal cannot always be told from breathing.
    pub most_false: f64,
}

/// The conditions of one method.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    pub name: &'static str,
    pub rows: &'static [Row],
    /// How many cases of each row the test runs. The whole sweep runs [`Self::cases`].
    pub quick_cases: u64,
    pub cases: u64,
}

/// One simulated count.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub outcome: Outcome,
    /// The true rate over the stretch that was counted.
    pub truth: f64,
    /// The true rate over the whole minute.
    pub minute: f64,
    pub age: Age,
}

impl Row {
    /// A breathing child, of whom this share must get a rate.
    pub const fn breathing(name: &'static str, least_answered: f64, count: Trial) -> Self {
        Self {
            name,
            count,
            shape: Shape::Round,
            slowest: 16.0,
            pattern: std::convert::identity,
            age: None,
            least_answered: Some(least_answered),
            most_false: 0.0,
        }
    }

    /// A signal that must be refused.
    pub const fn refused(name: &'static str, count: Trial) -> Self {
        Self {
            name,
            count,
            shape: Shape::Round,
            slowest: 16.0,
            pattern: std::convert::identity,
            age: None,
            least_answered: None,
            most_false: 0.0,
        }
    }

    /// Marks a limit that `docs/accuracy.md` explains.
    pub const fn mistaken_for_breathing(self, most_false: f64) -> Self {
        Self { most_false, ..self }
    }

    pub const fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub const fn with_pauses(self) -> Self {
        Self { pattern: Breathing::with_pauses, ..self }
    }

    pub const fn uneven(self) -> Self {
        Self { pattern: Breathing::uneven, ..self }
    }

    pub const fn shallow_for_20_s(self) -> Self {
        Self { pattern: |breathing| breathing.shallow_between(10.0, 30.0), ..self }
    }

    /// A child who breathes about as slowly as her carer cannot be told from her, and gets a warning.
    pub const fn faster_than_a_carer(self) -> Self {
        Self { slowest: 30.0, ..self.aged(Age::Months(6)) }
    }

    pub const fn aged(self, age: Age) -> Self {
        Self { age: Some(age), ..self }
    }

    /// Seeds spread evenly from the slowest rate to 118 a minute, and take the three ages and no age in turn.
    pub fn case(self, seed: u64) -> Case {
        let rate = self.slowest + (118.0 - self.slowest) * (seed as f64 * 0.618_033_988_75).fract();
        // Under a year, an adult's pace is rightly refused.
        let ages = if rate < 24.0 { [30; 3] } else { [1, 6, 30] }.map(Age::Months);
        let age = self.age.unwrap_or(ages.get(seed as usize % 4).copied().unwrap_or(Age::Unknown));
        let breathing = (self.pattern)(Breathing::new(rate, seed).shaped(self.shape));
        let outcome = (self.count)(&breathing, Plan::new(age), seed);
        let minute = breathing.rate_between(2.0, 62.0);
        let truth =
            outcome.reading().map_or(minute, |reading| breathing.rate_between(reading.from_s, reading.to_s));
        Case { outcome, truth, minute, age }
    }
}
