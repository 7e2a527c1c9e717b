use std::collections::BTreeMap;

use proptest::prelude::*;
use pumzi_records::backup::{self, Backup, Header, MAX_BYTES, Plan, Refused, Restore};
use pumzi_records::summary::Summary;
use pumzi_records::{Change, Code, Entry, Shelf, Visit, export, fhir};

use crate::{FIXTURE, FIXTURE_2, entries, minute, seeded, shelf, visits, with_code};

fn restore(file: &str, held: &Shelf) -> Restore {
    Backup::read(file).unwrap().restore(held, |_| false, |_| !held.entries().is_empty())
}

/// Records added, already present, and lost.
fn tally(file: &str, held: &Shelf) -> Result<(usize, usize, usize), Refused> {
    let lost = Backup::read(file)?.lost;
    let found = restore(file, held);
    Ok((found.changed.len(), found.present, lost))
}

fn fresh(file: &str) -> Result<(usize, usize, usize), Refused> {
    tally(file, &Shelf::default())
}

/// The records are given newest first.
fn files(records: impl IntoIterator<Item = (String, Vec<(String, String)>)>) -> Vec<String> {
    let line = |(age, (text, attachments)): (usize, (String, Vec<_>))| {
        ((999 - age).to_string(), backup::line(&text, BTreeMap::from_iter(attachments)))
    };
    let (lines, mut plan) = (records.into_iter().enumerate().map(line).collect::<Vec<_>>(), Plan::default());
    lines.iter().for_each(|(id, line)| plan.add(id, line.len()));
    let file = |(number, part): (u16, &backup::Part)| {
        let is_in = |id: &String| *id >= part.oldest && part.before.as_ref().is_none_or(|before| id < before);
        let own: Vec<&str> = lines.iter().filter(|(id, _)| is_in(id)).map(|(_, line)| &**line).collect();
        Header::line("2027-01-01-110000-123456", own.len(), number, plan.parts.len() as u16, "")
            + &own.concat()
    };
    (1..).zip(&plan.parts).map(file).collect()
}

fn back_up(restored: Restore) -> String {
    files(restored.changed.into_iter().map(|(entry, attachments)| (entry.to_json(), attachments))).remove(0)
}

#[test]
fn a_backup_of_a_restore_is_the_same_in_ascii_with_its_attachments() {
    let first = restore(FIXTURE, &Shelf::default());
    assert_eq!(first.changed[0].1[0].0, "019cad2f8aa0-00000000000001");
    let file = back_up(first.clone());
    assert!(file.is_ascii());
    assert_eq!(restore(&file, &Shelf::default()), first);
    assert_eq!(back_up(restore(FIXTURE_2, &Shelf::default())), FIXTURE_2);
}

#[test]
fn restoring_twice_makes_no_doubles_and_adds_only_what_is_new() {
    assert_eq!(tally(FIXTURE, &shelf()), Ok((0, 7, 0)));
    assert_eq!(tally(&FIXTURE.replace("\"revision\":4", "\"revision\":5"), &shelf()), Ok((1, 6, 0)));
    assert_eq!(tally(&FIXTURE.replace("\"revision\":4", "\"revision\":3"), &shelf()), Ok((0, 7, 0)));
    let line = FIXTURE.lines().nth(1).unwrap();
    assert_eq!(fresh(&format!("{FIXTURE}{line}")), Ok((7, 0, 0)));
    let lacks_its_signal = Backup::read(FIXTURE).unwrap().restore(&shelf(), |_| false, |_| false);
    assert_eq!((lacks_its_signal.changed.len(), lacks_its_signal.changed[0].1.len()), (1, 1));
}

#[test]
fn a_visit_that_format_1_split_between_two_files_is_one_record() {
    let lines: Vec<&str> = FIXTURE.lines().collect();
    let held = Backup::read(&[lines[0], lines[5]].join("\n")).unwrap().shelf;
    let found = restore(&[lines[0], lines[3], lines[4]].join("\n"), &held);
    let [(Entry::Visit(visit), _)] = &found.changed[..] else { panic!("{found:?}") };
    assert_eq!((&*visit.id, &visit.counts), (held.entries()[0].id(), &visits()[2].counts));
}

#[test]
fn what_was_deleted_on_the_phone_is_left_out() {
    let found = Backup::read(FIXTURE).unwrap().restore(&Shelf::default(), |name| name == "vd", |_| false);
    assert_eq!((found.changed.len(), found.deleted), (6, 1));
}

#[test]
fn each_phone_s_latest_backup_says_what_was_deleted() {
    let headers = [
        ("2027-01-02-090000-111111", "v2"),
        ("2027-01-01-090000-111111", "v1 v2"),
        ("2026-12-01-090000-222222", "v3 v4"),
    ]
    .map(|(name, deleted)| Backup::read(&Header::line(name, 0, 1, 1, deleted)).unwrap().header);
    assert_eq!(backup::deleted_in(&headers), ["v2", "v3", "v4"].into());
    assert_eq!(backup::deleted_in(headers.iter().rev()), ["v2", "v3", "v4"].into());
}

#[test]
fn damage_stays_in_its_line_and_is_counted() {
    assert_eq!(fresh(&FIXTURE.replace("too-dark", "too-d")), Ok((7, 0, 1)));
    assert_eq!(fresh(&FIXTURE.lines().take(4).collect::<Vec<_>>().join("\n")), Ok((3, 0, 6)));
    let in_a_code_page = Backup::read(&FIXTURE.replace('आ', "\u{fffd}")).unwrap();
    assert_eq!((in_a_code_page.lost, in_a_code_page.has_lost_letters), (1, true));
    assert_eq!(fresh(&FIXTURE_2.replace("\"rate\":56.0", "\"rate\":36.0")), Ok((4, 0, 1)));

    let file =
        files(["{\"half\na record".to_owned(), visits()[0].to_json()].map(|text| (text, vec![]))).remove(0);
    assert!(file.contains(r#"half\na record"#));
    assert_eq!(fresh(&file), Ok((1, 0, 1)));
}

#[test]
fn a_file_that_an_editor_saved_again_still_opens() {
    for line_end in ["\r\n", "\r", " \n\n"] {
        for (file, records) in [(FIXTURE, 7), (FIXTURE_2, 5)] {
            assert_eq!(fresh(&format!("\u{feff}{}", file.replace('\n', line_end))), Ok((records, 0, 0)));
        }
    }
}

#[test]
fn a_wrong_file_is_refused_whole() {
    assert_eq!(fresh(""), Err(Refused::NotABackup));
    assert_eq!(fresh("id,time\n1,2\n"), Err(Refused::NotABackup));
    assert_eq!(fresh("{\"pumzi_backup\":3}\nanything"), Err(Refused::Newer(3)));
    assert_eq!(fresh(&format!("{FIXTURE}{{\"record\":{{\"format\":3}}}}")), Err(Refused::Newer(3)));
    assert_eq!(Backup::check_size(MAX_BYTES as u64), Ok(()));
    assert_eq!(Backup::check_size(MAX_BYTES as u64 + 1), Err(Refused::TooLarge));
}

#[test]
fn a_large_backup_comes_in_parts_that_say_what_is_missing() {
    let bulk = "0".repeat(MAX_BYTES / 4);
    let files = files(
        visits()[..3].iter().map(|visit| (visit.to_json(), vec![(visit.counts[0].id.clone(), bulk.clone())])),
    );
    assert!(files.iter().all(|file| file.len() <= MAX_BYTES));
    let header = |file: &String| Backup::read(file.lines().next().unwrap()).unwrap().header;
    let [first, second] = &files.iter().map(header).collect::<Vec<_>>()[..] else { panic!("not two parts") };
    assert_eq!((first.records, second.records), (2, 1));
    assert_eq!(first.missing_parts(&[&first.mark()]), [2]);
    assert_eq!(second.missing_parts(&[&first.mark(), &second.mark()]), [0; 0]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_file_that_is_restored_in_lots_comes_to_the_same(is_old: bool, per_lot in 1..10_usize, spoiled in 1..12_usize) {
        let mut lines: Vec<&str> = if is_old { FIXTURE } else { FIXTURE_2 }.lines().collect();
        lines.get_mut(spoiled).into_iter().for_each(|line| *line = "{");
        let mut whole = Backup::read(&lines.join("\n")).unwrap();
        let expected = whole.restore(&Shelf::default(), |_| false, |_| false);

        let (mut backup, mut held, mut added, mut signals) = (Backup::read(lines[0]).unwrap(), Shelf::default(), 0, 0);
        for lot in lines[1..].chunks(per_lot) {
            backup.read_on(&lot.join("\n")).unwrap();
            let found = backup.restore(&held, |_| false, |_| false);
            prop_assert!(backup.shelf.entries().is_empty() && found.present == 0);
            added += found.added;
            for (entry, attachments) in found.changed {
                signals += attachments.len();
                held.add(entry);
            }
        }
        prop_assert_eq!((added, backup.lost), (expected.added, whole.lost));
        prop_assert_eq!(signals, expected.changed.iter().map(|(_, attachments)| attachments.len()).sum::<usize>());
        prop_assert_eq!(held.entries(), expected.changed.into_iter().map(|(entry, _)| entry).collect::<Vec<_>>());
    }

    #[test]
    fn any_code_goes_through_a_backup_in_ascii(code in "\\PC{1,20}") {
        let mut visit = with_code("");
        visit.change(Change::Code(Code::new(&code)), minute(9));
        let file = files([(visit.to_json(), vec![])]).remove(0);
        prop_assert!(file.is_ascii());
        prop_assert_eq!(Backup::read(&file).unwrap().shelf.visits()[0].clone(), visit);
    }

    #[test]
    fn a_spoiled_file_in_format_2_never_gives_another_value(at in 0..FIXTURE_2.len(), byte in b'!'..=b'~') {
        let mut bytes = FIXTURE_2.as_bytes().to_vec();
        bytes[at] = byte;
        let whole = Backup::read(FIXTURE_2).unwrap().shelf;
        if let Ok(found) = Backup::read(str::from_utf8(&bytes).unwrap()) {
            prop_assert!(found.shelf.entries().iter().all(|entry| whole.entries().contains(entry)));
            prop_assert!(found.shelf.entries().len() + found.lost >= whole.entries().len());
        }
    }

    #[test]
    fn whatever_survives_a_spoiled_file_in_format_1_can_be_exported(
        at in 40..FIXTURE.len(),
        junk in prop::sample::select(vec!["e300", "-", "99999999999999999999", "\"", "\n", "9", "\\", "}"]),
    ) {
        let file = [&FIXTURE.as_bytes()[..at], junk.as_bytes(), &FIXTURE.as_bytes()[at..]].concat();
        let Ok(Backup { shelf, .. }) = Backup::read(&String::from_utf8_lossy(&file)) else {
            prop_assert!(FIXTURE.as_bytes()[at.saturating_sub(10)..at].windows(3).any(|text| text == b"t\":"));
            return Ok(());
        };
        let (visits, summary) = (shelf.visits(), Summary::of(shelf.entries()));
        prop_assert!(summary.all.counts + summary.spirometry >= 8 && shelf.entries().len() + 1 >= entries().len());
        let rows = || visits.iter().copied().flat_map(Visit::rows);
        prop_assert_eq!(export::counts(visits.clone(), Default::default()).lines().count(), summary.all.counts + 1);
        prop_assert_eq!(export::visits(visits.clone(), Default::default()).lines().count(), summary.visits + 1);
        prop_assert!(export::redcap(rows()).lines().count() >= 6);
        prop_assert!(serde_json::from_str::<serde_json::Value>(&fhir::bundle(rows())).is_ok());
    }
}
