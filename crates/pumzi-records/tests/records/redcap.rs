use std::collections::HashMap;
use std::io::{Cursor, read_to_string};

use proptest::prelude::*;
use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Age, Method};
use pumzi_records::export::{self, redcap_records};
use pumzi_records::{Action, Change, Code};

use crate::exports::rows;
use crate::{HARD_CODE, all_rows, count, minute, rate, seeded, visits, with_code};

/// The names of an instrument's fields.
fn fields(zip: Vec<u8>, form: &str) -> Vec<String> {
    let mut zip = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    let fields = rows(&read_to_string(zip.by_name("instrument.csv").unwrap()).unwrap(), b',');
    assert!(fields.iter().all(|field| field["Form Name"] == form && field.len() == 18));
    fields.iter().map(|field| field["Variable / Field Name"].clone()).collect()
}

#[test]
fn the_rrate_file_has_one_shape_and_takes_no_instance_number() {
    let visits = visits();
    let counts = all_rows(&visits);
    let header = "\u{feff}record_id,rrate_rate,rrate_time,rrate_taps,redcap_repeat_instrument,redcap_repeat_instance\r\n";
    let lines = "p-17,38,2026-03-02 23:59:59,\"2026-03-02 23:59:59.0070;1.5768;3.2000;4.8000;6.4000\",rrate,new\r\n\
        019cbd39ae80-00000000000007,64,2026-03-05 09:00:00,,rrate,new\r\n";
    assert_eq!(export::redcap([counts[6], counts[5], counts[3], counts[1]]), [header, lines].concat());
    assert_eq!(export::redcap([]), header);
    assert_eq!(fields(export::redcap_instrument(), "rrate"), ["rrate_rate", "rrate_time", "rrate_taps"]);

    let rows = rows(&export::redcap(counts.into_iter().rev()), b',');
    let cells =
        |index: usize| ["record_id", "rrate_rate", "redcap_repeat_instance"].map(|name| &*rows[index][name]);
    assert_eq!([cells(2), cells(3)], [["007", "75", "new"], ["007", "59", "new"]]);
    assert_eq!(rows[0]["rrate_taps"], "", "breaths that a sensor found are not taps");
}

#[test]
fn a_rate_goes_in_a_second_rrate_file_only_if_its_line_has_changed() {
    let mut visit = with_code("K-1");
    let mut after = |change| {
        visit.change(change, minute(9));
        export::redcap_version(visit.rows().next().unwrap())
    };
    let first = after(Change::Sign(DangerSign::Stridor, true));
    assert!(first.is_some() && first == after(Change::Sign(DangerSign::Stridor, false)));
    assert_ne!(first, after(Change::Code(Code::new("K-2"))));
}

#[test]
fn records_have_one_shape_and_a_name_that_no_other_count_has() {
    let visits = visits();
    let counts = all_rows(&visits);
    let header = |text: String| text.lines().next().unwrap().to_owned();
    let names = fields(redcap_records::instrument(), "pumzi");
    for some in [&counts[..], &counts[..1], &[]] {
        assert_eq!(
            header(redcap_records::csv(some.to_vec())),
            format!("\u{feff}record_id,{}", names.join(","))
        );
    }

    let rows = rows(&redcap_records::csv(counts.clone()), b',');
    assert!(rows.iter().map(|row| &row["record_id"]).eq(counts.iter().map(|count| count.id())));
    let cells =
        |index: usize| ["rrate_rate", "pumzi_outcome", "pumzi_verdict"].map(|name| &*rows[index][name]);
    assert_eq!(
        [0, 3, 5].map(cells),
        [["52", "counted", "fast"], ["", "too-dark", "NA"], ["NA", "turned-down", "NA"]]
    );
    assert_eq!(rows[0]["pumzi_code"], format!("'{HARD_CODE}"));
    assert_eq!(rows[0]["pumzi_danger_signs"], "chest-indrawing stridor");

    let mut restored = visits[0].clone();
    restored.counts[0].id = "-1".into();
    assert_eq!(redcap_records::name(restored.rows().next().unwrap()), "_-1");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn importing_each_file_in_turn_leaves_no_value_that_was_taken_back(
        choices in prop::collection::vec(0..11_usize, 1..10),
    ) {
        let (mut visit, mut project) = (with_code("K-1"), HashMap::new());
        for (minutes, choice) in (5..).zip(choices) {
            for row in rows(&redcap_records::csv(visit.rows()), b',') {
                let filled = row.iter().filter(|(_, value)| !value.is_empty());
                project.extend(filled.map(|(name, value)| ((row["record_id"].clone(), name.clone()), value.clone())));
                for (name, _) in row.iter().filter(|(_, value)| value.is_empty()) {
                    prop_assert_eq!(project.get(&(row["record_id"].clone(), name.clone())), None, "{}", name);
                }
            }
            let changes = [
                Change::Confirm(0, false),
                Change::Confirm(0, true),
                Change::Code(None),
                Change::Age(Age::Band(AgeBand::YoungInfant)),
                Change::Age(Age::Months(30)),
                Change::Age(Age::Unknown),
                Change::Sign(DangerSign::Stridor, true),
                Change::Sign(DangerSign::Stridor, false),
                Change::Done(Some(Action::Treated)),
                Change::Done(None),
                count(minutes, Method::Motion, rate(19.0)),
            ];
            visit.change(changes.into_iter().nth(choice).unwrap(), minute(minutes));
        }
    }
}
