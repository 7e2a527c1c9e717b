//! Reads a study's `manifest.csv`, and the marks beside each recording.
//!
//! Three kinds are known: a team's own, a data set's (with `kind`, and the reference under `rate`), and the app's
//! (with `command`, where `rate` is Pumzi's own answer).

use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, bail, ensure};
use pumzi_core::{Length, Method, Plan, Refusal};
use pumzi_files::{Cause, Table};
use pumzi_study::marks::Marks;

use crate::input;
use crate::replay::Request;

/// No one breathes faster, so a greater number is a code for "not counted", as 0 is.
const FASTEST: f64 = 200.0;
/// Ten times the largest study of breath counters that we know of.
const MOST_ROWS: usize = 20_000;

/// One recording to score.
pub struct Entry {
    pub file: String,
    pub path: PathBuf,
    pub group: Option<String>,
    pub request: Request,
    /// The rate over the whole recording, or `None` where no child breathes.
    pub whole: Option<f64>,
    pub marks: Option<Marks>,
    /// How long the recording is, if the manifest says.
    pub duration_s: Option<f64>,
    /// Whether the manifest says that the breathing is even.
    pub is_steady: bool,
    /// The phone's own refusal, where the signal cannot show why it was made.
    pub refused: Option<(Method, Refusal)>,
}

/// The recordings that have a reference, and the names of those that have none.
pub fn read(folder: &Path, by: Option<&str>) -> anyhow::Result<(Vec<Entry>, Vec<String>)> {
    ensure!(
        !folder.is_file(),
        "{}: give the folder that holds manifest.csv; unpack a zip first",
        folder.display()
    );
    let path = folder.join("manifest.csv");
    let table = input::table(&path, |bytes| Table::parse_list(bytes, "file"))?;
    let mut rows = Rows::read(&table, by).with_context(|| path.display().to_string())?;
    let (mut entries, mut unreferenced) = (Vec::new(), Vec::new());
    for row in 0..rows.files.len() {
        match rows
            .entry(folder, row)
            .with_context(|| format!("{}: line {}", path.display(), table.line(row)))?
        {
            Some(entry) => entries.push(entry),
            None => unreferenced.push(std::mem::take(&mut rows.files[row])),
        }
    }
    Ok((entries, unreferenced))
}

/// The manifest's columns. One that is absent is empty in every row.
struct Rows {
    files: Vec<String>,
    kinds: Vec<String>,
    groups: Vec<String>,
    rates: Vec<Option<f64>>,
    durations: Vec<Option<f64>>,
    ages: Vec<pumzi_core::Age>,
    full_minutes: Vec<String>,
    columns: Vec<String>,
    sample_rates: Vec<Option<f64>>,
    time_units: Vec<String>,
    blocks: Vec<Option<f64>>,
    refused: Vec<Option<(Method, Refusal)>>,
}

impl Rows {
    fn read(table: &Table, by: Option<&str>) -> anyhow::Result<Self> {
        let rows = table.row_count();
        ensure!(rows <= MOST_ROWS, Cause::TooManyRows(MOST_ROWS));
        let files = table.texts(table.require(&["file"])?);
        let has = |name| table.find(&[name]).is_some();
        let texts = |names: &[&str]| {
            table.find(names).map_or(vec![String::new(); rows], |column| table.texts(column))
        };
        let numbers =
            |names: &[&str]| table.find(names).map_or(Ok(vec![None; rows]), |column| table.numbers(column));
        let is_from_app = has("command") && has("refusal");
        let rate_names: &[&str] = match is_from_app {
            true => &["reference"],
            false if has("kind") => &["rate", "reference"],
            false => &["reference", "reference rate", "rate"],
        };
        let ages = table.ages()?;
        let age_title = table.columns().iter().find(|column| column.name == "age" && column.unit.is_none());
        ensure!(
            age_title.is_none() || ages.iter().any(|age| age.band().is_some()),
            "the column of ages has no unit; name it age_months, or \"age (days)\", weeks or years"
        );
        let [commands, methods, refusals] = ["command", "method", "refusal"].map(|name| texts(&[name]));
        let refused = |row: usize| {
            let method = Method::ALL.iter().find(|method| method.name() == methods[row])?;
            let reason = Refusal::ALL.iter().find(|reason| reason.name() == refusals[row])?;
            (is_from_app && commands[row].is_empty()).then_some((*method, *reason))
        };
        let band_names =
            || ages.iter().map(|age| age.band().map_or("", |band| band.name()).to_owned()).collect();
        Ok(Self {
            kinds: texts(&["kind"]),
            groups: match by {
                Some("age" | "age_band") => band_names(),
                Some(name) => table.texts(table.require(&[name])?),
                None => texts(&["source", "group", "method"]),
            },
            rates: numbers(rate_names)?,
            durations: numbers(&["duration_s", "duration"])?,
            full_minutes: texts(&["full_minute"]),
            columns: texts(&["column"]),
            sample_rates: numbers(&["sample_rate"])?,
            time_units: texts(&["time_unit"]),
            blocks: numbers(&["labchart_block"])?,
            refused: (0..rows).map(refused).collect(),
            files,
            ages,
        })
    }

    fn entry(&self, folder: &Path, row: usize) -> anyhow::Result<Option<Entry>> {
        let file = self.files[row].replace('\\', "/");
        let is_inside = Path::new(&file)
            .components()
            .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        ensure!(!file.is_empty() && is_inside, "{file:?} is not the name of a file inside the folder");
        let (path, kind) = (folder.join(&file), self.kinds[row].to_lowercase());
        let (whole, marks) = match kind.as_str() {
            "unreferenced" => return Ok(None),
            "negative" => (None, None),
            "" | "breathing" | "irregular" => {
                let marks = marks_beside(&path)?;
                let Some(whole) = self.rates[row].or_else(|| marks.as_ref()?.rate()) else { return Ok(None) };
                ensure!(
                    whole > 0.0 && whole <= FASTEST,
                    "{whole} cannot be a rate; if it means \"not counted\", empty the cell"
                );
                (Some(whole), marks)
            }
            _ => bail!("{kind:?} is not one of breathing, irregular, negative, unreferenced"),
        };
        let is_full = ["yes", "true", "1"].contains(&self.full_minutes[row].to_lowercase().as_str());
        let plan = Plan {
            age: self.ages[row],
            length: if is_full { Length::FullMinute } else { Length::UntilSafe },
        };
        let filled = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        Ok(Some(Entry {
            file,
            path,
            group: filled(&self.groups[row]),
            request: Request {
                plan,
                column: filled(&self.columns[row]),
                sample_hz: self.sample_rates[row],
                time_unit: filled(&self.time_units[row])
                    .map(|unit| unit.parse())
                    .transpose()
                    .map_err(anyhow::Error::msg)?,
                block: self.blocks[row].map(|number| number as usize),
            },
            whole,
            marks,
            duration_s: self.durations[row],
            is_steady: kind != "irregular",
            refused: self.refused[row],
        }))
    }
}

/// A `.marks` file comes first, since only it knows which stretches were left out.
fn marks_beside(recording: &Path) -> anyhow::Result<Option<Marks>> {
    let paths = ["marks", "breaths"].map(|ending| recording.with_extension(ending));
    let Some(path) = paths.iter().find(|path| path.is_file()) else { return Ok(None) };
    let read = || -> anyhow::Result<Marks> {
        let mut bytes = Vec::new();
        File::open(path)?.take(pumzi_study::marks::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Marks::read(&bytes)?)
    };
    read().map(Some).with_context(|| path.display().to_string())
}
