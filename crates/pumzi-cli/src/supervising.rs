//! The commands of those who run a programme or a study.

use crate::output::Status;
use crate::{agree, score};

/// Each command's help is written on its own `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Agree(agree::Args),
    Score(score::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Agree(args) => agree::run(&args),
            Self::Score(args) => score::run(&args),
        }
    }
}
