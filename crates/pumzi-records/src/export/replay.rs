//! Raw signals with their results and references, as a zip that `pumzi rate` replays.

use std::io::{Cursor, Write};

use pumzi_core::who::AgeBand;
use pumzi_core::{Age, Method, Refusal};
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::sheet::{self, Cell, Dialect};
use super::tables;
use crate::{Attempt, Row, backup};

/// Writes a set as zip files, each whole with its own `manifest.csv` and no larger than a backup.
pub struct ReplaySet {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    bytes: usize,
    manifest: Vec<Vec<Cell>>,
}

impl Default for ReplaySet {
    fn default() -> Self {
        Self { zip: ZipWriter::new(Cursor::default()), bytes: 0, manifest: Vec::new() }
    }
}

impl ReplaySet {
    /// Adds a count with its attachment, and returns a finished file when one is full.
    pub fn add(&mut self, row: Row, raw: &str) -> ZipResult<Option<Vec<u8>>> {
        let (Some(count), Some(cells)) = (row.count, tables::count_cells(row)) else { return Ok(None) };
        let is_full = self.bytes > 0 && self.bytes + raw.len() > backup::MAX_BYTES;
        let full = is_full.then(|| std::mem::take(self).finish()).transpose()?;
        let file = format!("{}.csv", count.id);
        self.put(&file, raw)?;
        let command = can_replay(count).then(|| command(&file, count));
        self.manifest.push([vec![Cell::Plain(file), Cell::plain(command)], cells].concat());
        Ok(full)
    }

    /// The last file.
    pub fn finish(mut self) -> ZipResult<Vec<u8>> {
        let header = ["file", "command"].into_iter().chain(tables::count_header());
        let manifest = sheet::write(Dialect::Comma, header, std::mem::take(&mut self.manifest));
        self.put("manifest.csv", &manifest)?;
        Ok(self.zip.finish()?.into_inner())
    }

    fn put(&mut self, name: &str, text: &str) -> ZipResult<()> {
        self.bytes += text.len();
        self.zip.start_file(name, SimpleFileOptions::DEFAULT)?;
        Ok(self.zip.write_all(text.as_bytes())?)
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
