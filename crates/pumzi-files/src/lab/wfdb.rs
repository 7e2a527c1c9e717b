//! PhysioNet's WFDB (wfdb.io/spec): a text header, and signal files in which the channels take turns.

use super::{Channel, Layout, Level, Record, SIXTEEN_BITS};
use crate::text::lines;
use crate::{Cause, Column, Error, MAX_COLUMNS, decode};

/// What the format takes where a header gives no sample rate, and no gain.
const DEFAULT_HZ: f64 = 250.0;
const DEFAULT_GAIN: f64 = 200.0;

pub struct Wfdb {
    frame_hz: f64,
    frames: Option<usize>,
    columns: Vec<Column>,
    signals: Vec<Signal>,
}

/// A line such as `100.dat 212x4:2+512 200(0)/mV 12 0 67 27694 0 RESP`.
struct Signal {
    file: String,
    format: u16,
    in_a_frame: u16,
    /// How many frames late its samples are stored.
    skew: usize,
    /// Bytes before the first sample.
    offset: usize,
    gain: f64,
    baseline: f64,
}

/// The signal files that a header names.
pub fn signal_files(header: &[u8]) -> Vec<String> {
    let signals = Wfdb::read(header).map(|record| record.signals).unwrap_or_default();
    let mut names: Vec<String> = signals.into_iter().map(|signal| signal.file).collect();
    names.sort();
    names.dedup();
    names
}

impl Wfdb {
    pub fn read(header: &[u8]) -> Result<Self, Error> {
        let damaged = |field, line| Cause::BadHeader { format: "WFDB", field }.at(line);
        let text = decode(header)?;
        let numbered = lines(&text).map(|(line, _)| line.trim()).zip(1..);
        let mut lines = numbered.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        let (record, first) = lines.next().ok_or(Cause::Empty)?;
        let fields: Vec<&str> = record.split_whitespace().take(4).collect();
        if fields[0].contains('/') {
            return Err(Cause::Unsupported(
                "a WFDB record in segments, other than by each segment's own header,".into(),
            )
            .into());
        }
        let count = fields
            .get(1)
            .and_then(|count| count.parse().ok())
            .filter(|count| (1..=MAX_COLUMNS).contains(count));
        let count: usize = count.ok_or(damaged("the number of signals", first))?;
        let frame_hz = fields.get(2).map_or(Some(DEFAULT_HZ), |hz| hz.split('/').next()?.parse().ok());
        let frame_hz =
            frame_hz.filter(|hz| hz.is_normal() && *hz > 0.0).ok_or(damaged("the sample rate", first))?;
        let frames = fields.get(3).and_then(|frames| frames.parse().ok()).filter(|&frames| frames > 0);

        let (mut columns, mut signals) = (Vec::new(), Vec::new());
        for index in 0..count {
            let (text, line) = lines.next().ok_or(damaged("the line of each signal", first))?;
            let (column, signal) = signal(index, text).ok_or(damaged("a signal's format", line))?;
            columns.push(column);
            signals.push(signal);
        }
        Ok(Self { frame_hz, frames, columns, signals })
    }
}

fn signal(index: usize, line: &str) -> Option<(Column, Signal)> {
    /// Takes a part that follows `mark` off the end of a field.
    fn take<T: std::str::FromStr>(field: &mut &str, mark: char, default: T) -> Option<T> {
        let Some((rest, part)) = field.split_once(mark) else { return Some(default) };
        *field = rest;
        part.trim_end_matches(')').parse().ok()
    }
    let fields: Vec<&str> = line.split_whitespace().take(32).collect();
    let mut format = *fields.get(1)?;
    let (offset, skew) = (take(&mut format, '+', 0)?, take(&mut format, ':', 0)?);
    let in_a_frame = take(&mut format, 'x', 1).filter(|&samples| samples > 0)?;
    let mut gain = fields.get(2).copied().unwrap_or("0");
    let unit = take(&mut gain, '/', String::new())?;
    let baseline = take(&mut gain, '(', fields.get(4).map_or(Some(0.0), |zero| zero.parse().ok())?)?;
    let gain = Some(gain.parse::<f64>().ok()?).filter(|gain| gain.is_normal()).unwrap_or(DEFAULT_GAIN);
    // A header cannot reach outside its own folder.
    let file = fields[0].rsplit(['/', '\\', ':']).next()?.to_owned();
    let title = fields.get(8..).unwrap_or_default().join(" ");
    let column = Column::named(index, title.trim_end_matches(','), &unit);
    Some((column, Signal { file, format: format.parse().ok()?, in_a_frame, skew, offset, gain, baseline }))
}

impl Record for Wfdb {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn signals(&self) -> Vec<usize> {
        (0..self.signals.len()).collect()
    }

    fn hz(&self, index: usize) -> Result<f64, Cause> {
        Ok(self.frame_hz * f64::from(self.signals[index].in_a_frame))
    }

    fn channel(&self, index: usize) -> Result<(Channel, Layout), Cause> {
        let signal = &self.signals[index];
        let (bits, level) = format(signal.format)?;
        let samples = |signals: &[Signal]| -> usize {
            let beside = signals.iter().filter(|other| other.file == signal.file);
            beside.map(|other| usize::from(other.in_a_frame)).sum()
        };
        let layout = Layout {
            file: signal.file.clone(),
            offset: signal.offset,
            bits,
            level,
            frame: samples(&self.signals),
            own: samples(&self.signals[..index])..samples(&self.signals[..=index]),
            skew: signal.skew,
            frames: self.frames,
            start: None,
        };
        let (zero, invalid) = (-signal.baseline / signal.gain, i16::MIN >> (16 - bits));
        Ok((Channel::new(self.hz(index)?, zero, 1.0 / signal.gain, Some(invalid)), layout))
    }
}

/// The bits in a sample, and how to read one.
fn format(number: u16) -> Result<(usize, Level), Cause> {
    match number {
        16 => Ok((16, SIXTEEN_BITS)),
        80 => Ok((8, |data, at| i16::from(data[at]) - 128)),
        // Two samples share three bytes, and the middle one has the top four bits of each.
        212 => Ok((12, |data, at| {
            let bytes = &data[at / 2 * 3..];
            let (low, high) =
                if at % 2 == 0 { (bytes[0], bytes[1] & 0x0f) } else { (bytes[2], bytes[1] >> 4) };
            i16::from_le_bytes([low, high]) << 4 >> 4
        })),
        other => Err(Cause::Unsupported(format!("WFDB format {other}"))),
    }
}
