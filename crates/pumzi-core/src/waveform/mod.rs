//! Breathing from any one-channel sensor: a belt, chest impedance, airflow, or a thermal mask.
//!
//! There is nothing to set. The unit, the offset and the sign do not matter; warm-up is drift, and coarse
//! steps are noise, and the breath finder copes with both.

mod airflow;
mod texture;

use crate::count::{Count, Evidence, Interference, Source};
use crate::signal::resample::Resampler;
use crate::{Method, Outcome, Plan, Progress, Refusal, Trace};
use texture::Texture;

/// Counts breaths in a stream of values.
#[derive(Clone, Debug)]
pub struct WaveformCounter {
    count: Count,
    grid: Resampler<1>,
    /// The first value. It is taken from all the others, so that a large offset costs no precision.
    offset: Option<f64>,
}

impl WaveformCounter {
    /// Starts a count.
    pub fn new(plan: Plan) -> Self {
        Self { count: Count::new(plan), grid: Resampler::new(plan.window()), offset: None }
    }

    /// Adds a sample. A value that is not a number marks the moment as unusable. A sample that is not later
    /// than the one before is dropped, as is any after the outcome.
    pub fn push(&mut self, time_s: f64, value: f64) {
        let Some(time_s) = self.count.clock(time_s) else { return };
        self.offset = self.offset.or(value.is_finite().then_some(value));
        self.grid.push(time_s, [value - self.offset.unwrap_or(0.0)]);
        if self.count.is_due(time_s) {
            self.grid.wait_until(time_s);
            let evidence = self.evidence();
            self.count.review(evidence);
        }
    }

    /// The count so far.
    pub fn progress(&self) -> &Progress {
        self.count.progress()
    }

    /// Ends the count on what there is, if it has not ended by itself.
    pub fn finish(&mut self) -> Outcome {
        let evidence = self.evidence();
        self.count.conclude(evidence)
    }

    fn evidence(&mut self) -> Evidence {
        let (sample_hz, step) = (self.grid.sample_hz(), self.grid.step().unwrap_or(0.0) as f32);
        let values = self.grid.values.as_flattened();
        let texture = Texture::of(values);
        let no_rhythm = if texture.is_lively() { Refusal::Unclear } else { Refusal::NoBreathing };
        self.count.source = Source {
            method: Method::Sensor,
            interference: Interference::Heart,
            sample_hz,
            step,
            no_rhythm,
            ..Source::default()
        };
        let values = airflow::volume(values, step).unwrap_or_else(|| values.to_vec());
        let usable = texture::without_jolts(&values, &self.grid.present);
        let trace = Trace { start_s: self.grid.start_s(), values, usable };
        let lost = self.grid.present.iter().filter(|&&present| !present).count();
        let jolted = trace.usable.iter().filter(|&&usable| !usable).count() - lost;
        let spoiled_by = if jolted > lost { Refusal::TooMuchMovement } else { Refusal::LostSamples };
        let objection = texture.is_staircase(step).then_some(Refusal::NoBreathing);
        Evidence { analysis: self.count.analyse_trace(trace), spoiled_by, objection }
    }
}
