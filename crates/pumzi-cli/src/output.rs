//! What the command writes, and the status that it ends with.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pumzi_files::{Cause, Question};
use pumzi_spiro::FileError;
use serde::Serialize;

/// How a call ended. Outside programs rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// A rate, or the figures that were asked for.
    Answered = 0,
    /// A file cannot be read.
    Unreadable = 1,
    /// The call itself is wrong. clap ends with the same number.
    WrongCall = 2,
    /// The input was read, and gives no answer that can be trusted.
    Refused = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// A mistake in the call that clap cannot see. Any other error means that a file cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// Writes a line to standard output. Unlike `println!` it does not panic once the reader has gone.
pub fn line(text: impl Display) -> anyhow::Result<()> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write the answer"),
    }
}

/// Writes a value as one line of JSON.
pub fn json(value: &impl Serialize) -> anyhow::Result<()> {
    line(serde_json::to_string(value)?)
}

/// Writes a remark for people to standard error, where it cannot spoil the answer.
pub fn remark(text: impl Display) {
    // With standard error closed there is nowhere left to report to.
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// Reports an error with its chain of causes, and gives the status to end with.
pub fn complain(error: &anyhow::Error) -> Status {
    remark(format_args!("pumzi: {error:#}{}", flag_that_helps(error)));
    if error.is::<WrongCall>() { Status::WrongCall } else { Status::Unreadable }
}

/// The readers say what a file leaves open. Only the command knows how it is told.
fn flag_that_helps(error: &anyhow::Error) -> &'static str {
    let in_flow = || if let FileError::Table(error) = error.downcast_ref()? { Some(error) } else { None };
    let Some(pumzi_files::Error { cause, .. }) = error.downcast_ref().or_else(in_flow) else { return "" };
    match (cause, cause.question()) {
        (Cause::AmbiguousRate { .. }, _) => " (--reference NAME --measured NAME)",
        (Cause::AmbiguousTime { .. }, _) => " (--time-unit UNIT or --sample-rate HZ)",
        (_, Some(Question::Column)) => " (--column NAME)",
        (_, Some(Question::SampleRate)) => " (--sample-rate HZ)",
        _ => "",
    }
}

/// An error's causes, without its outermost context, which is the file's name.
pub fn causes(error: &anyhow::Error) -> String {
    error.chain().skip(1).map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

/// A bar for work on many files. It shows only on a terminal.
pub fn progress_bar(files: usize) -> anyhow::Result<ProgressBar> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {eta} left  {wide_msg}")?;
    Ok(ProgressBar::new(files as u64).with_style(style).with_finish(ProgressFinish::AndClear))
}
