use std::path::Path;

use proptest::prelude::*;
use pumzi_core::Method;
use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_programme::{PICTURES, Programme};
use pumzi_records::{Action, Protocol};

use crate::{EXAMPLE, seeded};

#[test]
fn the_example_sets_what_it_says_and_a_phone_keeps_all_of_it() {
    let programme = Programme::read(EXAMPLE).unwrap();
    let protocol = &programme.protocol;
    let fast = AgeBand::ALL.iter().filter_map(|&band| protocol.fast_means(band));
    assert!(fast.eq([Action::Referred, Action::Treated, Action::Treated]));
    assert_eq!(
        (&*protocol.signs_left_out, &*protocol.methods_left_out),
        (&[DangerSign::LongCough][..], &[Method::Sensor][..])
    );
    assert_eq!((protocol.follow_up_days, protocol.advice.len()), (Some(2), 3));
    assert_eq!(Programme::from_stored(&programme.to_stored()).as_ref(), Some(&programme));
    assert_eq!(Programme::read(&format!("\u{feff}{}", EXAMPLE.replace('\n', "\r\n"))), Ok(programme));
}

#[test]
fn a_name_alone_changes_nothing_else() {
    let protocol = Protocol { name: "A".into(), ..Protocol::default() };
    assert_eq!(
        Programme::read("name = 'A'\nfollow_up_days = 3"),
        Ok(Programme { protocol, ..Programme::default() })
    );
}

#[test]
fn the_first_language_written_stands_in_for_a_missing_one() {
    let text = "name = 'A'\n[[advice]]\nwhen = 'fast'\npicture = 'follow-up'\ntext.sw = 'Rudi'\ntext.en = 'Come back'";
    let advice = Programme::read(text).unwrap().protocol.advice.remove(0);
    assert_eq!([advice.text("en"), advice.text("fr")], ["Come back", "Rudi"]);
}

#[test]
fn a_fault_has_its_line_and_cause() {
    for (from, to, cause) in [
        ("follow_up_days = 2", "follow_up_days = 0", "from 1 to 14"),
        ("follow_up_days = 2", "followup_days = 2", "unknown field `followup_days`"),
        ("follow_up_days = 2", "cut_off = 55", "the WHO's"),
        ("follow_up_days = 2", "name = 'B'", "duplicate key"),
        ("pass_mark = 8", "pass_mark = 80", "from 1 to 10"),
        ("full_minute = false", "full_minute = \"yes\"", "expected a boolean"),
        ("2-11-months = \"treat\"", "2-11-months = 55", "the WHO's"),
        ("2-11-months = \"treat\"", "2-11-months = \"wait\"", "`refer` or `treat`"),
        ("2-11-months = \"treat\"", "2-12-months = \"treat\"", "unknown field"),
        ("signs = [\"convulsions\", ", "signs = [", "add `convulsions`"),
        ("\"camera\", \"tap\", \"timer\"]", "\"camera\"]", "add `tap` or `timer`"),
        ("[\"motion\", ", "[\"sonar\", ", "unknown variant `sonar`"),
        ("picture = \"done-treated\"", "picture = \"pill\"", "unknown picture `pill`"),
        ("text.en = \"Give", "text.English = \"Give", "no language's code"),
        ("text.en = \"Keep the child warm on the way.\"", "text.en = \" \"", "1 to 500"),
        ("Keep feeding", "Keep f\u{fffd}eding", "UTF-8"),
        ("ages = [\"under-2-months\"]", "ages = []", "name an age"),
        ("\"ExampleOrg1\"", "\"Org 1\"", "is no UID"),
        ("Ziwani =", "mlimani =", "listed twice"),
        ("\"ExampleBack\"", "\"ExampleRefd\"", "overwrite"),
        ("\"Example child health programme\"", "“Example”", "quote"),
    ] {
        let line = 1 + EXAMPLE[..EXAMPLE.find(from).unwrap()].matches('\n').count();
        let fault = Programme::read(&EXAMPLE.replacen(from, to, 1)).unwrap_err();
        assert!(fault.line == line && fault.cause.contains(cause), "{to}: {fault}, not line {line}");
    }
    assert!(Programme::read("").unwrap_err().cause.contains("`name`"));
    assert!(Programme::read(&"#".repeat(200_001)).unwrap_err().cause.contains("larger"));
    assert!(Programme::read(&format!("name = {}", "[".repeat(100_000))).is_err());
}

#[test]
fn every_picture_for_advice_exists() {
    for name in PICTURES {
        assert!(Path::new(&format!("../../public/pictures/{name}.svg")).exists(), "{name}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_damage_drops_a_general_sign_or_every_count_by_hand(at in 0..EXAMPLE.len(), cut in 0..40_usize, junk in "\\PC{0,6}") {
        let text = [&EXAMPLE[..at], &junk, &EXAMPLE[(at + cut).min(EXAMPLE.len())..]].concat();
        match Programme::read(&text) {
            Ok(Programme { protocol, .. }) => {
                prop_assert!(Protocol::GENERAL_SIGNS.iter().all(|sign| !protocol.signs_left_out.contains(sign)));
                prop_assert!(protocol.allows(Method::Tap) || protocol.allows(Method::Timer));
            }
            Err(fault) => prop_assert!(fault.line <= text.split('\n').count() && !fault.cause.is_empty()),
        }
    }
}
