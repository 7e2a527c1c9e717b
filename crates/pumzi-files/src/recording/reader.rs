//! Tells what kind of files it has been given, and hands each to its reader.

use std::borrow::Cow;

use super::clock::Clock;
use super::join::Joined;
use super::opened::{Content, Opened};
use super::track::{self, Sheet};
use super::{File, Gathering, Quantity, axes, camera_trace, is_part_of_export, log};
use crate::error::{excerpt, list};
use crate::lab::{self, Record, Text, edf, wfdb};
use crate::{Cause, Error, MAX_FILE_BYTES, Table, TimeUnit, archive, channel, decode};

/// A file's name and content, or those of an entry in a zip or a sheet in a workbook.
type Part<'a> = (String, Cow<'a, [u8]>);
type Unpack = fn(&[u8]) -> Result<Vec<(String, Vec<u8>)>, Error>;

/// Opens recordings, knowing whatever the user has said about them.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(super) column: Option<String>,
    pub(super) sample_hz: Option<f64>,
    pub(super) time_unit: Option<TimeUnit>,
    block: Option<usize>,
    unpack_workbook: Option<Unpack>,
}

impl Reader {
    /// Counts this column or channel: its title, a word of that, or its place counted from 1.
    pub fn column(self, name: &str) -> Self {
        Self { column: Some(name.to_owned()), ..self }
    }

    /// Gives the samples in a second, for a file that does not say. A file that says otherwise is refused.
    pub fn sample_rate(self, hz: f64) -> Self {
        Self { sample_hz: Some(hz), ..self }
    }

    /// Gives the unit of its times, for a file that does not say. A file that says otherwise is refused.
    pub fn time_unit(self, unit: TimeUnit) -> Self {
        Self { time_unit: Some(unit), ..self }
    }

    /// Reads this block of a LabChart export, counted from 1, in place of the first.
    pub fn block(self, number: usize) -> Self {
        Self { block: Some(number), ..self }
    }

    /// Reads xlsx workbooks too. A program that never calls this carries none of their weight.
    #[cfg(feature = "xlsx")]
    pub fn workbooks(self) -> Self {
        Self { unpack_workbook: Some(crate::workbook::sheets), ..self }
    }

    /// Opens one recording from a file, from a zip, or from the files that it was split into.
    pub fn open(&self, files: &[File]) -> Result<Opened, Error> {
        self.check_rate()?;
        let opened = self.open_parts(&self.parts(files)?)?;
        self.check_block(opened.blocks).map(|()| opened)
    }

    /// Begins on an EDF or WFDB record, which may be too large to hold, from the first [`HEAD_BYTES`](crate::HEAD_BYTES)
    /// of each file. `None` for any other recording.
    pub fn gathering(&self, heads: &[File]) -> Result<Option<Gathering>, Error> {
        if heads.iter().any(|head| archive::is_zip(head.bytes)) {
            return Ok(None);
        }
        let parts = self.parts(heads)?;
        let Some(record) = record(&parts)? else { return Ok(None) };
        self.check_rate().and(self.check_block(1))?;
        Gathering::new(record.as_ref(), self).map(Some)
    }

    /// Reads a table of any other measurement, whose column `pick` finds. It gives the table, that column and the
    /// time of each row, which is NaN where missing.
    pub fn timed_table(
        &self,
        bytes: &[u8],
        pick: impl Fn(&Table) -> Result<usize, Error>,
    ) -> Result<(Table, usize, Vec<f64>), Error> {
        self.check_rate()?;
        let Text { table, sample_hz, .. } = self.text(bytes)?;
        let (column, clock) = (pick(&table)?, Clock::read(&table, self, sample_hz)?);
        Ok((table, column, clock.seconds().collect()))
    }

    fn check_rate(&self) -> Result<(), Error> {
        let is_fine = self.sample_hz.is_none_or(|hz| lab::SAMPLE_RATES.contains(&hz));
        if is_fine { Ok(()) } else { Err(Cause::BadSampleRate.into()) }
    }

    fn check_block(&self, found: usize) -> Result<(), Error> {
        let missing = self.block.filter(|wanted| !(1..=found).contains(wanted));
        missing.map_or(Ok(()), |wanted| Err(Cause::MissingBlock { wanted, found }.into()))
    }

    fn open_parts(&self, parts: &[Part]) -> Result<Opened, Error> {
        if let Some(record) = record(parts)? {
            let mut gathering = Gathering::new(record.as_ref(), self)?;
            let place = gathering.find(parts.iter().map(|(name, bytes)| (name, bytes.len() as u64)))?;
            gathering.push(&parts[place].1)?;
            return gathering.finish();
        }
        let (mut notes, mut blocks) = (Vec::new(), 1);
        let sheets = match parts {
            [(name, bytes)] => {
                let text = self.text(bytes)?;
                blocks = text.blocks;
                if let Some((trace, columns)) = camera_trace::read(&text.table)? {
                    return Ok(Opened { content: Content::CameraTrace(trace), columns, notes, blocks });
                }
                vec![self.sheet(name, bytes, text, &mut notes)?]
            }
            _ => self.sheets(parts, &mut notes)?,
        };
        let joined = Joined::new(sheets)?;
        Ok(Opened { columns: joined.columns(), content: Content::Tables(joined), notes, blocks })
    }

    /// The names that [`Self::column`] could be given for these files.
    pub fn channels(&self, files: &[File]) -> Vec<String> {
        let parts = self.parts(files).unwrap_or_default();
        if let Ok(Some(record)) = record(&parts) {
            return channel::names(record.columns(), &record.signals());
        }
        let of_table = |(_, bytes): &Part| {
            let Ok(Text { table, .. }) = self.text(bytes) else { return Vec::new() };
            let time = table.time_column().filter(|_| table.columns().len() > 1);
            channel::names(table.columns(), &track::candidates(&table, time))
        };
        parts.iter().flat_map(of_table).collect()
    }

    /// Hands `parse` a table's bytes. Of a workbook, it gives the result for the only sheet that `parse` accepts.
    pub fn table<T, E: From<Error>>(
        &self,
        bytes: &[u8],
        parse: impl Fn(&[u8]) -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(unpack) = self.unpack_workbook.filter(|_| archive::is_workbook(bytes)) else {
            return parse(bytes);
        };
        let mut sheets = unpack(bytes)?;
        // The fault worth naming is that of the data, and not of a page of notes.
        sheets.sort_by_key(|(_, text)| std::cmp::Reverse(text.len()));
        let (mut names, mut result) = (Vec::new(), None);
        for (name, text) in sheets {
            let parsed = parse(&text);
            names.extend(parsed.is_ok().then(|| format!("{:?}", excerpt(&name))));
            if parsed.is_ok() || result.is_none() {
                result = Some(parsed);
            }
        }
        if names.len() > 1 {
            return Err(Error::from(Cause::SeveralSheets(list(names))).into());
        }
        result.unwrap_or_else(|| Err(Error::from(Cause::Empty).into()))
    }

    fn parts<'a>(&self, files: &[File<'a>]) -> Result<Vec<Part<'a>>, Error> {
        let (mut parts, mut size) = (Vec::<Part>::new(), 0);
        for file in files {
            let before = parts.len();
            if archive::is_zip(file.bytes) && file.bytes.len() <= MAX_FILE_BYTES {
                let unpacked = match self.unpack_workbook {
                    Some(unpack) if archive::is_workbook(file.bytes) => unpack(file.bytes),
                    _ => archive::unpack(file.bytes, is_wanted_from_zip),
                };
                parts.extend(
                    unpacked?.into_iter().map(|(name, bytes)| (base_name(&name).to_owned(), bytes.into())),
                );
            } else {
                parts.push((base_name(file.name).to_owned(), file.bytes.into()));
            }
            size += parts[before..].iter().map(|(_, bytes)| bytes.len()).sum::<usize>();
            if size > MAX_FILE_BYTES {
                return Err(Cause::TooLarge.into());
            }
        }
        Ok(parts)
    }

    fn text(&self, bytes: &[u8]) -> Result<Text, Error> {
        let text = decode(bytes)?;
        let start = text.trim_start().trim_start_matches('"');
        if start.starts_with("Interval=") {
            lab::labchart::read(text, self.block)
        } else if start.starts_with("# OpenSignals") {
            lab::opensignals::read(text)
        } else if log::is_log(&text) {
            log::read(text)
        } else {
            lab::plain::read(text)
        }
    }

    fn sheet(&self, name: &str, bytes: &[u8], text: Text, notes: &mut Vec<String>) -> Result<Sheet, Error> {
        let mut read = |text: Text| {
            let note = text.note.clone();
            Sheet::read(name, text, self).inspect(|_| notes.extend(note))
        };
        read(text).or_else(|error| {
            // A capture with no stamp or banner shows itself only by its name, and by the messages among its rows.
            let is_stray = matches!(error.cause, Cause::NotANumber { .. } | Cause::NotATime { .. });
            if !(is_stray && (has_ending(name, ".log") || has_ending(name, ".txt"))) {
                return Err(error);
            }
            log::read(decode(bytes)?).map_or(Err(error), read)
        })
    }

    /// An export holds notes and other sensors too. Those may be unreadable; a motion sensor's file may not.
    fn sheets(&self, parts: &[Part], notes: &mut Vec<String>) -> Result<Vec<Sheet>, Error> {
        let (mut sheets, mut errors) = (Vec::new(), Vec::new());
        for (name, bytes) in parts.iter().filter(|(name, _)| !axes::names_other_sensor(&name.to_lowercase()))
        {
            let sheet = self.text(bytes).and_then(|text| self.sheet(name, bytes, text, notes));
            match sheet.map_err(|error| Error { file: Some(excerpt(name)), ..error }) {
                Ok(sheet) => sheets.push(sheet.with_file(excerpt(name))),
                Err(error) if is_damage(&error.cause) && axes::quantity_in_name(name).is_some() => {
                    return Err(error);
                }
                Err(error) => errors.push((bytes.len(), error)),
            }
        }
        // The largest part is the recording. A small table that happens to be readable must not stand in for it.
        let largest = parts.iter().map(|(_, bytes)| bytes.len()).max();
        let has_motion = sheets
            .iter()
            .flat_map(|sheet| &sheet.tracks)
            .any(|track| track.column_use.quantity != Quantity::Breathing);
        match errors.into_iter().max_by_key(|&(size, _)| size) {
            Some((size, error)) if sheets.is_empty() || (Some(size) == largest && !has_motion) => Err(error),
            _ => Ok(sheets),
        }
    }
}

/// The names of the files that belong with this one, in its folder: the signal files of a WFDB header.
pub fn companions(file: File) -> Vec<String> {
    if has_ending(file.name, ".hea") { wfdb::signal_files(file.bytes) } else { Vec::new() }
}

/// The EDF or WFDB record among the parts, if there is one.
fn record<'a>(parts: &'a [Part]) -> Result<Option<Box<dyn Record + 'a>>, Error> {
    let is_record =
        |(name, bytes): &&Part| has_ending(name, ".hea") || has_ending(name, ".edf") || edf::is_edf(bytes);
    match parts.iter().filter(is_record).collect::<Vec<_>>()[..] {
        [(name, header)] if has_ending(name, ".hea") => Ok(Some(Box::new(wfdb::Wfdb::read(header)?))),
        [(name, bytes)] => Ok(Some(Box::new(edf::Edf::read(File { name, bytes })?))),
        [] => match parts {
            [(name, bytes)] if has_ending(name, ".dat") && decode(bytes).is_err() => {
                Err(Cause::MissingFile(excerpt(&format!("{}.hea", &name[..name.len() - 4]))).into())
            }
            _ => Ok(None),
        },
        _ => Err(Cause::SeveralRecordings.into()),
    }
}

fn is_wanted_from_zip(path: &str) -> bool {
    let is_record = [".edf", ".hea", ".dat"].iter().any(|ending| has_ending(path, ending));
    is_part_of_export(path) || (is_record && !base_name(path).starts_with('.'))
}

/// A sensor that the phone lacks leaves a file with no rows.
fn is_damage(cause: &Cause) -> bool {
    !matches!(cause, Cause::Empty | Cause::NoRows)
}

fn has_ending(name: &str, ending: &str) -> bool {
    name.to_ascii_lowercase().ends_with(ending)
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
