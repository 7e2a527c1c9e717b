//! When each part of a record was last changed, so that two copies can be merged part by part.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Milliseconds since 1970, by the part's name. A part that was never set has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stamps(BTreeMap<String, i64>);

impl Stamps {
    pub fn get(&self, part: &str) -> i64 {
        self.0.get(part).copied().unwrap_or(0)
    }

    pub fn latest(&self) -> i64 {
        self.0.values().copied().max().unwrap_or(0)
    }

    /// Notes a change. It counts as later than the last, even if the clock has been set back.
    pub fn set(&mut self, part: &str, unix_ms: i64) {
        self.0.insert(part.to_owned(), unix_ms.max(self.get(part).saturating_add(1)));
    }

    /// Whether the other copy changed this part later. If so, its stamp is taken.
    pub fn yields(&mut self, other: &Self, part: &str) -> bool {
        let is_later = other.get(part) > self.get(part);
        if is_later {
            self.set(part, other.get(part));
        }
        is_later
    }
}
