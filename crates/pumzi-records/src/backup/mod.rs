//! Backup files: a header line, then a line of JSON for each record, so that damage stays in its line.
//!
//! They are written in ASCII, which every editor and messenger leaves alone, and each line ends in its checksum.

mod line;
mod restore;
mod write;

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::fingerprint;

pub use restore::{Backup, Refused, Restore};
pub use write::{Part, Plan, line};

/// The largest file that is restored: a cheap phone's browser holds it whole.
/// A large backup is written in several parts.
pub const MAX_BYTES: usize = 50_000_000;

/// A file's first line. Format 1's has only the first two fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    pumzi_backup: u32,
    /// How many records the file has.
    #[serde(default)]
    pub records: usize,
    /// What all parts of one backup share: the phone and the time.
    #[serde(default)]
    pub backup: String,
    /// Which part this is, from 1.
    #[serde(default)]
    pub part: u16,
    /// How many parts there are.
    #[serde(default)]
    pub parts: u16,
    /// In the first part, the names of the records that were deleted one by one on the phone, with spaces between.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub deleted: String,
}

impl Header {
    /// The six digits of the phone that made it, which format 1 does not give.
    pub fn phone(&self) -> &str {
        self.backup.rsplit('-').next().unwrap_or_default()
    }

    /// What stands for this part in a list of those that a phone has restored.
    pub fn mark(&self) -> String {
        self.mark_of(self.part)
    }

    /// The parts of its backup that such a list lacks.
    pub fn missing_parts(&self, restored: &[&str]) -> Vec<u16> {
        (1..=self.parts).filter(|&part| !restored.contains(&&*self.mark_of(part))).collect()
    }

    fn mark_of(&self, part: u16) -> String {
        format!("{}/{part}", fingerprint(&self.backup))
    }
}

/// The names of the records that these backups say were deleted. Only a phone's latest counts: it may have brought one back.
pub fn deleted_in<'a>(headers: impl IntoIterator<Item = &'a Header>) -> HashSet<&'a str> {
    let mut latest = HashMap::<&str, &Header>::new();
    for header in headers.into_iter().filter(|header| header.part == 1) {
        let known = latest.entry(header.phone()).or_insert(header);
        if known.backup < header.backup {
            *known = header;
        }
    }
    latest.into_values().flat_map(|header| header.deleted.split_whitespace()).collect()
}
