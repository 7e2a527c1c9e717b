//! What a screen shows of a count, while it runs and after it.

use serde::{Deserialize, Serialize};

use crate::{Advice, Outcome, Trace};

/// A count so far. It changes about twice a second, and no more once it has an outcome.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// What the count is doing.
    pub phase: Phase,
    /// How much of the ring to fill, from 0 to 1. It never falls.
    pub fraction: f32,
    /// The cleaned breathing trace. Its size and sign mean nothing: scale it to fit.
    pub trace: Trace,
    /// The trace as its source made it, which [`recount`](crate::recount) takes. Empty until there is an outcome.
    pub source_trace: Trace,
    /// When each counted breath came, in seconds from the first sample.
    pub breaths: Vec<f64>,
    /// The answer, once there is one.
    pub outcome: Option<Outcome>,
    /// How far the full minute's count may lie from the rate, 19 times in 20, in breaths a minute. Every count that
    /// has ended in a rate has one, and no other.
    pub margin: Option<f64>,
    /// Whether the class is beyond doubt, so that the counter's `finish` may be offered now.
    pub may_finish: bool,
    /// What would help the count now. After a refusal, what would have saved it.
    pub advice: Option<Advice>,
}

/// What a count is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    /// Waiting for the sensor to be put in place and to settle.
    #[default]
    Settling,
    /// Counting.
    Counting,
    /// The latest stretch is spoiled and is being left out.
    Disturbed,
}
