//! Reads a study's `manifest.csv`.
//!
//! Three kinds are known: a team's own, a data set's (with `kind`, and the reference under `rate`), and the app's
//! (with `command`, where `rate` is Pumzi's own answer).

use pumzi_core::{Length, Method, Plan, Refusal};
use pumzi_files::{Cause, Table};

use crate::folder::{Error, Folder};
use crate::pairs::FASTEST;
use crate::panel::Panel;
use crate::request::Request;

/// Ten times the largest study of breath counters that we know of.
pub const MOST_ROWS: usize = 20_000;

/// One recording of a study.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// Its name within the folder.
    pub file: String,
    /// What the manifest says of how to read and count it.
    pub request: Request,
    /// Those who have marked it.
    pub panel: Panel,
    pub(crate) group: Option<String>,
    pub(crate) kind: Kind,
    /// The reference, where the manifest gives it.
    pub(crate) stated_rate: Option<f64>,
    /// How long the recording is, if the manifest says.
    pub(crate) duration_s: Option<f64>,
    /// The phone's own refusal, where the signal cannot show why it was made.
    pub(crate) refused: Option<(Method, Refusal)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Breathing,
    Irregular,
    Negative,
    Unreferenced,
}

impl Entry {
    /// Its block, which is 1 unless its file has several.
    pub fn block(&self) -> usize {
        self.request.block.unwrap_or(1)
    }

    /// Whether marks on it would make a reference.
    pub fn has_breathing(&self) -> bool {
        matches!(self.kind, Kind::Breathing | Kind::Irregular)
    }

    /// How to count it for the figures, or why it cannot be.
    pub fn request(&self, is_full_minute: bool) -> Result<Request, &'static str> {
        let length = if is_full_minute { Length::FullMinute } else { self.request.plan.length };
        let plan = Plan { length, ..self.request.plan };
        Ok(Request { plan, slowdown: self.panel.slowdown()?, ..self.request.clone() })
    }

    /// The rate over the whole recording: the manifest's, or else the panel's.
    pub(crate) fn reference(&self) -> Option<f64> {
        self.stated_rate.or_else(|| self.panel.rate()).filter(|_| self.has_breathing())
    }

    /// Whether it has a reference, or no child breathes in it.
    pub fn is_scored(&self) -> bool {
        self.kind == Kind::Negative || self.reference().is_some()
    }
}

/// A row's line, and what it says.
type Listed = (usize, Entry);
type Fault = Box<dyn std::error::Error>;

/// The titles of the columns of the manifest with this name, and its rows.
pub fn read(folder: &Folder, name: &str, by: Option<&str>) -> Result<(Vec<String>, Vec<Listed>), Error> {
    let table =
        Request::default().reader().table(folder.bytes(name), |bytes| Table::parse_list(bytes, "file"));
    let table = table.map_err(|error| Error::of(name, error))?;
    let rows = Rows::read(&table, by).map_err(|error| Error::of(name, error))?;
    let listed = |(row, written): (usize, &String)| {
        let file = folder.resolve(name, written);
        let file =
            file.ok_or_else(|| format!("{written:?} is not the name of a file inside the folder").into());
        let (line, entry) = (table.line(row), file.and_then(|file| rows.entry(file, row)));
        Ok((line, entry.map_err(|cause| Error::of(name, format!("line {line}: {cause}")))?))
    };
    let titles = table.columns().iter().filter(|column| !["", "file"].contains(&column.name.as_str()));
    let listed = rows.files.iter().enumerate().map(listed).collect::<Result<_, Error>>()?;
    Ok((titles.map(|column| column.title.clone()).collect(), listed))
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
    fn read(table: &Table, by: Option<&str>) -> Result<Self, Fault> {
        let rows = table.row_count();
        if rows > MOST_ROWS {
            return Err(Cause::TooManyRows(MOST_ROWS).into());
        }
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
        if age_title.is_some() && ages.iter().all(|age| age.band().is_none()) {
            return Err(
                "the column of ages has no unit; name it age_months, or \"age (days)\", weeks or years"
                    .into(),
            );
        }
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
                Some(name) => table
                    .texts(table.require(&[name]).or_else(|missing| table.chosen(name).or(Err(missing)))?),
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

    fn entry(&self, file: String, row: usize) -> Result<Entry, Fault> {
        let kind = match self.kinds[row].to_lowercase().as_str() {
            "" | "breathing" => Kind::Breathing,
            "irregular" => Kind::Irregular,
            "negative" => Kind::Negative,
            "unreferenced" => Kind::Unreferenced,
            kind => {
                return Err(
                    format!("{kind:?} is not one of breathing, irregular, negative, unreferenced").into()
                );
            }
        };
        let stated_rate = self.rates[row].filter(|_| matches!(kind, Kind::Breathing | Kind::Irregular));
        if let Some(code) = stated_rate.filter(|&rate| rate <= 0.0 || rate > FASTEST) {
            return Err(
                format!("{code} cannot be a rate; if it means \"not counted\", empty the cell").into()
            );
        }
        let is_full = ["yes", "true", "1"].contains(&self.full_minutes[row].to_lowercase().as_str());
        let plan = Plan {
            age: self.ages[row],
            length: if is_full { Length::FullMinute } else { Length::UntilSafe },
        };
        let filled = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        Ok(Entry {
            file,
            request: Request {
                plan,
                column: filled(&self.columns[row]),
                sample_hz: self.sample_rates[row],
                time_unit: filled(&self.time_units[row]).map(|unit| unit.parse()).transpose()?,
                block: self.blocks[row].map(|number| number as usize),
                slowdown: None,
            },
            panel: Panel::default(),
            group: filled(&self.groups[row]),
            kind,
            stated_rate,
            duration_s: self.durations[row],
            refused: self.refused[row],
        })
    }
}
