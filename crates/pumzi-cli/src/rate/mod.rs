//! `pumzi rate`: counts the breaths in recordings of any kind.

mod batch;

use std::path::PathBuf;

use anyhow::Context;
use pumzi_core::{Length, Plan};

use crate::answer::AnswerArgs;
use crate::output::{self, Status, WrongCall};
use crate::plot;
use crate::recording::Recording;
use crate::replay::Replay;
use crate::told::RecordingArgs;

const EXAMPLES: &str = "\
Examples:
  pumzi rate recording.csv --age-months 6
  pumzi rate mask.csv --from 20 --to 120 --plot breaths.svg
  pumzi rate Accelerometer.csv Gyroscope.csv     one recording in two files
  pumzi rate export.zip --json
  pumzi rate sleep.edf --column Abdomen
  pumzi rate putty.log --sample-rate 25
  pumzi rate board.csv --time-unit ms
  pumzi rate study/*.csv > rates.csv             one row for each file

Exit status: 0 a rate, 3 a refusal, 1 a file that cannot be read, 2 a wrong call.
With one row for each file: 1 if any file cannot be read, else 0.";

/// Count the breaths in a motion recording, a sensor's waveform or a video
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A table, a workbook, a log, an EDF or WFDB record, a video, or a sensor app's export as a zip or a folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    answer: AnswerArgs,
    /// Count for 60 s, instead of stopping as soon as the answer is safe
    #[arg(long, conflicts_with_all = ["from", "to"])]
    full_minute: bool,
    /// Count exactly the stretch from this many seconds after the first sample
    #[arg(long, value_name = "S", requires = "to", value_parser = seconds)]
    from: Option<f64>,
    /// End that stretch here; without --from it starts at 0
    #[arg(long, value_name = "S", value_parser = seconds)]
    to: Option<f64>,
    #[command(flatten)]
    recording: RecordingArgs,
    /// Write one CSV row for each file, even for one file or the parts of one recording
    #[arg(long, conflicts_with_all = ["json", "plot"])]
    csv: bool,
    /// Draw the trace and its breaths in this SVG file
    #[arg(long, value_name = "SVG", value_parser = plot::path)]
    plot: Option<PathBuf>,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    let request = args.recording.request(args.plan()?);
    let single = if args.csv { None } else { Recording::of_paths(&args.files, &request)? };
    let Some(recording) = single else {
        if args.plot.is_some() {
            return Err(WrongCall("--plot draws one recording, and these files are several".into()).into());
        }
        return batch::run(&args.files, &request, args.answer.json);
    };
    let replay = Replay::of(recording, request.plan).with_context(|| args.files[0].display().to_string())?;
    let status = replay.answer.print(args.answer.json)?;
    if !args.answer.json {
        replay
            .columns
            .iter()
            .chain(&replay.note)
            .for_each(|remark| output::remark(format_args!("  {remark}")));
    }
    if let Some(path) = &args.plot {
        plot::write(path, &plot::svg(&replay)?)?;
    }
    Ok(status)
}

impl Args {
    fn plan(&self) -> Result<Plan, WrongCall> {
        let length = match (self.from.unwrap_or(0.0), self.to) {
            (from_s, Some(to_s)) if from_s < to_s => Length::Stretch { from_s, to_s },
            (_, Some(_)) => return Err(WrongCall("--to must be later than --from".into())),
            (_, None) if self.full_minute => Length::FullMinute,
            (_, None) => Length::UntilSafe,
        };
        Ok(Plan { age: self.answer.age(), length })
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds| (0.0..f64::INFINITY).contains(seconds))
        .ok_or("expected seconds, 0 or more")
}
