use std::f64::consts::TAU;
use std::fs::{self, File};

use serde_json::Value;

use crate::Folder;

/// A minute at 30, one with no breathing sensor's value, then two at 62.
fn night() -> String {
    let row = |step: u32| {
        let time_s = f64::from(step) / 25.0;
        let value = (TAU * if time_s < 60.0 { 30.0 } else { 62.0 } / 60.0 * time_s).sin();
        format!("{time_s},{:.3}\n", if (60.0..120.0).contains(&time_s) { f64::NAN } else { value })
    };
    "t,value\n".to_owned() + &(0..6000).map(row).collect::<String>()
}

#[test]
fn each_minute_gets_a_line_a_row_and_a_mark() {
    let folder = Folder::with("trend", &[("night.csv", &night())]);
    let ended = folder.run("trend night.csv --age-months 6 --json --plot night.svg");
    let minutes: Vec<Value> = ended.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let field =
        |name: &str| minutes.iter().map(|each| each[name].as_f64().map(f64::round)).collect::<Vec<_>>();
    assert_eq!((ended.status, field("rate")), (Some(0), vec![Some(30.0), None, Some(62.0), Some(62.0)]));
    assert_eq!(field("from_s"), [0.0, 60.0, 120.0, 180.0].map(Some));
    assert_eq!([&minutes[1]["reason"], &minutes[2]["verdict"]], ["lost-samples", "fast"]);
    assert_eq!(fs::read_to_string(folder.0.join("night.svg")).unwrap().matches("<circle").count(), 3);

    let csv = folder.run("trend night.csv --csv").stdout;
    assert_eq!(csv.lines().nth(2), Some("2,refused,,60.0,120.0,,lost-samples,sensor,,"));
}

#[test]
fn rate_says_how_much_it_left() {
    let answer = Folder::with("left", &[("night.csv", &night())]).json("rate night.csv", 0);
    assert!((answer["left_s"].as_f64().unwrap() + answer["seconds"].as_f64().unwrap() - 240.0).abs() <= 1.0);
    assert!(answer["note"].as_str().unwrap().contains("pumzi trend"), "{answer}");
}

#[test]
fn a_record_over_the_limit_for_tables_opens() {
    // The breathing takes one sample of each 500, and the file is mostly a hole.
    let header = "r 2 25\nr.dat 16x499 1 12 0 0 0 0 EEG\nr.dat 16 1 12 0 0 0 0 Thorax\n";
    let folder = Folder::with("large", &[("r.hea", header)]);
    let frame = |n: u32| {
        [&[0; 998][..], &((500.0 * (TAU * f64::from(n) / 50.0).sin()) as i16).to_le_bytes()].concat()
    };
    fs::write(folder.0.join("r.dat"), (0..750).flat_map(frame).collect::<Vec<_>>()).unwrap();
    File::options().write(true).open(folder.0.join("r.dat")).unwrap().set_len(120_000_000).unwrap();
    let answer = folder.json("rate r.hea", 0);
    assert_eq!(
        (answer["rate"].as_f64().unwrap().round(), answer["left_s"].as_f64() > Some(4700.0)),
        (30.0, true)
    );
}
