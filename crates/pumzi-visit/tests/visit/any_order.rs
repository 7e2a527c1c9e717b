//! Whatever happens, in whatever order, the promises hold.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome};
use pumzi_records::Action;
use pumzi_visit::Event::*;
use pumzi_visit::{Aside, Event, Keyed, Measurement, Origin, Step};

use crate::onlooker::Onlooker;
use crate::phone::{METHODS, Phone, STOPPED, UNCLEAR, rate};

const LINKS: &[&str] = &[
    "",
    "",
    "?age_months=6&method=timer",
    "?age_months=1&method=tap&patientId=p&returnURL=https://forms.example/",
    "?patientId=q&returnURL=https://forms.example/",
];

#[derive(Clone, Debug)]
enum Happening {
    /// An event, whether or not it belongs to the screen.
    Any(Event),
    /// The same twice.
    Double(Event),
    /// The usual way on from the screen, so that the late screens are reached too. A count ends in this outcome.
    Onward(Outcome),
    /// She puts something right: it is the way to the keypad or the age, and the answer there.
    Correct(Vec<Event>),
    /// She goes to the first screen, and touches one of the children seen: to go on, or for a follow-up.
    TakeUp(Index, bool),
    Reload,
    Update,
    /// The app is closed, and opened by this link.
    Open(&'static str),
    StoreFull(bool),
    StoreAnswers,
    /// So many seconds pass, or the clock is set back.
    Wait(f64),
}

fn outcome() -> impl Strategy<Value = Outcome> {
    select(vec![rate(16.0), rate(21.0), rate(45.0), rate(53.0), rate(70.0), rate(82.0), STOPPED, UNCLEAR])
}

fn age() -> impl Strategy<Value = Event> {
    select(vec![1, 6, 24]).prop_map(|months| ChooseAge(Age::Months(months)))
}

/// Any event but those that move through the history, where twice means two steps.
fn touch() -> impl Strategy<Value = Event> {
    let origin = || select(vec![Origin::Live, Origin::Example, Origin::File]);
    let plain = vec![
        TapInstead,
        KeepTapping,
        KeepTapping,
        Breath,
        Blocked,
        CountAgain,
        CountAgain,
        CannotRepeat,
        OpenSigns,
        OpenSigns,
        SignsChecked,
        OpenSummary,
        OpenNote,
        OpenDetails,
        AskAge,
        AskBirthDate,
        NextChild,
        Hidden,
        Resume,
        Stop(true),
        Stop(false),
        Confirm(true),
        Confirm(false),
        Sure(true),
        Sure(false),
        FullMinute(true),
        Handed(true),
        MinuteOver(Timer::start(0.0)),
        Entered(BreathsPerMinute(48)),
        Entered(BreathsPerMinute(4)),
        NoReference,
        Done(Some(Action::Treated)),
        Code("K-1".into()),
        Code("p".into()),
        Open(Aside::History),
    ];
    prop_oneof![
        14 => select(plain),
        1 => age(),
        2 => select(METHODS).prop_map(ChooseMethod),
        3 => origin().prop_map(Begin),
        2 => (origin(), select(METHODS), outcome())
            .prop_map(|(origin, method, outcome)| Counted(origin, Measurement::new(method, outcome))),
        5 => (select(&DangerSign::ALL[..2]), prop::bool::weighted(0.8)).prop_map(|(sign, seen)| Sign(sign, seen)),
    ]
}

fn happening() -> impl Strategy<Value = Happening> {
    let keyed = select(vec![Keyed::Correction(0), Keyed::Correction(1), Keyed::Reference(0)]);
    prop_oneof![
        12 => touch().prop_map(Happening::Any),
        12 => touch().prop_map(Happening::Double),
        6 => select(vec![Back, PhoneBack, Forward]).prop_map(Happening::Any),
        20 => outcome().prop_map(Happening::Onward),
        1 => age().prop_map(|age| Happening::Correct(vec![OpenDetails, AskAge, age])),
        2 => keyed.prop_map(|keyed| Happening::Correct(vec![OpenDetails, Key(keyed), Entered(BreathsPerMinute(39))])),
        3 => (any::<Index>(), prop::bool::weighted(0.3)).prop_map(|(child, is_back)| Happening::TakeUp(child, is_back)),
        2 => select(vec![Happening::Reload, Happening::Reload, Happening::Update]),
        2 => select(LINKS).prop_map(Happening::Open),
        2 => any::<bool>().prop_map(Happening::StoreFull),
        3 => Just(Happening::StoreAnswers),
        1 => select(vec![-86_400.0, 4000.0, 3.0 * 86_400.0]).prop_map(Happening::Wait),
    ]
}

fn onward(phone: &Phone, outcome: Outcome) -> Event {
    let visit = phone.round.visit();
    match phone.round.step() {
        Step::Home | Step::Age | Step::BirthDate => ChooseAge(Age::Months(1)),
        Step::Start(_) => Begin(Origin::Live),
        Step::Counting(Method::Timer, _) => MinuteOver(Timer::start(0.0)),
        Step::Counting(method, origin) => Counted(origin, Measurement::new(method, outcome)),
        Step::Keypad(_) => Entered(BreathsPerMinute(61)),
        Step::Gaps => Paused(true),
        Step::Doubt(..) => Sure(true),
        Step::Answer if phone.round.awaits_taps() => TapInstead,
        Step::Answer if visit.latest().unwrap().rate().is_some() => Confirm(true),
        Step::Answer => OpenSigns,
        Step::Signs => SignsChecked,
        Step::Summary if visit.awaits_second_count() => CountAgain,
        Step::Summary | Step::Note | Step::Aside(_) => NextChild,
        Step::Details => Back,
        Step::Obstacle(_) => TapInstead,
    }
}

/// All that the worker can see, less the order of saving.
fn screen(phone: &Phone) -> impl PartialEq + std::fmt::Debug + use<> {
    let (round, visit) = (&phone.round, phone.round.visit());
    let counts: Vec<_> =
        visit.counts.iter().map(|count| (count.outcome, count.standing, count.reference)).collect();
    (round.step(), round.depth(), visit.number, visit.age, visit.signs.clone(), counts, visit.code.clone())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_child_with_a_sign_or_count_has_one_record_with_all_of_its_own_and_nothing_of_another(
        query in select(LINKS),
        is_paired in prop::bool::weighted(0.2),
        is_slow: bool,
        happenings in prop::collection::vec(happening(), 0..120),
    ) {
        let (mut phone, mut onlooker) = (Phone::open(query), Onlooker::default());
        onlooker.sees_opening(&phone, query);
        (phone.now.is_paired, phone.is_slow) = (is_paired, is_slow);
        for happening in happenings {
            match happening {
                Happening::Any(event) => onlooker.watch(&mut phone, event),
                Happening::Double(event) => {
                    onlooker.watch(&mut phone, event.clone());
                    let once = screen(&phone);
                    onlooker.watch(&mut phone, event);
                    prop_assert_eq!(once, screen(&phone), "the second of a double touch did something");
                }
                Happening::Onward(outcome) => {
                    let event = onward(&phone, outcome);
                    onlooker.watch(&mut phone, event);
                }
                Happening::Correct(events) => {
                    events.into_iter().for_each(|event| onlooker.watch(&mut phone, event));
                }
                Happening::TakeUp(child, is_back) => {
                    onlooker.watch(&mut phone, NextChild);
                    let waiting = phone.round.cards().into_iter().map(|(_, visit)| visit);
                    let seen: Vec<u64> = phone.round.history().chain(waiting).map(|visit| visit.number).collect();
                    if !seen.is_empty() {
                        onlooker.watch(&mut phone, if is_back { FollowUp } else { Reopen }(*child.get(&seen)));
                    }
                }
                Happening::Reload => onlooker.sees_screen(phone.reload()),
                Happening::Update => onlooker.sees_screen(phone.update()),
                Happening::Open(query) => onlooker.sees_opening(phone.reopen(query), query),
                Happening::StoreFull(is_full) => phone.is_full = is_full,
                Happening::StoreAnswers => phone.answer(),
                Happening::Wait(seconds) => onlooker.watch(phone.wait(seconds), Resume),
            }
            prop_assert_eq!(phone.is_held, matches!(phone.round.step(), Step::Counting(..)));
            prop_assert!(phone.round.depth() < 16, "the way back grows without end");
            crate::narration::check(&phone.round);
        }
        onlooker.checks(&phone.visible().into_values().collect::<Vec<_>>());
    }
}
