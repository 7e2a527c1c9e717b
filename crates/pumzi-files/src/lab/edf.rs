//! EDF and EDF+ (edfplus.info): a header of fixed-width text, then records that each hold the same stretch of
//! every channel, as 16-bit numbers.
//!
//! The fields that name the patient are never read.

use super::{Channel, Layout, Record, SIXTEEN_BITS};
use crate::{Cause, Column, File, MAX_COLUMNS, MAX_FILE_BYTES};

/// The size of the header's first part, and of its part for each channel.
const BLOCK: usize = 256;
const ANNOTATIONS: &str = "EDF Annotations";
const BDF: &[u8] = b"\xffBIOSEMI";

/// A field of the header: its name, where it starts and its width. Those of the channels are listed field by field,
/// so their starts are for one channel.
type Field = (&'static str, usize, usize);

const VARIANT: Field = ("the variant", 192, 44);
const RECORDS: Field = ("the number of records", 236, 8);
const RECORD_SECONDS: Field = ("the length of a record", 244, 8);
const CHANNELS: Field = ("the number of signals", 252, 4);
const LABEL: Field = ("a signal's label", 0, 16);
const UNIT: Field = ("a signal's unit", 96, 8);
const RANGES: [Field; 4] = [
    ("a physical minimum", 104, 8),
    ("a physical maximum", 112, 8),
    ("a digital minimum", 120, 8),
    ("a digital maximum", 128, 8),
];
const SAMPLES: Field = ("the number of samples in a record", 216, 8);

/// Whether a file, or its start, opens as EDF does. A table padded with spaces would have a line end by then.
pub fn is_edf(bytes: &[u8]) -> bool {
    let is_one_line =
        bytes.get(..BLOCK).is_some_and(|start| !start.iter().any(|byte| b"\r\n".contains(byte)));
    (bytes.starts_with(b"0       ") && is_one_line) || bytes.starts_with(BDF)
}

pub struct Edf<'a> {
    name: &'a str,
    /// The file, or enough of its start to hold the header.
    bytes: &'a [u8],
    columns: Vec<Column>,
    /// Where each channel starts in a record, and then where the record ends.
    offsets: Vec<usize>,
}

impl<'a> Edf<'a> {
    pub fn read(File { name, bytes }: File<'a>) -> Result<Self, Cause> {
        if bytes.starts_with(BDF) {
            return Err(Cause::Unsupported("BioSemi's 24-bit BDF".into()));
        }
        let channels = whole(bytes, CHANNELS, MAX_COLUMNS)?;
        let (mut columns, mut offsets) = (Vec::new(), vec![0]);
        for index in 0..channels {
            let field = |field| of_channel(field, index, channels);
            columns.push(Column::named(index, &text(bytes, field(LABEL))?, &text(bytes, field(UNIT))?));
            let end = offsets[index] + 2 * whole(bytes, field(SAMPLES), MAX_FILE_BYTES)?;
            offsets.push(if end <= MAX_FILE_BYTES { end } else { return Err(damaged(SAMPLES)) });
        }
        Ok(Self { name, bytes, columns, offsets })
    }
}

/// An interrupted recording opens each record's annotations with its start, as in `+12.5`.
pub fn record_start(annotations: &[u8]) -> Option<f64> {
    str::from_utf8(annotations.split(|&byte| byte == 20).next()?).ok()?.parse().ok()
}

pub const NO_START: Cause = Cause::BadHeader { format: "EDF", field: "the start of a record" };

impl Record for Edf<'_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn signals(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| self.columns[index].title != ANNOTATIONS).collect()
    }

    fn hz(&self, index: usize) -> Result<f64, Cause> {
        let samples = (self.offsets[index + 1] - self.offsets[index]) / 2;
        let hz = samples as f64 / number(self.bytes, RECORD_SECONDS)?;
        if hz.is_finite() && hz > 0.0 { Ok(hz) } else { Err(damaged(RECORD_SECONDS)) }
    }

    fn channel(&self, index: usize) -> Result<(Channel, Layout), Cause> {
        let [low, high, lowest, highest] =
            RANGES.map(|field| number(self.bytes, of_channel(field, index, self.columns.len())));
        let (low, lowest) = (low?, lowest?);
        let step = Some((high? - low) / (highest? - lowest))
            .filter(|step| step.is_normal())
            .ok_or(damaged(RANGES[3]))?;

        let annotations = self.columns.iter().position(|column| column.title == ANNOTATIONS);
        let has_gaps = text(self.bytes, VARIANT)?.starts_with("EDF+D");
        let start = has_gaps.then(|| annotations.ok_or(NO_START)).transpose()?;
        let layout = Layout {
            file: self.name.to_owned(),
            offset: BLOCK * (self.columns.len() + 1),
            bits: 16,
            level: SIXTEEN_BITS,
            frame: self.offsets[self.columns.len()] / 2,
            own: self.offsets[index] / 2..self.offsets[index + 1] / 2,
            skew: 0,
            // A recorder that was never stopped leaves -1.
            frames: whole(self.bytes, RECORDS, usize::MAX).ok(),
            start: start.map(|index| self.offsets[index]..self.offsets[index + 1]),
        };
        Ok((Channel::new(self.hz(index)?, low - lowest * step, step, None), layout))
    }
}

fn of_channel((name, start, width): Field, index: usize, channels: usize) -> Field {
    (name, BLOCK + start * channels + width * index, width)
}

fn text(bytes: &[u8], field @ (_, start, width): Field) -> Result<String, Cause> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes.get(start..start + width).ok_or(damaged(field))?);
    Ok(text.trim_matches([' ', '\0']).to_owned())
}

/// Some writers use their country's decimal comma.
fn number(bytes: &[u8], field: Field) -> Result<f64, Cause> {
    crate::table::number::value(&text(bytes, field)?).ok_or(damaged(field))
}

fn whole(bytes: &[u8], field: Field, most: usize) -> Result<usize, Cause> {
    text(bytes, field)?.parse().ok().filter(|count| (1..=most).contains(count)).ok_or(damaged(field))
}

fn damaged((field, ..): Field) -> Cause {
    Cause::BadHeader { format: "EDF", field }
}
