//! Writing a backup.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::Header;
use super::line::{Line, seal};
use crate::FORMAT;
use crate::format::to_json;

/// A browser may hold several parts until it collects its garbage. This also leaves room below the limit on a file
/// for what is saved between planning a part and writing it.
const PART_BYTES: usize = 30_000_000;

/// The line of a record as it is stored. A damaged record is kept too, as a JSON string, for someone to mend.
pub fn line(stored: &str, attachments: BTreeMap<String, String>) -> String {
    let line = |record: &RawValue| seal(&Line { record, attachments, attachment: None });
    match serde_json::from_str(stored) {
        Ok(record) => line(record),
        Err(_) => line(&RawValue::from_string(to_json(stored)).unwrap_or_default()),
    }
}

/// How a store is cut into files that are each within [`MAX_BYTES`](super::MAX_BYTES).
#[derive(Debug, Default)]
pub struct Plan {
    /// Newest first. Every id, stored yet or not, falls in exactly one.
    pub parts: Vec<Part>,
    last_id: String,
    bytes: usize,
}

/// The records of one file. The default is the whole store.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// Their ids come before this one,
    pub before: Option<String>,
    /// and not before this.
    pub oldest: String,
}

impl Plan {
    /// Takes the store's records, newest first, each with the length of its line.
    pub fn add(&mut self, id: &str, bytes: usize) {
        match self.parts.last_mut() {
            None => self.parts.push(Part::default()),
            Some(full) if self.bytes + bytes > PART_BYTES => {
                full.oldest.clone_from(&self.last_id);
                self.parts.push(Part { before: Some(self.last_id.clone()), ..Part::default() });
                self.bytes = 0;
            }
            Some(_) => {}
        }
        self.bytes += bytes;
        id.clone_into(&mut self.last_id);
    }
}

impl Header {
    /// The first line of a part of the backup with this name.
    pub fn line(backup: &str, records: usize, part: u16, parts: u16, deleted: &str) -> String {
        let deleted = if part == 1 { deleted.to_owned() } else { String::new() };
        seal(&Self { pumzi_backup: FORMAT, records, backup: backup.to_owned(), part, parts, deleted })
    }
}
