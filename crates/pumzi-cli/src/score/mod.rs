//! `pumzi score`: replays a study's recordings, and measures the answers against its references.

mod bland_altman;
mod case;
mod figures;
mod manifest;
mod report;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::output::{self, Status, WrongCall};
use case::Case;
use figures::{Figures, HEADLINES};

const EXAMPLES: &str = "\
Examples:
  pumzi score study --report report.html
  pumzi score study --by site --json

The folder's manifest.csv has a row for each recording: its `file`, and optionally `age_months` and the `reference`
rate. With no rate there, the reference comes from the .marks or .breaths file beside the recording.

Exit status: 0 the figures, 1 the manifest or a recording cannot be read, 2 a wrong call.";

/// Replay a study's recordings, and score the answers against its references
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A folder with manifest.csv, the recordings and their marks
    folder: PathBuf,
    /// Group by this column of the manifest, instead of by `source` or the method
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// Count every recording for 60 s, instead of stopping as the app would
    #[arg(long)]
    full_minute: bool,
    /// Print one JSON object, with every case
    #[arg(long)]
    json: bool,
    /// Write one page with the figures, the Bland-Altman plot and the worst cases
    #[arg(long, value_name = "HTML")]
    report: Option<PathBuf>,
}

/// A scored study.
pub struct Study {
    name: String,
    cases: Vec<Case>,
    /// The files that have no reference, and so are not scored.
    unreferenced: Vec<String>,
    groups: Vec<(String, Figures)>,
    all: Figures,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    if let Some(path) = &args.report
        && path.is_file()
        && !path
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("html") || ending.eq_ignore_ascii_case("htm"))
    {
        return Err(
            WrongCall(format!("--report would overwrite {}; name an .html file", path.display())).into()
        );
    }
    let study = Study::score(args)?;
    if args.json { output::json(&study.as_json()?) } else { output::line(study.as_text()) }?;
    if !study.unreferenced.is_empty() {
        output::remark(format_args!(
            "pumzi: not scored, for want of a reference: {}",
            listed(&study.unreferenced)
        ));
    }
    if let Some(path) = &args.report {
        fs::write(path, report::html(&study)?).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(if study.cases.iter().any(|case| case.error.is_some()) {
        Status::Unreadable
    } else {
        Status::Answered
    })
}

impl Study {
    fn score(args: &Args) -> anyhow::Result<Self> {
        let (entries, unreferenced) = manifest::read(&args.folder, args.by.as_deref())?;
        ensure!(
            !entries.is_empty(),
            "{}: no recording has a reference: give a `reference` rate in manifest.csv, or put NAME.marks or \
             NAME.breaths beside each recording",
            args.folder.display()
        );
        let bar = output::progress_bar(entries.len())?;
        let score = |entry: manifest::Entry| {
            let case = Case::score(entry, args.full_minute, args.report.is_some());
            if let Some(news) = case.error.as_ref().or(case.note.as_ref()) {
                bar.suspend(|| output::remark(format_args!("pumzi: {}: {news}", case.file.escape_debug())));
            }
            bar.inc(1);
            case
        };
        let cases: Vec<Case> = entries.into_par_iter().with_max_len(1).map(score).collect();

        let mut groups: Vec<(String, Figures)> = Vec::new();
        for case in &cases {
            if groups.iter().all(|(name, _)| *name != case.group) {
                groups.push((
                    case.group.clone(),
                    Figures::of(cases.iter().filter(|other| other.group == case.group)),
                ));
            }
        }
        let folder = args.folder.canonicalize()?;
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, all: Figures::of(cases.iter()), cases, unreferenced, groups })
    }

    /// Each group, and then all of them.
    fn rows(&self) -> impl Iterator<Item = (&str, &Figures)> {
        let groups = self.groups.iter().filter(|_| self.groups.len() > 1);
        groups.map(|(name, figures)| (name.as_str(), figures)).chain([("all", &self.all)])
    }

    fn as_json(&self) -> anyhow::Result<Value> {
        let mut json = serde_json::to_value(&self.all)?;
        json["groups"] = self.groups.iter().map(|(name, figures)| (name.clone(), json!(figures))).collect();
        json["unreferenced"] = json!(self.unreferenced);
        json["each"] = serde_json::to_value(&self.cases)?;
        Ok(json)
    }

    fn as_text(&self) -> String {
        let short = |name: &str| {
            name.chars().filter(|character| !character.is_control()).take(32).collect::<String>()
        };
        let width = self.rows().map(|(name, _)| short(name).chars().count()).max().unwrap_or(0);
        let line = |name: &str, cells: [String; HEADLINES.len()]| {
            let padded = cells
                .iter()
                .zip(&HEADLINES)
                .map(|(cell, column)| format!("  {cell:>0$}", column.title.chars().count().max(6)));
            format!("{:width$}{}", short(name), padded.collect::<String>())
        };
        let mut lines = vec![line("", HEADLINES.each_ref().map(|column| column.title.to_owned()))];
        lines.extend(
            self.rows()
                .map(|(name, figures)| line(name, HEADLINES.each_ref().map(|column| column.cell(figures)))),
        );
        lines.extend(self.all.limits().map(|limits| format!("\n{limits}")));
        lines.join("\n")
    }
}

fn listed(files: &[String]) -> String {
    const MOST_LISTED: usize = 3;
    let names: Vec<String> =
        files.iter().take(MOST_LISTED).map(|file| file.escape_debug().to_string()).collect();
    match files.len().saturating_sub(MOST_LISTED) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}
