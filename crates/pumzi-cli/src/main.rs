//! The `pumzi` command: replays recordings through the same core that counts on the phone.

mod agree;
mod answer;
mod input;
mod output;
mod plot;
mod rate;
mod recording;
mod replay;
mod score;
mod spiro;
mod supervising;
mod taps;
mod told;
mod trend;
mod video;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::output::Status;

const EXAMPLES: &str = "\
Examples:
  pumzi rate recording.csv --age-months 6
  pumzi rate clip.mp4 --json
  pumzi trend night.edf --plot night.svg
  pumzi taps 0 1.2 2.4 3.6 4.8 --age-months 14
  pumzi agree pairs.csv
  pumzi score study --report report.html
  pumzi report backups/*.txt --month 2027-01
  pumzi spiro blow.csv

Exit status: 0 an answer, 3 a refusal, 1 a file that cannot be read, 2 a wrong call.";

/// Counts breaths in recordings, as the Pumzi app does on a phone.
#[derive(Parser)]
#[command(name = "pumzi", version, after_help = EXAMPLES)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

/// Each command's help is written on its own `Args`.
#[derive(Subcommand)]
enum Command {
    Rate(rate::Args),
    Trend(trend::Args),
    Taps(taps::Args),
    #[command(flatten)]
    Supervising(supervising::Command),
    Spiro(spiro::Args),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(pumzi completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let ended = match Call::parse().command {
        Command::Rate(args) => rate::run(&args),
        Command::Trend(args) => trend::run(&args),
        Command::Taps(args) => taps::run(&args),
        Command::Supervising(command) => command.run(),
        Command::Spiro(args) => spiro::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    ended.unwrap_or_else(|error| output::complain(&error)).into()
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "pumzi", &mut script);
    output::line(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Status::Answered)
}
