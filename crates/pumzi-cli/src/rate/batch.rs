//! Many recordings: one CSV row, or one line of JSON, for each.

use std::path::{Path, PathBuf};

use pumzi_core::{Method, Refusal, Verdict, Warning};
use pumzi_study::Request;
use serde::Serialize;
use serde_json::json;

use crate::answer::{Answer, Reported};
use crate::output::{self, Status};
use crate::replay::Replay;

const HEADER: &str = "file,outcome,rate,from_s,seconds,verdict,reason,method,error,margin,warning";

/// Counts each file, going on past one that cannot be read.
pub fn run(paths: &[PathBuf], request: &Request, json: bool) -> anyhow::Result<Status> {
    let bar = output::progress_bar(paths.len())?;
    if !json {
        output::line(HEADER)?;
    }
    let mut status = Status::Answered;
    for path in paths {
        bar.set_message(path.display().to_string());
        let answer = Replay::of_path(path, request).map(|replay| {
            // A row has no column for it.
            if let Some(note) = replay.note.filter(|_| !json) {
                bar.suspend(|| output::remark(format_args!("pumzi: {}: {note}", path.display())));
            }
            replay.answer
        });
        if let Err(error) = &answer {
            status = bar.suspend(|| output::complain(error));
        }
        let answer = answer.map_err(|error| output::causes(&error));
        let text = if json { json_line(path, answer) } else { csv_row(path, answer) }?;
        bar.suspend(|| output::line(text))?;
        bar.inc(1);
    }
    Ok(status)
}

fn json_line(path: &Path, answer: Result<Answer, String>) -> anyhow::Result<String> {
    let file = path.to_string_lossy();
    Ok(match answer {
        Ok(answer) => serde_json::to_string(&answer.with("file", file))?,
        Err(error) => json!({ "outcome": "error", "error": error, "file": file }).to_string(),
    })
}

/// The fields are in the order of [`HEADER`].
#[derive(Default, Serialize)]
struct Row {
    file: String,
    outcome: &'static str,
    rate: Option<f64>,
    from_s: Option<f64>,
    seconds: Option<f64>,
    verdict: Option<Verdict>,
    reason: Option<Refusal>,
    method: Option<Method>,
    error: String,
    margin: Option<f64>,
    warning: Option<Warning>,
}

fn csv_row(path: &Path, answer: Result<Answer, String>) -> anyhow::Result<String> {
    let (method, margin, warning) = answer
        .as_ref()
        .map(|answer| (Some(answer.method), answer.margin, answer.warning))
        .unwrap_or_default();
    let row = Row { file: as_text(&path.to_string_lossy()), method, margin, warning, ..Row::default() };
    let row = match answer.map(|answer| answer.result) {
        Ok(Reported::Rate { rate, from_s, seconds, verdict, .. }) => Row {
            outcome: "rate",
            rate: Some(rate),
            from_s: Some(from_s),
            seconds: Some(seconds),
            verdict: Some(verdict),
            ..row
        },
        Ok(Reported::Refused { reason }) => Row { outcome: "refused", reason: Some(reason), ..row },
        Err(error) => Row { outcome: "error", error: as_text(&error), ..row },
    };
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    writer.serialize(row)?;
    Ok(String::from_utf8(writer.into_inner()?)?.trim_end().to_owned())
}

/// Keeps a spreadsheet from taking a file's name for a formula.
fn as_text(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}") } else { text.to_owned() }
}
