//! Raw signals with their results and references, as a zip that `pumzi rate` replays.

use pumzi_core::who::AgeBand;
use pumzi_core::{Age, Method, Refusal};

use super::archive::Archive;
use super::sheet::{self, Cell, Dialect};
use super::tables;
use crate::{Attempt, Row, backup};

/// Writes a set as zip files, each whole with its own manifest and no larger than a backup.
#[derive(Default)]
pub struct ReplaySet {
    zip: Archive,
    manifest: Vec<Vec<Cell>>,
    /// How many files have been finished.
    finished: usize,
}

impl ReplaySet {
    /// Adds a count with its attachment, and returns a finished file when one is full.
    pub fn add(&mut self, row: Row, raw: &str) -> Option<Vec<u8>> {
        let (count, cells) = (row.count?, tables::count_cells(row)?);
        let is_full = self.zip.count == u16::MAX - 1
            || (self.zip.count > 0 && self.zip.bytes() + raw.len() > backup::MAX_BYTES);
        let next = Self { finished: self.finished + 1, ..Self::default() };
        let full = is_full.then(|| std::mem::replace(self, next).finish());
        let file = format!("{}.csv", count.id);
        self.zip.add(&file, raw);
        let command = can_replay(count).then(|| command(&file, count));
        self.manifest.push([vec![Cell::Plain(file), Cell::plain(command)], cells].concat());
        full
    }

    /// The last file. Each has a manifest of another name, so that all can be unpacked into one folder.
    pub fn finish(mut self) -> Vec<u8> {
        let header = ["file", "command"].into_iter().chain(tables::count_header());
        let part = if self.finished == 0 { String::new() } else { format!("-part-{}", self.finished + 1) };
        self.zip.add(&format!("manifest{part}.csv"), &sheet::write(Dialect::Comma, header, self.manifest));
        self.zip.finish()
    }
}

/// The signal does not show that it was cut off, and a trace does not show what was wrong with the picture.
fn can_replay(count: &Attempt) -> bool {
    count.refusal().is_none_or(|reason| {
        count.method == Method::Motion && !matches!(reason, Refusal::SensorStopped | Refusal::Interrupted)
    })
}

/// The call that counts the file as the phone was asked to.
fn command(file: &str, count: &Attempt) -> String {
    // A count depends only on the band, so its first month stands for it.
    let months = match count.age {
        Age::Months(months) => Some(months),
        Age::Band(AgeBand::YoungInfant) => Some(0),
        Age::Band(AgeBand::Infant) => Some(2),
        Age::Band(AgeBand::Child) => Some(12),
        Age::Unknown => None,
    };
    let age = months.map(|months| format!(" --age-months {months}")).unwrap_or_default();
    let length = if count.full_minute { " --full-minute" } else { "" };
    format!("pumzi rate ./{file}{age}{length} --json")
}
