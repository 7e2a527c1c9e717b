//! A link is for one child.

use pumzi_core::Age;
use pumzi_core::who::DangerSign;
use pumzi_visit::Event::*;
use pumzi_visit::{Step, WayBack};

use crate::phone::{Phone, rate};

fn link(months: u16) -> String {
    format!("?age_months={months}&method=tap&patientId=p-17&returnURL=https://forms.example/")
}

/// The address that a touch would open.
fn offered(phone: &Phone) -> Option<String> {
    let WayBack::Open { address, is_handed: false, .. } = phone.round.way_back()? else { return None };
    Some(address)
}

#[test]
fn the_patient_is_the_links_child_however_the_id_is_typed() {
    let mut phone = Phone::open(&link(6));
    assert!(phone.count(rate(55.0)).last().is_linked());
    assert!(!phone.send_all([Code("p-18".into())]).last().is_linked());
    assert!(matches!(phone.round.way_back(), Some(WayBack::OtherPatient(_))));
    assert!(phone.send_all([Code("p-१\u{200d}७".into())]).last().is_linked());
}

#[test]
fn a_referral_goes_back_uncounted_and_the_next_child_is_never_the_patient() {
    let mut phone = Phone::open(&link(6));
    phone.send_all([OpenSigns, Sign(DangerSign::Convulsions, true), SignsChecked]);
    assert!(
        offered(&phone)
            .is_some_and(|address| address.contains("not-performed") && address.contains("referred"))
    );
    phone.send(NextChild);
    for next in [&mut phone.clone(), phone.clone().reload(), phone.update()] {
        next.send_all([ChooseAge(Age::Months(6))]).count(rate(66.0));
        assert_eq!((&next.last().code, next.round.way_back()), (&None, None));
        next.send(Code("p-17".into()));
        assert_eq!((next.last().is_linked(), next.round.way_back(), next.store.len()), (false, None, 2));
    }
}

#[test]
fn a_patient_who_was_set_aside_before_anything_was_found_can_be_taken_up() {
    let mut phone = Phone::open(&link(6));
    let patient = phone.round.visit().number;
    assert!(!phone.send_all([NextChild]).round.is_idle());
    phone.send_all([ChooseAge(Age::Months(24))]).count(rate(30.0)).send_all([NextChild]).reload();
    assert!(offered(phone.send_all([Reopen(patient)]).count(rate(55.0))).is_some());
    assert_eq!(phone.saved_rates(), [[Some(30)], [Some(55)]]);
}

#[test]
fn an_answer_goes_once_unless_it_changes_or_did_not_arrive() {
    let mut phone = Phone::open(&link(6));
    phone.count(rate(55.0)).send_all([Handed(true)]).reload().send_all([Confirm(true), SignsChecked]);
    assert_eq!(offered(&phone), None);
    assert!(offered(phone.clone().send_all([Handed(false)])).is_some());
    assert!(offered(phone.send_all([Back, Sign(DangerSign::Stridor, true), SignsChecked])).is_some());
}

#[test]
fn a_newborns_first_count_is_not_sent_and_the_same_link_goes_on_to_the_second() {
    let mut phone = Phone::open(&link(1));
    assert_eq!(phone.count(rate(72.0)).round.way_back(), None);
    assert!(offered(phone.clone().send_all([CannotRepeat, SignsChecked])).is_some());
    phone.wait(600.0).reopen(&link(1)).count(rate(64.0));
    assert!(offered(&phone).is_some_and(|address| address.contains("%3A64%2C") && address.contains("final")));
    assert_eq!(phone.saved_rates(), [[Some(72), Some(64)]]);
}

#[test]
fn a_link_for_a_patient_who_is_due_back_is_the_follow_up() {
    let mut phone = Phone::open(&link(6));
    phone.count(rate(56.0)).wait(3.0 * 86_400.0).reopen(&link(6)).count(rate(40.0));
    assert_eq!((phone.store.len(), phone.last().trend().is_some()), (2, true));
}

#[test]
fn back_from_a_link_asks_the_same_childs_age() {
    let mut phone = Phone::open(&link(6));
    assert_eq!(phone.send_all([Back]).round.step(), Step::Age);
    assert!(phone.send_all([ChooseAge(Age::Months(24))]).count(rate(45.0)).last().is_linked());
}

#[test]
fn the_way_back_and_what_was_sent_outlive_the_page() {
    let mut phone = Phone::open(&link(1));
    let newborn = phone.count(rate(72.0)).send_all([Confirm(true)]).last().number;
    phone.reopen("").update().send_all([Reopen(newborn), CountAgain]).count(rate(64.0));
    assert!(offered(&phone).is_some());
    phone.send_all([Handed(true)]).wait(6.0 * 3600.0).reopen(&link(1)).send(OpenSummary);
    assert!(matches!(phone.round.way_back(), Some(WayBack::Open { is_handed: true, .. })));
}
