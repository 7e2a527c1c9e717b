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
    let json = to_json(object);
    let mut line = String::with_capacity(json.len() + 2 * CHECK.len());
    let is_unsafe = |letter: char| !matches!(letter, ' '..='~');
    for piece in json.strip_suffix('}').unwrap_or_default().split_inclusive(is_unsafe) {
        line += piece.trim_end_matches(is_unsafe);
        match piece.chars().next_back().filter(|&last| is_unsafe(last)) {
            // JSON allows these only between values, and all other characters only within a string.
            Some('\n' | '\r' | '\t') => line.push(' '),
            Some(letter) => {
                letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(line, "\\u{unit:04x}"))
            }
            None => {}
        }
    }
    let ending = ending(&line);
    line + &ending + "\n"
}

/// Whether a line is as it was written.
pub(super) fn is_sealed(line: &str) -> bool {
    line.rfind(CHECK).is_some_and(|at| line[at..] == ending(&line[..at]))
}

fn ending(before: &str) -> String {
    format!(r#"{CHECK}{:08x}"}}"#, crc32fast::hash(before.as_bytes()))
}
