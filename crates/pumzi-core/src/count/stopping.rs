//! The stopping rule: answer as soon as it is safe, refuse when it cannot become so, otherwise go on.

use super::Source;
use super::tally::Tally;
use crate::{Length, Outcome, Plan, Reading, Refusal, who};

/// The longest count, as in the WHO method.
pub const MINUTE_S: f64 = 60.0;
/// The shortest count. With a second or two to settle, the answer comes inside 20 s.
const SHORTEST_S: f64 = 17.0;
/// Steady breathing changes by less than this from cycle to cycle, and varies by less than this in all. Of real infants
/// who are less steady at first, most are over 2 a minute from their full minute.
const STEADY: (f32, f64) = (0.05, 0.1);
/// A rate this near to the cut-off gets the whole minute, however steady it is.
const NEAR: f64 = 3.0;
/// The worker may finish at any moment, so at her unluckiest: the cut-off must then be this many margins away.
const BEYOND_DOUBT: f64 = 1.5;
/// An answer that could as well wait, or an alert, needs a trace with less noisiness than this.
const CLEARLY_BREATHING: f32 = 0.6;
/// A margin over this share of the rate, and over this many breaths a minute, leaves no rate.
const WIDEST_MARGIN: (f64, f64) = (0.2, 4.0);
/// A minute's recording may end this much early, since its last sample does.
const LAST_SAMPLE_S: f64 = 1.0;
/// Breathing that stops for this long is an apnoea.
const APNOEA_S: f64 = 20.0;
/// A source that has objected for this long will not mend by itself. It allows four breaths at the slowest
/// child's rate, and time to put the phone in place.
const PATIENCE_S: f64 = 30.0;
/// An early answer needs this many cycles, to know how uneven they are.
const CYCLES_TO_STOP_EARLY: f64 = 6.0;
/// A count needs time for this many cycles, and must find half of those there was time for, up to this many whole ones.
const FEWEST_CYCLES: (f64, f64) = (3.0, 4.0);
/// The least share of the time that must be unspoiled for the count to stand for the whole.
const LEAST_USABLE: f64 = 0.3;
/// A pause at the end of the minute is left outside the count if it is shorter than this, since its length
/// is unknown. A longer one is counted as time.
const OPEN_PAUSE_S: f64 = 10.0;

/// All that the rule knows at one moment.
pub struct Situation<'a> {
    /// What was asked.
    pub plan: Plan,
    /// The count so far.
    pub tally: Option<&'a Tally>,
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
    /// The same, from the choice of rhythm. The next review may choose another, so it is no reason to give up.
    pub doubt: Option<Refusal>,
    /// Whether the trace has at any time passed as breathing.
    pub breathing_seen: bool,
    /// The sensor's limits.
    pub source: Source,
}

impl Situation<'_> {
    /// The outcome, or `None` to go on.
    pub fn decide(&self) -> Option<Outcome> {
        let hopeless = !self.breathing_seen
            && self.now_s - self.start_s >= PATIENCE_S
            && (self.objection.is_some_and(|objection| objection != Refusal::Unclear)
                || self.usable_s < 0.1 * PATIENCE_S
                || self.tally.is_none() && self.plan.age.band().is_some());
        let safe = self.may_stop_early() && self.tally.is_some_and(|tally| self.is_safe(tally));
        let out_of_time = self.elapsed_s() >= MINUTE_S || self.now_s >= self.plan.window().1;
        (safe || hopeless || out_of_time || self.has_stopped_breathing()).then(|| self.judge())
    }

    /// The outcome on what there is.
    pub fn judge(&self) -> Outcome {
        self.reading().into()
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

    /// The count's clock starts with the first breath, not while the phone is being placed.
    fn elapsed_s(&self) -> f64 {
        self.tally.map_or(self.usable_s, |tally| self.now_s - self.counted_from_s(tally))
    }

    fn counted_from_s(&self, tally: &Tally) -> f64 {
        tally.first_s - tally.still_before_s.min(0.5 * tally.usual_s)
    }

    fn has_stopped_breathing(&self) -> bool {
        (self.breathing_seen || self.is_clearly_breathing())
            && self.tally.is_some_and(|tally| {
                self.source.believes(tally, self.plan.age)
                    && tally.still_after_s.max(tally.longest_s - tally.usual_s) >= APNOEA_S
            })
    }

    /// Young infants breathe in runs and pauses, which only a full minute evens out.
    fn may_stop_early(&self) -> bool {
        self.plan.length == Length::UntilSafe && !self.plan.age.is_young_infant()
    }

    /// Whether counting on could change neither the number nor what the worker does.
    fn is_safe(&self, tally: &Tally) -> bool {
        let long_enough = self.elapsed_s() >= SHORTEST_S
            && tally.counted_s >= 0.7 * SHORTEST_S
            && tally.cycles >= CYCLES_TO_STOP_EARLY;
        let steady = tally.rhythm.timing < STEADY.0 && tally.unevenness < STEADY.1;
        long_enough
            && steady
            && tally.paused_s(tally.still_after_s) == 0.0
            && !self.source.may_be_carer(tally.rate as f32 / 60.0, self.plan.age)
            && self.is_clearly_breathing()
            && self.is_clear(tally.margin().max(NEAR), tally)
            && self.reading().map_or_else(Refusal::is_urgent, |_| true)
    }

    /// Whether the trace passes as breathing with room to spare, and nothing speaks against it.
    pub fn is_clearly_breathing(&self) -> bool {
        self.objection.or(self.doubt).is_none()
            && self.tally.is_some_and(|tally| tally.rhythm.noisiness() < CLEARLY_BREATHING)
    }

    /// Whether the class is beyond doubt.
    pub fn may_finish(&self) -> bool {
        !self.plan.age.is_young_infant()
            && self.elapsed_s() >= SHORTEST_S
            && self.tally.is_some_and(|tally| self.is_clear(BEYOND_DOUBT * tally.margin(), tally))
            && self.reading().is_ok()
    }

    fn is_clear(&self, by: f64, tally: &Tally) -> bool {
        self.plan.age.cut_off().is_none_or(|cut| (tally.rate - (f64::from(cut.0) - 0.5)).abs() > by)
    }

    fn reading(&self) -> Result<Reading, Refusal> {
        if self.has_stopped_breathing() {
            return Err(Refusal::BreathingStopped);
        }
        if let Some(objection) = self.objection {
            return Err(objection);
        }
        let has_enough = |tally: &&Tally| {
            let room = self.usable_s / tally.usual_s;
            room >= FEWEST_CYCLES.0 && tally.cycles >= (0.5 * room).min(FEWEST_CYCLES.1)
        };
        let tally = self.tally.filter(has_enough).ok_or_else(|| self.why_so_few())?;
        if tally.counted_s + tally.still_after_s < LEAST_USABLE * self.elapsed_s() {
            return Err(self.spoiled_by);
        }

        if !self.source.believes(tally, self.plan.age) {
            return Err(self.spoiled_or(if self.breathing_seen {
                Refusal::Unclear
            } else {
                self.source.blame(tally)
            }));
        }
        self.source.can_show(tally, self.plan.age)?;
        if let Some(doubt) = self.doubt {
            return Err(doubt);
        }
        let is_short = self.now_s - self.start_s < MINUTE_S - LAST_SAMPLE_S;
        let is_wide = tally.margin() > (WIDEST_MARGIN.0 * tally.rate).max(WIDEST_MARGIN.1);
        if is_wide || is_short && !self.is_clear(tally.margin(), tally) {
            return Err(self.spoiled_or(if is_short { Refusal::TooShort } else { Refusal::Unclear }));
        }
        let reading = self.with_open_pauses(tally).in_range(self.plan.age)?;
        if who::is_refused_as_slow(self.plan.age, self.source.method, reading.shown()) {
            return Err(Refusal::TooSlow);
        }
        Ok(reading)
    }

    fn why_so_few(&self) -> Refusal {
        self.spoiled_or(
            if self.usable_s < SHORTEST_S || self.tally.is_some() && self.usable_s < 0.8 * MINUTE_S {
                Refusal::TooShort
            } else {
                self.source.no_rhythm
            },
        )
    }

    /// The source's reason where it spoiled much of the time, else this one.
    fn spoiled_or(&self, otherwise: Refusal) -> Refusal {
        let length_s = self.now_s - self.start_s;
        if length_s - self.usable_s > (0.35 * length_s).max(3.0) { self.spoiled_by } else { otherwise }
    }

    /// Sets the ends of the count. Whatever pause lies inside them is counted as time.
    fn with_open_pauses(&self, tally: &Tally) -> Reading {
        let [before_s, after_s] =
            [tally.still_before_s, tally.still_after_s].map(|still_s| tally.paused_s(still_s));
        let (from_s, to_s, paused_s) = match self.plan.length {
            Length::Stretch { .. } => (self.start_s, self.now_s, before_s + after_s),
            Length::UntilSafe
                if after_s < OPEN_PAUSE_S && tally.paused_s(self.now_s - tally.last_s) > 0.0 =>
            {
                (self.counted_from_s(tally), tally.last_s + 0.5 * tally.usual_s, 0.0)
            }
            _ => (self.counted_from_s(tally), self.now_s, after_s),
        };
        Reading { rate: tally.rate * tally.counted_s / (tally.counted_s + paused_s), from_s, to_s }
    }
}
