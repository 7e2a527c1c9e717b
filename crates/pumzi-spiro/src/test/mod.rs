//! A whole test: one person's blows, judged together.

mod grade;
mod judge;
mod saved;
mod summary;

use serde::{Deserialize, Serialize};

pub use grade::Grade;
pub use judge::{Judgement, Standing};
pub use saved::OpenError;
pub use summary::{Reading, Summary};

use crate::{Blow, Fault, Person, Room};

/// One person's blows on one occasion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    /// Who blew.
    pub person: Person,
    /// The room that the blows were corrected for.
    pub room: Room,
    /// Whether a blow came from a file that was corrected already, and so was not corrected for that room.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_corrected_file: bool,
    blows: Vec<Blow>,
}

/// The test has all the blows that it may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a test has at most {} blows", Test::MOST_BLOWS)]
pub struct TestFull;

impl Test {
    /// The standard's practical limit: after eight, people tire and do no better.
    pub const MOST_BLOWS: usize = 8;

    /// A test with no blow yet.
    pub fn new(person: Person, room: Room) -> Self {
        Self { person, room, has_corrected_file: false, blows: Vec::new() }
    }

    /// The blows, in the order made.
    pub fn blows(&self) -> &[Blow] {
        &self.blows
    }

    /// Whether no more blows may be added.
    pub fn is_full(&self) -> bool {
        self.blows.len() >= Self::MOST_BLOWS
    }

    /// Adds the next blow.
    pub fn add(&mut self, blow: Blow) -> Result<(), TestFull> {
        if self.is_full() {
            return Err(TestFull);
        }
        self.blows.push(blow);
        Ok(())
    }

    /// Puts the room right, and with it every blow that was corrected for the wrong one.
    pub fn correct_room(&mut self, room: Room) {
        let by = room.btps() / self.room.btps();
        // Blows that an earlier release saved do not say which they are.
        let blows = self.blows.iter_mut().filter(|blow| blow.is_for_room || !self.has_corrected_file);
        blows.for_each(|blow| blow.scale(by));
        self.room = room;
    }

    /// Records whether the operator saw a leak or a blocked mouthpiece in a blow, counted from 0.
    pub fn mark_leak(&mut self, blow: usize, leaked: bool) {
        if let Some(blow) = self.blows.get_mut(blow) {
            blow.faults.retain(|&fault| fault != Fault::Leak);
            if leaked {
                blow.faults.insert(0, Fault::Leak);
            }
        }
    }
}
