//! The file that `--plot` writes.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::answer::Reported;
use crate::replay::Replay;

/// Where to draw. `--plot *.csv` would otherwise draw over the first recording.
pub fn path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    let is_svg = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    if path.is_file() && !is_svg {
        Err(format!("it would overwrite {text}; name an .svg file"))
    } else {
        Ok(path)
    }
}

pub fn write(path: &Path, svg: &str) -> anyhow::Result<()> {
    std::fs::write(path, svg).with_context(|| format!("cannot write {}", path.display()))
}

/// The whole SVG file.
pub fn svg(replay: &Replay) -> Result<String, fmt::Error> {
    let counted = match replay.answer.result {
        Reported::Rate { from_s, seconds, .. } => Some((from_s, seconds)),
        Reported::Refused { .. } => None,
    };
    pumzi_study::plot::svg(&replay.answer.to_string(), &replay.progress, counted, &[])
}
