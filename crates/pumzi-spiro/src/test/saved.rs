//! A test as the JSON text that is stored with its record.

use serde::{Deserialize, Serialize};

use super::Test;
use crate::{Indices, Person, Room};

/// Raised only for a change that an older release would misread.
const VERSION: u32 = 1;
/// Eight blows of 30 s take under 170 KB.
const LARGEST_BYTES: usize = 500_000;

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    version: u32,
    test: T,
}

/// Why a saved test cannot be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OpenError {
    /// A later release wrote it.
    #[error("the test was saved by a newer version of Pumzi")]
    Newer,
    /// It is cut off, too large, or holds values that no test has.
    #[error("the saved test is damaged")]
    Damaged,
}

impl Test {
    /// The test with its curves, as versioned JSON.
    pub fn to_json(&self) -> String {
        // Plain structs of numbers and names always serialise.
        serde_json::to_string(&Saved { version: VERSION, test: self }).unwrap_or_default()
    }

    /// Opens what [`Test::to_json`] of this or an earlier release wrote.
    pub fn from_json(json: &str) -> Result<Self, OpenError> {
        if json.len() > LARGEST_BYTES {
            return Err(OpenError::Damaged);
        }
        let header: Saved<serde::de::IgnoredAny> =
            serde_json::from_str(json).map_err(|_| OpenError::Damaged)?;
        if header.version > VERSION {
            return Err(OpenError::Newer);
        }
        let saved: Saved<Self> = serde_json::from_str(json).map_err(|_| OpenError::Damaged)?;
        if saved.test.is_possible() { Ok(saved.test) } else { Err(OpenError::Damaged) }
    }

    fn is_possible(&self) -> bool {
        let (person, room) = (self.person, self.room);
        let can_be_blown = |Indices { fvc, fev1, fev0_75, pef, fef25_75, fet, bev }: Indices| {
            fvc > 0.0
                && fev1 <= fvc
                && [fvc, fev1, fev0_75.unwrap_or(0.0), pef, fef25_75, fet, bev]
                    .iter()
                    .all(|x| (0.0..1000.0).contains(x))
        };
        Person::new(person.age_years(), person.sex(), person.height_cm()).is_ok()
            && Room::new(room.temperature_c(), room.pressure_hpa(), room.humidity_percent()).is_ok()
            && self.blows.len() <= Self::MOST_BLOWS
            && self.blows.iter().all(|blow| can_be_blown(blow.indices))
    }
}
