//! The reviewers of one recording. Its reference is the median of their rates.

mod draft;
pub mod file;
mod review;

use pumzi_core::CLOSE;
use pumzi_core::median;

use crate::agreement::ROUNDING;
pub use draft::Draft;
pub use review::{Review, Reviewer};

/// The latest review by each reviewer, in the order of their names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panel(Vec<Review>);

impl Panel {
    /// Adds a review, unless its reviewer has one here that is as new. It says whether it did.
    pub fn add(&mut self, review: Review) -> bool {
        match self.0.binary_search_by(|held| held.reviewer.cmp(&review.reviewer)) {
            Ok(place) if self.0[place].saved_s >= review.saved_s => return false,
            Ok(place) => self.0[place] = review,
            Err(place) => self.0.insert(place, review),
        }
        true
    }

    /// Every review, finished or not.
    pub fn reviews(&self) -> &[Review] {
        &self.0
    }

    /// One reviewer's.
    pub fn by(&self, reviewer: &Reviewer) -> Option<&Review> {
        self.0.iter().find(|review| review.reviewer == *reviewer)
    }

    /// The reviews that count.
    pub fn finished(&self) -> impl Iterator<Item = &Review> + Clone {
        self.0.iter().filter(|review| review.is_finished)
    }

    /// The median of the rates over the whole recording.
    pub fn rate(&self) -> Option<f64> {
        self.median(Review::rate)
    }

    /// The median of the rates between two times.
    pub fn rate_between(&self, from_s: f64, to_s: f64) -> Option<f64> {
        self.median(|review| review.marks.rate_between(from_s, to_s))
    }

    /// Whether it needs another look: two rates differ by over 2, or one reviewer found a rate and another none.
    pub fn is_disputed(&self) -> bool {
        let rates: Vec<f64> = self.finished().filter_map(Review::rate).collect();
        let is_apart = |rate: &f64| rates.iter().any(|other| other - rate > CLOSE + ROUNDING);
        rates.iter().any(is_apart) || (1..self.finished().count()).contains(&rates.len())
    }

    /// The times of the breaths of the reviewer who is nearest the median.
    pub fn breaths(&self) -> Vec<f64> {
        let middle = self.rate();
        let off = self.finished().filter_map(|review| Some(((review.rate()? - middle?).abs(), review)));
        off.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, review)| review.marks.counted()).unwrap_or_default()
    }

    /// The slowdown at which a video was marked, if any review says.
    pub fn slowdown(&self) -> Result<Option<f64>, &'static str> {
        let mut said = self.finished().filter_map(|review| review.slowdown);
        let first = said.next();
        match said.all(|other| Some(other) == first) {
            true => Ok(first),
            false => Err("its reviewers took it to play at different speeds, so one must mark it again"),
        }
    }

    fn median(&self, rate: impl Fn(&Review) -> Option<f64>) -> Option<f64> {
        median(&mut self.finished().filter_map(rate).collect::<Vec<_>>())
    }
}
