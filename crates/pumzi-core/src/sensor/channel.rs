//! One channel of a board or a file, counted without blaming the child for how it was recorded.

use super::wrap::Unwrap;
use crate::signal::stats::quantile;
use crate::waveform::WaveformCounter;
use crate::{Length, Outcome, Plan, Progress, Refusal};

/// A slow channel has no value on most of a fast one's rows. Only a longer silence than this is a lost signal.
const LONGEST_STEP_S: f64 = 1.25;
/// With steps this long, a refusal may come of breaths that fell between samples.
const SLOW_STEP_S: f64 = 0.6;
/// A minute and a half at over 2,000 a second. What comes later is not looked at for wrapping.
const MOST_KEPT: usize = 200_000;

pub struct ChannelCounter {
    plan: Plan,
    counter: WaveformCounter,
    /// The first sample and those that are counted, to count them again if they wrap.
    kept: Vec<(f64, f64)>,
    last_value_s: f64,
    unwrap: Option<Unwrap>,
    outcome: Option<Outcome>,
}

impl ChannelCounter {
    pub fn new(plan: Plan) -> Self {
        let counter = WaveformCounter::new(plan);
        Self { plan, counter, kept: Vec::new(), last_value_s: f64::MIN, unwrap: None, outcome: None }
    }

    pub fn push(&mut self, time_s: f64, value: f64) {
        let is_between_samples = value.is_nan() && time_s - self.last_value_s <= LONGEST_STEP_S;
        if self.outcome.is_some() || !time_s.is_finite() || is_between_samples {
            return;
        }
        if !value.is_nan() || self.kept.is_empty() {
            self.last_value_s = time_s;
        }
        let from_s = if let Length::Stretch { from_s, .. } = self.plan.length { from_s } else { 0.0 };
        let is_wanted = self.kept.first().is_none_or(|first| time_s - first.0 >= from_s - LONGEST_STEP_S);
        let is_kept = is_wanted && self.kept.len() < MOST_KEPT;
        self.kept.extend(is_kept.then_some((time_s, value)));
        self.counter.push(time_s, self.unwrap.as_mut().map_or(value, |unwrap| unwrap.mend(value)));
        if self.counter.progress().outcome.is_some() || (is_kept && self.kept.len() == MOST_KEPT) {
            self.start_again_if_wrapped();
            self.outcome = self.counter.progress().outcome.map(|outcome| self.blamed_fairly(outcome));
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    pub fn progress(&self) -> Progress {
        let progress = self.counter.progress().clone();
        let margin = self.outcome.and_then(Outcome::reading).and(progress.margin);
        Progress { outcome: self.outcome, margin, ..progress }
    }

    pub fn finish(&mut self) -> Outcome {
        if let Some(outcome) = self.outcome {
            return outcome;
        }
        self.start_again_if_wrapped();
        let outcome = self.counter.finish();
        *self.outcome.insert(self.blamed_fairly(outcome))
    }

    fn start_again_if_wrapped(&mut self) {
        if self.unwrap.is_none()
            && let Some(mut unwrap) = Unwrap::of(self.kept.iter().map(|sample| sample.1))
        {
            self.counter = WaveformCounter::new(self.plan);
            self.kept.iter().for_each(|&(time_s, value)| self.counter.push(time_s, unwrap.mend(value)));
            self.unwrap = Some(unwrap);
        }
    }

    /// A machine's summary, with a value every few seconds, says nothing of single breaths.
    fn blamed_fairly(&self, outcome: Outcome) -> Outcome {
        let times = self.kept.iter().filter(|sample| !sample.1.is_nan()).map(|sample| sample.0);
        let steps: Vec<f32> = times.clone().zip(times.skip(1)).map(|(a, b)| (b - a) as f32).collect();
        // One long step is a gap, and no pace.
        let step_s = if steps.len() > 2 { quantile(steps, 0.5) } else { 0.0 };
        let longest_s = if outcome.reading().is_some() { LONGEST_STEP_S } else { SLOW_STEP_S };
        if f64::from(step_s) > longest_s { Outcome::Refused(Refusal::SlowSampling) } else { outcome }
    }
}
