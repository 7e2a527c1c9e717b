//! Breathing from any one-channel sensor: a belt, chest impedance, airflow, or a thermal mask.
//!
//! There is nothing to set. The unit, the offset and the sign do not matter; warm-up is drift, and coarse
//! steps are noise, and the breath finder copes with both.

mod airflow;

use crate::count::{Channels, Count, Evidence, Kind, Profile, Source, Tolerance, still};
use crate::signal::resample::Resampler;
use crate::{Counting, Method, Plan, Refusal, Trace};

/// A sigh is up to three times as steep as a breath. A slow capnogram is steep in one second of five, and flat in the rest.
const TOLERANCE: Tolerance =
    Tolerance { usual: 0.85, times: 6.0, least_speed: 0.0, least_off_axis: f32::MAX, around_s: 0.3 };

/// Counts breaths in a stream of values.
pub type WaveformCounter = Counting<Waveform>;

impl WaveformCounter {
    /// Starts a count.
    pub fn new(plan: Plan) -> Self {
        Self {
            count: Count::new(plan, Profile::new(Method::Sensor, Kind::Waveform)),
            source: Waveform { grid: Resampler::new(plan.window()), offset: None },
        }
    }

    /// Adds a sample. A value that is not a number marks the moment as unusable. A sample that is not later
    /// than the one before is dropped, as is any after the outcome.
    pub fn push(&mut self, time_s: f64, value: f64) {
        let Some(time_s) = self.count.clock(time_s) else { return };
        let Waveform { grid, offset } = &mut self.source;
        *offset = offset.or(value.is_finite().then_some(value));
        grid.push(time_s, [value - offset.unwrap_or(0.0)]);
        if self.count.is_due(time_s) {
            grid.wait_until(time_s);
            self.review();
        }
    }
}

/// A one-channel sensor's values.
#[derive(Clone, Debug)]
pub struct Waveform {
    grid: Resampler<1>,
    /// The first value. It is taken from all the others, so that a large offset costs no precision.
    offset: Option<f64>,
}

impl Source for Waveform {
    fn evidence(&mut self, count: &mut Count) -> Evidence {
        let step = self.grid.step().unwrap_or(0.0) as f32;
        count.profile = Profile { sample_hz: self.grid.sample_hz(), step, ..count.profile };
        let values = self.grid.values.as_flattened();
        let values = airflow::volume(values, step).unwrap_or_else(|| values.to_vec());
        let mut trace = Trace { start_s: self.grid.start_s(), usable: vec![true; values.len()], values };
        let calm = still(&Channels::from(&trace).steps, &trace.usable, &TOLERANCE);
        trace.usable = calm.iter().zip(&self.grid.present).map(|(&calm, &present)| calm && present).collect();
        let [jolted, lost] =
            [&calm, &self.grid.present].map(|flags| flags.iter().filter(|&&flag| !flag).count());
        let spoiled_by = if jolted > 2 * lost { Refusal::TooMuchMovement } else { Refusal::LostSamples };
        Evidence { analysis: count.analyse_trace(trace), spoiled_by, objection: None }
    }
}
