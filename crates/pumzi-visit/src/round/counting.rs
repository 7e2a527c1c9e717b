//! A count, from the choice of method to its place in the visit.

use pumzi_core::manual::{Ending, TapCounter, Timer};
use pumzi_core::{Age, BreathsPerMinute, Length, Method, Outcome, Plan, Reading, Refusal, who};
use pumzi_records::{Change, Standing, Visit};
use pumzi_voice::Line;
use serde::{Deserialize, Serialize};

use super::Round;
use super::snapshot::Kept;
use crate::event::Effect;
use crate::measurement::{Measurement, Origin};
use crate::step::{Keyed, Step};

/// The simulated child's age, when none has been chosen.
const EXAMPLE_AGE: Age = Age::Months(6);
/// Nobody counts more breaths than this in a minute, so such a number is always a slip of the finger.
const MOST_KEYED: BreathsPerMinute = BreathsPerMinute(200);

/// Five taps are off by 5.6% (Karlen 2014), and twice that is under this at an adult's pace.
const TAPS_AGREE_WITHIN: u16 = 3;

/// A count that has no answer yet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Run {
    /// Whether it carries on from the latest count.
    carries_on: bool,
    /// Whether leaving it would lose work.
    pub has_work: bool,
    /// Whether a sensor that keeps counting has ended a minute.
    #[serde(skip)]
    has_minutes: bool,
    /// Where she was going, while "stop the count?" is on show.
    #[serde(skip)]
    pub leaving: Option<Leaving>,
    /// The taps of a minute that is over, and what they come to.
    minute: Option<(Vec<f64>, Ending)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Leaving {
    Back,
    NextChild,
}

impl Round {
    /// The methods on offer, best first. Those that did badly on this phone come last, and so does motion for a newborn,
    /// on whom a phone is heavy.
    pub fn methods(&self) -> Vec<Method> {
        let is_last = |method: &Method| {
            self.setup.profile.weak_methods.contains(method)
                || (*method == Method::Motion && self.visit().age.is_young_infant())
        };
        let allowed = || self.setup.methods.iter().copied().filter(|&method| self.protocol().allows(method));
        allowed().filter(|method| !is_last(method)).chain(allowed().filter(is_last)).collect()
    }

    /// Whether taps stand in when another method fails, or else the timer. Any programme lets them check a pace.
    pub fn may_tap(&self) -> bool {
        self.protocol().allows(Method::Tap) || self.awaits_taps()
    }

    /// All that a method's user must heed.
    pub fn all_cautions(method: Method) -> &'static [Line] {
        use Line::*;
        match method {
            Method::Motion => &[NotChest, NotFace, Unplugged, Watch, NoRocking, NoVehicle],
            Method::Camera => &[BareBelly, Closer, GoodLight, HoldStill, NoFan, NoRocking],
            _ => &[],
        }
    }

    /// Those to show before this count: all at a method's first use, and later only what applies.
    pub fn cautions(&self, method: Method) -> &'static [Line] {
        use Line::*;
        let refusal =
            self.visit.latest().filter(|count| count.method == method).and_then(|count| count.refusal());
        match (method, refusal) {
            _ if !self.setup.familiar.contains(&method) => Self::all_cautions(method),
            (Method::Motion, _) if self.visit.age.is_young_infant() => &[NotChest, NotFace, Watch],
            (Method::Motion, Some(Refusal::NotOnChild | Refusal::Unclear | Refusal::TooMuchMovement)) => {
                &[NoRocking, NoVehicle]
            }
            (Method::Camera, Some(Refusal::TooDark)) => &[GoodLight],
            (Method::Camera, Some(Refusal::TooShaky)) => &[HoldStill],
            (Method::Camera, Some(Refusal::TooWeak | Refusal::NoBreathing)) => &[BareBelly, Closer],
            (Method::Camera, Some(Refusal::Unclear | Refusal::TooMuchMovement)) => &[NoFan, NoRocking],
            _ => &[],
        }
    }

    /// Whether the phone is about to lie on this child for the first time.
    pub fn must_wipe(&self, method: Method) -> bool {
        method == Method::Motion && self.visit.counts.iter().all(|count| count.method != method)
    }

    /// Whom to count, and for how long.
    pub fn plan(&self) -> Plan {
        let is_check = self.is_checking_pace();
        let is_full =
            ((self.full_minute || self.protocol().full_minute) && !is_check) || self.earlier_taps().is_some();
        Plan { age: self.visit().age, length: if is_full { Length::FullMinute } else { Length::UntilSafe } }
    }

    /// Whether the latest count was at an adult's pace, and so is no result until her taps agree with it.
    pub fn awaits_taps(&self) -> bool {
        self.visit().latest().is_some_and(|count| count.standing == Standing::Unconfirmed)
    }

    fn is_checking_pace(&self) -> bool {
        self.step() == Step::Counting(Method::Tap, Origin::Live) && self.awaits_taps()
    }

    /// The taps that the running count carries on from, if it does.
    pub fn earlier_taps(&self) -> Option<&[f64]> {
        self.run.as_ref().filter(|run| run.carries_on)?;
        Some(&self.visit().latest()?.breaths)
    }

    /// Whether the latest count is of a few taps, and deserves a full minute. An emergency has none to spare.
    pub fn may_keep_tapping(&self) -> bool {
        let visit = self.visit();
        let taps =
            visit.latest().filter(|count| count.standing == Standing::Decided && count.method == Method::Tap);
        let reading = taps.and_then(|count| count.outcome.reading());
        self.stand_in.is_none()
            && self.protocol().allows(Method::Tap)
            && !visit.is_in_danger()
            && reading.is_some_and(|taps| TapCounter::deserves_full_minute(visit.age, taps))
    }

    /// How long the gaps in the minute's taps were, while she is asked about them.
    pub fn gaps_s(&self) -> Option<f64> {
        let (_, Ending::Gaps { seconds, .. }) = self.run.as_ref()?.minute.as_ref()? else { return None };
        Some(*seconds)
    }

    /// Whether to ask "stop the count?".
    pub fn is_asking_to_stop(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.leaving.is_some())
    }

    /// Whether a keyed number could be a count at all.
    pub fn is_possible(breaths: BreathsPerMinute) -> bool {
        breaths <= MOST_KEYED
    }

    pub(super) fn first_method(&self) -> Method {
        let methods = self.methods();
        self.method
            .filter(|method| methods.contains(method))
            .or(methods.first().or(self.setup.methods.first()).copied())
            .unwrap_or(Method::Tap)
    }

    /// Opens a method's start screen, by default the last one used. An example from the first screen has an age that
    /// nobody chose, so from there the way leads home.
    pub(super) fn count_again(&mut self, method: Option<Method>) {
        let last = self.visit().latest().map(|count| count.method);
        let offered = method.or(last).filter(|method| self.methods().contains(method));
        if self.trail.rewind(|step| matches!(step, Step::Start(_))) {
            self.trail.replace(offered.map_or(self.step(), Step::Start));
        } else if self.stand_in.is_some() {
            self.next_child();
        } else if !self.visit.has_age() {
            self.trail.go_to(Step::Age);
        } else if self.is_current(&self.visit) {
            self.trail.push(Step::Start(offered.unwrap_or(self.first_method())));
        }
    }

    pub(super) fn begin(&mut self, method: Method, origin: Origin, carries_on: bool) {
        self.stand_in = (origin != Origin::Live).then(|| {
            let mut visit = Visit::new(self.now.time, 0, &self.setup.version);
            visit.change(
                Change::Age(if self.step().has_child() { self.visit.age } else { EXAMPLE_AGE }),
                self.now.time,
            );
            (origin, Kept(visit))
        });
        // The timer's count may be all in the worker's head.
        self.run = Some(Run { carries_on, has_work: method == Method::Timer, ..Run::default() });
        self.trail.push(Step::Counting(method, origin));
    }

    /// Lets taps say whose breathing the last count was, if it was at an adult's pace. It says whether that count stands.
    fn check_pace(&mut self, taps: &Measurement) -> Option<bool> {
        let doubted = self.visit().latest().filter(|_| self.awaits_taps())?.rate()?;
        let tapped = taps.outcome.reading().filter(|_| taps.method == Method::Tap)?.shown();
        let agrees = tapped.0.abs_diff(doubted.0) <= TAPS_AGREE_WITHIN;
        self.change(Change::Confirm(self.visit().counts.len() - 1, agrees));
        // An alarm is never passed over, however near it is.
        Some(agrees && who::warning(self.visit().age, Method::Tap, tapped).is_none())
    }

    /// Whether the few taps that checked a pace can be no count by the programme's rules. An alarm always is one.
    fn is_only_a_check(&self, taps: &Measurement) -> bool {
        let is_calm = |taps: Reading| who::warning(self.visit().age, Method::Tap, taps.shown()).is_none();
        (self.protocol().full_minute || !self.protocol().allows(Method::Tap))
            && taps.outcome.reading().is_some_and(is_calm)
    }

    /// Takes the running count's answer, shows it, and returns its sound.
    pub(super) fn finish(&mut self, measured: &Measurement) -> Effect {
        let is_check = self.is_checking_pace();
        if self.check_pace(measured) == Some(true) {
            self.trail.replace(Step::Answer);
            self.trail.cut_short();
            return Effect::Chime;
        }
        if is_check && self.is_only_a_check(measured) {
            self.trail.replace(Step::Summary);
            self.trail.cut_short();
            self.count_again(None);
            return Effect::Chime;
        }
        let (is_live, now) = (self.stand_in.is_none(), self.now);
        let mut count = measured.to_count(now.time, now.random, &self.setup.version, &self.last_id);
        count.full_minute = self.plan().length == Length::FullMinute;
        count.carries_on = self.earlier_taps().is_some();
        // She has seen the app's number for the taps that go on, so only her first can make a pair.
        let is_paired = is_live && now.is_paired && !count.carries_on;
        let raw = (is_live && now.keeps_raw).then(|| Some((count.id.clone(), measured.raw()?))).flatten();
        self.change(Change::Add(count.into()));
        self.outbox.attach(&self.visit.id, raw);
        self.advice = measured.advice;

        let sound = self.sound_of_latest();
        // An emergency waits for no supervisor.
        self.trail.replace(if is_paired && sound == Effect::Chime {
            Step::Keypad(Keyed::Paired)
        } else {
            Step::Answer
        });
        if is_live {
            self.trail.cut_short();
        }
        sound
    }

    /// Saves one of a sensor's minutes, and counts on unless it is an alarm.
    pub(super) fn add_minute(&mut self, measured: &Measurement) -> Option<Effect> {
        let mut count = measured.to_count(self.now.time, self.now.random, &self.setup.version, &self.last_id);
        count.full_minute = true;
        self.change(Change::Add(count.into()));
        self.advice = measured.advice;
        let run = self.run.as_mut()?;
        (run.has_work, run.has_minutes) = (true, true);
        if self.sound_of_latest() == Effect::Alert { self.end_minutes() } else { None }
    }

    /// Shows the last of those minutes, if there is one.
    pub(super) fn end_minutes(&mut self) -> Option<Effect> {
        self.run.as_ref().filter(|run| run.has_minutes)?;
        self.trail.replace(Step::Answer);
        self.trail.cut_short();
        Some(self.sound_of_latest())
    }

    fn sound_of_latest(&self) -> Effect {
        let alarm = self.visit().latest().and_then(|count| self.visit().alarm(count));
        if alarm.is_some() { Effect::Alert } else { Effect::Chime }
    }

    pub(super) fn end_minute(&mut self, timer: &Timer) -> Effect {
        let ending = timer.ending(self.visit().age);
        let taps = if ending == Ending::Untapped { Vec::new() } else { timer.taps().to_vec() };
        self.run = Some(Run { has_work: true, minute: Some((taps, ending)), ..Run::default() });
        match ending {
            Ending::Tapped(outcome) => return self.finish_minute(outcome),
            Ending::Gaps { .. } => self.trail.replace(Step::Gaps),
            Ending::Untapped => self.trail.replace(Step::Keypad(Keyed::Minute)),
        }
        Effect::Chime
    }

    pub(super) fn answer_gaps(&mut self, has_paused: bool) -> Option<Effect> {
        let (_, Ending::Gaps { if_paused, if_missed, .. }) = *self.run.as_ref()?.minute.as_ref()? else {
            return None;
        };
        let outcome = if has_paused { Some(if_paused) } else { if_missed };
        if outcome.is_none() {
            self.run.as_mut()?.minute = None;
            self.trail.replace(Step::Keypad(Keyed::Minute));
        }
        Some(self.finish_minute(outcome?))
    }

    fn finish_minute(&mut self, outcome: Outcome) -> Effect {
        let breaths = self.run.take().and_then(|run| run.minute).map(|(taps, _)| taps).unwrap_or_default();
        self.finish(&Measurement { breaths, ..Measurement::new(Method::Timer, outcome) })
    }

    /// Whether a keyed number is an alarm, which one digit too few or too many makes as easily as a child.
    pub(super) fn is_doubtful(&self, breaths: BreathsPerMinute) -> bool {
        who::warning(self.visit().age, Method::Timer, breaths).is_some()
    }

    pub(super) fn take_number(&mut self, keyed: Keyed, breaths: Option<BreathsPerMinute>) -> Option<Effect> {
        match keyed {
            Keyed::Minute => return Some(self.finish_minute(Timer::outcome(self.visit().age, breaths?))),
            Keyed::Paired => {
                self.change(Change::Reference(self.visit().counts.len().checked_sub(1)?, breaths));
                self.trail.replace(Step::Answer);
            }
            Keyed::Reference(place) => {
                self.change(Change::Reference(place, breaths));
                self.trail.back(false);
            }
            Keyed::Correction(place) => {
                self.change(Change::Correct(place, breaths?));
                self.trail.back(false);
            }
        }
        None
    }
}
