use proptest::prelude::*;
use proptest::sample::select;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method};
use pumzi_records::backup::Backup;
use pumzi_records::{Action, Change, Code, Visit};

use crate::{FIXTURE, count, minute, rate, seeded, visit, visits};

fn merged(mut one: Visit, other: &Visit) -> Visit {
    one.merge(other);
    one
}

#[test]
fn a_newer_revision_in_format_1_erases_no_reference() {
    let newer =
        FIXTURE.replace("\"revision\":4", "\"revision\":9").replace("\"reference\":54", "\"reference\":null");
    let newer = newer.replace(r#"["chest-indrawing","stridor"]"#, r#"["stridor"]"#);
    let newer = Backup::read(&newer).unwrap().shelf.visits()[0].clone();
    for both in [merged(visits().remove(0), &newer), merged(newer.clone(), &visits()[0])] {
        assert_eq!(
            (both.counts[0].reference, both.signs_found()),
            (Some(BreathsPerMinute(54)), &[DangerSign::Stridor][..])
        );
    }
}

#[test]
fn a_correction_outlasts_an_old_backup_even_on_a_clock_that_was_set_back() {
    let mut corrected = visits().remove(0);
    for change in [Change::Sign(DangerSign::Stridor, false), Change::Code(None), Change::Reference(0, None)] {
        corrected.change(change, pumzi_records::Moment::new(0, 0));
    }
    assert_eq!(merged(corrected.clone(), &visits()[0]), corrected);
    assert_eq!(merged(visits().remove(0), &corrected), corrected);
}

fn change() -> impl Strategy<Value = Change> {
    prop_oneof![
        select(vec![1, 6, 24]).prop_map(|months| Change::Age(Age::Months(months))),
        select(vec!["a", "b", ""]).prop_map(|code| Change::Code(Code::new(code))),
        (select(&DangerSign::ALL[..3]), any::<bool>())
            .prop_map(|(sign, is_found)| Change::Sign(sign, is_found)),
        select(vec![
            Change::SignsChecked,
            Change::CannotRepeat,
            Change::Done(None),
            Change::Done(Some(Action::Treated))
        ]),
        (20.0..90.0).prop_map(|breaths| count(0, Method::Timer, rate(breaths))),
        any::<bool>().prop_map(|matches| Change::Confirm(0, matches)),
        (30..70_u16).prop_map(|breaths| Change::Correct(0, BreathsPerMinute(breaths))),
        (30..70_u16).prop_map(|breaths| Change::Reference(0, Some(BreathsPerMinute(breaths)))),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    /// Two copies that were changed apart come to what one would, had all the changes been made on it.
    #[test]
    fn two_copies_merge_in_any_order_and_neither_loses(changes in prop::collection::vec((change(), any::<bool>()), 0..12)) {
        let mut whole = visit(1, 1, [count(1, Method::Timer, rate(70.0))]);
        let mut copies = [whole.clone(), whole.clone()];
        for (minutes, (mut change, is_second)) in (10..).zip(changes) {
            if let Change::Add(count) = &mut change {
                count.id = pumzi_records::record_id(minute(minutes), 1, "");
            }
            whole.change(change.clone(), minute(minutes));
            copies[usize::from(is_second)].change(change, minute(minutes));
        }
        let [one, other] = copies;
        let both = merged(one.clone(), &other);
        prop_assert_eq!(&both, &merged(other, &one));
        prop_assert_eq!(&both, &merged(both.clone(), &one));
        prop_assert_eq!(Visit::read(&both.to_json()), Ok(both.clone()));
        let facts = |visit: &Visit| {
            let counts: Vec<_> = visit.counts.iter().map(|count| (count.id.clone(), count.rate(), count.reference)).collect();
            (visit.age, visit.code.clone(), visit.checked_signs().map(<[_]>::to_vec), visit.action(), counts)
        };
        prop_assert_eq!(facts(&both), facts(&whole));
    }
}
