//! One person's marks on one recording.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::folder::fold;
use crate::marks::Marks;
use crate::pairs::FASTEST;

/// A reviewer's name. Two that differ only in letter case are the same.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reviewer(String);

impl Reviewer {
    /// The longest name.
    pub const MAX_CHARS: usize = 40;

    /// Leaves out what no file's name may hold, and what a spreadsheet would take for the start of a formula.
    /// `None` if nothing is left.
    pub fn new(typed: &str) -> Option<Self> {
        let plain = typed.replace(|letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter), " ");
        let words: Vec<&str> =
            plain.trim_start_matches(|letter: char| !letter.is_alphanumeric()).split_whitespace().collect();
        let name: String = words.join(" ").chars().take(Self::MAX_CHARS).collect();
        (!name.is_empty()).then(|| Self(name.trim_end().to_owned()))
    }

    /// Whoever made a `.marks` or `.breaths` file, which does not say. No typed name can be this one.
    pub(crate) fn unnamed() -> Self {
        Self("(no name)".to_owned())
    }

    /// Whether this is a person's own name.
    pub fn is_named(&self) -> bool {
        *self != Self::unnamed()
    }
}

impl fmt::Display for Reviewer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Ord for Reviewer {
    fn cmp(&self, other: &Self) -> Ordering {
        fold(&self.0).cmp(&fold(&other.0))
    }
}

impl PartialOrd for Reviewer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Reviewer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Reviewer {}

/// What one reviewer has marked.
#[derive(Clone, Debug, PartialEq)]
pub struct Review {
    /// Whose it is.
    pub reviewer: Reviewer,
    /// In real time.
    pub marks: Marks,
    /// Until she says so, the marks count for nothing.
    pub is_finished: bool,
    /// Of a video, the seconds of it that she took for a second of real time.
    pub slowdown: Option<f64>,
    /// When it last changed, in seconds since 1970. It tells which of two copies is the newer.
    pub saved_s: u64,
}

impl Review {
    /// Her rate, unless she marked too little for one, or more than anyone breathes.
    pub fn rate(&self) -> Option<f64> {
        self.marks.rate().filter(|&rate| rate <= FASTEST)
    }
}
