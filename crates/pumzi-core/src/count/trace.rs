//! The breathing trace: the one thing that every source makes.

use serde::{Deserialize, Serialize};

/// A signal that rises and falls once a breath, evenly sampled at [`Trace::HZ`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// The time of the first value, in seconds from the source's first sample.
    pub start_s: f64,
    /// The signal, in the source's own unit.
    pub values: Vec<f32>,
    /// For each value, whether it can be trusted. Spoiled stretches leave both the count and the time.
    pub usable: Vec<bool>,
}

impl Trace {
    /// Values a second.
    pub const HZ: f64 = crate::signal::HZ;

    /// The time of the value at `index`.
    pub fn time(&self, index: usize) -> f64 {
        self.start_s + index as f64 / Self::HZ
    }

    /// The time just after the last value.
    pub fn end_s(&self) -> f64 {
        self.time(self.values.len())
    }

    /// The part between two times.
    pub(crate) fn cropped(mut self, (from_s, to_s): (f64, f64)) -> Self {
        let index = |time_s: f64| crate::signal::samples(time_s - self.start_s);
        let end = index(to_s).min(self.values.len()).min(self.usable.len());
        let start = index(from_s).min(end);
        self.start_s = self.time(start);
        self.values.truncate(end);
        self.values.drain(..start);
        self.usable.truncate(end);
        self.usable.drain(..start);
        self
    }
}
