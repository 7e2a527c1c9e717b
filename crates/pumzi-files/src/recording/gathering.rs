//! Picks one channel out of an EDF or WFDB record as its bytes go by, so that the rest of a night is never held.

use super::opened::{Content, Opened};
use super::{ColumnUse, Quantity, Reader, clock};
use crate::error::{excerpt, list};
use crate::lab::{Channel, Layout, Record, SAMPLE_RATES, edf};
use crate::{Cause, Error, MAX_FILE_BYTES, MAX_RECORD_BYTES, channel};

/// As much of a file's start as [`Reader::gathering`] needs: the header of a record with every channel it may have.
pub const HEAD_BYTES: usize = 300_000;

/// A record's chosen channel, waiting for the bytes of its file.
pub struct Gathering {
    title: String,
    channel: Channel,
    layout: Layout,
    /// Bytes that make no whole pair of frames yet. One frame may end in mid-byte, and two never do.
    rest: Vec<u8>,
    frames_seen: usize,
}

impl Gathering {
    pub(super) fn new(record: &dyn Record, told: &Reader) -> Result<Self, Error> {
        let (columns, mut candidates) = (record.columns(), record.signals());
        if told.column.is_none() && !candidates.is_empty() {
            let labels = list(candidates.iter().map(|&index| columns[index].label()));
            candidates.retain(|&index| !record.hz(index).is_ok_and(|hz| hz < *SAMPLE_RATES.start()));
            if candidates.is_empty() {
                return Err(Cause::OnlySummaries(labels).into());
            }
        }
        let index = channel::choose(columns, &candidates, told.column.as_deref())?;
        let (channel, layout) = record.channel(index)?;
        clock::check_rate(channel.hz, told.sample_hz)?;
        Ok(Self { title: columns[index].title.clone(), channel, layout, rest: Vec::new(), frames_seen: 0 })
    }

    /// The place, among these files' names and sizes, of the one whose bytes it needs.
    pub fn find(&self, files: impl IntoIterator<Item = (impl AsRef<str>, u64)>) -> Result<usize, Error> {
        let is_wanted = |name: &str| name.eq_ignore_ascii_case(&self.layout.file);
        match files.into_iter().enumerate().find(|(_, (name, _))| is_wanted(name.as_ref())) {
            Some((place, (_, ..=MAX_RECORD_BYTES))) => Ok(place),
            Some(_) => Err(Cause::RecordTooLarge.into()),
            None => Err(Cause::MissingFile(excerpt(&self.layout.file)).into()),
        }
    }

    /// Takes that file's next bytes, from its very first.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let passed = self.layout.offset.min(bytes.len());
        self.layout.offset -= passed;
        let pair = self.layout.frame * self.layout.bits / 4;
        for piece in bytes[passed..].chunks(HEAD_BYTES) {
            self.rest.extend(piece);
            self.take(self.rest.len() / pair * pair)?;
        }
        Ok(())
    }

    /// The recording, once the file has ended.
    pub fn finish(mut self) -> Result<Opened, Error> {
        self.take(self.rest.len())?;
        let Self { title, channel, layout, frames_seen, .. } = self;
        if channel.levels.is_empty() {
            return Err(Cause::NoRows.into());
        }
        let columns = vec![
            ColumnUse::new(&format!("{} Hz", channel.hz), Quantity::Time, None),
            ColumnUse::new(&title, Quantity::Breathing, None),
        ];
        let is_cut_short = layout.frames.is_some_and(|stated| frames_seen < stated);
        let notes = Vec::from_iter(is_cut_short.then(|| "The file ends sooner than its header says.".into()));
        Ok(Opened { content: Content::Channel(channel), columns, notes, blocks: 1 })
    }

    fn take(&mut self, bytes: usize) -> Result<(), Cause> {
        let (Layout { bits, level, frame, own, skew, frames, start, .. }, data) =
            (&self.layout, &self.rest[..bytes]);
        let Channel { levels, block_starts_s, .. } = &mut self.channel;
        let wanted = *skew..frames.map_or(usize::MAX, |frames| frames.saturating_add(*skew));
        for first in (0..bytes * 8 / bits / frame).map(|each| each * frame) {
            if wanted.contains(&self.frames_seen) {
                levels.extend(own.clone().map(|place| level(data, first + place)));
                if let Some(start) = start {
                    let earliest = block_starts_s.last().copied().unwrap_or(f64::MIN);
                    let start_s = edf::record_start(&data[first * bits / 8..][start.clone()]);
                    let start_s = start_s.filter(|start_s| (earliest..=f64::MAX).contains(start_s));
                    block_starts_s.push(start_s.ok_or(edf::NO_START)?);
                }
            }
            self.frames_seen += 1;
        }
        self.rest.drain(..bytes);
        let held = size_of_val(&levels[..]) + size_of_val(&block_starts_s[..]);
        if held > MAX_FILE_BYTES { Err(Cause::RecordTooLarge) } else { Ok(()) }
    }
}
