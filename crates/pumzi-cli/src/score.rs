//! `pumzi score`: replays a study's recordings, and measures the answers against its references.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use pumzi_core::{Outcome, Reading};
use pumzi_study::folder::{self, Folder, MAX_PAPER_BYTES};
use pumzi_study::score::{Case, Counted, Scores};
use pumzi_study::{Entry, Study};
use rayon::prelude::*;
use walkdir::WalkDir;

use crate::answer::Reported;
use crate::output::{self, Status, WrongCall};
use crate::replay::Replay;

const EXAMPLES: &str = "\
Examples:
  pumzi score study --report report.html
  pumzi score study --by site --json

The folder's manifest.csv has a row for each recording: its `file`, and optionally `age_months` and the `reference`
rate. With no rate there, the reference is the median of its reviewers': those in the folder's .reviews files, and a
.marks or .breaths file beside the recording.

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
    let scores = score(args)?;
    if args.json { output::json(&scores.json()) } else { output::line(scores.text()) }?;
    for (remark, names) in scores.remarks() {
        let listed = pumzi_files::list(names.iter().map(|name| name.replace(char::is_control, "?")));
        output::remark(format_args!("pumzi: {remark}: {listed}"));
    }
    if let Some(path) = &args.report {
        fs::write(path, scores.report()).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(if scores.cases.iter().any(|case| case.error.is_some()) {
        Status::Unreadable
    } else {
        Status::Answered
    })
}

fn score(args: &Args) -> anyhow::Result<Scores> {
    let study = read(&args.folder, args.by.as_deref()).with_context(|| args.folder.display().to_string())?;
    let entries: Vec<&Entry> = study.scored().collect();
    let bar = output::progress_bar(entries.len())?;
    let score = |entry: &Entry| {
        let mut case = Case::new(entry, count(entry, args));
        if let Some(news) = case.error.as_ref().or(case.note.as_ref()) {
            bar.suspend(|| output::remark(format_args!("pumzi: {}: {news}", case.file.escape_debug())));
        }
        // Only the report draws traces, which take most of the memory.
        case.drawn.take_if(|_| args.report.is_none());
        bar.inc(1);
        case
    };
    let cases = entries.into_par_iter().with_max_len(1).map(score).collect();
    let folder = args.folder.canonicalize()?;
    Ok(Scores::new(&folder.file_name().unwrap_or_default().to_string_lossy(), &study, cases))
}

fn read(root: &Path, by: Option<&str>) -> anyhow::Result<Study> {
    ensure!(root.metadata()?.is_dir(), "give the folder that holds manifest.csv; unpack a zip first");
    let mut folder = Folder::default();
    let walk = WalkDir::new(root).min_depth(1).follow_links(true).into_iter();
    // What cannot be listed, such as a drive's own folders, fails later if a manifest names it.
    let found = walk.filter_entry(|found| !folder::is_hidden(&found.file_name().to_string_lossy())).flatten();
    for path in found.filter(|found| found.file_type().is_file()).map(walkdir::DirEntry::into_path) {
        let name = path.strip_prefix(root)?.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let mut bytes = Vec::new();
        if folder::is_paper(&name) {
            let read = File::open(&path)
                .and_then(|file| file.take(MAX_PAPER_BYTES as u64 + 1).read_to_end(&mut bytes));
            read.with_context(|| name.clone())?;
        }
        folder.add(&name, bytes)?;
    }
    let study = Study::read(&folder, by)?;
    ensure!(
        study.scored().next().is_some(),
        "no recording has a reference: give a `reference` rate in manifest.csv, or put the reviewers' marks in the folder"
    );
    Ok(study)
}

fn count(entry: &Entry, args: &Args) -> Result<Counted, String> {
    if let Some(refused) = Counted::by_phone(entry) {
        return Ok(refused);
    }
    let replay = Replay::of_path(&args.folder.join(&entry.file), &entry.request(args.full_minute)?);
    let Replay { answer, progress, note, .. } = replay.map_err(|error| output::causes(&error))?;
    let outcome = match answer.result {
        Reported::Rate { rate, from_s, seconds, .. } => {
            Outcome::Counted(Reading { rate, from_s, to_s: seconds })
        }
        Reported::Refused { reason } => Outcome::Refused(reason),
    };
    Ok(Counted { method: answer.method, outcome, progress, note })
}
