//! One person's test, and the record that it is saved under.

use pumzi_records::{Code, Spirometry, SpirometryRecord, record_id};
use pumzi_spiro::{Refusal, Test};
use pumzi_web::{records, site};

/// Blows are of one occasion for this long. Later the room, and the lungs, are not the same.
const SITTING_MS: i64 = 3_600_000;

/// A test, with the record that it is saved under.
#[derive(Clone)]
pub struct Sitting {
    pub test: Test,
    pub record: SpirometryRecord,
    /// An example is never saved.
    pub is_example: bool,
}

impl Sitting {
    /// A test that begins now. Its record follows the one with `last_id`.
    pub fn new(test: Test, code: &str, place: &str, last_id: &str) -> Self {
        let body = Spirometry { site: place.trim().to_owned(), ..Spirometry::default() };
        let time = records::now();
        let id = record_id(time, records::random(), last_id);
        let record = SpirometryRecord::new(id, time, &site::version(), Code::typed(code), body);
        Self { test, record, is_example: false }
    }

    /// Its next revision.
    pub fn changed(mut self, change: &dyn Fn(&mut Self)) -> Self {
        change(&mut self);
        self.record.revision += 1;
        self
    }

    /// Whether blows may still be added.
    pub fn is_open(&self) -> bool {
        (records::now().unix_ms() - self.record.time.unix_ms()).abs() < SITTING_MS
    }
}

/// Why the last try added no blow.
#[derive(Clone, PartialEq)]
pub enum Miss {
    Refused(Refusal),
    /// A file holds a blow that the test has already.
    Repeated,
    /// A file's name, and what is wrong in it.
    Unreadable(String),
}
