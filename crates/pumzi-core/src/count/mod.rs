//! The road that every sensor joins: traces, then breaths, then the judge, then a count.
//!
//! Twice a second a source hands over its whole trace so far, and the count is made afresh from it. That
//! never looks ahead, yet lets what was learnt late (the rhythm, the size of a breath) serve the first
//! breaths too.

mod advice;
mod channels;
mod choice;
mod clean;
mod counter;
mod finder;
mod guide;
pub mod judge;
mod mask;
mod plan;
mod profile;
mod progress;
mod stopping;
mod tally;
mod trace;

pub use advice::Advice;
pub(crate) use channels::{Channels, bridged};
pub use counter::Counting;
pub(crate) use counter::Source;
pub(crate) use mask::{Tolerance, still};
pub use plan::{Length, Plan};
pub(crate) use profile::{Kind, Profile};
pub use progress::{Phase, Progress};
pub use trace::Trace;

use crate::signal::stats::mean_product;
use crate::signal::{samples, seconds};
use crate::{Method, Outcome, Refusal};
use channels::Mixer;
use choice::Choice;
use guide::Guide;
use judge::{ALARMING, Candidate, Cause, LIKELY, Opinion};
use stopping::Situation;

/// Often enough for a live trace.
const REVIEW_EVERY_S: f64 = 0.5;
/// Judging costs more than counting, so the judge is asked again only once the trace has grown by this share, and before
/// anything is decided.
const JUDGED_AFTER: f64 = 0.08;
/// The sensor has settled once this much of its trace is usable.
const SETTLED_S: f64 = 1.5;
/// Putting the phone in place takes this long, and needs no advice.
const PLACING_S: f64 = 4.0;
/// The judge's doubts are turned into advice once it has seen this much.
const ADVISING_S: f64 = 8.0;

/// Judges the whole of a camera count's [`Progress::source_trace`] once more, as its last review did.
pub fn recount(plan: Plan, trace: Trace) -> (Outcome, Progress) {
    let mut counter = Counting { count: Count::of_camera(plan), source: trace };
    (counter.finish(), counter.count.progress)
}

impl Source for Trace {
    fn evidence(&mut self, count: &mut Count) -> Evidence {
        Evidence {
            analysis: count.analyse_trace(self.clone()),
            spoiled_by: Refusal::LostSamples,
            objection: None,
        }
    }
}

/// What a signal holds, before its source has had its say.
pub struct Analysis {
    /// The signal in which breaths were looked for, unfiltered and in the source's unit.
    pub trace: Trace,
    /// Which of its values can be counted, once short holes are bridged.
    usable: Vec<bool>,
    choice: Option<Choice>,
    candidates: Vec<Candidate>,
}

/// What a source has to show.
pub struct Evidence {
    /// Of its whole signal so far.
    pub analysis: Analysis,
    /// The reason to give if unusable stretches leave too little.
    pub spoiled_by: Refusal,
    /// The source's own reason why this trace must not be given a rate now.
    pub objection: Option<Refusal>,
}

/// The judge must be asked again.
pub struct Stale;

/// One count, from the first sample to its outcome.
#[derive(Clone, Debug)]
pub struct Count {
    plan: Plan,
    progress: Progress,
    origin_s: Option<f64>,
    next_review_s: f64,
    breathing_seen: bool,
    /// Whether the judge last found it likely that the breathing had stopped.
    seemed_stopped: bool,
    last_advice: Option<Advice>,
    /// The rhythm that the judge last chose and its opinion, while they stand, and until when.
    followed: Option<(Guide, Opinion)>,
    followed_until_s: f64,

    /// The source keeps this up to date.
    pub profile: Profile,
}

impl Count {
    pub fn new(plan: Plan, profile: Profile) -> Self {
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
            seemed_stopped: false,
            followed: None,
            followed_until_s: 0.0,
            profile,
        }
    }

    pub fn of_camera(plan: Plan) -> Self {
        Self::new(plan, Profile::new(Method::Camera, Kind::Flow))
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
            self.followed = self.followed.filter(|_| time_s < self.followed_until_s);
        }
        due
    }

    /// Finds the breaths in a source's channels, which must start where the plan's window does.
    pub fn analyse(&self, channels: Channels) -> Analysis {
        let mixer = Mixer::new(channels);
        let (choice, candidates) = match self.followed {
            Some(followed) => (Some(choice::follow(&mixer, &self.profile, followed)), Vec::new()),
            None => choice::choose(&mixer, self.plan.age, &self.profile),
        };
        let values = match &choice {
            Some(choice) => mixer.in_source_unit(&choice.cleaned.raw),
            None => vec![0.0; mixer.usable.len()],
        };
        Analysis {
            trace: Trace { start_s: mixer.start_s, values, usable: mixer.seen },
            usable: mixer.usable,
            choice,
            candidates,
        }
    }

    /// Finds the breaths in a source's one trace.
    pub fn analyse_trace(&self, trace: Trace) -> Analysis {
        let trace = trace.cropped(self.plan.window());
        let analysis = self.analyse(Channels::from(&trace));
        Analysis { trace, ..analysis }
    }

    /// Counts what there is, and stops if the rule says so. Sooner than stop on an old opinion, it drops that and asks for
    /// fresh evidence.
    pub fn review(&mut self, evidence: Evidence) -> Result<(), Stale> {
        self.weigh(evidence, self.next_review_s > self.plan.window().1)
    }

    /// Ends the count, because the signal has.
    pub fn conclude(&mut self, evidence: Evidence) -> Outcome {
        self.followed = None;
        let _ = self.weigh(evidence, true);
        self.progress.outcome.unwrap_or(Outcome::Refused(Refusal::TooShort))
    }

    fn weigh(
        &mut self,
        Evidence { analysis, spoiled_by, objection }: Evidence,
        last: bool,
    ) -> Result<(), Stale> {
        if self.progress.outcome.is_some() {
            return Ok(());
        }
        let Analysis { trace: source_trace, usable, choice, .. } = analysis;
        let guide = choice.as_ref().map(|choice| choice.cleaned.guide);
        let (band, judged) =
            choice.map_or_else(|| (vec![0.0; usable.len()], None), |it| (it.cleaned.band, it.judged));
        // A source's sign may flip from one review to the next. Keep the picture the same way up.
        let way_up = if mean_product(&band, &self.progress.trace.values) < 0.0 { -1.0 } else { 1.0 };
        let values = band.iter().map(|value| way_up * value).collect();
        let trace = Trace { start_s: source_trace.start_s, values, usable };
        let mut situation = Situation {
            plan: self.plan,
            judged: judged.as_ref(),
            start_s: trace.start_s,
            now_s: trace.end_s(),
            usable_s: seconds(trace.usable.iter().filter(|&&usable| usable).count()),
            spoiled_by,
            objection,
            breathing_seen: self.breathing_seen,
            stop_seen: false,
            profile: self.profile,
        };
        let is_fresh = self.followed.is_none();
        if is_fresh {
            situation.stop_seen = self.remember(&situation, guide, last);
        }
        let outcome = if last { Some(situation.judge()) } else { situation.decide() };
        if (outcome.is_some() || situation.is_long_still()) && !is_fresh {
            self.followed = None;
            return Err(Stale);
        }

        let counted = judged.iter().filter(|_| objection.is_none() && situation.emptiness() < LIKELY);
        let breaths = counted.flat_map(|(tally, _)| &tally.breaths);
        self.progress = Progress {
            phase: phase(self.progress.phase, &situation, &trace),
            fraction: if outcome.is_some() {
                1.0
            } else {
                (situation.fraction() as f32).min(1.0).max(self.progress.fraction)
            },
            source_trace: if outcome.is_some() { source_trace } else { Trace::default() },
            breaths: breaths.map(|breath| trace.time(breath.crest(&trace, way_up))).collect(),
            outcome,
            margin: outcome.and_then(Outcome::reading).and_then(|_| situation.margin()),
            may_finish: outcome.is_none() && (is_fresh || self.progress.may_finish) && situation.may_finish(),
            advice: self.advise(&situation, &trace, outcome),
            trace,
        };
        Ok(())
    }

    /// Keeps a fresh opinion. It says whether the judge has now held twice running that the breathing has stopped.
    fn remember(&mut self, situation: &Situation, guide: Option<Guide>, last: bool) -> bool {
        let now_s = situation.now_s;
        self.followed = guide.zip(situation.judged.map(|&(_, opinion)| opinion));
        self.followed_until_s = (1.0 + JUDGED_AFTER) * now_s;
        self.breathing_seen |= situation.shows_breathing();
        let stopped = situation.chance(Cause::Stopped);
        let seems_stopped = stopped > if self.breathing_seen { LIKELY } else { ALARMING };
        std::mem::replace(&mut self.seemed_stopped, seems_stopped) && seems_stopped
            || last && stopped > ALARMING
    }

    /// What would help now, or after a refusal what would have saved the count.
    fn advise(&mut self, situation: &Situation, trace: &Trace, outcome: Option<Outcome>) -> Option<Advice> {
        let is_likely = |cause| situation.usable_s > ADVISING_S && situation.chance(cause) > LIKELY;
        let is_moving = situation.usable_s >= SETTLED_S && !was_usable_within(trace, 1.0);
        let advice = self.profile.advice.or(is_likely(Cause::Carried).then_some(Advice::LayFlat));
        let advice = advice.or((is_moving || is_likely(Cause::Unclear)).then_some(Advice::HoldStill));
        let advice = advice.filter(|_| seconds(trace.values.len()) > PLACING_S);
        self.last_advice = advice.or(self.last_advice);
        match outcome {
            None => advice,
            Some(Outcome::Refused(reason)) if !reason.is_urgent() => self.last_advice,
            Some(_) => None,
        }
    }
}

fn phase(before: Phase, situation: &Situation, trace: &Trace) -> Phase {
    if before == Phase::Settling && situation.usable_s < SETTLED_S {
        Phase::Settling
    } else if was_usable_within(trace, REVIEW_EVERY_S) {
        Phase::Counting
    } else {
        Phase::Disturbed
    }
}

fn was_usable_within(trace: &Trace, last_s: f64) -> bool {
    trace.usable.iter().rev().take(samples(last_s)).any(|&usable| usable)
}
