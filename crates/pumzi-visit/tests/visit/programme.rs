//! A phone that has been set up: its stamp, whose children it shows, and a programme's rules.

use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Age, Length, Method, Verdict};
use pumzi_records::{Action, Code, OwnAdvice, Protocol};
use pumzi_visit::Event::*;
use pumzi_visit::{Card, Origin, Profile, Step, narration};
use pumzi_voice::Line;

use crate::phone::{Phone, rate};

const DAY_S: f64 = 86_400.0;

fn of(worker: &str, unit: &str, phone: &str) -> Profile {
    Profile {
        worker: Code::new(worker),
        unit: Code::new(unit),
        phone: Code::new(phone),
        ..Profile::default()
    }
}

fn set_up(profile: Profile, months: u16) -> Phone {
    let mut phone = Phone::open("");
    phone.send_all([SetUp(profile.into()), ChooseAge(Age::Months(months))]);
    phone
}

fn under(protocol: Protocol, months: u16) -> Phone {
    set_up(Profile { protocol, ..Profile::default() }, months)
}

#[test]
fn a_phone_shows_only_its_own_due_children() {
    let seen_by = |profile| {
        let mut phone = set_up(profile, 6);
        phone.count(rate(56.0)).send_all([Confirm(true), SignsChecked]).last().clone()
    };
    let (stamped, unstamped) = (seen_by(of("A", "North", "1")), seen_by(Profile::default()));
    assert_eq!(
        [&stamped.worker, &stamped.unit, &stamped.phone],
        ["A", "North", "1"].map(Code::new).each_ref()
    );
    for (visit, profile, is_shown) in [
        (&stamped, of("A", "North", "2"), true),
        (&stamped, of("B", "North", "1"), true),
        (&stamped, Profile { earlier_phones: "3 1".into(), ..of("", "", "2") }, true),
        (&stamped, of("", "", "2"), false),
        (&stamped, of("B", "North", "2"), false),
        (&stamped, of("A", "South", "2"), false),
        (&unstamped, of("A", "North", "2"), true),
        (&unstamped, Profile { gathered: unstamped.name(), ..of("", "", "2") }, false),
    ] {
        let mut phone = Phone::open("");
        phone.wait(3.0 * DAY_S).send_all([SetUp(profile.clone().into()), Loaded(vec![visit.clone()])]);
        assert_eq!(phone.round.history().count(), usize::from(is_shown), "{profile:?}");
        phone.send_all([Show(visit.clone().into())]);
        assert_eq!(phone.round.step(), Step::Summary);
        assert_eq!(phone.send_all([NextChild]).round.cards().len(), usize::from(is_shown), "{profile:?}");
    }
}

#[test]
fn advice_to_treat_waits_for_the_signs_and_gives_way_to_any_danger() {
    let advice = |after, text: &str| OwnAdvice {
        after,
        ages: Vec::new(),
        picture: String::new(),
        texts: vec![("en".into(), text.into())],
    };
    let protocol = Protocol {
        fast: vec![(AgeBand::Infant, Action::Referred), (AgeBand::Child, Action::Treated)],
        advice: vec![advice(Some(Verdict::Fast), "dose"), advice(None, "warmth")],
        ..Protocol::default()
    };
    for (months, breaths, events, line, own) in [
        (6, 50.0, vec![SignsChecked], Line::ReferNow, "dose"),
        (6, 49.0, vec![SignsChecked], Line::NotFastAdvice, ""),
        (24, 40.0, vec![SignsChecked], Line::Treat, "dose"),
        (24, 40.0, vec![OpenSummary], Line::LookForSigns, ""),
        (24, 40.0, vec![Sign(DangerSign::Stridor, true), SignsChecked], Line::ReferNow, "warmth"),
    ] {
        let mut phone = under(protocol.clone(), months);
        let visit = phone.count(rate(breaths)).send_all([Confirm(true)]).send_all(events).round.visit();
        let told: String = protocol.advice_for(visit).map(|advice| advice.text("en")).collect();
        assert_eq!((narration::advice(visit, &protocol), &*told), (line, own));
    }
}

#[test]
fn the_follow_up_day_stays_with_the_visit() {
    let mut phone = under(Protocol { follow_up_days: Some(5), ..Protocol::default() }, 6);
    phone.count(rate(56.0)).send_all([Confirm(true), SignsChecked]);
    assert_eq!(narration::come_back(phone.round.visit()), Line::ComeBackThen);
    assert_eq!(phone.wait(DAY_S).reopen("").round.cards()[0].0, Card::Due(4));
}

#[test]
fn a_sign_that_is_left_out_stays_for_a_young_infant() {
    let protocol = Protocol { signs_left_out: vec![DangerSign::ChestIndrawing], ..Protocol::default() };
    let asks =
        |months| under(protocol.clone(), months).round.signs_to_check().contains(&DangerSign::ChestIndrawing);
    assert_eq!([asks(1), asks(2)], [true, false]);
}

#[test]
fn no_link_touch_or_fallback_leads_to_a_method_that_is_left_out() {
    let protocol = Protocol { methods_left_out: vec![Method::Motion, Method::Tap], ..Protocol::default() };
    let mut phone = Phone::open("?age_months=6&method=motion");
    phone.send(SetUp(Profile { protocol, ..Profile::default() }.into()));
    assert_eq!(phone.send_all([ChooseMethod(Method::Tap)]).round.step(), Step::Start(Method::Camera));
    assert_eq!(phone.send_all([Begin(Origin::Live), TapInstead]).round.step(), Step::Start(Method::Timer));
}

#[test]
fn a_compulsory_minute_cannot_be_switched_off_and_a_check_of_pace_is_no_count() {
    let mut phone = under(Protocol { full_minute: true, ..Protocol::default() }, 24);
    assert_eq!(phone.send_all([FullMinute(false)]).round.plan().length, Length::FullMinute);
    phone.count(rate(18.0)).send_all([TapInstead]);
    let (mut calm, mut alarming) = (phone.clone(), phone);
    assert_eq!(calm.end(rate(35.0)).saved_rates(), [[Some(18)]]);
    assert_eq!((calm.last().rate(), calm.round.step()), (None, Step::Start(Method::Motion)));
    assert!(alarming.end(rate(9.0)).last().is_in_danger());
}

#[test]
fn what_did_badly_in_the_check_is_offered_last_and_new_rules_wait_for_the_next_child() {
    let mut phone = set_up(Profile { weak_methods: vec![Method::Motion], ..Profile::default() }, 6);
    assert_eq!(phone.round.methods(), [Method::Camera, Method::Tap, Method::Timer, Method::Motion]);
    phone.count(rate(40.0)).send(SetUp(Profile::default().into()));
    assert_eq!(phone.round.methods()[0], Method::Camera);
    assert_eq!(phone.send_all([NextChild]).round.methods()[0], Method::Motion);
}

#[test]
fn no_advice_names_a_method_that_the_programme_forbids() {
    macro_rules! keys {
        ($($id:literal $name:ident $section:ident.$key:ident $picture:literal,)*) => {
            [$((Line::$name, stringify!($section), stringify!($key))),*]
        };
    }
    let (script, folder) =
        (pumzi_voice::with_script!(keys), concat!(env!("CARGO_MANIFEST_DIR"), "/../../locales"));
    let folders =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).chain([folder.into()]);
    let english: String =
        folders.filter_map(|folder| std::fs::read_to_string(folder.join("en.toml")).ok()).collect();
    let text = |line: Line| {
        let (_, section, key) = script.iter().find(|row| row.0 == line).unwrap();
        let mut rest = english.split_once(&format!("[{section}]\n")).unwrap().1.lines();
        rest.find(|row| row.starts_with(&format!("{key} = "))).unwrap().to_lowercase()
    };
    for (method, words) in
        [(Method::Tap, "by tapping"), (Method::Camera, "with the camera"), (Method::Timer, "the timer")]
    {
        let protocol = Protocol { methods_left_out: vec![method], ..Protocol::default() };
        assert!(script.iter().any(|row| text(row.0).contains(words)));
        for (line, ..) in script {
            assert!(!text(narration::allowed(line, &protocol)).contains(words), "{line:?}");
            assert_eq!(narration::allowed(line, &Protocol::default()), line);
        }
    }
}
