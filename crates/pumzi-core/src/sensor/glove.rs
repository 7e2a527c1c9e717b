//! The carer's glove: chest impedance and acceleration, each counted alone and then fused.

use serde::{Deserialize, Serialize};

use super::contact::{Contact, ContactWatch};
use super::fusion::fuse;
use crate::motion::{MotionCounter, MotionSample};
use crate::waveform::WaveformCounter;
use crate::{Length, Method, Outcome, Phase, Plan, Progress, Refusal};

/// How long to wait for good contact before giving up, so that the worker is not left waiting.
const LONGEST_WAIT_S: f64 = 30.0;

/// What a glove measures at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct GloveSample {
    /// Seconds, from any start.
    pub time_s: f64,
    /// The whole impedance in ohms, not only its change. NaN means no contact.
    pub impedance: f64,
    /// In m/s², with gravity.
    pub acceleration: Option<[f64; 3]>,
}

/// Counts breaths from a glove. Nothing is counted until the impedance settles, or while contact is lost.
pub struct GloveCounter {
    plan: Plan,
    watch: ContactWatch,
    first_s: Option<f64>,
    last_good_s: f64,
    was_lost: bool,
    counters: Option<Counters>,
    outcome: Option<Outcome>,
}

/// They start once the impedance has settled, so that waiting takes nothing from the count's minute.
struct Counters {
    /// When they started, in seconds from the glove's first sample.
    start_s: f64,
    impedance: WaveformCounter,
    motion: MotionCounter,
    ends: [Option<Outcome>; 2],
}

impl GloveCounter {
    /// A count that has seen nothing yet.
    pub fn new(plan: Plan) -> Self {
        let watch = ContactWatch::default();
        Self { plan, watch, first_s: None, last_good_s: 0.0, was_lost: false, counters: None, outcome: None }
    }

    /// Another count with the same glove, which need not settle again.
    pub(super) fn following(&self, plan: Plan) -> Self {
        Self { watch: self.watch.clone(), ..Self::new(plan) }
    }

    /// Takes the next sample.
    pub fn push(&mut self, sample: GloveSample) {
        if self.outcome.is_some() || !sample.time_s.is_finite() {
            return;
        }
        let time_s = sample.time_s - *self.first_s.get_or_insert(sample.time_s);
        let contact = self.watch.push(sample.time_s, sample.impedance);
        let is_good = contact == Contact::Good;
        if is_good {
            self.last_good_s = time_s;
            self.counters.get_or_insert_with(|| Counters::new(self.plan, time_s));
        }
        if let Some(counters) = &mut self.counters {
            self.was_lost |= contact == Contact::Lost;
            counters.push(time_s, is_good.then_some(sample));
        }
        let has_ended = self.counters.as_ref().is_some_and(Counters::have_ended);
        let may_give_up = !matches!(self.plan.length, Length::Stretch { .. });
        if has_ended || (may_give_up && time_s - self.last_good_s > LONGEST_WAIT_S) {
            self.finish();
        }
    }

    /// How the glove lies on the skin now.
    pub fn contact(&self) -> Contact {
        self.watch.contact()
    }

    /// The answer, once the count has ended.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// The count by impedance and the count by acceleration, each with its own trace and outcome.
    pub fn parts(&self) -> [Progress; 2] {
        self.counters.as_ref().map(Counters::parts).unwrap_or_default()
    }

    /// The count as a whole, with the trace of the part that has run the longer.
    pub fn progress(&self) -> Progress {
        let [impedance, motion] = self.parts();
        let fraction = impedance.fraction.min(motion.fraction);
        let widest = impedance.margin.zip(motion.margin).map(|(first, second)| first.max(second));
        let margin = self.outcome.and_then(Outcome::reading).and(widest);
        let is_ready = |part: &Progress| part.may_finish || part.margin.is_some();
        let may_finish = self.outcome.is_none() && is_ready(&impedance) && is_ready(&motion);
        let advice = impedance.advice;
        let shown = if motion.trace.end_s() > impedance.trace.end_s() + 1.0 { motion } else { impedance };
        let phase = match self.contact() {
            Contact::Good => shown.phase,
            Contact::Settling => Phase::Settling,
            Contact::Lost => Phase::Disturbed,
        };
        Progress { phase, fraction, outcome: self.outcome, margin, may_finish, advice, ..shown }
    }

    /// Ends the count on what there is.
    pub fn finish(&mut self) -> Outcome {
        if let Some(outcome) = self.outcome {
            return outcome;
        }
        let fused = match &mut self.counters {
            Some(counters) => {
                counters.ends = [Some(counters.impedance.finish()), Some(counters.motion.finish())];
                fuse(&counters.parts())
            }
            None => Outcome::Refused(Refusal::LostContact),
        };
        *self.outcome.insert(match fused {
            Outcome::Refused(reason) if self.was_lost && !reason.is_urgent() => {
                Outcome::Refused(Refusal::LostContact)
            }
            outcome => outcome,
        })
    }
}

impl Counters {
    fn new(mut plan: Plan, start_s: f64) -> Self {
        if let Length::Stretch { from_s, to_s } = &mut plan.length {
            (*from_s, *to_s) = ((*from_s - start_s).max(0.0), (*to_s - start_s).max(0.0));
        }
        Self {
            start_s,
            impedance: WaveformCounter::new(plan),
            motion: MotionCounter::by(Method::Sensor, plan),
            ends: [None; 2],
        }
    }

    /// With no sample, the moment is unusable for both: a hand that has slipped does not follow the chest.
    fn push(&mut self, time_s: f64, sample: Option<GloveSample>) {
        self.impedance.push(time_s, sample.map_or(f64::NAN, |sample| sample.impedance));
        let acceleration = sample.and_then(|sample| sample.acceleration);
        self.motion.push(MotionSample { time_s, acceleration, rotation: None, orientation: None });
        self.ends = [self.impedance.progress().outcome, self.motion.progress().outcome];
    }

    fn have_ended(&self) -> bool {
        self.ends.iter().all(Option::is_some)
            || self.ends.contains(&Some(Outcome::Refused(Refusal::BreathingStopped)))
    }

    fn parts(&self) -> [Progress; 2] {
        let mut parts = [self.impedance.progress().clone(), self.motion.progress().clone()];
        for (part, end) in parts.iter_mut().zip(self.ends) {
            part.outcome = end;
            part.trace.start_s += self.start_s;
            part.breaths.iter_mut().for_each(|time_s| *time_s += self.start_s);
            if let Some(Outcome::Counted(reading)) = &mut part.outcome {
                (reading.from_s, reading.to_s) = (reading.from_s + self.start_s, reading.to_s + self.start_s);
            }
        }
        parts
    }
}
