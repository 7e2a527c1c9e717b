//! Reads a set of real recordings, on which the judge is chosen and scored but never trained.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use pumzi_core::Age;
use pumzi_core::motion::MotionSample;
use pumzi_files::{File, Reader, Samples, Table};

use crate::recording::Recording;

/// A recording with its reference.
pub struct Case {
    pub age: Age,
    pub recording: Recording,
    /// The rate over the whole of it, or `None` where no child breathes.
    pub whole: Option<f64>,
    pub duration_s: f64,
}

/// The motion and sensor recordings that the folder's `manifest.csv` gives a reference for.
pub fn read(folder: &Path) -> Result<Vec<Case>> {
    let manifest = fs::read(folder.join("manifest.csv")).with_context(|| folder.display().to_string())?;
    let table = Table::parse_list(&manifest, "file")?;
    let (names, kinds) = (table.texts(table.require(&["file"])?), table.texts(table.require(&["kind"])?));
    let (rates, durations) = (
        table.numbers(table.require(&["rate"])?)?,
        table.numbers(table.require(&["duration_s", "duration"])?)?,
    );
    let mut cases = Vec::new();
    for (row, age) in table.ages()?.into_iter().enumerate().filter(|&(row, _)| kinds[row] != "unreferenced") {
        let name = names[row].clone();
        let opened =
            Reader::default().open(&[File { name: &name, bytes: &fs::read(folder.join(&name))? }])?;
        let mut first_s = None;
        let mut since_first = |time_s: f64| time_s - *first_s.get_or_insert(time_s);
        let recording = match opened.samples() {
            Samples::Motion(samples) => Recording::Motion(
                samples.map(|sample| MotionSample { time_s: since_first(sample.time_s), ..sample }).collect(),
            ),
            Samples::Waveform(samples) => {
                Recording::Waveform(samples.map(|(time_s, value)| (since_first(time_s), value)).collect())
            }
            _ => continue,
        };
        cases.push(Case { age, recording, whole: rates[row], duration_s: durations[row].unwrap_or(0.0) });
    }
    Ok(cases)
}
