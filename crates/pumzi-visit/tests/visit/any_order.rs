//! Whatever happens, in whatever order, the promises hold.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome};
use pumzi_visit::Event::*;
use pumzi_visit::{Aside, Event, Measurement, Origin, Step};

use crate::phone::{METHODS, Phone, STOPPED, UNCLEAR, rate};

#[derive(Clone, Debug)]
enum Happening {
    /// An event, whether or not it belongs to the screen.
    Any(Event),
    /// The same twice.
    Double(Event),
    /// The usual way on from the screen, so that the late screens are reached too. A count ends in this outcome.
    Onward(Outcome),
    Reload,
    StoreFull(bool),
    StoreAnswers,
    ClockSetBack,
}

fn outcome() -> impl Strategy<Value = Outcome> {
    select(vec![rate(16.0), rate(21.0), rate(45.0), rate(53.0), rate(70.0), rate(82.0), STOPPED, UNCLEAR])
}

/// Any event but those that move through the history, where twice means two steps.
fn touch() -> impl Strategy<Value = Event> {
    let origin = || select(vec![Origin::Live, Origin::Example, Origin::Practice, Origin::File]);
    let plain = vec![
        TapInstead,
        KeepTapping,
        KeepTapping,
        Breath,
        Blocked,
        CountAgain,
        CannotRepeat,
        OpenSigns,
        SignsChecked,
        Home,
        Hidden,
        Resume,
        Stop(true),
        Stop(false),
        Confirm(true),
        Confirm(false),
        FullMinute(true),
        MinuteOver(Timer::start(0.0)),
        Entered(BreathsPerMinute(48)),
        Reference(None),
        Code("K-1".into()),
        Open(Aside::More),
    ];
    prop_oneof![
        10 => select(plain),
        1 => select(vec![1, 6, 24]).prop_map(|months| ChooseAge(Age::Months(months))),
        2 => select(METHODS).prop_map(ChooseMethod),
        3 => origin().prop_map(Begin),
        2 => (origin(), select(METHODS), outcome())
            .prop_map(|(origin, method, outcome)| Counted(origin, Measurement::new(method, outcome))),
        4 => (select(&DangerSign::ALL[..2]), prop::bool::weighted(0.8)).prop_map(|(sign, seen)| Sign(sign, seen)),
    ]
}

fn happening() -> impl Strategy<Value = Happening> {
    prop_oneof![
        6 => touch().prop_map(Happening::Any),
        6 => touch().prop_map(Happening::Double),
        3 => select(vec![Back, PhoneBack, Forward]).prop_map(Happening::Any),
        8 => outcome().prop_map(Happening::Onward),
        1 => Just(Happening::Reload),
        1 => any::<bool>().prop_map(Happening::StoreFull),
        2 => Just(Happening::StoreAnswers),
        1 => Just(Happening::ClockSetBack),
    ]
}

fn onward(phone: &Phone, outcome: Outcome) -> Event {
    match phone.visit.step() {
        Step::Age => ChooseAge(Age::Months(1)),
        Step::Start(_) => Begin(Origin::Live),
        Step::Counting(method, origin) => Counted(origin, Measurement::new(method, outcome)),
        Step::Keypad => Entered(BreathsPerMinute(61)),
        Step::Reference => Reference(Some(BreathsPerMinute(61))),
        Step::Answer if phone.visit.child().latest().unwrap().rate().is_some() => Confirm(true),
        Step::Answer => OpenSigns,
        Step::Signs => SignsChecked,
        Step::Summary if phone.visit.child().assessment().awaits_second_count() => CountAgain,
        Step::Summary | Step::Aside(_) => Home,
        Step::Obstacle(_) => TapInstead,
    }
}

/// What an onlooker notes, from the events and the screens alone.
#[derive(Default)]
struct Onlooker {
    /// Where the running count came from, by the event that began it.
    began: Option<Origin>,
    /// Each live count that reached its answer.
    shown: Vec<(Age, Method, Outcome)>,
    /// The signs that were touched since "refer now" was last on the screen.
    signs: Vec<DangerSign>,
}

impl Onlooker {
    fn watch(&mut self, phone: &mut Phone, event: Event) {
        let before = phone.visit.step();
        phone.send(event.clone());
        let (after, child) = (phone.visit.step(), phone.visit.child());
        let is_leaving = matches!(event, Back | PhoneBack | Stop(_));
        match (before, after) {
            (_, Step::Counting(..)) if after != before => {
                self.began = Some(if let Begin(origin) = event { origin } else { Origin::Live });
            }
            (Step::Counting(..) | Step::Keypad, Step::Answer | Step::Reference) if !is_leaving => {
                assert_eq!(Some(child.origin), self.began, "a count is shown as what it is not");
                let measured = &child.latest().unwrap().measured;
                if child.origin == Origin::Live {
                    assert!(!matches!(event, Counted(origin, _) if origin != Origin::Live));
                    self.shown.push((child.age, measured.method, measured.outcome));
                }
            }
            _ => {}
        }
        if let (Step::Signs, Sign(sign, is_seen)) = (before, event) {
            self.signs.retain(|&other| other != sign);
            self.signs.extend(is_seen.then_some(sign));
        }
        if !self.signs.is_empty() && after != Step::Signs {
            assert_eq!(
                (after, child.assessment().must_refer()),
                (Step::Summary, true),
                "a referral was skipped"
            );
            self.signs.clear();
        }
    }
}

/// All that the worker can see, less the order of saving.
fn screen(phone: &Phone) -> impl PartialEq + std::fmt::Debug + use<> {
    let (visit, child) = (&phone.visit, phone.visit.child());
    (visit.step(), visit.depth(), child.assessment(), child.latest().cloned(), child.code.clone())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_live_answer_is_saved_once_nothing_else_is_and_no_referral_is_skipped(
        query in select(vec!["", "?age_months=1&method=tap&patientId=p", "?age_months=6&method=timer"]),
        is_paired in prop::bool::weighted(0.2),
        is_slow: bool,
        happenings in prop::collection::vec(happening(), 0..120),
    ) {
        let (mut phone, mut onlooker) = (Phone::open(query), Onlooker::default());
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
                Happening::Reload => phone.reload(),
                Happening::StoreFull(is_full) => phone.is_full = is_full,
                Happening::StoreAnswers => phone.answer(),
                Happening::ClockSetBack => phone.now.unix_ms -= 86_400_000,
            }
            prop_assert_eq!(phone.is_held, matches!(phone.visit.step(), Step::Counting(..)));
            crate::narration::check(&phone.visit);
        }

        (phone.is_full, phone.is_slow) = (false, false);
        phone.send(Resume);
        let saved: Vec<_> =
            phone.store.values().map(|record| (record.body.age, record.body.method, record.body.outcome)).collect();
        prop_assert_eq!(saved, onlooker.shown);
        if let Some(record) = phone.visit.deciding_record() {
            prop_assert_eq!(Some(record.body.verdict), phone.visit.child().assessment().verdict());
            prop_assert_eq!(&phone.store[&record.id].to_json(), &record.to_json());
        }
    }
}
