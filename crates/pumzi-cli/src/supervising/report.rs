//! `pumzi report`: the monthly report of any number of backups.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use pumzi_programme::Programme;
use pumzi_programme::report::{self, Report, Totals, Words};
use pumzi_records::backup::{self, Backup, Header};
use pumzi_records::export::Dialect;
use pumzi_records::filter::Filter;
use pumzi_records::{Code, Entry, Shelf};
use rayon::prelude::*;
use serde::Serialize;

use super::{programme, text_of};
use crate::output::{self, Status, WrongCall};

const EXAMPLES: &str = "\
Examples:
  pumzi report backups --month 2027-01
  pumzi report a.txt b.txt --html report.html --csv report.csv
  pumzi report backups --month 2027-01 --programme programme.toml --dhis2 january.json";

/// The name in JSON of the visits that have no worker.
const NO_WORKER: &str = "unknown";

/// Merge backups, and give the visits seen, counted, fast, referred and followed up
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Backups, or folders whose .txt files are backups. A visit that is in several counts once
    #[arg(required = true)]
    backups: Vec<PathBuf>,
    /// Only this month, by the calendar of each phone
    #[arg(long, value_name = "YYYY-MM", value_parser = month)]
    month: Option<String>,
    /// Only the worker with this code
    #[arg(long, value_name = "CODE", value_parser = code)]
    worker: Option<Code>,
    /// Only this unit
    #[arg(long, value_name = "NAME", value_parser = code)]
    unit: Option<Code>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the text for an SMS
    #[arg(long, conflicts_with = "json")]
    sms: bool,
    /// Write a page to print. With no file, it goes to standard output
    #[arg(long, value_name = "FILE.html")]
    html: Option<Option<PathBuf>>,
    /// Write a table for a spreadsheet
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Write a DHIS2 data value set
    #[arg(long, value_name = "FILE.json", requires_all = ["month", "programme"], conflicts_with = "worker")]
    dhis2: Option<PathBuf>,
    /// The programme's file, for its name and its DHIS2 ids
    #[arg(long, value_name = "FILE")]
    programme: Option<PathBuf>,
}

#[derive(Serialize)]
struct Answer<'a> {
    month: Option<&'a str>,
    #[serde(flatten)]
    all: Totals,
    by_worker: BTreeMap<&'a str, Totals>,
    by_age: BTreeMap<&'a str, Totals>,
    by_month: &'a BTreeMap<String, Totals>,
    /// What the files lack, so that the figures may be too low.
    missing: &'a [String],
}

fn month(text: &str) -> Result<String, &'static str> {
    report::month_number(text).map(|_| text.to_owned()).ok_or("write a month as in 2027-01")
}

fn code(text: &str) -> Result<Code, &'static str> {
    Code::typed(text).ok_or("it is empty or too long")
}

pub fn run(args: &Args) -> anyhow::Result<Status> {
    args.check_outputs()?;
    let programme = args.programme.as_deref().map_or_else(|| Ok(Programme::default()), programme::read)?;
    let (shelf, missing) = gather(&args.backups)?;
    missing.iter().for_each(|lack| output::remark(format_args!("pumzi: {lack}")));
    let month = args.month.clone().unwrap_or_default();
    let filter = Filter { month, worker: args.worker.clone(), unit: args.unit.clone(), ..Filter::default() };
    let (report, words) =
        (Report::of(shelf.entries(), &filter), words(&programme, &filter, missing.is_empty()));

    if let Some(path) = &args.dhis2 {
        ensure!(missing.is_empty(), "DHIS2 takes only whole totals, and the backups are not whole");
        let ids = programme.dhis2.context("the programme's file has no `[dhis2]`")?;
        let file = ids.file(shelf.entries(), &filter)?;
        write(path, file.context("there is no visit to report to DHIS2")?)?;
    }
    if let Some(path) = &args.csv {
        write(path, report.csv(&words.scope, Dialect::Comma))?;
    }
    if let Some(Some(path)) = &args.html {
        write(path, page(&report, &words))?;
    }
    match args {
        Args { html: Some(None), .. } => output::line(page(&report, &words)),
        Args { json: true, .. } => output::json(&answer(&report, &missing)),
        Args { sms: true, .. } => output::line(report.sms(&words)),
        _ => output::line(table(&report, &words)),
    }?;
    Ok(Status::Answered)
}

impl Args {
    /// A flag that is put before the backups would take the first for its file, and overwrite it.
    fn check_outputs(&self) -> Result<(), WrongCall> {
        if self.html == Some(None) && (self.json || self.sms) {
            return Err(WrongCall("give --html a file, since the answer is printed too".into()));
        }
        let html = self.html.clone().flatten();
        for (flag, extension, path) in
            [("html", "html", &html), ("csv", "csv", &self.csv), ("dhis2", "json", &self.dhis2)]
        {
            if let Some(path) = path.as_ref().filter(|path| !has_extension(path, extension)) {
                return Err(WrongCall(format!(
                    "--{flag} writes a file ending in .{extension}, and not {}",
                    path.display()
                )));
            }
        }
        Ok(())
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn write(path: &Path, text: String) -> anyhow::Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}

/// Every record once, unless a phone has deleted it, and a sentence for each thing that the files lack.
fn gather(paths: &[PathBuf]) -> anyhow::Result<(Shelf, Vec<String>)> {
    let files = paths.iter().map(|path| files_at(path).with_context(|| path.display().to_string()));
    let files = files.collect::<anyhow::Result<Vec<_>>>()?.concat();
    let (mut shelf, mut headers, mut missing) = (Shelf::default(), Vec::new(), Vec::new());
    // A few at a time, since each may hold 50 MB of raw signals.
    for some in files.chunks(2 * rayon::current_num_threads()) {
        let backups: Vec<_> =
            some.par_iter().map(|path| read(path).with_context(|| path.display().to_string())).collect();
        for (path, backup) in some.iter().zip(backups) {
            let (header, lost, entries) = backup?;
            entries.into_iter().for_each(|entry| shelf.add(entry));
            missing.extend(
                (lost > 0).then(|| format!("{}: records damaged or missing: {lost}", path.display())),
            );
            headers.push((path, header));
        }
    }
    let deleted = backup::deleted_in(headers.iter().map(|(_, header)| header));
    shelf.retain(|entry| !deleted.contains(&*entry.name()));
    let marks: Vec<String> = headers.iter().map(|(_, header)| header.mark()).collect();
    let (marks, mut told): (Vec<&str>, _) = (marks.iter().map(String::as_str).collect(), BTreeSet::new());
    for (path, header) in headers.iter().filter(|(_, header)| header.parts > 1 && told.insert(&header.backup))
    {
        let lack = |part| format!("{}: part {part} of its {} is missing", path.display(), header.parts);
        missing.extend(header.missing_parts(&marks).into_iter().take(1).map(lack));
    }
    Ok((shelf, missing))
}

fn files_at(path: &Path) -> anyhow::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    // macOS leaves a hidden twin beside each file that it copies to a stick.
    files.retain(|file| {
        has_extension(file, "txt")
            && !file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    files.sort();
    ensure!(!files.is_empty(), "the folder has no .txt file");
    Ok(files)
}

fn read(path: &Path) -> anyhow::Result<(Header, usize, Vec<Entry>)> {
    let backup = Backup::read(&text_of(path, backup::MAX_BYTES)?)?;
    Ok((backup.header, backup.lost, backup.shelf.into_entries()))
}

fn words(programme: &Programme, filter: &Filter, is_whole: bool) -> Words {
    let scope = [
        Some(programme.protocol.name.as_str()).filter(|name| !name.is_empty()),
        Some(if filter.month.is_empty() { "all months" } else { &filter.month }),
        filter.unit.as_ref().map(Code::as_str),
        filter.worker.as_ref().map(Code::as_str),
        (!is_whole).then_some("some records are missing"),
    ];
    Words {
        title: "Monthly report".into(),
        scope: scope.into_iter().flatten().collect::<Vec<_>>().join(", "),
        figures: ["Seen", "Counted", "Fast", "Referred", "Followed up"],
        ages: ["Under 2 months", "2 to 11 months", "1 to 4 years", "Older or unknown"],
        age: "Age",
        all: "All",
        worker: "Worker",
        no_worker: "No worker code",
        digits: str::to_owned,
    }
}

fn answer<'a>(report: &'a Report, missing: &'a [String]) -> Answer<'a> {
    let no_worker = if report.by_worker.contains_key(NO_WORKER) { "" } else { NO_WORKER };
    let named = |(name, &totals): (&'a String, &Totals)| {
        (if name.is_empty() { no_worker } else { name.as_str() }, totals)
    };
    Answer {
        month: Some(report.filter.month.as_str()).filter(|month| !month.is_empty()),
        all: report.all,
        by_worker: report.by_worker.iter().map(named).collect(),
        by_age: Report::AGES.map(Report::age_name).into_iter().zip(report.by_age).collect(),
        by_month: &report.by_month,
        missing,
    }
}

fn table(report: &Report, words: &Words) -> String {
    let line = |name: &str, cells: [String; 5]| {
        format!("{name:<20}{}", cells.map(|cell| format!("{cell:>12}")).concat())
    };
    let heading = |name| ["\n", &line(name, words.figures.map(String::from))].concat();
    let rows = |rows: Vec<(&str, Totals)>| {
        rows.into_iter()
            .map(|(name, totals)| line(name, totals.0.map(|total| total.to_string())))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let head = format!("{}: {}", words.title, words.scope);
    [
        head,
        heading(words.age),
        rows(report.age_rows(words)),
        heading(words.worker),
        rows(report.worker_rows(words)),
    ]
    .join("\n")
}

fn page(report: &Report, words: &Words) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <title>{}</title><style>body {{ max-width: 60rem; margin: auto; font-family: system-ui, sans-serif }}\n{}</style>\n{}</html>",
        words.title,
        report::STYLE,
        report.html(words),
    )
}
