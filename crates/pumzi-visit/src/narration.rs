//! What each screen says aloud, to a worker who cannot read it. Only lines of the script can be named here, so a
//! whole voice pack can say all of it.

use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Advice, Age, Method, Refusal, Verdict};
use pumzi_records::{Action, Protocol, Trend, Visit};
use pumzi_voice::{Line, Prompt, RATES};

use crate::measurement::Origin;
use crate::outbox::StoreError;
use crate::round::Round;
use crate::step::{Aside, Keyed, Step};

/// The heading and the detail of each page of the guide.
pub const GUIDE: [[Line; 2]; 5] = [
    [Line::Calm, Line::CalmDetail],
    [Line::TouchAge, Line::AgeDetail],
    [Line::Count, Line::CountDetail],
    [Line::SeeResult, Line::ResultDetail],
    [Line::LookForSigns, Line::AnySign],
];

/// Something to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Said {
    /// All of it.
    pub whole: Vec<Prompt>,
    /// What would mislead if any of it were missing. A pack that lacks some of the rest may still say this.
    pub gist: Vec<Prompt>,
}

/// What the screen on show says. It is nothing during a count. The page adds the cause of an obstacle.
pub fn screen(round: &Round) -> Said {
    let (mut said, visit, step) = (Said::default(), round.visit(), round.step());
    let is_on_the_way = !matches!(step, Step::Counting(..) | Step::Signs | Step::Summary | Step::Note);
    said.add_if(is_on_the_way && visit.must_refer(), Line::ReferNow);
    match step {
        Step::Aside(Aside::Guide(page)) => said.add(&GUIDE[page.min(GUIDE.len() - 1)]),
        Step::Home | Step::Age => {
            said.add(&[Line::HowOld, Line::YoungInfant, Line::Infant, Line::Child, Line::AgeUnknown]);
            said.aside_if(step == Step::Home && !round.cards().is_empty(), Line::Waiting);
        }
        Step::BirthDate => said.add(&[Line::BirthDate]),
        Step::Start(method) => said.start(round, method),
        Step::Gaps => said.add(&[Line::TimeIsUp, Line::WhyGap]),
        Step::Keypad(Keyed::Minute) => said.add(&[Line::TimeIsUp, Line::HowMany]),
        Step::Keypad(Keyed::Correction(_)) => said.add(&[Line::HowMany]),
        Step::Keypad(Keyed::Paired | Keyed::Reference(_)) => said.add(&[Line::Reference]),
        Step::Doubt(..) => said.add(&[Line::IsItRight]),
        Step::Obstacle(_) => said.add(&[Line::NoCount]),
        Step::Signs => {
            said.add(&[Line::LookForSigns, Line::TouchFound]);
            for (heading, is_asked) in [(Line::AskCarer, true), (Line::LookAndListen, false)] {
                said.add(&[heading]);
                for found in round.signs_to_check() {
                    said.add_if(found.is_asked() == is_asked, sign(found, visit.age));
                }
            }
            said.add(&[Line::NoneFound]);
        }
        Step::Answer | Step::Summary => {
            said.add_if(round.origin() == Origin::Example, Line::Example);
            if step == Step::Answer {
                said.answer(round)
            } else {
                said.summary(visit, round.protocol())
            }
            match round.save_failure().filter(|_| round.origin() == Origin::Live) {
                Some(StoreError::Full) => said.add(&[Line::PhoneFull]),
                Some(StoreError::Blocked) => said.add(&[Line::NotSaved]),
                None => {}
            }
        }
        Step::Note => {
            said.add(&[Line::ReferNow]);
            said.aside_if(true, Line::ShowNote);
        }
        Step::Details => said.add(&[Line::PutRight]),
        Step::Aside(_) | Step::Counting(..) => {}
    }
    if said.gist.is_empty() {
        said.gist.clone_from(&said.whole);
    }
    said
}

impl Said {
    /// Adds lines. Those of the script's core cannot be left out, nor can a warning.
    pub fn add(&mut self, lines: &[Line]) {
        lines.iter().for_each(|&line| self.push(Prompt::Line(line)));
    }

    /// What is said when a danger sign is touched.
    pub fn of_sign(found: DangerSign, age: Age) -> Self {
        let mut said = Self::default();
        said.aside_if(true, sign(found, age));
        said.add(&[Line::ReferNow]);
        said
    }

    fn push(&mut self, prompt: Prompt) {
        self.whole.push(prompt);
        use Line::{Example, HeavyForNewborn, NotSaved, PhoneFull};
        let is_warning = matches!(prompt, Prompt::Line(Example | HeavyForNewborn | NotSaved | PhoneFull));
        self.gist.extend((is_warning || prompt.is_core()).then_some(prompt));
    }

    fn add_if(&mut self, is_due: bool, line: Line) {
        if is_due {
            self.add(&[line]);
        }
    }

    fn aside_if(&mut self, is_due: bool, line: Line) {
        self.whole.extend(is_due.then_some(Prompt::Line(line)));
    }

    /// The age comes first, so that a wrong choice is heard before it misleads.
    fn start(&mut self, round: &Round, method: Method) {
        use Line::*;
        let how: &[Line] = match method {
            Method::Motion => &[Place],
            Method::Camera => &[Aim],
            Method::Tap => &[OneBreath, TapEachBreath],
            Method::Timer => &[OneBreath, TimerHow],
            Method::Sensor => return,
        };
        let visit = round.visit();
        self.add(&[age(visit.age)]);
        self.add_if(visit.awaits_second_count(), SecondCount);
        self.add_if(method == Method::Motion && visit.age.is_young_infant(), HeavyForNewborn);
        self.aside_if(round.must_wipe(method), Wipe);
        self.add(how);
        self.add(round.cautions(method));
        self.add(&[Start]);
    }

    fn answer(&mut self, round: &Round) {
        let visit = round.visit();
        match visit.latest().map(|count| count.refusal()) {
            Some(Some(reason)) if reason.is_urgent() => {
                self.emergency(reason);
                self.add(&[Line::LookForSigns]);
            }
            Some(Some(reason)) => {
                self.add(&[Line::NoCount]);
                self.add(&refusal(reason, round.advice()).map(|line| allowed(line, round.protocol())));
            }
            _ if round.awaits_taps() => self.add(&[Line::AdultPace, Line::TapInstead]),
            _ => {
                self.result(visit);
                self.add_if(round.may_keep_tapping(), Line::KeepTapping);
                self.add(&[if visit.emergency().is_some() { Line::LookForSigns } else { Line::Confirm }]);
            }
        }
    }

    fn summary(&mut self, visit: &Visit, protocol: &Protocol) {
        if visit.must_refer() {
            self.add(&[Line::ReferNow, Line::ReferAdvice]);
            visit.signs_found().iter().for_each(|&found| self.aside_if(true, sign(found, visit.age)));
        }
        self.result(visit);
        // The last words are the ones that stay, so they are never calm ones beside a danger.
        let is_calm = !visit.is_in_danger();
        self.add_if(is_calm || visit.must_refer(), advice(visit, protocol));
        self.aside_if(is_calm && visit.due().is_some(), come_back(visit));
        self.aside_if(is_calm && !visit.needs_count(), Line::WhatWasDone);
    }

    /// An emergency comes before the rate, and a danger silences every class but "fast".
    fn result(&mut self, visit: &Visit) {
        if let Some(reason) = visit.emergency() {
            self.emergency(reason);
        }
        let Some(rate) = visit.rate() else { return };
        // Taps can give any number. One beyond the script is an emergency, which has just been said.
        if RATES.contains(&rate.0) {
            self.add(&[Line::Rate]);
            self.push(Prompt::Number(rate.0));
        }
        let is_calm = !visit.is_in_danger();
        if let Some(class) = visit.verdict() {
            self.add_if(is_calm || class == Verdict::Fast, verdict(class));
        }
        match visit.trend() {
            Some((.., Trend::Faster)) => self.aside_if(true, Line::Faster),
            Some((.., Trend::Slower)) => self.aside_if(is_calm, Line::Slower),
            Some((.., Trend::Same)) => self.aside_if(is_calm, Line::Same),
            None => {}
        }
    }

    fn emergency(&mut self, reason: Refusal) {
        self.add(&[Line::LookAtChild]);
        self.add(&refusal(reason, None));
    }
}

/// What to do next.
pub fn advice(visit: &Visit, protocol: &Protocol) -> Line {
    match visit.verdict() {
        _ if visit.must_refer() || protocol.calls_for(visit) == Some(Action::Referred) => Line::ReferNow,
        // Treatment at home is only for a child who has been found to have no danger sign.
        _ if protocol.calls_for(visit).is_some() && visit.checked_signs().is_none() => Line::LookForSigns,
        _ if protocol.calls_for(visit).is_some() => Line::Treat,
        Some(Verdict::Fast) if visit.age.is_young_infant() => Line::FastNewbornAdvice,
        Some(Verdict::Fast) => Line::FastAdvice,
        Some(Verdict::NotFast) => Line::NotFastAdvice,
        Some(Verdict::None) => Line::NoCutOffAdvice,
        Some(Verdict::CountAgain) if visit.awaits_second_count() => Line::CountAgainAdvice,
        Some(Verdict::CountAgain) => Line::TooShortForAge,
        None => Line::NoRateAdvice,
    }
}

/// When to come back.
pub fn come_back(visit: &Visit) -> Line {
    if visit.follow_up_days.is_none() { Line::ComeBack } else { Line::ComeBackThen }
}

/// Why there is no rate, and what to do. What the counter noticed on the way says more than its reason.
pub fn refusal(reason: Refusal, noticed: Option<Advice>) -> [Line; 2] {
    match (reason, noticed.filter(|_| !reason.is_urgent())) {
        (_, Some(Advice::LayFlat)) => [Line::NotFlat, Line::LayFlat],
        (_, Some(Advice::StopPatting)) => [Line::Patted, Line::StopPatting],
        (Refusal::TooShort, _) => [Line::TooShort, Line::TooShortAdvice],
        (Refusal::NoBreathing, _) => [Line::NoBreathing, Line::NoBreathingAdvice],
        (Refusal::NotOnChild, _) => [Line::NotOnChild, Line::NotOnChildAdvice],
        (Refusal::TooMuchMovement, _) => [Line::TooMuchMovement, Line::TooMuchMovementAdvice],
        (Refusal::TooWeak, _) => [Line::TooWeak, Line::TooWeakAdvice],
        (Refusal::CoarseSensor, _) => [Line::CoarseSensor, Line::CoarseSensorAdvice],
        (Refusal::LostSamples, _) => [Line::LostSamples, Line::LostSamplesAdvice],
        (Refusal::Unclear, _) => [Line::Unclear, Line::UnclearAdvice],
        (Refusal::TooSlow, _) => [Line::TooSlow, Line::TooSlowAdvice],
        (Refusal::TooFast, _) => [Line::TooFast, Line::TooFastAdvice],
        (Refusal::BreathingStopped, _) => [Line::BreathingStopped, Line::BreathingStoppedAdvice],
        (Refusal::TooDark, _) => [Line::TooDark, Line::TooDarkAdvice],
        (Refusal::TooShaky, _) => [Line::TooShaky, Line::TooShakyAdvice],
        (Refusal::FrozenPicture, _) => [Line::FrozenPicture, Line::FrozenPictureAdvice],
        (Refusal::TooFewTaps, _) => [Line::TooFewTaps, Line::TooFewTapsAdvice],
        (Refusal::UnevenTaps, _) => [Line::UnevenTaps, Line::UnevenTapsAdvice],
        (Refusal::TapsTooFast, _) => [Line::TapsTooFast, Line::TapsTooFastAdvice],
        (Refusal::SlowSampling, _) => [Line::SlowSampling, Line::SlowSamplingAdvice],
        (Refusal::LostContact, _) => [Line::LostContact, Line::LostContactAdvice],
        (Refusal::SensorsDisagree, _) => [Line::SensorsDisagree, Line::SensorsDisagreeAdvice],
        (Refusal::SensorStopped, _) => [Line::SensorStopped, Line::SensorStoppedAdvice],
        (Refusal::Interrupted, _) => [Line::Interrupted, Line::InterruptedAdvice],
    }
}

/// The line itself or, if it names a method that the programme forbids, the nearest that names none.
pub fn allowed(line: Line, protocol: &Protocol) -> Line {
    use Line::*;
    let (named, otherwise): (&[Method], Line) = match line {
        UnevenTapsAdvice => (&[Method::Timer], TooMuchMovementAdvice),
        UnclearAdvice | SensorsDisagreeAdvice => (&[Method::Tap], TooMuchMovementAdvice),
        MotionDeniedAdvice | MotionDeniedInBrave | CameraDeniedAdvice => (&[Method::Tap], AllowIt),
        CoarseSensorAdvice | NoMotionAdvice => (&[Method::Tap, Method::Camera], OtherWay),
        SlowSamplingAdvice | SensorStoppedAdvice | MotionDeniedOnIphone | MotionInsecure | TapInstead
        | OtherBrowser | CameraInsecure => (&[Method::Tap], OtherWay),
        _ => return line,
    };
    if named.iter().all(|&method| protocol.allows(method)) { line } else { otherwise }
}

/// A danger sign, as it shows at this age.
pub fn sign(sign: DangerSign, age: Age) -> Line {
    match (sign, age.is_young_infant()) {
        (DangerSign::Convulsions, _) => Line::Fits,
        (DangerSign::LongCough, _) => Line::LongCough,
        (DangerSign::Lethargic, false) => Line::Lethargic,
        (DangerSign::Lethargic, true) => Line::BarelyMoves,
        (DangerSign::NotFeeding, false) => Line::CannotDrink,
        (DangerSign::NotFeeding, true) => Line::FeedsPoorly,
        (DangerSign::VomitsEverything, _) => Line::VomitsEverything,
        (DangerSign::Stridor, _) => Line::Stridor,
        (DangerSign::ChestIndrawing, false) => Line::Indrawing,
        (DangerSign::ChestIndrawing, true) => Line::SevereIndrawing,
        (DangerSign::FeverOrCold, true) => Line::FeverOrCold,
        (DangerSign::FeverOrCold, false) => Line::NewbornFeverOrCold,
    }
}

/// An age's band.
pub fn age(age: Age) -> Line {
    match age.band() {
        Some(AgeBand::YoungInfant) => Line::YoungInfant,
        Some(AgeBand::Infant) => Line::Infant,
        Some(AgeBand::Child) => Line::Child,
        None => Line::AgeUnknown,
    }
}

/// What a rate means.
pub fn verdict(verdict: Verdict) -> Line {
    match verdict {
        Verdict::Fast => Line::Fast,
        Verdict::NotFast => Line::NotFast,
        Verdict::CountAgain => Line::CountAgain,
        Verdict::None => Line::NoCutOff,
    }
}
