//! One line of a backup: an object in ASCII, whose last member is the checksum of all before it.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::format::to_json;

const CHECK: &str = r#","crc32":""#;

#[derive(Serialize, Deserialize)]
pub(super) struct Line<'a> {
    #[serde(borrow)]
    pub record: &'a RawValue,
    /// By the id of the count or test that each belongs to.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub attachments: BTreeMap<String, String>,
    /// Format 1 had one at most.
    #[serde(skip_serializing)]
    pub attachment: Option<String>,
}

/// Writes an object as a line, with its end.
pub(super) fn seal(object: &impl Serialize) -> String {
    let mut line = to_json(object);
    line.pop();
    // These searches take many bytes at a time, and nearly every line passes them.
    if !line.is_ascii() || ['\n', '\r', '\t', '\x7f'].into_iter().any(|mark| line.contains(mark)) {
        line = escaped(&line);
    }
    let ending = ending(&line);
    line + &ending + "\n"
}

fn escaped(json: &str) -> String {
    let mut line = String::with_capacity(json.len());
    for letter in json.chars() {
        match letter {
            ' '..='~' => line.push(letter),
            // JSON allows these only between values, and all other characters only within a string.
            '\n' | '\r' | '\t' => line.push(' '),
            _ => letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(line, "\\u{unit:04x}")),
        }
    }
    line
}

/// Whether a line is as it was written.
pub(super) fn is_sealed(line: &str) -> bool {
    line.rfind(CHECK).is_some_and(|at| line[at..] == ending(&line[..at]))
}

fn ending(before: &str) -> String {
    format!(r#"{CHECK}{:08x}"}}"#, crc32fast::hash(before.as_bytes()))
}
