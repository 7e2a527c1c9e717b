//! The road that every sensor joins: trace, then breaths, then a count.
//!
//! Twice a second a source hands over its whole trace so far, and the count is made afresh from it. That
//! never looks ahead, yet lets what was learnt late (the rhythm, the size of a breath) serve the first
//! breaths too.

mod advice;
mod channels;
mod choice;
mod clean;
mod finder;
mod guide;
mod plan;
mod progress;
mod rhythm;
mod source;
mod stopping;
mod tally;
mod trace;

pub use advice::Advice;
pub(crate) use channels::{Channels, bridged};
pub use plan::{Length, Plan};
pub use progress::{Phase, Progress};
pub(crate) use source::{CHILD_PULSE, FASTEST_ADULT, Interference, Source};
pub use trace::Trace;

use crate::signal::stats::mean_product;
use crate::signal::{samples, seconds};
use crate::{Outcome, Refusal};
use channels::Mixer;
use choice::Candidate;
use stopping::Situation;
use tally::Tally;

/// Often enough for a live trace.
const REVIEW_EVERY_S: f64 = 0.5;
/// The sensor has settled once this much of its trace is usable.
const SETTLED_S: f64 = 1.5;
/// Putting the phone in place takes this long, and needs no advice.
const PLACING_S: f64 = 4.0;
/// After this long, a child who is lost in a carer's sway will not come clear unless she holds still.
const SURE_S: f64 = 12.0;

/// Judges the whole of a camera count's [`Progress::source_trace`] once more, as its last review did.
pub fn recount(plan: Plan, trace: Trace) -> (Outcome, Progress) {
    let mut count = Count::of_camera(plan);
    let outcome = count.conclude(Evidence {
        analysis: count.analyse_trace(trace),
        spoiled_by: Refusal::LostSamples,
        objection: None,
    });
    (outcome, count.progress)
}

/// What a signal holds, before its source has had its say.
pub(crate) struct Analysis {
    /// The signal in which breaths were looked for, unfiltered and in the source's unit.
    pub trace: Trace,
    /// Which of its values can be counted, once short holes are bridged.
    pub usable: Vec<bool>,
    candidate: Option<Candidate>,
}

impl Analysis {
    /// The frequency of the rhythm that is being counted.
    pub fn hz(&self) -> Option<f32> {
        self.candidate.as_ref().map(|candidate| candidate.cleaned.guide.hz)
    }

    /// Makes it that of a flat signal.
    pub fn flatten(&mut self) {
        self.trace.values.fill(0.0);
        self.candidate = None;
    }
}

/// What a source has to show.
pub(crate) struct Evidence {
    /// Of its whole signal so far.
    pub analysis: Analysis,
    /// The reason to give if unusable stretches leave too little.
    pub spoiled_by: Refusal,
    /// The source's own reason why this trace must not be given a rate now.
    pub objection: Option<Refusal>,
}

/// One count, from the first sample to its outcome.
#[derive(Clone, Debug)]
pub(crate) struct Count {
    plan: Plan,
    progress: Progress,
    origin_s: Option<f64>,
    next_review_s: f64,
    breathing_seen: bool,
    last_advice: Option<Advice>,

    /// The source keeps this up to date.
    pub source: Source,
}

impl Count {
    pub fn new(plan: Plan) -> Self {
        let next_review_s = match plan.length {
            Length::Stretch { .. } => plan.window().1,
            _ => REVIEW_EVERY_S,
        };
        Self {
            plan,
            progress: Progress::default(),
            origin_s: None,
            next_review_s,
            breathing_seen: false,
            last_advice: None,
            source: Source::default(),
        }
    }

    pub fn of_camera(plan: Plan) -> Self {
        Self { source: Source::camera(), ..Self::new(plan) }
    }

    pub fn plan(&self) -> Plan {
        self.plan
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Turns a timestamp into seconds from the first one. `None` if it is no time, or the count is over.
    pub fn clock(&mut self, timestamp_s: f64) -> Option<f64> {
        let live = timestamp_s.is_finite() && self.progress.outcome.is_none();
        live.then(|| timestamp_s - *self.origin_s.get_or_insert(timestamp_s))
            .filter(|time_s| time_s.is_finite())
    }

    /// Whether to call [`Self::review`] now, this many seconds from the first sample. It says so once.
    pub fn is_due(&mut self, time_s: f64) -> bool {
        let due = self.progress.outcome.is_none() && time_s >= self.next_review_s;
        if due {
            self.next_review_s = ((time_s / REVIEW_EVERY_S).floor() + 1.0) * REVIEW_EVERY_S;
        }
        due
    }

    /// Finds the breaths in a source's channels, which must start where the plan's window does.
    pub fn analyse(&self, channels: Channels) -> Analysis {
        let mixer = Mixer::new(channels);
        let candidate = choice::choose(&mixer, self.plan.age, &self.source);
        let values = match &candidate {
            Some(candidate) => mixer.in_source_unit(&candidate.cleaned.raw),
            None => vec![0.0; mixer.usable.len()],
        };
        Analysis {
            trace: Trace { start_s: mixer.start_s, values, usable: mixer.seen },
            usable: mixer.usable,
            candidate,
        }
    }

    /// Finds the breaths in a source's one trace.
    pub fn analyse_trace(&self, trace: Trace) -> Analysis {
        let trace = trace.cropped(self.plan.window());
        let analysis = self.analyse(Channels::from(&trace));
        Analysis { trace, ..analysis }
    }

    /// Counts what there is, and stops if the rule says so.
    pub fn review(&mut self, evidence: Evidence) {
        self.weigh(evidence, self.next_review_s > self.plan.window().1);
    }

    /// Ends the count, because the signal has.
    pub fn conclude(&mut self, evidence: Evidence) -> Outcome {
        self.weigh(evidence, true);
        self.progress.outcome.unwrap_or(Outcome::Refused(Refusal::TooShort))
    }

    fn weigh(&mut self, Evidence { analysis, spoiled_by, objection }: Evidence, last: bool) {
        if self.progress.outcome.is_some() {
            return;
        }
        let Analysis { trace: source_trace, usable, candidate } = analysis;
        let (band, tally, doubt) = match candidate {
            Some(Candidate { cleaned, tally, objection }) => (cleaned.band, tally, objection),
            None => (vec![0.0; usable.len()], None, None),
        };
        // A source's sign may flip from one review to the next. Keep the picture the same way up.
        let way_up = if mean_product(&band, &self.progress.trace.values) < 0.0 { -1.0 } else { 1.0 };
        let values = band.iter().map(|value| way_up * value).collect();
        let trace = Trace { start_s: source_trace.start_s, values, usable };
        let situation = Situation {
            plan: self.plan,
            tally: tally.as_ref(),
            start_s: trace.start_s,
            now_s: trace.end_s(),
            usable_s: seconds(trace.usable.iter().filter(|&&usable| usable).count()),
            spoiled_by,
            objection,
            doubt,
            breathing_seen: self.breathing_seen,
            source: self.source,
        };
        self.breathing_seen |= situation.is_clearly_breathing();
        let outcome = if last { Some(situation.judge()) } else { situation.decide() };
        let phase = if situation.usable_s < SETTLED_S {
            Phase::Settling
        } else if trace.usable.iter().rev().take(samples(REVIEW_EVERY_S)).any(|&usable| usable) {
            Phase::Counting
        } else {
            Phase::Disturbed
        };
        let fraction = if outcome.is_some() {
            1.0
        } else {
            (situation.fraction() as f32).min(1.0).max(self.progress.fraction)
        };
        let is_moving =
            phase == Phase::Disturbed && !trace.usable.iter().rev().take(samples(1.0)).any(|&usable| usable);
        let is_swaying = doubt == Some(Refusal::Unclear) && situation.usable_s > SURE_S;
        let advice = self.source.advice.or((is_moving || is_swaying).then_some(Advice::HoldStill));
        let advice = advice.filter(|_| seconds(trace.values.len()) > PLACING_S);
        self.last_advice = advice.or(self.last_advice);
        let advice = match outcome {
            None => advice,
            Some(Outcome::Refused(reason)) if !reason.is_urgent() => self.last_advice,
            Some(_) => None,
        };
        let margin = outcome.and_then(Outcome::reading).and(tally.as_ref()).map(Tally::margin);
        let may_finish = outcome.is_none() && situation.may_finish();
        let counted = tally.iter().filter(|_| objection.is_none()).flat_map(|tally| &tally.breaths);
        let breaths = counted.map(|breath| trace.time(breath.crest(&trace, way_up))).collect();
        let source_trace = if outcome.is_some() { source_trace } else { Trace::default() };
        self.progress =
            Progress { phase, fraction, trace, source_trace, breaths, outcome, margin, may_finish, advice };
    }
}
