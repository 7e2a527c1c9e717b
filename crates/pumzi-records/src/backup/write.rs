//! Writing a backup.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::line::{Line, seal};
use super::{Header, MAX_BYTES};
use crate::FORMAT;
use crate::format::to_json;

/// More than any header line takes.
const HEADER_BYTES: usize = 200;

/// Writes a backup's records, in parts that are each within [`MAX_BYTES`].
#[derive(Debug, Default)]
pub struct Writer(Part);

/// A file, less its first line, which can be written only once all the parts are known.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// The records' lines.
    pub lines: String,
    /// How many there are.
    pub records: usize,
}

impl Writer {
    /// Adds a record as it is stored, and returns a part when one is full.
    /// A damaged record is kept too, as a JSON string, for someone to mend.
    pub fn add(&mut self, stored: &str, attachments: BTreeMap<String, String>) -> Option<Part> {
        let line = |record: &RawValue| seal(&Line { record, attachments, attachment: None });
        let line = match serde_json::from_str(stored) {
            Ok(record) => line(record),
            Err(_) => line(&RawValue::from_string(to_json(stored)).unwrap_or_default()),
        };
        let is_full = self.0.records > 0 && HEADER_BYTES + self.0.lines.len() + line.len() > MAX_BYTES;
        let full = is_full.then(|| std::mem::take(&mut self.0));
        self.0.lines.push_str(&line);
        self.0.records += 1;
        full
    }

    /// The last part, unless there was no record at all.
    pub fn finish(self) -> Option<Part> {
        Some(self.0).filter(|part| part.records > 0)
    }
}

impl Header {
    /// The first line of a part of the backup with this name.
    pub fn line(backup: &str, records: usize, part: u16, parts: u16) -> String {
        seal(&Self { pumzi_backup: FORMAT, records, backup: backup.to_owned(), part, parts })
    }
}
