use pumzi_core::{Method, Refusal, Verdict};
use pumzi_records::filter::{Filter, Finding, Source};
use pumzi_records::summary::Summary;
use pumzi_records::{Attempt, Change, Code, Entry, Moment, export, record_id};

use crate::{count, entries, minute, rate, visit, visits, with_code};

#[test]
fn the_summary_counts_each_child_once_by_the_deciding_count() {
    let mut entries = entries();
    let summary = Summary::of(&entries);
    assert_eq!((summary.all.counts, summary.all.refused(), summary.spirometry), (8, 1, 1));
    assert_eq!((summary.children, summary.fast, summary.classed, summary.referred), (6, 3, 5, 2));
    assert_eq!(summary.methods[&Method::Camera].reasons[&Refusal::TooDark], 1);
    assert_eq!((summary.methods[&Method::Timer].counts, summary.methods[&Method::Timer].refused()), (4, 0));
    entries.reverse();
    assert_eq!(Summary::of(&entries), summary);

    let mut follow_up = visit(99, 6, [count(0, Method::Tap, rate(40.0))]);
    follow_up.follow(&visits()[0]);
    entries.push(Entry::Visit(follow_up.into()));
    let later = Summary::of(&entries);
    assert_eq!((later.visits, later.children, later.fast, later.classed), (7, 6, 3, 5));
}

#[test]
fn each_part_of_the_filter() {
    let all = Filter::default;
    let rows: [(Filter, &[usize]); 10] = [
        (all(), &[0, 1, 2, 3, 4, 5, 6]),
        (Filter { code: "#113".into(), ..all() }, &[2]),
        (Filter { code: " P-1".into(), ..all() }, &[1]),
        (Filter { code: "आशा".into(), ..all() }, &[0]),
        // The second record is on 3 March in UTC, but was made on 2 March.
        (Filter { to: "2026-03-02".into(), ..all() }, &[0, 1]),
        (Filter { from: "2026-03-05".into(), source: Some(Source::Count(Method::Timer)), ..all() }, &[4, 5]),
        (Filter { source: Some(Source::Spirometry), ..all() }, &[6]),
        (Filter { finding: Some(Finding::Verdict(Verdict::Fast)), ..all() }, &[0, 4, 5]),
        (Filter { finding: Some(Finding::Refused), ..all() }, &[2]),
        (Filter { finding: Some(Finding::DangerSign), ..all() }, &[0, 5]),
    ];
    let entries = entries();
    for (filter, expected) in rows {
        let kept: Vec<usize> = (0..entries.len()).filter(|&index| filter.keeps(&entries[index])).collect();
        assert_eq!(kept, expected, "{filter:?}");
    }
}

#[test]
fn one_child_has_one_code_on_any_keyboard() {
    let spellings =
        ["K 17", "K १७", "K ١٧", "K ۱۷", "K ১৭", "K １７", "K 1\u{200d}7", "\u{200f}K\u{a0} 17\u{200b}"];
    for spelling in spellings {
        assert_eq!(Code::typed(spelling), Code::new("K 17"), "{spelling:?}");
        // As format 1 may hold it.
        let record = with_code(spelling);
        assert!(export::redcap(record.rows()).contains("\nK 17,"), "{spelling:?}");
        for sought in spellings {
            assert!(
                Filter { code: sought.into(), ..Filter::default() }
                    .keeps(&Entry::Visit(record.clone().into()))
            );
        }
    }
    assert_eq!(Code::typed("\u{200d}"), None);
    assert_eq!(Code::typed("आशा é"), Code::new("आशा é"));
}

#[test]
fn a_count_made_after_the_clock_was_set_back_is_the_later_one() {
    let (mut visit, time) = (visits().remove(0), Moment::new(1_262_304_000_000, 0));
    let mut second = Attempt::new(time, 0, "1", Method::Tap, rate(30.0));
    second.id = record_id(time, 0, &visit.counts[0].id);
    assert!(time.is_behind(0) && !visit.time.is_behind(visit.time.unix_ms() + 1000));
    visit.change(Change::Add(second.into()), time);
    assert!(export::redcap(visit.rows().rev()).lines().nth(2).unwrap().contains(",30,"));
    assert_eq!(Summary::of(&[Entry::Visit(visit.into())]).fast, 0);
}

#[test]
fn a_clock_is_judged_by_what_it_showed_for_its_own_last_two_records() {
    let mut log = String::new();
    let mut is_behind_after = |minutes, id| {
        log = minute(minutes).noted_in(&log, id);
        minute(minutes).is_behind(Moment::latest_in(&log))
    };
    let saves = [(5000, "a"), (4999, "a"), (0, "a"), (1, "b"), (2, "b"), (3, "c")];
    assert_eq!(
        saves.map(|(minutes, id)| is_behind_after(minutes, id)),
        [false, false, true, true, true, false]
    );
}
