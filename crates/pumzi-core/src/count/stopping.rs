//! The stopping rule: answer as soon as the judge's margin allows, refuse when it cannot, otherwise go on.

use super::judge::{BELIEVED, Cause, LIKELY, Opinion, SURE};
use super::tally::Tally;
use super::{Kind, Profile};
use crate::signal::stats::quantile;
use crate::who::{APNOEA_S, MINUTE_S};
use crate::{BreathsPerMinute, Length, Method, Outcome, Plan, Reading, Refusal, who};

/// The shortest count. With a second or two to settle, the answer comes inside 20 s.
const SHORTEST_S: f64 = 17.0;
/// Steady breathing changes by less than this from cycle to cycle, and varies by less than this in all. Of real infants
/// who are less steady at first, most are over 2 a minute from their full minute.
const STEADY: (f32, f32) = (0.05, 0.1);
/// A count stops early just when it looks its best, so its margin is widened by this much.
const LUCK: f64 = 1.2;
/// A margin over this share of the rate, and over this many breaths a minute, leaves no rate.
const WIDEST_MARGIN: (f64, f64) = (0.2, 4.0);
/// A rate this near to the cut-off gets the whole minute, however steady it is.
const NEAR: f64 = 3.0;
/// The worker may finish at any moment, so at her unluckiest: the cut-off must then be this many margins further.
const BEYOND_DOUBT: f64 = 2.0;
/// A minute's recording may end this much early, since its last sample does.
const LAST_SAMPLE_S: f64 = 1.0;
/// A signal that has held no breathing for this long will not mend by itself. It allows four breaths at the slowest
/// child's rate, and time to put the phone in place.
const PATIENCE_S: f64 = 30.0;
/// An early answer needs this many cycles, to know how uneven they are.
const CYCLES_TO_STOP_EARLY: usize = 6;
/// A count needs time for this many cycles.
const FEWEST_CYCLES: f64 = 3.0;
/// The least share of the time that must be unspoiled for the count to stand for the whole, and for it to stop early.
const LEAST_USABLE: (f64, f64) = (0.3, 0.7);
/// A trace of under this many steps may be no more than the sensor flickering.
const FLICKER_STEPS: f32 = 3.0;

/// All that the rule knows at one moment.
pub struct Situation<'a> {
    /// What was asked.
    pub plan: Plan,
    /// The count so far, and what the judge makes of it.
    pub judged: Option<&'a (Tally, Opinion)>,
    /// Where the trace starts and ends.
    pub start_s: f64,
    /// See `start_s`.
    pub now_s: f64,
    /// How much of the trace is usable.
    pub usable_s: f64,
    /// The source's reason for its unusable stretches.
    pub spoiled_by: Refusal,
    /// The source's reason against any rate.
    pub objection: Option<Refusal>,
    /// Whether the trace has at any time passed as breathing.
    pub breathing_seen: bool,
    /// Whether the judge has held for a while that the breathing has stopped.
    pub stop_seen: bool,
    /// The sensor's limits.
    pub profile: Profile,
}

impl Situation<'_> {
    /// The outcome, or `None` to go on.
    pub fn decide(&self) -> Option<Outcome> {
        let hopeless = !self.breathing_seen
            && self.now_s - self.start_s >= PATIENCE_S
            && (self.objection.is_some_and(|objection| objection != Refusal::Unclear)
                || self.usable_s < 0.1 * PATIENCE_S
                || self.judged.is_none() && self.plan.age.band().is_some()
                || self.emptiness() > SURE);
        let safe = self.judged.is_some_and(|(tally, opinion)| self.is_safe(tally, opinion));
        let out_of_time = self.elapsed_s() >= MINUTE_S || self.now_s >= self.plan.window().1;
        (safe || hopeless || out_of_time || self.has_stopped_breathing()).then(|| self.judge())
    }

    /// The outcome on what there is.
    pub fn judge(&self) -> Outcome {
        self.reading().into()
    }

    /// The margin of that outcome's rate.
    pub fn margin(&self) -> Option<f64> {
        self.judged
            .map(|(tally, opinion)| opinion.margin * if self.is_safe(tally, opinion) { LUCK } else { 1.0 })
    }

    /// How much of the expected length of the count has gone by.
    pub fn fraction(&self) -> f64 {
        let elapsed_s = self.elapsed_s();
        match self.plan.length {
            // The ring is three quarters full at the earliest answer, and creeps on if more is needed.
            _ if !self.may_stop_early() => elapsed_s / MINUTE_S,
            _ if elapsed_s < SHORTEST_S => 0.75 * elapsed_s / SHORTEST_S,
            _ => 1.0 - 0.25 * (MINUTE_S - elapsed_s) / (MINUTE_S - SHORTEST_S),
        }
    }

    /// Whether the class is beyond doubt.
    pub fn may_finish(&self) -> bool {
        !self.plan.age.is_young_infant()
            && !self.profile.is_in_doubt
            && self.elapsed_s() >= SHORTEST_S
            && self.judged.is_some_and(|(tally, opinion)| {
                self.is_clear(BEYOND_DOUBT * opinion.margin + NEAR, tally.rate)
            })
            && self.reading().is_ok()
    }

    /// How likely the judge finds a cause. It is 0 with nothing to judge, or if the source objects.
    pub fn chance(&self, cause: Cause) -> f32 {
        self.judged.filter(|_| self.objection.is_none()).map_or(0.0, |(_, opinion)| opinion.chance(cause))
    }

    /// Whether the trace passes as breathing. A short one can by chance, and needs more.
    pub fn shows_breathing(&self) -> bool {
        self.chance(Cause::Breathing) > if self.usable_s < SHORTEST_S { SURE } else { LIKELY }
    }

    /// How likely it is that nobody breathes here.
    pub fn emptiness(&self) -> f32 {
        self.chance(Cause::Nothing) + self.chance(Cause::Carried) + self.chance(Cause::Pulse)
    }

    /// Whether the finder has found no breath for as long as an apnoea.
    pub fn is_long_still(&self) -> bool {
        self.judged.is_some_and(|(tally, _)| tally.longest_still_s() >= APNOEA_S)
    }

    /// The count's clock starts with the first breath, not while the phone is being placed.
    fn elapsed_s(&self) -> f64 {
        self.judged.map_or(self.usable_s, |(tally, _)| self.now_s - tally.counted_from_s())
    }

    /// Either the finder has found no breath for long enough, or it finds a carer's heart or noise in their place.
    fn has_stopped_breathing(&self) -> bool {
        let is_likely = self.chance(Cause::Stopped) > if self.breathing_seen { BELIEVED } else { LIKELY };
        self.stop_seen || is_likely && self.is_long_still()
    }

    /// Young infants breathe in runs and pauses, which only a full minute evens out.
    fn may_stop_early(&self) -> bool {
        self.plan.length == Length::UntilSafe && !self.plan.age.is_young_infant()
    }

    /// Whether counting on could change neither the number nor what the worker does.
    fn is_safe(&self, tally: &Tally, opinion: &Opinion) -> bool {
        let (margin, (change, spread)) = (LUCK * opinion.margin, tally.unevenness());
        // A child on a lap may yet show beside the carer. The camera has already looked for one.
        let may_hide_a_child = self.profile.method == Method::Motion
            && who::may_be_an_adult_s(
                self.plan.age,
                Method::Motion,
                BreathsPerMinute::round(tally.rate - margin),
            );
        self.may_stop_early()
            && (SHORTEST_S..MINUTE_S - LAST_SAMPLE_S).contains(&self.elapsed_s())
            && tally.lengths.len() >= CYCLES_TO_STOP_EARLY
            && self.usable_s >= LEAST_USABLE.1 * self.elapsed_s()
            && change < STEADY.0
            && spread < STEADY.1
            && tally.paused_s(tally.still_after_s) == 0.0
            && !may_hide_a_child
            && self.chance(Cause::Breathing) > SURE
            && !self.profile.is_in_doubt
            && is_narrow(margin, tally.rate)
            && self.is_clear(margin.max(NEAR), tally.rate)
            && self.reading().map_or_else(Refusal::is_urgent, |_| true)
    }

    fn is_clear(&self, by: f64, rate: f64) -> bool {
        self.plan.age.is_clear_of_cut_off(rate, by)
    }

    fn is_short(&self) -> bool {
        self.now_s - self.start_s < MINUTE_S - LAST_SAMPLE_S
    }

    fn reading(&self) -> Result<Reading, Refusal> {
        if self.has_stopped_breathing() {
            return Err(Refusal::BreathingStopped);
        }
        if let Some(objection) = self.objection {
            return Err(objection);
        }
        let Some((tally, opinion)) = self.judged else {
            return Err(self.spoiled_or(if self.usable_s < SHORTEST_S {
                Refusal::TooShort
            } else {
                Refusal::NoBreathing
            }));
        };
        let (age, reading) = (self.plan.age, tally.reading(self.plan.length));
        let is_slow = who::is_refused_as_slow(age, self.profile.method, reading.shown());
        if !self.believes(reading, is_slow) {
            return Err(self.blame(tally, opinion.doubt()));
        }
        if self.profile.is_outrun(tally.rate) || self.profile.may_be_alias(tally.rate, age) {
            return Err(Refusal::SlowSampling);
        }
        if tally.counted_s + tally.still_after_s < LEAST_USABLE.0 * self.elapsed_s() {
            return Err(self.spoiled_by);
        }
        let is_firm = self.usable_s >= FEWEST_CYCLES * tally.usual_s
            && !self.is_long_still()
            && is_narrow(opinion.margin, reading.rate)
            && (!self.is_short() || self.is_clear(opinion.margin, reading.rate));
        match is_firm {
            false => Err(self.blame(tally, Cause::Miscounted)),
            true if is_slow => Err(Refusal::TooSlow),
            true => reading.in_range(age),
        }
    }

    /// Whether the judge stands behind the reading. An alert needs more than a plain rate does, and so does a source's doubt.
    fn believes(&self, reading: Reading, is_slow: bool) -> bool {
        let [own, adult] = [Cause::Breathing, Cause::Adult].map(|cause| self.chance(cause));
        let is_plain = reading.in_range(self.plan.age).is_ok() && !self.profile.is_in_doubt;
        if is_slow {
            // Under a year, the answer to a carer's breathing alone is the same as to a child's that is as slow.
            own + adult >= LIKELY
        } else {
            // Only a phone can be left in a cradle or a car.
            let is_on_somebody = self.profile.method != Method::Motion || 1.0 - self.emptiness() >= LIKELY;
            is_on_somebody && own >= if is_plain { BELIEVED } else { LIKELY }
        }
    }

    /// The refusal that goes with a cause.
    fn blame(&self, tally: &Tally, cause: Cause) -> Refusal {
        let is_flicker = quantile(tally.depths.clone(), 0.5) < FLICKER_STEPS * self.profile.step;
        match cause {
            Cause::Carried | Cause::Adult
                if self.usable_s >= SHORTEST_S && self.profile.method == Method::Motion =>
            {
                Refusal::NotOnChild
            }
            _ if self.profile.is_outrun(tally.rate) && !is_flicker => Refusal::SlowSampling,
            _ => self.spoiled_or(match cause {
                _ if self.usable_s < SHORTEST_S => Refusal::TooShort,
                Cause::Faint | Cause::Nothing | Cause::Pulse
                    if is_flicker && self.profile.kind == Kind::Tilt =>
                {
                    Refusal::CoarseSensor
                }
                Cause::Faint | Cause::Pulse => Refusal::TooWeak,
                Cause::Nothing if !self.breathing_seen => Refusal::NoBreathing,
                _ if self.is_short() && self.emptiness() <= SURE => Refusal::TooShort,
                _ => Refusal::Unclear,
            }),
        }
    }

    /// The source's reason where it spoiled much of the time, else this one.
    fn spoiled_or(&self, otherwise: Refusal) -> Refusal {
        let length_s = self.now_s - self.start_s;
        if length_s - self.usable_s > (0.35 * length_s).max(3.0) { self.spoiled_by } else { otherwise }
    }
}

fn is_narrow(margin: f64, rate: f64) -> bool {
    margin <= (WIDEST_MARGIN.0 * rate).max(WIDEST_MARGIN.1)
}
