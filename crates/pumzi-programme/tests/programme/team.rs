use pumzi_core::{BreathsPerMinute, Outcome, Refusal};
use pumzi_programme::cases::cases;
use pumzi_programme::team::{Concern, team};
use pumzi_records::filter::Filter;
use pumzi_records::{Change, Code, Entry, Exam};

use crate::{Visits, count, counted, day};

#[test]
fn whoever_needs_help_stands_first_with_the_reason() {
    let mut visits = Visits::default();
    let paired = |rate, reference| [counted(rate), Change::Reference(0, Some(BreathsPerMinute(reference)))];
    for _ in 0..5 {
        visits.add("good", day(28), 6, paired(41.0, 40));
        visits.add("low", day(28), 6, paired(35.0, 44));
        visits.add("refused", day(28), 6, [count(Outcome::Refused(Refusal::TooDark))]);
        visits.add("idle", day(2), 6, [counted(40.0)]);
        visits.add("forgets", day(20), 6, [counted(55.0)]);
    }
    // Due today, so not yet missed; and followed up by another worker.
    visits.add("good", day(27), 6, [counted(55.0)]);
    let earlier = visits.add("good", day(20), 6, [counted(55.0)]).clone();
    visits.add("low", day(23), 6, [counted(40.0)]).follow(&earlier);
    let mut entries = visits.entries();
    for (taken, error) in [(5, 0), (9, 9)] {
        let mut exam = Exam::new(day(taken), 1, "1", Code::new("tested").unwrap(), None, 8);
        exam.answers = cases(1).iter().map(|case| case.answer(case.true_rate() + error, true)).collect();
        entries.push(Entry::Exam(exam.into()));
    }

    let members = team(&entries, &Filter::default(), day(30));
    let found: Vec<_> = members.iter().map(|member| (&*member.name, &*member.concerns)).collect();
    let expected: [(_, &[_]); 6] = [
        ("low", &[Concern::Disagrees]),
        ("tested", &[Concern::FailedTest]),
        ("forgets", &[Concern::MissesFollowUps]),
        ("refused", &[Concern::ManyRefused]),
        ("idle", &[Concern::Idle]),
        ("good", &[]),
    ];
    assert_eq!(found, expected);
    assert_eq!((members[0].bias(), members[0].close_pairs()), (Some(-9.0), 0));
    assert_eq!((members[2].missed, members[5].missed, members[5].due), (5, 0, 1));
    assert_eq!(members[3].main_refusal(), Some(Refusal::TooDark));

    let february = team(&entries, &Filter { month: "2027-02".into(), ..Filter::default() }, day(30));
    assert!(february.len() == 6 && february.iter().all(|member| member.summary.children == 0));
}

#[test]
fn one_who_never_finds_a_fast_child_stands_out_even_when_shown_alone() {
    let mut visits = Visits::default();
    for child in 0..40 {
        for worker in ["A", "B", "C", "D", "E"] {
            visits.add(
                worker,
                day(30),
                6,
                [counted(if worker != "E" && child % 3 == 0 { 55.0 } else { 40.0 })],
            );
        }
    }
    let entries = visits.entries();
    for filter in [Filter::default(), Filter { worker: Code::new("E"), ..Filter::default() }] {
        let members = team(&entries, &filter, day(30));
        assert_eq!((&*members[0].name, &*members[0].concerns), ("E", &[Concern::OddShareFast][..]));
        assert!(members[1..].iter().all(|member| member.concerns.is_empty()));
    }
}

#[test]
fn one_code_in_two_units_is_two_workers() {
    let mut visits = Visits::default();
    for whose in ["01 North", "01 South", "02 South", "02", ""] {
        visits.add(whose, day(1), 6, [counted(40.0)]);
    }
    let entries = visits.entries();
    let rows: Vec<_> = team(&entries, &Filter::default(), day(1))
        .into_iter()
        .map(|row| (row.name, row.summary.visits))
        .collect();
    assert_eq!(
        rows,
        [("", 1), ("01 (North)", 1), ("01 (South)", 1), ("02", 2)]
            .map(|(name, visits)| (name.to_owned(), visits))
    );
}

#[test]
fn her_test_is_in_her_row_whatever_unit_was_typed_for_it() {
    let mut visits = Visits::default();
    visits.add("A North", day(1), 6, [counted(40.0)]);
    for typed in ["", "Nroth"] {
        let exam = Exam::new(day(1), 1, "1", Code::new("A").unwrap(), Code::new(typed), 8);
        let entries = [vec![Entry::Exam(exam.into())], visits.entries()].concat();
        let members = team(&entries, &Filter { unit: Code::new("North"), ..Filter::default() }, day(1));
        assert!(
            matches!(&members[..], [her] if her.name == "A" && her.last_test.is_some() && her.summary.visits == 1)
        );
    }
}
