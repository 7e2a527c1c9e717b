use proptest::prelude::*;
use pumzi_records::backup::{self, MAX_BYTES, Refused, Writer};
use pumzi_records::{Code, Entry, export, fhir, summary::Summary};

use crate::{FIXTURE, counts, entries, seeded};

/// Records added, already present, and lost.
fn tally(file: impl AsRef<[u8]>, held: &[Entry]) -> Result<(usize, usize, usize), Refused> {
    backup::restore(file.as_ref(), held).map(|found| (found.items.len(), found.present, found.lost))
}

#[test]
fn a_backup_of_a_restore_is_the_same_file() {
    let mut writer = Writer::default();
    for item in backup::restore(FIXTURE.as_bytes(), []).unwrap().items {
        assert_eq!(writer.add(item.stored, item.attachment.as_deref()), None);
    }
    assert_eq!(writer.finish(), FIXTURE);
}

#[test]
fn restoring_twice_makes_no_doubles_and_the_later_revision_wins() {
    assert_eq!(tally(FIXTURE, &entries()), Ok((0, 9, 0)));
    assert_eq!(tally(FIXTURE.replace("\"revision\":4", "\"revision\":5"), &entries()), Ok((1, 8, 0)));
    assert_eq!(tally(FIXTURE.replace("\"revision\":4", "\"revision\":3"), &entries()), Ok((0, 9, 0)));
    let line = FIXTURE.lines().nth(1).unwrap();
    assert_eq!(tally(format!("{FIXTURE}{line}"), &[]), Ok((9, 1, 0)));
}

#[test]
fn damage_stays_in_its_line_and_is_counted() {
    assert_eq!(tally(FIXTURE.replace("too-dark", "too-d"), &[]), Ok((8, 0, 1)));
    let cut_short: Vec<&str> = FIXTURE.lines().take(4).collect();
    assert_eq!(tally(cut_short.join("\n"), &[]), Ok((3, 0, 6)));
    let mut not_text = FIXTURE.as_bytes().to_vec();
    not_text[FIXTURE.find("आ").unwrap()] = 0xff;
    assert_eq!(tally(not_text, &[]), Ok((8, 0, 1)));

    let mut writer = Writer::default();
    writer.add("{\"half\na record", None);
    writer.add(&counts()[0].to_json(), None);
    let file = writer.finish();
    assert!(file.contains(r#"half\na record"#));
    assert_eq!(tally(file, &[]), Ok((1, 0, 1)));
}

#[test]
fn a_file_that_an_editor_saved_again_still_opens() {
    for line_end in ["\r\n", "\r", " \n\n"] {
        assert_eq!(tally(format!("\u{feff}{}", FIXTURE.replace('\n', line_end)), &[]), Ok((9, 0, 0)));
    }
}

#[test]
fn a_wrong_file_is_refused_whole() {
    let utf16: Vec<u8> = format!("\u{feff}{FIXTURE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(tally(utf16, &[]), Err(Refused::NotUtf8));
    assert_eq!(tally("", &[]), Err(Refused::NotABackup));
    assert_eq!(tally("id,time\n1,2\n", &[]), Err(Refused::NotABackup));
    assert_eq!(tally("{\"pumzi_backup\":2}\nanything", &[]), Err(Refused::Newer(2)));
    assert_eq!(tally(format!("{FIXTURE}{{\"record\":{{\"format\":3}}}}"), &[]), Err(Refused::Newer(3)));
    assert_eq!(backup::check_size(MAX_BYTES as u64), Ok(()));
    assert_eq!(backup::check_size(MAX_BYTES as u64 + 1), Err(Refused::TooLarge));
}

/// A backup of one count for each of these codes.
fn with_codes(codes: &[&str]) -> String {
    let mut writer = Writer::default();
    for (mut record, code) in counts().into_iter().zip(codes) {
        record.code = Code::new(code);
        writer.add(&record.to_json(), None);
    }
    writer.finish()
}

#[test]
fn a_file_saved_again_in_a_code_page_is_refused_and_typed_question_marks_are_not() {
    let as_ansi =
        |text: String| text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect::<Vec<_>>();
    for codes in [&["p-01", "Bébé 2", "طفل 3"][..], &["Bébé 2"], &["p-01", "طفل 3"]] {
        let file = with_codes(codes);
        assert_eq!(tally(&file, &[]), Ok((codes.len(), 0, 0)));
        assert_eq!(tally(file.bytes().map(char::from).collect::<String>(), &[]), Err(Refused::NotUtf8));
        assert_eq!(tally(as_ansi(file), &[]), Err(Refused::NotUtf8));
    }
    let typed = as_ansi(with_codes(&["twin ???"]));
    let restored = Entry::read(backup::restore(&typed, []).unwrap().items[0].stored).unwrap();
    assert_eq!(restored.code().unwrap().as_str(), "twin ???");
    let written_by_an_older_release = with_codes(&["twin??"]).replace("\\u003f", "?");
    assert_eq!(tally(&written_by_an_older_release, &[]), Ok((1, 0, 0)));
}

#[test]
fn question_marks_that_may_be_lost_letters_are_listed_and_restored_on_their_owner_s_word() {
    for (code, listed) in [("???", "???"), ("?an 4", "?an 4"), (r#""a" ??"#, r#"\"a\" ??"#)] {
        let new = with_codes(&["p-01", code]);
        assert_eq!((backup::doubtful_codes(new.as_bytes()).len(), tally(&new, &[])), (0, Ok((2, 0, 0))));
        let old = new.replace("\\u003f", "?");
        assert_eq!(backup::doubtful_codes(old.as_bytes()), [listed].into());
        let found = backup::restore_as_typed(old.as_bytes(), []).unwrap();
        assert_eq!(Entry::read(found.items[1].stored).unwrap().code().unwrap().as_str(), code);
    }
    let beside_a_whole_letter = with_codes(&["é", "???"]).replace("\\u003f", "?");
    assert!(backup::doubtful_codes(beside_a_whole_letter.as_bytes()).is_empty());
}

#[test]
fn a_backup_too_large_to_restore_is_split_into_files_that_are_not() {
    let bulk = "0".repeat(MAX_BYTES * 2 / 5);
    let mut writer = Writer::default();
    let mut files: Vec<String> =
        counts()[..3].iter().filter_map(|record| writer.add(&record.to_json(), Some(&bulk))).collect();
    files.push(writer.finish());
    let tallies: Vec<_> = files.iter().map(|file| tally(file, &[])).collect();
    assert_eq!(tallies, [Ok((2, 0, 0)), Ok((1, 0, 0))]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_survives_a_spoiled_file_can_be_exported(
        at in 40..FIXTURE.len(),
        junk in prop::sample::select(vec!["e300", "-", "99999999999999999999", "\"", "\n", "9", "\\", "}"]),
    ) {
        let file = [&FIXTURE.as_bytes()[..at], junk.as_bytes(), &FIXTURE.as_bytes()[at..]].concat();
        let Ok(restore) = backup::restore(&file, []) else {
            prop_assert!(FIXTURE.as_bytes()[at.saturating_sub(10)..at].windows(3).any(|text| text == b"t\":"));
            return Ok(());
        };
        prop_assert!(restore.items.len() >= 8);
        let entries: Vec<Entry> = restore.items.iter().map(|item| Entry::read(item.stored).unwrap()).collect();
        let counts = || entries.iter().filter_map(Entry::count);
        prop_assert_eq!(export::counts(counts(), Default::default()).lines().count(), Summary::of(&entries).all.counts + 1);
        prop_assert!(export::redcap(counts()).lines().count() >= 6);
        prop_assert!(serde_json::from_str::<serde_json::Value>(&fhir::bundle(counts())).is_ok());
    }
}
