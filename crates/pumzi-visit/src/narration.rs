//! What each screen says aloud, to a worker who cannot read it. Only lines of the script can be named here, so a
//! whole voice pack can say all of it.

use pumzi_core::manual::Assessment;
use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Advice, Age, Method, Outcome, Refusal, Verdict, Warning};
use pumzi_voice::{Line, Prompt, RATES};

use crate::child::Child;
use crate::count::Origin;
use crate::outbox::StoreError;
use crate::step::{Aside, Step};
use crate::visit::Visit;

/// The heading and the detail of each page of the guide.
pub const GUIDE: [[Line; 2]; 5] = [
    [Line::Calm, Line::CalmDetail],
    [Line::TouchAge, Line::AgeDetail],
    [Line::Count, Line::CountDetail],
    [Line::SeeResult, Line::ResultDetail],
    [Line::LookForSigns, Line::SignsDetail],
];

/// What the screen on show says. It is nothing during a count. The page adds the cause of an obstacle.
pub fn screen(visit: &Visit) -> Vec<Prompt> {
    let (mut said, child) = (Said(Vec::new()), visit.child());
    match visit.step() {
        Step::Aside(Aside::Guide(page)) => said.add(&GUIDE[page.min(GUIDE.len() - 1)]),
        Step::Age => {
            said.add(&[Line::HowOld, Line::YoungInfant, Line::Infant, Line::Child, Line::AgeUnknown])
        }
        Step::Start(method) => said.start(child, method),
        Step::Keypad => said.add(&[Line::TimeIsUp, Line::HowMany]),
        Step::Obstacle(_) => said.add(&[Line::NoCount]),
        Step::Reference => said.add(&[Line::Reference]),
        Step::Signs => {
            said.add(&[Line::LookForSigns, Line::TouchSigns]);
            said.signs(visit.signs_to_check(), child.age);
            said.add(&[Line::NoSign]);
        }
        step @ (Step::Answer | Step::Summary) => {
            said.add_if(child.origin == Origin::Example, Line::Example);
            if step == Step::Answer {
                said.answer(child)
            } else {
                said.summary(child)
            }
            match visit.save_failure().filter(|_| child.origin == Origin::Live) {
                Some(StoreError::Full) => said.add(&[Line::PhoneFull]),
                Some(StoreError::Blocked) => said.add(&[Line::NotSaved]),
                None => {}
            }
        }
        Step::Aside(_) | Step::Counting(..) => {}
    }
    said.0
}

struct Said(Vec<Prompt>);

impl Said {
    fn add(&mut self, lines: &[Line]) {
        for &line in lines {
            self.0.push(Prompt::Line(line));
        }
    }

    fn add_if(&mut self, is_due: bool, line: Line) {
        if is_due {
            self.add(&[line]);
        }
    }

    /// The age comes first, so that a wrong choice is heard before it misleads.
    fn start(&mut self, child: &Child, method: Method) {
        use Line::*;
        let how: &[Line] = match method {
            Method::Motion => &[Place, NotChest, NotFace, Unplugged, Watch, NoRocking, NoVehicle],
            Method::Camera => &[Aim, BareBelly, Closer, GoodLight, HoldStill, NoFan, NoRocking],
            Method::Tap => &[OneBreath, TapEachBreath],
            Method::Timer => &[OneBreath, TimerHow],
            Method::Sensor => return,
        };
        self.add(&[age(child.age)]);
        self.add_if(child.assessment().awaits_second_count(), SecondCount);
        self.add_if(method == Method::Motion && child.age.is_young_infant(), HeavyForNewborn);
        self.add(how);
        self.add(&[Start]);
    }

    fn answer(&mut self, child: &Child) {
        let Some(measured) = child.latest().map(|count| &count.measured) else { return };
        match measured.outcome {
            Outcome::Refused(reason) if reason.is_urgent() => {
                self.emergency(reason);
                self.add(&[Line::LookForSigns]);
            }
            Outcome::Refused(reason) => {
                self.add(&[Line::NoCount]);
                self.add(&refusal(reason, measured.advice));
            }
            Outcome::Counted(_) => {
                self.result(child);
                self.add_if(child.may_keep_tapping(), Line::KeepTapping);
                self.add(&[if child.emergency().is_some() { Line::LookForSigns } else { Line::Confirm }]);
            }
        }
    }

    fn summary(&mut self, child: &Child) {
        let assessment = child.assessment();
        if assessment.must_refer() {
            self.add(&[Line::ReferNow, Line::ReferAdvice]);
            self.signs(assessment.signs().unwrap_or_default(), child.age);
        }
        self.result(child);
        // The last words are the ones that stay, so they are never calm ones beside a danger.
        self.add_if(assessment.must_refer() || child.emergency().is_none(), advice(&assessment));
    }

    /// An emergency comes before the rate, and a danger silences every class but "fast".
    fn result(&mut self, child: &Child) {
        let (emergency, assessment) = (child.emergency(), child.assessment());
        if let Some(reason) = emergency {
            self.emergency(reason);
        }
        let (Some(rate), Some(class)) = (assessment.rate(), assessment.verdict()) else { return };
        // Taps can give any number. One beyond the script is an emergency, which has just been said.
        if RATES.contains(&rate.0) {
            self.add(&[Line::Rate]);
            self.0.push(Prompt::Number(rate.0));
        }
        let is_calm = emergency.is_none() && !assessment.must_refer();
        self.add_if(!child.is_class_withheld() && (is_calm || class == Verdict::Fast), verdict(class));
        self.add_if(child.warning() == Some(Warning::AdultPace), Line::AdultPace);
        self.add_if(child.is_class_withheld(), Line::AdultPaceAdvice);
    }

    fn emergency(&mut self, reason: Refusal) {
        self.add(&[Line::LookAtChild]);
        self.add(&refusal(reason, None));
    }

    fn signs(&mut self, signs: &[DangerSign], age: Age) {
        for &seen in signs {
            self.add(&[sign(seen, age)]);
        }
    }
}

/// What to do next.
pub fn advice(assessment: &Assessment) -> Line {
    match assessment.verdict() {
        _ if assessment.must_refer() => Line::ReferNow,
        Some(Verdict::Fast) if assessment.age().is_young_infant() => Line::FastNewbornAdvice,
        Some(Verdict::Fast) => Line::FastAdvice,
        Some(Verdict::NotFast) => Line::NotFastAdvice,
        Some(Verdict::None) => Line::NoCutOffAdvice,
        Some(Verdict::CountAgain) => Line::CountAgainAdvice,
        None => Line::NoRateAdvice,
    }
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

/// A danger sign, as it shows at this age.
pub fn sign(sign: DangerSign, age: Age) -> Line {
    match (sign, age.is_young_infant()) {
        (DangerSign::Convulsions, _) => Line::Convulsions,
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
