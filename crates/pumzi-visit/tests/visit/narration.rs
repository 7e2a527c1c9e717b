//! What a worker hears.

use std::sync::LazyLock;

use pumzi_core::who::DangerSign;
use pumzi_core::{Outcome, Refusal};
use pumzi_visit::Event::*;
use pumzi_visit::{Aside, Origin, Round, Step, narration};
use pumzi_voice::{Line, Prompt, script};

use crate::phone::{Phone, STOPPED, rate};

static SCRIPT: LazyLock<Vec<Prompt>> = LazyLock::new(script);

/// What holds on every screen, however it was reached.
pub fn check(round: &Round) {
    let (narration::Said { whole: said, gist }, visit, step) =
        (narration::screen(round), round.visit(), round.step());
    assert!(gist.iter().all(|prompt| said.contains(prompt)) && gist.is_empty() == said.is_empty());
    let says = |line| said.contains(&Prompt::Line(line));
    assert!(said.iter().all(|prompt| SCRIPT.contains(prompt)), "the script lacks some of {said:?}");
    let is_off_path =
        matches!(step, Step::Aside(Aside::Language | Aside::History | Aside::More | Aside::About));
    assert_eq!(said.is_empty(), is_off_path || matches!(step, Step::Counting(..)), "{step:?}");

    let shown = visit.rate().map(|rate| Prompt::Number(rate.0));
    assert!(said.iter().all(|&prompt| matches!(prompt, Prompt::Line(_)) || Some(prompt) == shown));
    assert!(
        said.is_empty()
            || step == Step::Signs
            || says(Line::ReferNow) == (visit.must_refer() || step == Step::Note)
    );
    if step == Step::Summary {
        assert_eq!(says(Line::LookAtChild), visit.emergency().is_some());
        assert!(shown.is_none_or(|rate| said.contains(&rate)) || says(Line::LookAtChild));
    }
    let is_in_danger = says(Line::ReferNow) || says(Line::LookAtChild);
    assert!(!(is_in_danger && (says(Line::NotFast) || says(Line::NotFastAdvice))));
}

fn heard(phone: &Phone) -> String {
    let word = |prompt: &Prompt| match prompt {
        Prompt::Line(line) => format!("{line:?}"),
        Prompt::Number(number) => number.to_string(),
    };
    narration::screen(&phone.round).whole.iter().map(word).collect::<Vec<_>>().join(" ")
}

fn open(months: u16, method: &str) -> Phone {
    Phone::open(&format!("?age_months={months}&method={method}"))
}

#[test]
fn the_script_covers_every_rate_and_refusal_at_every_age() {
    let rates = (1..400).map(|number| rate(number.into()));
    for outcome in rates.chain(Refusal::ALL.iter().copied().map(Outcome::Refused)) {
        for months in [1, 6, 24, 100] {
            let mut phone = open(months, "tap");
            check(&phone.count(outcome).round);
            check(&phone.send_all([OpenSigns, SignsChecked]).round);
            assert_eq!(phone.round.step(), Step::Summary);
        }
    }
}

#[test]
fn an_answer_and_its_summary_say_what_matters_first() {
    let very_slow = "LookAtChild TooSlow TooSlowAdvice Rate 17";
    let very_fast = "LookAtChild TooFast TooFastAdvice Fast";
    let stopped = "LookAtChild BreathingStopped BreathingStoppedAdvice";
    for (months, outcome, answer, summary) in [
        (6, rate(49.4), "Rate 49 NotFast Confirm", "Rate 49 NotFast NotFastAdvice WhatWasDone"),
        (6, rate(49.5), "Rate 50 Fast Confirm", "Rate 50 Fast FastAdvice ComeBack WhatWasDone"),
        (1, rate(70.0), "Rate 70 CountAgain Confirm", "Rate 70 CountAgain CountAgainAdvice"),
        (100, rate(6.0), "Rate 6 NoCutOff Confirm", "Rate 6 NoCutOff NoCutOffAdvice WhatWasDone"),
        (24, rate(21.0), "AdultPace TapInstead", "NoRateAdvice"),
        (6, rate(17.0), &format!("{very_slow} LookForSigns"), very_slow),
        (6, rate(140.0), &format!("{very_fast} LookForSigns"), very_fast),
        (6, STOPPED, &format!("{stopped} LookForSigns"), stopped),
        (6, Outcome::Refused(Refusal::TooDark), "NoCount TooDark TooDarkAdvice", "NoRateAdvice"),
    ] {
        let mut phone = open(months, "camera");
        assert_eq!(heard(phone.count(outcome)), answer);
        assert_eq!(heard(phone.send_all([Confirm(true), OpenSigns, SignsChecked])), summary);
    }
}

#[test]
fn a_referral_is_said_first_and_last() {
    let mut phone = open(1, "timer");
    assert_eq!(heard(&phone), "YoungInfant OneBreath TimerHow Start");
    phone.count(rate(45.0)).send_all([Confirm(true), Sign(DangerSign::Lethargic, true), SignsChecked]);
    assert_eq!(heard(&phone), "ReferNow ReferAdvice BarelyMoves Rate 45 ReferNow");
}

#[test]
fn an_example_and_a_full_phone_say_so() {
    let mut phone = open(6, "motion");
    assert_eq!(
        heard(phone.send_all([Begin(Origin::Example)]).end(rate(62.0))),
        "Example Rate 62 Fast Confirm"
    );
    phone.is_full = true;
    assert_eq!(heard(phone.send_all([Back]).count(rate(62.0))), "Rate 62 Fast Confirm PhoneFull");
}

#[test]
fn a_pack_from_before_the_new_lines_still_says_every_result_and_referral_but_not_the_old_signs() {
    let is_old = |prompt: &Prompt| !matches!(prompt, Prompt::Line(line) if *line as u16 > 138);
    let can_say = |phone: &Phone| narration::screen(&phone.round).gist.iter().all(is_old);
    let mut phone = open(6, "motion");
    assert!(can_say(&phone) && can_say(phone.count(rate(56.0))));
    assert!(!can_say(phone.send_all([Confirm(true)])));
    assert!(can_say(phone.clone().send_all([SignsChecked])));
    assert!(can_say(phone.send_all([Sign(DangerSign::Convulsions, true), SignsChecked])));
}

#[test]
fn the_short_core_says_every_screen_from_the_age_to_the_referral() {
    let is_core = |prompt: &&Prompt| prompt.is_core();
    assert_eq!(
        SCRIPT.iter().take_while(is_core).filter(|prompt| matches!(prompt, Prompt::Line(_))).count(),
        34
    );
    let can_say = |phone: &Phone| narration::screen(&phone.round).gist.iter().all(|prompt| prompt.is_core());
    assert!(can_say(&Phone::open("")));
    for months in [1, 6, 24, 100] {
        for outcome in [rate(12.0), rate(35.0), rate(70.0), rate(130.0), STOPPED] {
            let mut phone = open(months, "camera");
            assert!(can_say(&phone) && can_say(phone.count(outcome)) && can_say(phone.send_all([OpenSigns])));
            assert!(can_say(phone.clone().send_all([SignsChecked])) || phone.round.visit().rate().is_none());
            assert!(can_say(phone.send_all([Sign(DangerSign::Convulsions, true), SignsChecked])));
        }
    }
}
