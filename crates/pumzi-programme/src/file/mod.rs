//! A programme's file. `examples/programme.toml` explains every key.

mod ids;
mod rules;

use std::ops::Range;

use pumzi_core::who::AgeBand;
use pumzi_records::Protocol;
use serde::{Deserialize, Serialize};
use toml::Spanned;

pub use rules::PICTURES;

use crate::cases::PASS_MARK;
use crate::report::Dhis2;

/// Room for advice in every language and some thousands of units.
pub const MAX_FILE_BYTES: usize = 200_000;

/// All that a programme has set. The default is Pumzi with no file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Programme {
    /// What the counter follows.
    #[serde(skip)]
    pub protocol: Protocol,
    /// How many cases of the workers' test must be right.
    pub pass_mark: u8,
    /// Where the monthly report goes.
    pub dhis2: Option<Dhis2>,
}

/// Why a file is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// In English.
    pub cause: String,
}

/// A fault at these bytes of the text.
struct Wrong(Range<usize>, String);

fn ensure<T>(holds: bool, value: &Spanned<T>, cause: impl FnOnce() -> String) -> Result<(), Wrong> {
    if holds { Ok(()) } else { Err(Wrong(value.span(), cause())) }
}

impl Default for Programme {
    fn default() -> Self {
        Self { protocol: Protocol::default(), pass_mark: PASS_MARK, dhis2: None }
    }
}

impl Programme {
    /// Reads a file's text. Nothing in it is passed over: a key that Pumzi does not know is a fault.
    pub fn read(text: &str) -> Result<Self, Fault> {
        let text = text.trim_start_matches('\u{feff}');
        Self::checked(text).map_err(|Wrong(span, cause)| {
            let before = text.as_bytes().iter().take(span.start);
            Fault { line: 1 + before.filter(|&&byte| byte == b'\n').count(), cause }
        })
    }

    fn checked(text: &str) -> Result<Self, Wrong> {
        if text.len() > MAX_FILE_BYTES {
            return Err(Wrong(0..0, format!("the file is larger than {} KB", MAX_FILE_BYTES / 1000)));
        }
        if let Some(at) = text.find(char::REPLACEMENT_CHARACTER) {
            return Err(Wrong(at..at, "a letter cannot be read: save the file as UTF-8".into()));
        }
        let written: rules::Written = toml::from_str(text).map_err(|error| {
            let (span, message) = (error.span().unwrap_or_default(), error.message().replace('\n', ": "));
            let key = text.get(span.clone()).unwrap_or_default().to_lowercase();
            let is_cut_off =
                message.starts_with("unknown field") && (key.contains("cut") || key.contains("threshold"));
            Wrong(
                span,
                if is_cut_off { "the cut-offs are the WHO's, and cannot be changed".into() } else { message },
            )
        })?;
        written.checked()
    }

    /// The text for a phone to keep. Its first line is all that the counter reads.
    pub fn to_stored(&self) -> String {
        let lines = [serde_json::to_string(&self.protocol), serde_json::to_string(self)];
        lines.map(Result::unwrap_or_default).join("\n")
    }

    /// Reads that text.
    pub fn from_stored(text: &str) -> Option<Self> {
        let rest = serde_json::from_str(text.lines().nth(1)?).ok()?;
        Some(Self { protocol: Protocol::from_stored(text)?, ..rest })
    }
}

/// No `ages` means every child. An empty list would read as none.
fn ages(written: &Option<Spanned<Vec<AgeBand>>>) -> Result<Vec<AgeBand>, Wrong> {
    let Some(ages) = written else { return Ok(Vec::new()) };
    ensure(!ages.get_ref().is_empty(), ages, || "name an age, or leave `ages` out for every child".into())?;
    Ok(AgeBand::ALL.iter().copied().filter(|band| ages.get_ref().contains(band)).collect())
}
