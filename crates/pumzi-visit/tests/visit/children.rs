//! Several children: who waits, who is due, and that none is taken for another.

use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Verdict};
use pumzi_records::{Action, Trend};
use pumzi_visit::Event::*;
use pumzi_visit::{Card, Origin, Step};

use crate::phone::{Phone, UNCLEAR, rate};

const DAY_S: f64 = 86_400.0;

fn with_child(months: u16) -> Phone {
    let mut phone = Phone::open("");
    phone.send(ChooseAge(Age::Months(months)));
    phone
}

fn cards(phone: &Phone) -> Vec<Card> {
    phone.round.cards().iter().map(|&(card, _)| card).collect()
}

#[test]
fn a_child_referred_before_any_count_has_a_record() {
    let mut phone = Phone::open("");
    phone.send_all([OpenSigns, Sign(DangerSign::Convulsions, true)]);
    assert_eq!((phone.last().action(), phone.last().counts.len()), (Some(Action::Referred), 0));
    phone
        .send_all([SignsChecked, Code("K-1".into()), CountAgain, ChooseAge(Age::Months(6))])
        .count(rate(66.0));
    assert_eq!((phone.saved_rates(), phone.last().code.is_some()), (vec![vec![Some(66)]], true));
}

#[test]
fn back_from_a_referral_never_reaches_a_start_screen_and_the_first_screen_leads_back_to_it() {
    let mut phone = with_child(6);
    phone.count(rate(55.0)).send_all([
        Code("K-1".into()),
        Confirm(true),
        Sign(DangerSign::Stridor, true),
        SignsChecked,
    ]);
    let steps = [0; 3].map(|_| phone.send_all([Back]).round.step());
    assert_eq!((steps, cards(&phone)), ([Step::Signs, Step::Answer, Step::Home], vec![Card::Seen]));
    assert_eq!(phone.clone().send_all([Forward]).round.step(), Step::Home);
    assert!(phone.clone().send_all([Reopen(phone.last().number)]).round.visit().must_refer());
    phone.send_all([ChooseAge(Age::Months(6))]).count(rate(30.0));
    assert_eq!((phone.store.len(), &phone.last().code, &phone.last().signs), (2, &None, &None));
}

#[test]
fn a_newborns_second_count_may_follow_another_child_closing_and_an_update() {
    let mut phone = with_child(1);
    let newborn = phone.count(rate(72.0)).send_all([Confirm(true), NextChild]).last().number;
    phone.send_all([ChooseAge(Age::Months(20))]).count(rate(30.0)).send_all([Confirm(true), SignsChecked]);
    phone.reopen("").wait(600.0).update();
    assert_eq!(cards(&phone), [Card::Waiting, Card::Seen]);
    phone.send_all([Reopen(newborn), CountAgain]).count(rate(64.0));
    assert_eq!(phone.round.visit().verdict(), Some(Verdict::Fast));
    assert_eq!(phone.saved_rates(), [vec![Some(72), Some(64)], vec![Some(30)]]);
}

#[test]
fn the_next_child_asks_before_it_drops_a_count() {
    let mut phone = with_child(6);
    phone.send_all([Begin(Origin::Live), Breath, NextChild, NextChild]);
    assert!(phone.round.is_asking_to_stop());
    assert_eq!(phone.send_all([Stop(true)]).round.step(), Step::Home);
}

#[test]
fn a_phone_that_has_lain_for_an_hour_opens_on_no_child() {
    let mut phone = with_child(6);
    phone.count(UNCLEAR).send_all([CountAgain]).wait(3000.0).send(Resume);
    assert!(matches!(phone.round.step(), Step::Start(_)));
    phone.wait(3000.0);
    for woken in [phone.clone().reload(), phone.send_all([Resume])] {
        assert_eq!((woken.round.step(), cards(woken)), (Step::Home, vec![Card::Waiting]));
    }
}

#[test]
fn a_fast_child_is_due_in_three_days_until_it_has_come() {
    let mut phone = with_child(6);
    let first =
        phone.count(rate(56.0)).send_all([Code("K-1".into()), Confirm(true), SignsChecked]).last().clone();
    assert_eq!(
        phone.send_all([FollowUp(first.number)]).round.step(),
        Step::Summary,
        "not at the same meeting"
    );
    for (days, expected) in
        [(1.0, vec![Card::Due(2)]), (3.0, vec![Card::Due(0)]), (10.0, vec![Card::Due(-7)]), (11.0, vec![])]
    {
        assert_eq!(cards(phone.clone().wait(days * DAY_S).reopen("")), expected);
    }
    phone.wait(3.0 * DAY_S).reopen("");
    let mut late = phone.clone();
    assert_eq!(
        late.send_all([Reopen(first.number), CountAgain]).round.step(),
        Step::Summary,
        "no count joins an old visit"
    );

    phone.send_all([FollowUp(first.number), ChooseAge(Age::Months(6))]).count(rate(64.0));
    let later = phone.last().clone();
    assert_eq!(later.trend(), Some((BreathsPerMinute(56), BreathsPerMinute(64), Trend::Faster)));
    assert_eq!((later.short_code(), &later.code), (first.short_code(), &first.code));
    assert_eq!(cards(phone.wait(DAY_S).reopen("")), [Card::Due(2)]);
}

#[test]
fn no_two_children_in_sight_share_a_short_code() {
    let mut phone = Phone::open("");
    for _ in 0..150 {
        phone.send_all([ChooseAge(Age::Months(6))]).count(rate(56.0)).send(NextChild);
    }
    let codes: std::collections::BTreeSet<u16> =
        phone.store.values().map(|visit| visit.short_code()).collect();
    assert_eq!(codes.len(), 150);
}

#[test]
fn a_deleted_visit_is_not_saved_again_and_a_running_count_is_not_lost_with_it() {
    let mut phone = with_child(6);
    phone.is_full = true;
    let number = phone.count(rate(56.0)).send_all([Code("K-1".into())]).round.visit().number;
    let mut counting = phone.clone();
    phone.delete(number).is_full = false;
    phone.send_all([Resume, Code("K-2".into())]).reload();
    assert_eq!(
        (phone.round.step(), phone.visible().len(), phone.round.save_failure()),
        (Step::Home, 0, None)
    );

    counting.send_all([CountAgain, Begin(Origin::Live)]).delete(number).is_full = false;
    counting.end(rate(44.0));
    assert_eq!((counting.saved_rates(), &counting.last().code), (vec![vec![Some(44)]], &None));
}

#[test]
fn a_child_who_cries_before_any_count_can_be_set_aside_but_going_back_leaves_nobody() {
    let mut phone = with_child(6);
    assert_eq!(cards(phone.clone().send_all([Back])), []);
    let crying = phone.send_all([OpenDetails, Code("K-1".into())]).round.visit().number;
    phone.send_all([NextChild, ChooseAge(Age::Months(24))]).count(rate(30.0)).send(NextChild);
    phone.reload().send_all([Reopen(crying)]).count(rate(56.0)).send(NextChild);
    assert_eq!(
        (phone.last().age, phone.last().code.is_some(), cards(&phone).len()),
        (Age::Months(6), true, 2)
    );
}

#[test]
fn an_old_visit_takes_no_new_sign_and_a_failed_follow_up_leaves_the_child_due() {
    let mut phone = with_child(6);
    let first = phone.count(rate(56.0)).last().number;
    phone.wait(DAY_S).reopen("").send_all([Reopen(first), OpenSigns, Done(Some(Action::Referred))]);
    assert_eq!((phone.round.step(), phone.last().action()), (Step::Summary, None));
    phone.send_all([FollowUp(first), ChooseAge(Age::Months(6))]).count(UNCLEAR);
    assert_eq!(cards(phone.wait(2.0 * DAY_S).reopen("")), [Card::Due(0)]);
}
