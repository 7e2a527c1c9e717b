use serde_json::Value;

use crate::Folder;

/// A second of rest, a rise over 60 ms, then a fall with a time constant of 0.5 s. It holds `litres`.
fn blow(litres: f64) -> String {
    let row = |step: u32| {
        let since_s = f64::from(step) / 500.0 - 1.0;
        let share = if since_s < 0.06 { since_s.max(0.0) / 0.06 } else { (-(since_s - 0.06) / 0.5).exp() };
        format!("{},{:.4}\n", f64::from(step) / 500.0, share * litres / 0.53)
    };
    "t,flow\n".to_owned() + &(0..4500).map(row).collect::<String>()
}

#[track_caller]
fn assert_near(value: &Value, wanted: f64) {
    assert!((value.as_f64().unwrap() - wanted).abs() <= 0.02 * wanted, "{value} against {wanted}");
}

#[test]
fn a_blow_is_corrected_and_compared_only_when_asked() {
    let folder = Folder::with("spiro", &[("blow.csv", &blow(2.0))]);
    let plain = folder.json("spiro blow.csv", 0);
    for (field, wanted) in [("fvc", 2.0), ("fev1", 1.729), ("pef", 3.774), ("bev", 0.0283)] {
        assert_near(&plain[field], wanted);
    }
    assert!(plain["btps"].is_null() && plain["reference"].is_null(), "{plain}");

    assert_near(&folder.json("spiro blow.csv --temperature 20", 0)["fvc"], 2.0 * 1.102);
    let girl =
        |flag| folder.json(&format!("spiro blow.csv --age-years 10 --sex female --height 140{flag}"), 0);
    assert!(girl("")["reference"].is_null() && girl("")["note"].as_str().unwrap().contains("--temperature"));
    for (flag, fvc) in [(" --btps", 2.0), (" --temperature 20", 2.204)] {
        assert_near(&girl(flag)["fvc"], fvc);
        assert_near(&girl(flag)["reference"]["fvc"]["lower_limit"], 1.692);
    }
}

#[test]
fn a_missing_clock_and_the_other_sign_are_told_by_the_flags_that_their_refusals_name() {
    let turned: String =
        blow(-2.0).lines().map(|line| format!("{}\n", line.split_once(',').unwrap().1)).collect();
    let folder = Folder::with("spiro-told", &[("a.csv", &turned)]);
    folder.fails("spiro a.csv", 1, "(--sample-rate HZ)");
    assert_eq!(folder.json("spiro a.csv --sample-rate 500", 3)["reason"], "wrong-sign");
    assert_near(&folder.json("spiro a.csv --sample-rate 500 --out-negative", 0)["fev1"], 1.729);
}

#[test]
fn each_kind_of_ending_has_its_status() {
    let folder =
        Folder::with("spiro-status", &[("still.csv", &blow(0.0)), ("belt.csv", "t,belt\n0,1\n1,2\n")]);
    assert_eq!(folder.json("spiro still.csv", 3)["reason"], "no-blow");
    folder.fails("spiro belt.csv", 1, "belt.csv: no column is named \"flow\"");
    folder.fails("spiro still.csv --age-years 10 --sex male --height 14", 2, "the height must be");
    folder.fails("spiro still.csv --temperature 77", 2, "0 to 50 °C");
}
