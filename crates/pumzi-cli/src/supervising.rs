//! The commands of those who run a programme or a study.

mod programme;
mod report;

use std::path::Path;

use anyhow::ensure;

use crate::output::Status;
use crate::{agree, input, score};

/// Each command's help is written on its own `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Report(report::Args),
    #[command(subcommand)]
    Programme(programme::Command),
    Agree(agree::Args),
    Score(score::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Report(args) => report::run(&args),
            Self::Programme(command) => programme::run(&command),
            Self::Agree(args) => agree::run(&args),
            Self::Score(args) => score::run(&args),
        }
    }
}

/// A file as a browser decodes it: as UTF-8, or as its byte-order mark says.
fn text_of(path: &Path, most_bytes: usize) -> anyhow::Result<String> {
    ensure!(path.metadata()?.len() <= most_bytes as u64, "the file is larger than {most_bytes} bytes");
    Ok(encoding_rs::UTF_8.decode(&input::whole(path)?).0.into_owned())
}
