//! A review as the browser keeps it, with every step still there to undo.

use serde::{Deserialize, Serialize};

use super::review::{Review, Reviewer};
use crate::marks::{Event, Marking};

/// One reviewer's marking of one recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// Whose it is.
    pub reviewer: Reviewer,
    /// Tells its recording from every other.
    pub recording: String,
    /// What she has done.
    pub marking: Marking,
    /// As [`Review::is_finished`].
    pub is_finished: bool,
    /// As [`Review::slowdown`].
    pub slowdown: Option<f64>,
    /// As [`Review::saved_s`].
    pub saved_s: u64,
}

impl Draft {
    /// Changes the marks, which are then unfinished. It says whether they did change.
    pub fn update(&mut self, event: Event) -> bool {
        let has_changed = self.marking.update(event);
        self.is_finished &= !has_changed;
        has_changed
    }

    /// Dates a change. It is later than the last, even on a computer whose clock is behind.
    pub fn stamp(&mut self, now_s: u64) {
        self.saved_s = now_s.max(self.saved_s.saturating_add(1));
    }

    /// Takes up her review from a file, if that is newer. Marks made at another speed would fall in the wrong places.
    pub fn catch_up(&mut self, review: &Review) {
        if review.saved_s > self.saved_s && review.slowdown == self.slowdown {
            (self.marking, self.is_finished) = (Marking::of(&review.marks), review.is_finished);
        }
        self.saved_s = self.saved_s.max(review.saved_s);
    }

    /// The marks as they stand.
    pub fn review(&self) -> Review {
        let Self { is_finished, slowdown, saved_s, .. } = *self;
        Review {
            reviewer: self.reviewer.clone(),
            marks: self.marking.marks(),
            is_finished,
            slowdown,
            saved_s,
        }
    }
}
