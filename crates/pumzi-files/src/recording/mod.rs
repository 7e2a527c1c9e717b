//! From one or more files to the samples that a counter takes.
//!
//! ```text
//! files, zips, workbooks -> tables -> sheets (a clock, and a track for each sensor) -+-> samples
//! EDF, WFDB              -> one channel ---------------------------------------------+
//! ```

mod axes;
mod camera_trace;
mod clock;
mod gathering;
mod join;
mod log;
mod opened;
mod reader;
mod samples;
mod track;

use std::fmt;

use crate::File;
pub use gathering::{Gathering, HEAD_BYTES};
pub use opened::Opened;
pub use reader::{Reader, companions};
pub use samples::Samples;

/// What one column, or the three of a sensor's axes, was taken to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnUse {
    /// The file that holds it, where the recording has several.
    pub file: Option<String>,
    /// Its title, or theirs with commas between.
    pub titles: String,
    /// What it measures.
    pub quantity: Quantity,
    /// Its unit in the file, where that matters.
    pub unit: Option<&'static str>,
}

/// What a column can measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// When each row was measured.
    Time,
    /// Acceleration with gravity.
    Acceleration,
    /// Acceleration with gravity removed.
    LinearAcceleration,
    /// Gravity alone, as the phone estimates it.
    Gravity,
    /// The rate of turn, from a gyroscope.
    Rotation,
    /// The browser's tilt angles, beta and gamma.
    Orientation,
    /// The glove's chest impedance.
    Impedance,
    /// Any signal that rises and falls with the breath.
    Breathing,
}

/// Whether a file in a zip or a folder may hold part of a recording, by its path.
pub fn is_part_of_export(path: &str) -> bool {
    let path = path.to_lowercase();
    let mut steps = path.rsplit(['/', '\\']);
    let name = steps.next().unwrap_or_default();
    let is_table = [".csv", ".tsv", ".txt"].iter().any(|ending| name.ends_with(ending));
    // phyphox describes the phone in meta/, and macOS adds a hidden twin of every file.
    is_table && !name.starts_with('.') && steps.next() != Some("meta") && !axes::names_other_sensor(name)
}

impl ColumnUse {
    fn new(titles: &str, quantity: Quantity, unit: Option<&'static str>) -> Self {
        Self { file: None, titles: titles.to_owned(), quantity, unit }
    }
}

impl fmt::Display for ColumnUse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quantity = match self.quantity {
            Quantity::Time => "time",
            Quantity::Acceleration => "acceleration with gravity",
            Quantity::LinearAcceleration => "acceleration without gravity",
            Quantity::Gravity => "gravity",
            Quantity::Rotation => "rotation rate",
            Quantity::Orientation => "tilt",
            Quantity::Impedance => "chest impedance",
            Quantity::Breathing => "breathing signal",
        };
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        write!(f, "{} = {quantity}", self.titles)?;
        self.unit.map_or(Ok(()), |unit| write!(f, " in {unit}"))
    }
}
