use proptest::prelude::*;
use pumzi_core::who::{AgeBand, DangerSign, Repeat};
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome, Reading, Refusal, Verdict};
use pumzi_records::backup::Backup;
use pumzi_records::export::{self, Dialect};
use pumzi_records::{
    Action, Attempt, Change, Code, Entry, Moment, Shelf, SpirometryRecord, Standing, Unreadable, Visit,
    fingerprint,
};
use serde_json::value::RawValue;

use crate::{FIXTURE, FIXTURE_2, HARD_CODE, all_rows, entries, minute, seeded, shelf, visits};

/// The stored text of each record in a backup.
fn texts(file: &str) -> Vec<&str> {
    let record = |line| {
        serde_json::from_str::<std::collections::HashMap<&str, &RawValue>>(line).unwrap()["record"].get()
    };
    file.lines().skip(1).map(record).collect()
}

#[test]
fn format_1_opens_to_the_same_values() {
    let visits = visits();
    assert_eq!(visits.iter().map(|visit| visit.counts.len()).collect::<Vec<_>>(), [1, 1, 3, 1, 1, 1]);

    let (first, count) = (&visits[0], &visits[0].counts[0]);
    assert_eq!(first.time, Moment::new(1_772_432_100_000, 180));
    assert_eq!(count.time.local(), "2026-03-02 09:15:00");
    assert_eq!((first.code.as_ref().unwrap().as_str(), count.app.as_str()), (HARD_CODE, "0.1.0"));
    assert_eq!(
        (first.age, count.method, first.verdict()),
        (Age::Months(6), Method::Motion, Some(Verdict::Fast))
    );
    assert_eq!(count.outcome, Outcome::Counted(Reading { rate: 52.3, from_s: 2.0, to_s: 8.0 }));
    assert_eq!(first.signs, Some(vec![DangerSign::ChestIndrawing, DangerSign::Stridor]));
    assert_eq!((count.reference, count.breaths[1]), (Some(BreathsPerMinute(54)), 3.72));
    let trace = count.trace.as_ref().unwrap().trace();
    assert_eq!((trace.start_s, trace.values.len(), trace.values[0]), (2.0, 120, -1.0));

    assert_eq!((visits[1].age, visits[1].is_linked()), (Age::Band(AgeBand::Child), true));
    let newborn = &visits[2].counts;
    assert_eq!((newborn[1].refusal(), newborn[1].length_s()), (Some(Refusal::TooDark), 4.0));
    let standings: Vec<_> = newborn.iter().map(|count| count.standing).collect();
    assert_eq!(standings, [Standing::Replaced, Standing::Refused, Standing::Decided]);
    assert_eq!((visits[3].age, visits[3].rate()), (Age::Unknown, None));
    let repeats = [2, 4, 5].map(|index| visits[index].deciding().unwrap().repeat);
    assert_eq!(repeats, [Repeat::Counted(BreathsPerMinute(59)), Repeat::Impossible, Repeat::Waived]);

    let test = entries()[6].spirometry().unwrap().clone();
    assert_eq!((test.body.fev1_l, test.body.fev1_z, &*test.body.fvc_grade), (Some(2.81), Some(-0.25), "B"));
    assert_eq!(test.to_json(), texts(FIXTURE)[8]);
}

/// The expected file is what the last release of format 1 exported.
#[test]
fn format_1_gives_the_same_csv_in_whatever_order_it_is_migrated_and_again_once_stored() {
    let mut backwards = Shelf::default();
    texts(FIXTURE).iter().rev().for_each(|text| backwards.add(Entry::read(text).unwrap()));
    assert_eq!(backwards.visits(), shelf().visits());
    let stored: Vec<Visit> = visits().iter().map(|visit| Visit::read(&visit.to_json()).unwrap()).collect();
    assert_eq!(export::counts(&stored, Dialect::Comma), include_str!("../fixtures/format-1-counts.csv"));
}

#[test]
fn what_was_sent_in_format_1_stays_sent_until_it_is_changed_and_then_keeps_its_class() {
    let mut visits = visits();
    let sent: Vec<String> = texts(FIXTURE)[..8].iter().map(|text| fingerprint(text)).collect();
    let fingerprints =
        |visits: &[Visit]| all_rows(visits).iter().map(|row| row.fingerprint()).collect::<Vec<_>>();
    assert_eq!(fingerprints(&visits), sent);
    for visit in &mut visits {
        let verdict = visit.verdict();
        visit.change(Change::Code(Code::new("new")), minute(0));
        assert_eq!(visit.verdict(), verdict);
    }
    assert!(fingerprints(&visits).iter().all(|print| !sent.contains(print)));
}

#[test]
fn a_code_that_reached_only_the_last_count_becomes_the_visits() {
    let file = FIXTURE.replacen(r#""code":"007""#, r#""code":null"#, 2);
    assert_eq!(Backup::read(&file).unwrap().shelf.visits()[2].code, Code::new("007"));
}

#[test]
fn format_2_opens_to_the_same_values_and_is_what_this_release_writes() {
    let backup = Backup::read(FIXTURE_2).unwrap();
    assert_eq!((backup.lost, backup.shelf.entries().len()), (0, 5));
    let [migrated, uncounted, first, later] = backup.shelf.visits()[..] else { panic!("not four visits") };
    assert_eq!(migrated, &visits()[2]);
    assert_eq!((uncounted.has_age(), uncounted.signs_found()), (false, &[DangerSign::LongCough][..]));
    assert_eq!((first.code.as_ref().unwrap().as_str(), first.action()), (HARD_CODE, Some(Action::Treated)));
    let counts: Vec<_> =
        first.counts.iter().map(|count| (count.rate().map(|rate| rate.0), count.standing)).collect();
    assert_eq!(
        counts,
        [(None, Standing::Refused), (Some(30), Standing::TurnedDown), (Some(56), Standing::Decided)]
    );
    assert_eq!(
        (first.counts[2].corrected_from, first.counts[2].reference),
        (Some(BreathsPerMinute(65)), Some(BreathsPerMinute(55)))
    );
    assert_eq!(
        (later.child(), later.trend().unwrap().0, &later.worker),
        (first.number, BreathsPerMinute(56), &Code::new("W-1"))
    );
    for text in texts(FIXTURE_2) {
        let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        assert_eq!(value(&Entry::read(text).unwrap().to_json()), value(text));
    }
}

/// A name that a stored record may hold can never be dropped from the core.
#[test]
fn every_stored_name_is_still_known() {
    let refusals = "too-short no-breathing not-on-child too-much-movement too-weak coarse-sensor lost-samples \
        unclear too-slow too-fast breathing-stopped too-dark too-shaky frozen-picture too-few-taps uneven-taps \
        taps-too-fast slow-sampling lost-contact sensors-disagree sensor-stopped interrupted";
    let signs = "convulsions lethargic not-feeding vomits-everything stridor chest-indrawing fever-or-cold long-cough";
    assert!(refusals.split(' ').all(|name| Refusal::from_name(name).is_some()));
    assert!(signs.split(' ').all(|name| DangerSign::from_name(name).is_some()));
    assert_eq!(AgeBand::from_name("2-11-months"), Some(AgeBand::Infant));
}

#[test]
fn what_cannot_be_read_says_why() {
    for good in [texts(FIXTURE)[1].to_owned(), visits()[1].to_json()] {
        let rows = [
            (format!("{{\"format\":3{}", &good["{\"format\":1".len()..]), Unreadable::Newer(3)),
            (r#"{"format":7,"all":"new"}"#.to_owned(), Unreadable::Newer(7)),
            (good.replace("\"id\":\"", "\"id\":\"../"), Unreadable::Damaged),
            (good.replace("-04:00", ""), Unreadable::Damaged),
            (good.replace("\"kind\":\"", "\"kind\":\"other-"), Unreadable::Damaged),
            (good.replace("37.5", "null"), Unreadable::Damaged),
            (good[..good.len() - 1].to_owned(), Unreadable::Damaged),
            (String::new(), Unreadable::Damaged),
        ];
        for (text, reason) in rows {
            assert_eq!(Entry::read(&text), Err(reason), "{text}");
        }
        assert_eq!(SpirometryRecord::read(&good), Err(Unreadable::Damaged));
        assert!(Entry::read(&good.replace("\"visit\":", "\"added_later\":1,\"visit\":")).is_ok());
    }
}

#[test]
fn a_code_is_one_whole_line_or_nothing() {
    assert_eq!(Code::new(" a\nb\t").unwrap().as_str(), "a b");
    assert!(Code::new(&"आ".repeat(64)).is_some());
    assert_eq!((Code::new(&"a".repeat(65)), Code::new(" ")), (None, None));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_record_reads_back(ms in any::<i64>(), zone in -2000..2000, code in ".{0,70}", rate in 0.0..200.0) {
        let (time, outcome) = (Moment::new(ms, zone), Outcome::Counted(Reading { rate, from_s: rate / 7.0, to_s: rate / 3.0 }));
        let mut visit = Visit::new(time, u64::MAX, "1");
        visit.change(Change::Code(Code::new(&code)), time);
        visit.change(Change::Add(Attempt::new(time, u64::MAX, "1", Method::Tap, outcome).into()), time);
        prop_assert_eq!(Entry::read(&visit.to_json()), Ok(Entry::Visit(visit.into())));
    }
}
