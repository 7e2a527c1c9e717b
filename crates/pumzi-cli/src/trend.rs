//! `pumzi trend`: a rate for each minute of a long recording.

use std::path::PathBuf;

use anyhow::Context;
use pumzi_core::camera::CameraCounter;
use pumzi_core::sensor::{Minute, minutes};
use pumzi_core::{Method, Outcome, Plan};
use pumzi_show::trend::Chart;
use serde_json::Value;

use crate::answer::{Answer, AnswerArgs};
use crate::output::{self, Status, WrongCall};
use crate::plot;
use crate::recording::Recording;
use crate::told::RecordingArgs;

const COLUMNS: [&str; 10] =
    ["minute", "outcome", "rate", "from_s", "seconds", "verdict", "reason", "method", "margin", "warning"];

/// Count each minute of a long recording
///
/// It reads what `rate` reads. It is no apnoea monitor.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pumzi trend night.edf --age-months 6 --plot night.svg
  pumzi trend belt.csv --csv > minutes.csv

Exit status: 0 if any minute has a rate, 3 if none has, 1 a file that cannot be read, 2 a wrong call.")]
pub struct Args {
    /// One recording, which may be in several files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    answer: AnswerArgs,
    #[command(flatten)]
    recording: RecordingArgs,
    /// Write one CSV row for each minute
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Draw the rates in this SVG file
    #[arg(long, value_name = "SVG", value_parser = plot::path)]
    plot: Option<PathBuf>,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    let age = args.answer.age();
    let several = || WrongCall("trend counts one recording, and these files are several".into());
    let recording = Recording::of_paths(&args.files, &args.recording.request(Plan::new(age)))?;
    let recording = recording.ok_or_else(several)?;
    let columns = if args.answer.json || args.csv { Vec::new() } else { recording.columns() };
    columns.iter().chain(&recording.notes()).for_each(|remark| output::remark(format_args!("  {remark}")));
    let named = || args.files[0].display().to_string();
    let outcomes = match recording {
        Recording::Samples(opened) => {
            let each = opened.minutes(age).context("it has no minutes to count; use pumzi rate");
            print(each.with_context(named)?, opened.method(), args)?
        }
        Recording::Video(mut video) => {
            let outcomes = print(minutes::<CameraCounter>(age, &mut video), Method::Camera, args)?;
            video.check().with_context(named)?;
            outcomes
        }
    };
    if let Some(path) = &args.plot {
        let labels = ["Breaths a minute", "Minutes"];
        let chart = Chart {
            outcomes: &outcomes,
            cut_off: age.cut_off(),
            width: 1000.0,
            labels,
            digits: "0123456789",
        };
        plot::write(path, &chart.svg())?;
    }
    Ok(if outcomes.iter().any(|each| each.reading().is_some()) { Status::Answered } else { Status::Refused })
}

/// Prints each minute as it is counted, and keeps only its outcome.
fn print(minutes: impl Iterator<Item = Minute>, method: Method, args: &Args) -> anyhow::Result<Vec<Outcome>> {
    if args.csv {
        output::line(COLUMNS.join(","))?;
    }
    let mut outcomes = Vec::new();
    for minute in minutes {
        let (outcome, number) = (minute.in_recording(), minute.index + 1);
        let mut answer =
            Answer::new(outcome, &minute.progress, args.answer.age(), method).with("minute", number);
        if outcome.reading().is_none() {
            answer = answer
                .with("from_s", 60.0 * f64::from(minute.index))
                .with("seconds", 60.0 * f64::from(number));
        }
        if args.csv {
            // Every cell is a number or a fixed name, so none needs quotes.
            let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let fields = serde_json::to_value(&answer)?;
            output::line(COLUMNS.map(|name| fields.get(name).map(cell).unwrap_or_default()).join(","))?;
        } else if args.answer.json {
            output::json(&answer)?;
        } else {
            output::line(format_args!("Minute {number}: {answer}"))?;
        }
        outcomes.push(outcome);
    }
    Ok(outcomes)
}
