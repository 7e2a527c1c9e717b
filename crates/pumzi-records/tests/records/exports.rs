use std::collections::HashMap;
use std::io::{Cursor, read_to_string};

use proptest::prelude::*;
use pumzi_core::Method;
use pumzi_core::who::DangerSign;
use pumzi_records::export::{self, Dialect, ReplaySet, redcap_records};
use pumzi_records::{Attempt, Change, Code, Entry, Visit, fhir};
use serde_json::{Value, json};

use crate::{HARD_CODE, all_rows, count, entries, minute, rate, seeded, visit, visits, with_code};

pub fn rows(text: &str, delimiter: u8) -> Vec<HashMap<String, String>> {
    let text = text.strip_prefix('\u{feff}').expect("a byte-order mark");
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
    reader.deserialize().collect::<Result<_, _>>().unwrap()
}

fn exported_code(code: &str) -> String {
    rows(&export::counts([&with_code(code)], Dialect::Comma), b',')[0]["code"].clone()
}

#[test]
fn the_csv_of_counts() {
    let text = export::counts(&visits(), Dialect::Comma);
    let expected = "\u{feff}id,time,local_time,code,app_version,visit,age_months,age_band,method,rate,refusal,\
        verdict,first_rate,repeat,danger_signs,matches_child,reference,rate_unrounded,from_s,seconds,full_minute,\
        breath_times_s,margin,warning\r\n\
        019cad2f8aa0-00000000000001,2026-03-02T09:15:00.000+03:00,2026-03-02 09:15:00,\"'=\"\"<b>आशा</b>\"\";'\",\
        0.1.0,vb,6,2-11-months,motion,52,,fast,,,chest-indrawing stridor,yes,54,52.3,2,8,no,2.57 3.72 4.87 6.02 7.16,,\r\n";
    assert_eq!(text.split_inclusive('\n').take(2).collect::<String>(), expected);

    let rows = rows(&text, b',');
    let cells = |index: usize| {
        ["rate", "refusal", "first_rate", "repeat", "danger_signs"].map(|name| &*rows[index][name])
    };
    assert_eq!(cells(3), ["", "too-dark", "75", "", ""]);
    assert_eq!(cells(4), ["59", "", "75", "counted", "none"]);
}

#[test]
fn the_margin_and_the_warning_are_stored_and_exported() {
    let cases = [
        (1, Method::Tap, 16.0, None, "too-slow"),
        (24, Method::Motion, 21.0, Some(1.5), "adult-pace"),
        (6, Method::Tap, 130.0, None, "too-fast"),
        (6, Method::Camera, 44.0, Some(2.25), ""),
    ];
    for (months, method, breaths, margin, warning) in cases {
        let mut count = Attempt::new(minute(0), 1, "1", method, rate(breaths));
        count.margin = margin;
        let record = visit(1, months, [Change::Add(count.into()), Change::Confirm(0, true)]);
        let record = Visit::read(&record.to_json()).unwrap();
        let row = rows(&export::counts([&record], Dialect::Comma), b',').remove(0);
        assert_eq!((row["margin"].parse().ok(), &*row["warning"]), (margin, warning));
        let observation: Value = serde_json::from_str(&fhir::observation(record.answer().unwrap())).unwrap();
        assert_eq!(observation["note"][0]["text"].as_str().unwrap_or(""), warning);
    }
}

#[test]
fn every_export_carries_the_class_age_signs_and_referral_of_a_visit_counted_or_not() {
    let signs = || [DangerSign::Convulsions, DangerSign::LongCough].map(|sign| Change::Sign(sign, true));
    let both =
        [visit(1, 6, signs()), visit(2, 6, signs().into_iter().chain([count(3, Method::Tap, rate(56.0))]))];
    assert_eq!(rows(&export::counts(&both, Dialect::Comma), b',').len(), 1);
    let (table, redcap) = (
        rows(&export::visits(&both, Dialect::Comma), b','),
        rows(&redcap_records::csv(all_rows(&both)), b','),
    );
    let bundle: Value = serde_json::from_str(&fhir::bundle(all_rows(&both))).unwrap();
    for (index, verdict) in ["", "fast"].into_iter().enumerate() {
        let expected = [verdict, "6", "2-11-months", "convulsions long-cough", "referred"];
        let names = ["verdict", "age_months", "age_band", "danger_signs", "action"];
        assert_eq!(names.map(|name| &*table[index][name]), expected);
        let in_redcap = expected.map(|value| if value.is_empty() { "NA" } else { value });
        assert_eq!(names.map(|name| &*redcap[index][&format!("pumzi_{name}")]), in_redcap);
        let observation = &bundle["entry"][index]["resource"];
        let in_fhir = |name: &str| {
            let url = format!("urn:pumzi:{}", name.replace('_', "-"));
            let extension =
                observation["extension"].as_array().unwrap().iter().find(|extension| extension["url"] == url);
            extension
                .map_or(&observation["interpretation"][0]["text"], |found| &found["valueString"])
                .as_str()
                .unwrap_or("")
        };
        assert_eq!(names.map(in_fhir), expected);
    }
    assert_eq!(bundle["entry"][0]["resource"]["dataAbsentReason"]["coding"][0]["code"], "not-performed");
    assert_eq!(
        [&*redcap[0]["pumzi_outcome"], &table[1]["rate"], &table[1]["due"]],
        ["not-counted", "56", "2027-01-04"]
    );
    assert_eq!(
        rows(&export::visits(&visits(), Dialect::Comma), b',')
            .iter()
            .map(|row| &*row["danger_signs"])
            .collect::<Vec<_>>()[..4],
        ["chest-indrawing stridor", "none", "none", ""]
    );
}

#[test]
fn a_negative_number_is_no_formula_in_either_dialect() {
    let entries = entries();
    for (dialect, delimiter, z) in [(Dialect::Comma, b',', "-0.25"), (Dialect::Semicolon, b';', "-0,25")] {
        let rows =
            rows(&export::spirometry(entries.iter().filter_map(Entry::spirometry), dialect), delimiter);
        assert_eq!(["fev1_z", "weight_kg", "site"].map(|name| &*rows[0][name]), [z, "", "'@clinic, room 2"]);
    }
}

#[test]
fn text_stays_text() {
    let values =
        ["007", "1-2", "3/4", "3E5", "1.50", "123456789012", "MAR-1", "2 août", "(5)", "$5", "12 pm", "TRUE"];
    for code in ["=1+1", "+1", "-1", "@a", "'a"].into_iter().chain(values) {
        assert_eq!(exported_code(code), format!("'{code}"));
    }
    for code in ["17", "K-17", "E5", "Maria 1", "may", "a=b", "طفل ٣"] {
        assert_eq!(exported_code(code), code);
    }
    let record = with_code("a;=1+1");
    assert!(export::counts([&record], Dialect::Comma).contains(",\"a;=1+1\","));
}

#[test]
fn fhir_has_the_unit_and_the_right_subject() {
    let bundle: Value = serde_json::from_str(&fhir::bundle(all_rows(&visits()))).unwrap();
    let observation = |index: usize| &bundle["entry"][index]["resource"];
    assert_eq!(
        observation(0)["valueQuantity"],
        json!({"value": 52, "unit": "breaths/minute", "system": "http://unitsofmeasure.org", "code": "/min"})
    );
    assert_eq!(observation(0)["subject"], json!({"type": "Patient", "identifier": {"value": HARD_CODE}}));
    assert_eq!(observation(1)["subject"], json!({"reference": "Patient/p-17"}));
    assert_eq!(observation(2)["subject"]["reference"], Value::Null);
    assert_eq!(observation(3)["dataAbsentReason"]["text"], "too-dark");
    assert_eq!(observation(3)["valueQuantity"], Value::Null);
    assert_eq!(
        [2, 4, 5].map(|index| &observation(index)["status"]),
        ["preliminary", "final", "entered-in-error"]
    );
    assert_eq!(fhir::bundle([]), r#"{"resourceType":"Bundle","type":"collection"}"#);
}

#[test]
fn a_batch_creates_each_count_only_if_the_server_lacks_it_and_invents_no_patient() {
    let visits = visits();
    let counts = all_rows(&visits);
    let batch: Value = serde_json::from_str(&fhir::batch(counts.clone())).unwrap();
    assert_eq!((&batch["type"], batch["entry"].as_array().unwrap().len()), (&json!("batch"), counts.len()));
    let (entry, id) = (&batch["entry"][1], counts[1].id());
    let condition = format!("identifier=urn:pumzi:count|{id}");
    assert_eq!(entry["request"], json!({"method": "POST", "url": "Observation", "ifNoneExist": condition}));
    assert_eq!(entry["resource"]["identifier"], json!([{"system": "urn:pumzi:count", "value": id}]));
    assert_eq!(entry["resource"]["id"], Value::Null);
    assert_eq!(entry["resource"]["subject"], json!({"type": "Patient", "identifier": {"value": "p-17"}}));

    let launched: Value = serde_json::from_str(&fhir::for_server(counts[1], Some("p-17"))).unwrap();
    assert_eq!(launched["subject"], json!({"reference": "Patient/p-17"}));
}

#[test]
fn the_replay_set_holds_each_signal_and_its_command() {
    let visits = visits();
    let counts = all_rows(&visits);
    let (mut set, half) = (ReplaySet::default(), "0".repeat(pumzi_records::backup::MAX_BYTES / 2 + 1));
    let large = with_code("");
    let row = large.rows().next().unwrap();
    assert!(set.add(row, &half).is_none() && set.add(row, &half).is_some());
    assert!(zip::ZipArchive::new(Cursor::new(set.finish())).unwrap().by_name("manifest-part-2.csv").is_ok());

    let mut set = ReplaySet::default();
    for &record in &counts[..4] {
        assert_eq!(set.add(record, "t,value\n0,1\n"), None);
    }
    let mut zip = zip::ZipArchive::new(Cursor::new(set.finish())).unwrap();
    let mut read = |name: &str| read_to_string(zip.by_name(name).unwrap()).unwrap();
    let manifest = rows(&read("manifest.csv"), b',');
    let flags = ["--age-months 6", "--age-months 12", "--age-months 0 --full-minute"];
    for (row, flags) in manifest.iter().zip(flags) {
        assert_eq!(read(&row["file"]), "t,value\n0,1\n");
        assert_eq!(row["command"], format!("pumzi rate ./{} {flags} --json", row["file"]));
    }
    assert_eq!((manifest.len(), &*manifest[0]["reference"]), (4, "54"));
    assert_eq!((&*manifest[3]["refusal"], &*manifest[3]["command"]), ("too-dark", ""));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_code_comes_back_and_never_as_a_formula(text in "[=+@'\",;0-9 -]{0,3}\\PC{0,8}[^\\s\\pC]") {
        let code = Code::new(&text).unwrap();
        let cell = exported_code(&text);
        prop_assert!(!cell.starts_with(['=', '+', '-', '@']));
        prop_assert_eq!(cell.strip_prefix('\'').unwrap_or(&cell), code.as_str());

        let record = with_code(&text);
        let observation: Value = serde_json::from_str(&fhir::observation(record.answer().unwrap())).unwrap();
        prop_assert_eq!(&observation["subject"]["identifier"]["value"], code.as_str());
    }
}
