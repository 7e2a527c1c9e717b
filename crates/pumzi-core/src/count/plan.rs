//! What is asked of a count before it starts.

use serde::{Deserialize, Serialize};

use crate::Age;

/// Half a minute to put the sensor in place, and a minute to count.
const LONGEST_ATTEMPT_S: f64 = 90.0;
/// A stretch must lie in the first day of a recording, which bounds the memory that a count can take.
const LONGEST_RECORDING_S: f64 = 86_400.0;

/// Whom to count, and for how long.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// Sets the cut-off, the slowest rate in range and the shortest count.
    pub age: Age,
    /// When to stop.
    pub length: Length,
}

impl Plan {
    /// The usual count: it stops as soon as the answer is safe.
    pub fn new(age: Age) -> Self {
        Self { age, length: Length::UntilSafe }
    }

    /// The stretch of time that a source need keep.
    pub(crate) fn window(self) -> (f64, f64) {
        match self.length {
            Length::Stretch { from_s, to_s } => {
                let from_s = if from_s.is_nan() { 0.0 } else { from_s.clamp(0.0, LONGEST_RECORDING_S) };
                (from_s, to_s.max(from_s).min(LONGEST_RECORDING_S))
            }
            _ => (0.0, LONGEST_ATTEMPT_S),
        }
    }
}

/// When a count stops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Length {
    /// As soon as the answer is safe, and after 60 s at the latest.
    #[default]
    UntilSafe,
    /// After 60 s.
    FullMinute,
    /// Exactly this stretch, in seconds from the first sample.
    Stretch {
        /// Its start.
        from_s: f64,
        /// Its end.
        to_s: f64,
    },
}
