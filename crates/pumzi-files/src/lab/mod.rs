//! What breathing laboratories save. Each reader here knows one format, and nothing of which channel is the breathing.

pub mod edf;
pub mod labchart;
pub mod opensignals;
pub mod plain;
pub mod wfdb;

use std::ops::{Range, RangeInclusive};

use crate::{Cause, Column, Table};

/// The sample rates that can be given, in a second: from a thermal mask's slowest to a sound card's.
pub const SAMPLE_RATES: RangeInclusive<f64> = 1.0..=100_000.0;

/// A text file's table, and what its preamble says.
pub struct Text {
    pub table: Table,
    pub sample_hz: Option<f64>,
    /// What was left out.
    pub note: Option<String>,
    /// How many recordings the file holds, of which the table is one.
    pub blocks: usize,
}

/// A binary recording of several channels.
pub trait Record {
    /// The name and unit of every channel.
    fn columns(&self) -> &[Column];

    /// The channels that hold samples.
    fn signals(&self) -> Vec<usize>;

    /// A channel's samples in a second.
    fn hz(&self, index: usize) -> Result<f64, Cause>;

    /// A channel with no samples yet, and where they are.
    fn channel(&self, index: usize) -> Result<(Channel, Layout), Cause>;
}

/// Reads the sample at a place that the data is long enough to hold.
pub type Level = fn(&[u8], usize) -> i16;

/// Two bytes, the lower first.
pub const SIXTEEN_BITS: Level = |data, at| i16::from_le_bytes([data[2 * at], data[2 * at + 1]]);

/// Where a channel lies in a file of frames, each of which holds the same stretch of every channel.
pub struct Layout {
    /// The file's name.
    pub file: String,
    /// Bytes before the first frame.
    pub offset: usize,
    pub bits: usize,
    pub level: Level,
    /// How many samples a frame has, and which of them are this channel's.
    pub frame: usize,
    pub own: Range<usize>,
    /// Frames to pass over.
    pub skew: usize,
    /// How many frames the header promises.
    pub frames: Option<usize>,
    /// The bytes of a frame that tell when it starts, in a recording with gaps.
    pub start: Option<Range<usize>>,
}

/// One channel, as the converter's levels.
#[derive(Debug)]
pub struct Channel {
    pub hz: f64,
    pub levels: Vec<i16>,
    /// The level that stands for no reading.
    invalid: Option<i16>,
    /// A reading is `zero + level * step`.
    zero: f64,
    step: f64,
    /// Where a recording has gaps: when each of its equal blocks starts.
    pub block_starts_s: Vec<f64>,
}

impl Channel {
    fn new(hz: f64, zero: f64, step: f64, invalid: Option<i16>) -> Self {
        Self { hz, levels: Vec::new(), invalid, zero, step, block_starts_s: Vec::new() }
    }

    /// Seconds and a value, which is NaN where missing.
    pub fn samples(&self) -> impl Iterator<Item = (f64, f64)> {
        let starts = self.block_starts_s.iter().chain([&0.0]);
        self.levels.chunks(self.block()).zip(starts).flat_map(move |(levels, start_s)| {
            levels.iter().enumerate().map(move |(index, &level)| {
                let is_valid = Some(level) != self.invalid;
                let value = if is_valid { self.zero + f64::from(level) * self.step } else { f64::NAN };
                (start_s + index as f64 / self.hz, value)
            })
        })
    }

    pub fn length_s(&self) -> f64 {
        let starts = self.block_starts_s.first().zip(self.block_starts_s.last());
        starts.map_or(0.0, |(first, last)| last - first) + self.block() as f64 / self.hz
    }

    fn block(&self) -> usize {
        (self.levels.len() / self.block_starts_s.len().max(1)).max(1)
    }
}
