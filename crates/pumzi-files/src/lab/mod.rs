//! What breathing laboratories save. Each reader here knows one format, and nothing of which channel is the breathing.

pub mod edf;
pub mod labchart;
pub mod opensignals;
pub mod plain;
pub mod wfdb;

use std::ops::RangeInclusive;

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

    fn channel(&self, index: usize) -> Result<Channel, Cause>;
}

/// One channel, as the converter's levels.
#[derive(Debug)]
pub struct Channel {
    pub hz: f64,
    pub is_cut_short: bool,
    levels: Vec<i16>,
    /// The level that stands for no reading.
    invalid: Option<i16>,
    /// A reading is `zero + level * step`.
    zero: f64,
    step: f64,
    /// Where a recording has gaps: when each of its equal blocks starts.
    block_starts_s: Vec<f64>,
}

impl Channel {
    /// Seconds and a value, which is NaN where missing.
    pub fn samples(&self) -> impl Iterator<Item = (f64, f64)> {
        let block = (self.levels.len() / self.block_starts_s.len().max(1)).max(1);
        self.levels.iter().enumerate().map(move |(index, &level)| {
            let start_s = self.block_starts_s.get(index / block).copied().unwrap_or_default();
            let value =
                if Some(level) == self.invalid { f64::NAN } else { self.zero + f64::from(level) * self.step };
            (start_s + (index % block) as f64 / self.hz, value)
        })
    }
}
