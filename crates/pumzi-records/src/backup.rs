//! Backup files: a header line, then a line of JSON for each record, so that damage stays in its line.

mod encoding;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::record::to_json;
use crate::{Entry, FORMAT, Unreadable};

/// The largest file that is restored: it is held twice over in a cheap phone's memory.
/// About 35,000 counts, or 400 with raw motion. A larger backup is written as several files.
pub const MAX_BYTES: usize = 50_000_000;

/// More than any header line takes.
const HEADER_BYTES: usize = 100;

#[derive(Serialize, Deserialize)]
struct Header {
    pumzi_backup: u32,
    #[serde(default)]
    records: usize,
}

#[derive(Serialize, Deserialize)]
struct Line<'a> {
    #[serde(borrow)]
    record: &'a RawValue,
    #[serde(skip_serializing_if = "Option::is_none")]
    attachment: Option<Cow<'a, str>>,
}

/// Writes a backup, as files that are each whole and within [`MAX_BYTES`].
#[derive(Debug, Default)]
pub struct Writer {
    lines: String,
    records: usize,
}

impl Writer {
    /// Adds a record as it is stored, and returns a finished file when one is full.
    /// A damaged record is kept too, as a JSON string, for someone to mend.
    pub fn add(&mut self, stored: &str, attachment: Option<&str>) -> Option<String> {
        let line = match serde_json::from_str(stored) {
            Ok(record) => to_json(&Line { record, attachment: attachment.map(Cow::from) }).replace('\n', " "),
            Err(_) => to_json(&stored),
        };
        let line = encoding::protect(line);
        let is_full = self.records > 0 && HEADER_BYTES + self.lines.len() + line.len() > MAX_BYTES;
        let full = is_full.then(|| std::mem::take(self).finish());
        self.lines.push_str(&line);
        self.lines.push('\n');
        self.records += 1;
        full
    }

    /// The last file.
    pub fn finish(mut self) -> String {
        self.lines.insert_str(0, &(to_json(&Header { pumzi_backup: FORMAT, records: self.records }) + "\n"));
        self.lines
    }
}

/// Why a whole file is not restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refused {
    /// It is over [`MAX_BYTES`].
    #[error("the file is larger than {MAX_BYTES} bytes")]
    TooLarge,
    /// It does not begin with a backup's header.
    #[error("the file is not a Pumzi backup")]
    NotABackup,
    /// An editor saved it again in another encoding.
    #[error(
        "the file was saved again in another encoding, Windows ANSI or UTF-16, and not UTF-8: restore the original"
    )]
    NotUtf8,
    /// A later release wrote it, in this format.
    #[error("the file is in format {0}, from a newer Pumzi")]
    Newer(u32),
}

/// A record to put in the store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item<'a> {
    /// Its key.
    pub id: String,
    /// Its text, exactly as the other phone stored it.
    pub stored: &'a str,
    /// Its attachment.
    pub attachment: Option<String>,
}

/// What restoring a file comes to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Restore<'a> {
    /// Records that the store lacks, or holds in an earlier revision.
    pub items: Vec<Item<'a>>,
    /// How many the store holds already.
    pub present: usize,
    /// How many are damaged, or missing from a file that was cut short.
    pub lost: usize,
}

/// Refuses a file by its size, before it is read.
pub fn check_size(bytes: u64) -> Result<(), Refused> {
    if bytes > MAX_BYTES as u64 { Err(Refused::TooLarge) } else { Ok(()) }
}

/// Refuses a file by its first line, before the store is read.
pub fn check_header(file: &[u8]) -> Result<(), Refused> {
    header(file).map(drop)
}

/// The codes, as the file has them, whose question marks may be letters that an editor lost. The first release wrote
/// typed ones in just the same way, so only the file's owner can tell.
pub fn doubtful_codes(file: &[u8]) -> BTreeSet<&str> {
    encoding::question_marks(file).collect()
}

/// Reads a backup and works out what it adds to the records `held`. A code with a word of nothing but question marks
/// is taken for lost letters: see [`restore_as_typed`].
pub fn restore<'a, 'b>(
    file: &'a [u8],
    held: impl IntoIterator<Item = &'b Entry>,
) -> Result<Restore<'a>, Refused> {
    let restore = restore_as_typed(file, held)?;
    if encoding::has_lost_word(file) { Err(Refused::NotUtf8) } else { Ok(restore) }
}

/// As [`restore`], for a file whose owner says that its [`doubtful_codes`] were typed so.
pub fn restore_as_typed<'a, 'b>(
    file: &'a [u8],
    held: impl IntoIterator<Item = &'b Entry>,
) -> Result<Restore<'a>, Refused> {
    check_size(file.len() as u64)?;
    let header = header(file)?;
    if encoding::is_spoiled(file) {
        return Err(Refused::NotUtf8);
    }
    let mut revisions: HashMap<String, u32> =
        held.into_iter().map(|entry| (entry.id().to_owned(), entry.revision())).collect();
    let mut restore = Restore::default();
    for line in lines(file)?.skip(1) {
        match read_line(line) {
            Ok((entry, _)) if revisions.get(entry.id()) >= Some(&entry.revision()) => restore.present += 1,
            Ok((entry, Line { record, attachment })) => {
                let id = entry.id().to_owned();
                revisions.insert(id.clone(), entry.revision());
                restore.items.push(Item {
                    id,
                    stored: record.get(),
                    attachment: attachment.map(Cow::into_owned),
                });
            }
            Err(Unreadable::Newer(format)) => return Err(Refused::Newer(format)),
            Err(Unreadable::Damaged) => restore.lost += 1,
        }
    }
    restore.lost = restore.lost.max(header.records.saturating_sub(restore.items.len() + restore.present));
    Ok(restore)
}

fn header(file: &[u8]) -> Result<Header, Refused> {
    let header: Header =
        lines(file)?.next().and_then(|line| serde_json::from_slice(line).ok()).ok_or(Refused::NotABackup)?;
    if header.pumzi_backup > FORMAT { Err(Refused::Newer(header.pumzi_backup)) } else { Ok(header) }
}

/// The lines that hold anything, whatever line ends or byte-order mark an editor has given them.
fn lines(file: &[u8]) -> Result<impl Iterator<Item = &[u8]>, Refused> {
    if let [0xff, 0xfe, b'{', 0, ..] | [0xfe, 0xff, 0, b'{', ..] | [b'{', 0, ..] | [0, b'{', ..] = file {
        return Err(Refused::NotUtf8);
    }
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    Ok(file.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.trim_ascii().is_empty()))
}

fn read_line(line: &[u8]) -> Result<(Entry, Line<'_>), Unreadable> {
    let line: Line = serde_json::from_slice(line).map_err(|_| Unreadable::Damaged)?;
    Ok((Entry::read(line.record.get())?, line))
}
