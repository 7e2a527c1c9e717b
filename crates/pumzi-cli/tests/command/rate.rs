use std::f64::consts::TAU;
use std::fs;

use serde_json::Value;

use crate::Folder;

/// 70 s at 25 Hz. `cells` gets the phase of a breath at this rate.
fn table(header: &str, rate: f64, cells: impl Fn(f64) -> String) -> String {
    let row = |step: u32| f64::from(step) / 25.0;
    (0..1750).map(row).fold(format!("{header}\n"), |text, time_s| {
        text + &format!("{time_s},{}\n", cells(TAU * rate / 60.0 * time_s))
    })
}

pub fn belt(rate: f64) -> String {
    table("t,value", rate, |phase| format!("{:.3}", phase.sin()))
}

fn rounded(answer: &Value, field: &str) -> f64 {
    answer[field].as_f64().unwrap().round()
}

#[test]
fn a_rate_is_classed_by_age_and_stops_early_unless_told_otherwise() {
    let folder = Folder::with("rate", &[("belt.csv", &belt(70.0))]);
    for (age, verdict, seconds) in [
        ("", "none", 15.0..20.0),
        (" --age-months 1", "count-again", 60.0..62.0),
        (" --age-months 6", "fast", 15.0..20.0),
    ] {
        let answer = folder.json(&format!("rate belt.csv{age}"), 0);
        assert_eq!((answer["outcome"].as_str(), answer["verdict"].as_str()), (Some("rate"), Some(verdict)));
        assert_eq!(rounded(&answer, "rate"), 70.0);
        assert!(seconds.contains(&rounded(&answer, "seconds")), "{answer}");
    }
    let minute = folder.json("rate belt.csv --full-minute", 0);
    assert_eq!((minute["seconds"].as_f64().unwrap() - minute["from_s"].as_f64().unwrap()).round(), 60.0);
    let stretch = folder.json("rate belt.csv --from 20 --to 65", 0);
    assert_eq!((rounded(&stretch, "from_s"), rounded(&stretch, "seconds")), (20.0, 65.0));

    let ended = folder.run("rate belt.csv --age-months 6");
    assert!(
        ended.stdout.starts_with("70 breaths a minute") && ended.stdout.lines().count() == 1,
        "{}",
        ended.stdout
    );
    assert!(ended.stderr.contains("value = breathing signal"), "{}", ended.stderr);
}

#[test]
fn each_kind_of_ending_has_its_status() {
    let folder = Folder::with(
        "status",
        &[("flat.csv", &belt(0.0)), ("bad.csv", "t,value\n0,1\n0.1,x\n0.2,1\n"), ("empty.csv", "")],
    );
    assert_eq!(folder.json("rate flat.csv", 3)["reason"], "no-breathing");
    for (call, status, message) in [
        ("rate bad.csv --json", 1, "pumzi: bad.csv: line 3: \"x\" in \"value\" is not a number"),
        ("rate empty.csv", 1, "empty.csv: the file is empty"),
        ("rate absent.csv", 1, "absent.csv: "),
        ("rate", 2, "FILE"),
        ("rate flat.csv --from 30 --to 20", 2, "--to must be later"),
        ("rate flat.csv --from 0 --to NaN", 2, "expected seconds"),
        ("rate flat.csv --age-months six", 2, "--age-months"),
        ("rate --plot bad.csv flat.csv", 2, "would overwrite bad.csv"),
        ("rate flat.csv bad.csv --plot a.svg", 2, "one recording"),
    ] {
        folder.fails(call, status, message);
    }
}

#[test]
fn what_a_file_leaves_open_is_told_by_the_flag_that_its_refusal_names() {
    let two = table("t,left,right", 30.0, |phase| format!("{:.3},{:.3}", phase.sin(), (2.0 * phase).sin()));
    let bare: String = two.lines().map(|line| format!("{}\n", line.split_once(',').unwrap().1)).collect();
    let folder = Folder::with("open", &[("bare.csv", &bare), ("r.hea", "r 1 25\nr.dat 16\n")]);
    folder.fails("rate bare.csv", 1, "give the sample rate (--sample-rate HZ)");
    folder.fails(
        "rate bare.csv --sample-rate 25",
        1,
        "\"left\", \"right\" could be the breathing; choose one (--column NAME)",
    );
    folder.fails("rate bare.csv --sample-rate 0", 2, "from 1 to 100,000");
    assert_eq!(rounded(&folder.json("rate bare.csv --sample-rate 25 --column right", 0), "rate"), 60.0);

    folder.fails("rate r.hea", 1, "it needs the file \"r.dat\" beside it");
    let levels =
        (0..750).flat_map(|step| ((500.0 * (TAU * f64::from(step) / 50.0).sin()) as i16).to_le_bytes());
    fs::write(folder.0.join("r.dat"), levels.collect::<Vec<_>>()).unwrap();
    for call in ["rate r.hea", "rate r.dat", "rate r.dat r.hea"] {
        assert_eq!(rounded(&folder.json(call, 0), "rate"), 30.0, "{call}");
    }
}

#[test]
fn many_files_give_a_row_each_and_a_bad_one_stops_nothing() {
    let folder =
        Folder::with("many", &[("bad.csv", ""), ("=1+1.csv", &belt(30.0)), ("flat,1.csv", &belt(0.0))]);
    let ended = folder.run("rate bad.csv =1+1.csv flat,1.csv --age-months 6");
    let mut reader = csv::Reader::from_reader(ended.stdout.as_bytes());
    assert_eq!(&reader.headers().unwrap()[2], "rate");
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!((ended.status, rows.len()), (Some(1), 3));
    assert_eq!([&rows[0][1], &rows[0][8]], ["error", "the file is empty"]);
    assert_eq!([&rows[1][0], &rows[1][5]], ["'=1+1.csv", "not-fast"]);
    assert_eq!(rows[1][2].parse::<f64>().unwrap().round(), 30.0);
    assert_eq!([&rows[2][0], &rows[2][6]], ["flat,1.csv", "no-breathing"]);

    let ended = folder.run("rate =1+1.csv flat,1.csv --json");
    let files: Vec<Value> = ended
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["file"].clone())
        .collect();
    assert_eq!((ended.status, files), (Some(0), vec!["=1+1.csv".into(), "flat,1.csv".into()]));
}

#[test]
fn the_parts_of_one_recording_are_counted_together() {
    let tilt = table("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)", 42.0, |phase| {
        format!("0,{:.4},9.8", 0.098 * phase.sin())
    });
    let turn = table("Time (s),X (rad/s),Y (rad/s),Z (rad/s)", 42.0, |phase| {
        format!("{:.4},0,0", 0.044 * phase.cos())
    });
    let folder = Folder::with("parts", &[("a.csv", &tilt), ("g.csv", &turn)]);
    for call in ["rate a.csv g.csv", "rate ."] {
        let answer = folder.json(call, 0);
        assert_eq!((rounded(&answer, "rate"), answer["columns"].as_array().unwrap().len()), (42.0, 4));
    }
    for call in ["rate a.csv g.csv --csv", "rate a.csv a.csv"] {
        assert_eq!(folder.run(call).stdout.lines().count(), 3, "{call}");
    }
}

#[test]
fn the_plot_has_a_dot_for_each_breath() {
    let folder = Folder::with("plot", &[("belt.csv", &belt(30.0))]);
    folder.json("rate belt.csv --from 10 --to 50 --plot out.svg", 0);
    let svg = fs::read_to_string(folder.0.join("out.svg")).unwrap();
    // Of the 20 breaths, one is cut by an end of the stretch.
    assert!((19..=20).contains(&svg.matches("<circle").count()), "{svg}");
    assert!(svg.contains("30 breaths a minute") && !svg.contains("NaN"));
}

#[test]
fn times_with_no_unit_are_asked_about_with_the_likeliest_first() {
    let rows: String =
        (0..750).map(|row| format!("{},{}\n", 40 * row, (f64::from(row) * 0.2).sin())).collect();
    let folder = Folder::with("time-unit", &[("a.csv", &format!("t,flow\n{rows}"))]);
    for call in ["rate a.csv", "trend a.csv", "spiro a.csv"] {
        folder.fails(call, 1, "most likely ms, which gives 25.0 samples a second");
        folder.fails(call, 1, "(--time-unit UNIT or --sample-rate HZ)");
    }
    for (flag, rate) in [("--time-unit ms", 48.0), ("--sample-rate 25", 48.0), ("--sample-rate 40", 76.0)] {
        assert_eq!(rounded(&folder.json(&format!("rate a.csv {flag}"), 0), "rate"), rate, "{flag}");
    }
    folder.fails("rate a.csv --time-unit fortnights", 2, "give s, ms, us");
}
