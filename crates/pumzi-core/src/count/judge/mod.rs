//! The judge: a small network that says, of each way to read a signal, what its rhythm is and how far off its count may be.
//!
//! `make train` makes its weights from the simulated scenes in `train/`. A new kind of mistake is mended there, and not by
//! a rule here. Counters consult it themselves; it is public so that it can be trained and checked.

mod cycles;
mod features;
mod network;
mod setting;

pub(crate) use features::Features;
pub use network::Network;
pub(super) use setting::Setting;

use super::{Count, Counting};
use crate::{Age, Plan, Reading, Trace};

/// Judges the ways to read a trace, from any source.
pub const TRACES: Network = Network { sizes: [83, 56, 16, 32], weights: include_bytes!("traces.bin") };
/// Judges the rhythms in a camera's view, one of which makes its trace.
pub const REGIONS: Network = Network { sizes: [52, 40, 12, 24], weights: include_bytes!("regions.bin") };
/// Enough for a child, a carer, a pulse and drift.
pub const MOST_CANDIDATES: usize = 4;

/// A rate is given if it is this likely to be the breathing, rightly counted.
pub const BELIEVED: f32 = 0.5;
/// That a phone lies on somebody at all needs this, and so do a warning and advice, which worry and distract the worker...
pub(crate) const LIKELY: f32 = 0.8;
/// ...and the alert that breathing has stopped needs this, if nothing else speaks for it.
pub(super) const ALARMING: f32 = 0.9;
/// What is decided before the end is asked again and again, and so has many chances to be wrong. It needs this.
pub(crate) const SURE: f32 = 0.97;
/// An observer's count of a minute is a whole number, and may gain or lose a breath at its ends.
const OBSERVER: f64 = 1.0;

named! {
    /// What a rhythm is.
    pub enum Cause {
        /// The breathing that is to be counted.
        Breathing = "breathing",
        /// The same, with too many breaths missed or added.
        Miscounted = "miscounted",
        /// The same, and it has stopped for 20 s.
        Stopped = "stopped",
        /// An adult's, with no child's breathing beside it.
        Adult = "adult",
        /// A heart's.
        Pulse = "pulse",
        /// Something else, which hides the breathing.
        Unclear = "unclear",
        /// Noise, over breaths that are too shallow for the sensor.
        Faint = "faint",
        /// Noise, where nothing breathes.
        Nothing = "nothing",
        /// Movement, such as a hand's, a vehicle's or a cradle's, where nothing breathes.
        Carried = "carried",
    }
}

/// One way to read a signal.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// The count that it gives.
    pub reading: Reading,
    /// All that the judge is told of it.
    pub features: Vec<f32>,
    /// What the judge makes of that.
    pub opinion: Opinion,
}

/// One rhythm in a camera's view.
#[derive(Clone, Debug)]
pub struct Sighting {
    /// Its cycles a minute, roughly.
    pub rate: f32,
    /// All that the judge is told of it.
    pub features: Vec<f32>,
    /// The trace that it would give.
    pub trace: Trace,
}

/// What the judge makes of a candidate.
#[derive(Clone, Copy, Debug)]
pub struct Opinion {
    chances: [f32; Cause::ALL.len()],
    /// If it is the breathing, how far the full minute's count may lie from it, 19 times in 20.
    pub margin: f64,
}

impl Opinion {
    fn of(outputs: &[f32]) -> Self {
        let output = |index: usize| outputs.get(index).map_or(0.0, |output| output.clamp(-40.0, 40.0).exp());
        let odds: [f32; Cause::ALL.len()] = std::array::from_fn(output);
        let (sum, error) = (odds.iter().sum::<f32>(), f64::from(output(odds.len())));
        Self { chances: odds.map(|odds| odds / sum), margin: (error * error + OBSERVER * OBSERVER).sqrt() }
    }

    /// How likely a cause is. The chances of all add up to 1.
    pub fn chance(&self, cause: Cause) -> f32 {
        self.chances[cause as usize]
    }

    /// How likely it is to be one of these.
    pub fn of_any(&self, causes: &[Cause]) -> f32 {
        causes.iter().map(|&cause| self.chance(cause)).sum()
    }

    /// The likeliest cause, if it is not [`Cause::Breathing`].
    pub fn doubt(&self) -> Cause {
        let likelier =
            |best: Cause, &cause: &Cause| if self.chance(cause) > self.chance(best) { cause } else { best };
        Cause::ALL[1..].iter().fold(Cause::Miscounted, likelier)
    }
}

/// Every way to read a camera count's [`source_trace`](crate::Progress::source_trace).
pub fn camera_candidates(age: Age, trace: Trace) -> Vec<Candidate> {
    Counting { count: Count::of_camera(Plan::new(age)), source: trace }.candidates()
}
