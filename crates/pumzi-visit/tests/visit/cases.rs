//! One way through the visit for each rule.

use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Length, Method, Refusal, Verdict};
use pumzi_visit::Event::*;
use pumzi_visit::{Effect, Keyed, Measurement, Origin, Step, StoreError};
use pumzi_voice::Line;

use crate::phone::{Phone, STOPPED, UNCLEAR, rate};

fn tapping(months: u16) -> Phone {
    Phone::open(&format!("?age_months={months}&method=tap"))
}

fn decided(phone: &Phone) -> Option<(u16, Verdict)> {
    phone.round.visit().rate().map(|rate| rate.0).zip(phone.round.visit().verdict())
}

/// A young infant who counted 70, at the start of the second count.
fn awaiting_second() -> Phone {
    let mut phone = tapping(1);
    phone.count(rate(70.0)).send_all([Confirm(true), SignsChecked, CountAgain]);
    phone
}

#[test]
fn a_refusal_after_keep_tapping_keeps_the_result() {
    let mut phone = tapping(6);
    phone.count(rate(53.0)).send_all([KeepTapping]);
    assert_eq!(phone.round.plan().length, Length::FullMinute);
    phone.end(STOPPED);
    assert_eq!(phone.saved_rates(), [[Some(53), None]]);
    assert_eq!(decided(&phone), Some((53, Verdict::Fast)));
    assert_eq!(phone.round.visit().emergency(), Some(Refusal::BreathingStopped));
}

#[test]
fn a_full_minute_decides_in_the_place_of_its_short_count_and_is_no_second_count() {
    let mut phone = tapping(1);
    phone.count(rate(58.0)).send_all([KeepTapping]).end(rate(64.0));
    assert_eq!(phone.saved_rates(), [[Some(58), Some(64)]]);
    assert_eq!(decided(&phone), Some((64, Verdict::CountAgain)));
}

#[test]
fn a_double_touch_on_no_takes_back_only_the_second_count() {
    let mut phone = awaiting_second();
    phone.count(rate(45.0)).send_all([Confirm(false), Confirm(false)]);
    assert_eq!(decided(&phone), Some((70, Verdict::CountAgain)));
}

#[test]
fn a_rejected_rate_is_no_first_count() {
    let mut phone = tapping(1);
    phone.count(rate(75.0)).send_all([Confirm(false)]).count(rate(80.0));
    assert_eq!(decided(&phone), Some((80, Verdict::CountAgain)));
}

#[test]
fn the_second_count_may_follow_a_reload_a_refusal_and_an_example_by_another_method() {
    let mut phone = awaiting_second();
    phone.reload();
    phone.count(UNCLEAR).send_all([ChooseMethod(Method::Motion), Begin(Origin::Example)]).end(rate(45.0));
    phone.send_all([Back]).count(rate(72.0));
    assert_eq!(decided(&phone), Some((72, Verdict::Fast)));
    assert_eq!(phone.saved_rates(), [[Some(70), None, Some(72)]]);
    let second = &phone.last().counts[2];
    assert_eq!((second.method, second.first_rate), (Method::Motion, Some(BreathsPerMinute(70))));
}

#[test]
fn the_first_count_stands_if_there_can_be_no_second_or_there_is_a_danger_sign() {
    for events in [[SignsChecked, CannotRepeat], [Sign(DangerSign::FeverOrCold, true), SignsChecked]] {
        let mut phone = tapping(1);
        phone.count(rate(75.0)).send_all([Confirm(true)]).send_all(events);
        assert_eq!((phone.round.step(), decided(&phone)), (Step::Summary, Some((75, Verdict::Fast))));
        assert_eq!(phone.last().verdict(), Some(Verdict::Fast));
    }
}

#[test]
fn only_a_live_count_is_saved_however_it_ends() {
    for origin in [Origin::Example, Origin::File] {
        for end in [Hidden, Counted(origin, Measurement::new(Method::Tap, rate(55.0)))] {
            let mut phone = tapping(6);
            phone.send_all([Begin(origin), end, OpenSigns, Sign(DangerSign::Stridor, true), SignsChecked]);
            assert_eq!((phone.round.step(), phone.round.origin()), (Step::Summary, origin));
            assert!(phone.visible().is_empty());
        }
    }
}

#[test]
fn no_real_count_takes_over_the_examples_age() {
    for way_on in [Confirm(false), TapInstead, ChooseMethod(Method::Timer), Back] {
        let mut phone = Phone::open("");
        phone.send_all([Begin(Origin::Example)]).end(rate(62.0)).send_all([way_on]);
        assert_eq!(phone.round.step(), Step::Home);
    }
}

#[test]
fn a_count_that_found_no_room_is_saved_after_the_next_child_and_a_reload() {
    let mut phone = tapping(6);
    phone.is_full = true;
    phone.count(rate(55.0)).send_all([Confirm(true), SignsChecked, NextChild]).reload();
    assert_eq!((phone.saved_rates(), phone.round.save_failure()), (vec![], Some(StoreError::Full)));
    phone.is_full = false;
    phone.send_all([ChooseAge(Age::Months(20))]).count(rate(30.0));
    assert_eq!(
        (phone.saved_rates(), phone.round.save_failure()),
        (vec![vec![Some(55)], vec![Some(30)]], None)
    );
}

#[test]
fn a_clock_that_is_set_back_leaves_the_order_alone() {
    for back_s in [2.0 * 86_400.0, 5900.0 * 86_400.0] {
        let mut phone = tapping(6);
        phone.count(rate(55.0)).send_all([Back]);
        phone.wait(-back_s).reload().send(ChooseAge(Age::Months(6)));
        phone.count(rate(30.0));
        assert_eq!(phone.saved_rates(), [[Some(55)], [Some(30)]]);
    }
}

#[test]
fn back_asks_before_it_drops_any_count_that_holds_work() {
    let rows = [
        (Method::Tap, vec![Breath]),
        (Method::Motion, vec![Breath]),
        (Method::Camera, vec![Breath]),
        (Method::Timer, vec![]),
        (Method::Timer, vec![MinuteOver(Timer::start(0.0))]),
    ];
    for (method, work) in rows {
        let mut phone = tapping(6);
        let step = phone.send_all([ChooseMethod(method), Begin(Origin::Live)]).send_all(work).round.step();
        phone.send_all([PhoneBack, Stop(false), PhoneBack, Back, Back]);
        assert_eq!((phone.round.step(), phone.round.is_asking_to_stop()), (step, true));
        for stop in [Stop(true), PhoneBack] {
            assert_eq!(phone.clone().send_all([stop]).round.step(), Step::Start(method));
        }
    }
    assert_eq!(tapping(6).send_all([Begin(Origin::Live), PhoneBack]).round.step(), Step::Start(Method::Tap));
}

#[test]
fn the_keypad_outlasts_hiding_and_a_reload() {
    let mut phone = Phone::open("?age_months=6&method=timer");
    phone.send_all([Begin(Origin::Live), MinuteOver(Timer::start(0.0)), Hidden]).reload();
    phone.send(Entered(BreathsPerMinute(52)));
    assert_eq!((phone.saved_rates(), phone.sounds), (vec![vec![Some(52)]], vec![Effect::Chime]));
}

#[test]
fn the_danger_signs_are_one_touch_away_and_no_way_out_skips_the_referral() {
    for query in ["", "?age_months=6"] {
        let first = Phone::open(query).round.step();
        assert_eq!(Phone::open(query).send_all([OpenSigns, SignsChecked]).round.step(), first);
        for way_out in [SignsChecked, Back, PhoneBack] {
            let mut phone = Phone::open(query);
            phone.send_all([OpenSigns, Sign(DangerSign::Convulsions, true), way_out]);
            assert_eq!(phone.round.step(), Step::Summary);
            assert!(phone.round.visit().must_refer());
        }
    }
    assert_eq!(Phone::open("").send_all([OpenSigns]).round.signs_to_check(), DangerSign::ALL);
}

#[test]
fn a_slow_rate_is_an_alert_and_an_adults_pace_is_no_result_until_taps_agree() {
    let mut newborn = tapping(1);
    newborn.now.is_paired = true;
    newborn.count(rate(16.0));
    assert_eq!((newborn.round.step(), newborn.sounds), (Step::Answer, vec![Effect::Alert]));

    // What she taps, the rates that are stored, and the one that decides.
    for (tapped, stored, expected) in
        [(21.0, vec![19], 19), (45.0, vec![19, 45], 45), (23.0, vec![19, 23], 23)]
    {
        let mut toddler = Phone::open("?age_months=24&method=motion");
        toddler.send_all([FullMinute(true)]).count(rate(19.0)).send_all([Confirm(true)]);
        assert_eq!(
            (decided(&toddler), toddler.round.awaits_taps(), &toddler.sounds),
            (None, true, &vec![Effect::Chime])
        );
        assert_eq!(toddler.send_all([TapInstead]).round.plan().length, Length::UntilSafe);
        assert_eq!(decided(toddler.end(rate(tapped))).unwrap().0, expected);
        assert_eq!(toddler.saved_rates(), [stored.into_iter().map(Some).collect::<Vec<_>>()]);
        assert_eq!(toddler.last().counts[0].matches_child, Some(expected == 19));
    }
}

fn at_keypad(months: u16) -> Phone {
    let mut phone = Phone::open(&format!("?age_months={months}&method=timer"));
    phone.send_all([Begin(Origin::Live), MinuteOver(Timer::start(0.0))]);
    phone
}

#[test]
fn a_keyed_number_that_is_an_alarm_is_asked_about_and_an_impossible_one_is_never_taken() {
    for (keyed, is_asked, is_taken) in
        [(42, false, true), (2, true, true), (19, true, true), (130, true, true), (442, true, false)]
    {
        let mut phone = at_keypad(6);
        phone.send_all([Entered(BreathsPerMinute(keyed)), Entered(BreathsPerMinute(keyed))]);
        assert_eq!(phone.store.is_empty(), is_asked, "{keyed}");
        assert_eq!(phone.send_all([Sure(true)]).store.len(), usize::from(is_taken), "{keyed}");
    }
    let mut phone = at_keypad(6);
    phone.send_all([Entered(BreathsPerMinute(2)), Sure(false), Entered(BreathsPerMinute(42))]);
    assert_eq!((phone.saved_rates(), phone.sounds), (vec![vec![Some(42)]], vec![Effect::Chime]));
}

#[test]
fn she_is_asked_about_a_gap_in_the_minutes_taps() {
    for (has_paused, expected) in [(true, (38, Verdict::NotFast)), (false, (44, Verdict::Fast))] {
        let (mut phone, mut timer) = (Phone::open("?age_months=24&method=timer"), Timer::start(0.0));
        (0..38).for_each(|breath| timer.tap((f64::from(breath) + 0.5) * 60.0 / 44.0));
        phone.send_all([Begin(Origin::Live), MinuteOver(timer)]).reload();
        assert_eq!((phone.round.step(), phone.round.gaps_s().map(f64::round)), (Step::Gaps, Some(8.0)));
        assert_eq!(decided(phone.send_all([Paused(has_paused)])), Some(expected));
    }
}

#[test]
fn the_age_a_number_the_code_and_a_reference_can_be_put_right() {
    let mut phone = at_keypad(6);
    phone.now.is_paired = true;
    phone.send_all([Entered(BreathsPerMinute(45)), Entered(BreathsPerMinute(64)), OpenDetails]);
    phone.send_all([AskAge, AskBirthDate, ChooseAge(Age::Months(12))]);
    assert_eq!((phone.round.step(), decided(&phone)), (Step::Details, Some((45, Verdict::Fast))));
    phone.send_all([Key(Keyed::Correction(0)), Entered(BreathsPerMinute(35)), Code("K-2".into())]);
    phone.send_all([Key(Keyed::Reference(0)), Entered(BreathsPerMinute(36)), Back]);
    assert_eq!((phone.round.step(), phone.store.len()), (Step::Answer, 1));
    let (visit, count) = (phone.last(), &phone.last().counts[0]);
    assert_eq!(
        (visit.age, visit.verdict(), visit.code.as_ref().unwrap().as_str()),
        (Age::Months(12), Some(Verdict::NotFast), "K-2")
    );
    assert_eq!(
        [count.rate(), count.corrected_from, count.reference],
        [35, 45, 36].map(|rate| Some(BreathsPerMinute(rate)))
    );
}

#[test]
fn keep_tapping_in_a_paired_count_makes_one_pair() {
    let mut phone = tapping(6);
    phone.now.is_paired = true;
    phone.count(rate(53.0)).send_all([Entered(BreathsPerMinute(51)), KeepTapping]).end(rate(52.0));
    let visit = phone.last();
    assert_eq!(
        (phone.round.step(), visit.counts.iter().filter_map(|count| count.pair()).count()),
        (Step::Answer, 1)
    );
}

#[test]
fn an_interrupted_recount_hides_no_rate() {
    let mut phone = tapping(6);
    phone.count(rate(58.0)).send_all([
        Confirm(true),
        SignsChecked,
        CountAgain,
        Begin(Origin::Live),
        Hidden,
        OpenSummary,
    ]);
    assert_eq!((phone.round.step(), decided(&phone)), (Step::Summary, Some((58, Verdict::Fast))));
}

#[test]
fn an_obstacle_leads_to_the_danger_signs() {
    let mut phone = Phone::open("?age_months=6&method=camera");
    phone.send_all([Begin(Origin::Live), Blocked, OpenSigns, Sign(DangerSign::Stridor, true), SignsChecked]);
    assert_eq!((phone.round.step(), phone.last().must_refer()), (Step::Summary, true));
}

#[test]
fn the_prohibitions_show_at_first_use_and_then_only_when_one_applies() {
    let mut phone = Phone::open("?age_months=6&method=motion");
    assert_eq!(phone.round.cautions(Method::Motion).len(), 6);
    phone.count(rate(40.0)).reopen("?age_months=6&method=motion");
    assert_eq!(
        (phone.round.cautions(Method::Motion), phone.round.must_wipe(Method::Motion)),
        (&[][..], true)
    );
    phone.count(pumzi_core::Outcome::Refused(Refusal::NotOnChild)).send(CountAgain);
    let shown = (phone.round.cautions(Method::Motion), phone.round.must_wipe(Method::Motion));
    assert_eq!(shown, (&[Line::NoRocking, Line::NoVehicle][..], false));
}

#[test]
fn a_minute_that_she_finished_in_her_head_is_keyed() {
    let (mut phone, mut timer) = (Phone::open("?age_months=6&method=timer"), Timer::start(0.0));
    (1..9).for_each(|breath| timer.tap(f64::from(breath)));
    phone.send_all([Begin(Origin::Live), MinuteOver(timer), Paused(false), Entered(BreathsPerMinute(58))]);
    assert_eq!((phone.saved_rates(), phone.last().counts[0].breaths.len()), (vec![vec![Some(58)]], 0));
}
