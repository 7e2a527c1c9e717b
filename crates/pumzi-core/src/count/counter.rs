//! The one road that every automatic method takes. Methods differ only in their [`Source`].

use super::judge::Candidate;
use super::{Count, Evidence};
use crate::{Outcome, Progress};

/// Gathers a sensor's samples, and makes channels of them. It may object to a rate; it never makes one.
pub trait Source {
    /// All that it has so far, as `count` analyses it. It keeps the count's profile up to date.
    fn evidence(&mut self, count: &mut Count) -> Evidence;

    /// Says that no more samples will come.
    fn end(&mut self, _count: &Count) {}
}

/// Counts the breaths in the samples that are pushed to it. It is a [`MotionCounter`](crate::motion::MotionCounter), a
/// [`WaveformCounter`](crate::waveform::WaveformCounter) or a [`CameraCounter`](crate::camera::CameraCounter).
#[derive(Clone, Debug)]
pub struct Counting<S> {
    pub(crate) count: Count,
    pub(crate) source: S,
}

impl<S: Source> Counting<S> {
    /// The count so far.
    pub fn progress(&self) -> &Progress {
        self.count.progress()
    }

    /// Ends the count on what there is, if it has not ended by itself.
    pub fn finish(&mut self) -> Outcome {
        self.progress().outcome.unwrap_or_else(|| {
            self.source.end(&self.count);
            self.count.followed = None;
            let evidence = self.source.evidence(&mut self.count);
            self.count.conclude(evidence)
        })
    }

    /// Every way to read the signal so far, as the judge is shown it.
    pub fn candidates(&mut self) -> Vec<Candidate> {
        let mut count = Count { followed: None, ..self.count.clone() };
        self.source.evidence(&mut count).analysis.candidates
    }

    /// Counts what there is, and stops if the rule says so.
    pub(crate) fn review(&mut self) {
        let evidence = self.source.evidence(&mut self.count);
        if self.count.review(evidence).is_err() {
            let evidence = self.source.evidence(&mut self.count);
            let _ = self.count.review(evidence);
        }
    }
}
