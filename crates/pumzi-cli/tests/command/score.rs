use std::fs;

use serde_json::json;

use crate::Folder;
use crate::rate::belt;

/// A breath's time on each line, for a minute.
fn breaths(rate: f64) -> String {
    (0..rate as u32).map(|breath| format!("{:.3}\n", (f64::from(breath) + 0.25) * 60.0 / rate)).collect()
}

#[test]
fn a_data_set_is_scored_by_group_and_reported() {
    let manifest = "file,kind,rate,reference,age_months,source
right.csv,breathing,30,observer,6,ward
drifts.csv,irregular,47,observer,6,ward
flat.csv,breathing,40,observer,6,<b>home</b>
empty.csv,negative,,,6,<b>home</b>
adult.csv,negative,,,6,<b>home</b>
slow.csv,negative,,,6,<b>home</b>
absent.csv,unreferenced,,,6,ward
";
    let folder = Folder::with(
        "score",
        &[
            ("manifest.csv", manifest),
            ("right.csv", &belt(30.0)),
            ("drifts.csv", &belt(60.0)),
            ("drifts.breaths", &breaths(60.0)),
            ("flat.csv", &belt(0.0)),
            ("empty.csv", &belt(0.0)),
            ("adult.csv", &belt(30.0)),
            ("slow.csv", &belt(17.0)),
        ],
    );
    let ended = folder.run("score . --json --report out.html");
    let found: serde_json::Value = serde_json::from_str(&ended.stdout).unwrap();
    assert!(ended.status == Some(0) && ended.stderr.contains("absent.csv"), "{}", ended.stderr);
    let expected = json!({
        "cases": 3, "answered": 2.0 / 3.0, "right": 2.0 / 3.0, "within2": 1.0, "over5": 0.0, "minute2": 0.5,
        "minute5": 0.5, "same_class": 0.5, "negatives": 3, "false_rates": 2, "false_alarms": 0,
        "early": 2, "early_covered": 0.5,
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&found[name], value, "{name}");
    }
    assert_eq!(found["clear_s"], found["each"][0]["seconds"]);
    assert_eq!(found["groups"]["ward"]["answered"], 1.0);
    assert!(found["groups"]["<b>home</b>"].get("within2").is_none());

    let page = fs::read_to_string(folder.0.join("out.html")).unwrap();
    assert!(page.contains("&lt;b&gt;home") && !page.contains("<b>") && !page.contains("NaN"));
    let place = |text| page.find(text).unwrap();
    assert!(
        place("Bland-Altman plot") < place("No child breathes")
            && place("No child breathes") < place("<h3>drifts.csv")
    );
    let text = folder.run("score .").stdout;
    assert!(
        text.lines().any(|line| line.starts_with("all") && line.contains("67%") && line.contains("2 of 3")),
        "{text}"
    );
}

#[test]
fn a_team_s_own_manifest_takes_its_references_from_the_marks() {
    let calm: String = breaths(48.0).lines().take(24).map(|time| format!("certain,{time},\n")).collect();
    let bare: String =
        belt(48.0).lines().skip(1).map(|line| format!("{}\n", line.split(',').nth(1).unwrap())).collect();
    let folder = Folder::with(
        "score-marks",
        &[
            (
                "manifest.csv",
                "\u{feff}File;Age (months);Sample rate\r\na.csv;6;\r\nb.txt;;25\r\nlost.csv;6;\r\n",
            ),
            ("a.csv", &belt(48.0)),
            ("a.marks", &format!("mark,from_s,to_s\nrecording,0,60\n{calm}crying,30,60\n")),
            ("b.txt", &bare),
            ("b.breaths", &breaths(48.0)),
            ("lost.breaths", &breaths(48.0)),
        ],
    );
    let ended = folder.run("score . --json");
    let found: serde_json::Value = serde_json::from_str(&ended.stdout).unwrap();
    assert!(ended.status == Some(1) && ended.stderr.contains("lost.csv"), "{}", ended.stderr);
    assert_eq!([&found["cases"], &found["unreadable"]], [3, 1]);
    assert_eq!([&found["answered"], &found["minute2"], &found["each"][0]["whole"]], [2.0 / 3.0, 1.0, 48.0]);
}

#[test]
fn the_app_s_manifest_is_scored_against_the_reference_and_not_its_own_rate() {
    let manifest = "file,command,age_band,method,rate,refusal,reference,full_minute
a.csv,pumzi rate,2-11-months,sensor,30,,40,yes
b.csv,,2-11-months,camera,,too-dark,30,no
c.csv,pumzi rate,2-11-months,sensor,30,,,no
";
    let folder = Folder::with("score-app", &[("manifest.csv", manifest), ("a.csv", &belt(30.0))]);
    let found: serde_json::Value = serde_json::from_str(&folder.run("score . --json").stdout).unwrap();
    assert_eq!([&found["answered"], &found["minute5"], &found["same_class"]], [0.5, 1.0, 1.0]);
    assert!(found["median_s"].as_f64().unwrap() >= 60.0 && found["each"][1]["reason"] == "too-dark");
}

#[test]
fn an_export_in_two_parts_is_scored_whole_and_what_no_manifest_lists_is_named() {
    let belt = belt(30.0);
    let manifests = [
        ("manifest.csv", "file,reference\na.csv,30\na.csv,30\n"),
        ("manifest-part-2.csv", "file,reference\nb.csv,30\n"),
    ];
    let recordings = ["a.csv", "b.csv", "c.csv"].map(|name| (name, belt.as_str()));
    let folder = Folder::with("score-parts", &[&manifests[..], &recordings].concat());
    let ended = folder.run("score . --json --report out.html");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&ended.stdout).unwrap()["cases"], 2);
    let remarks = "pumzi: not scored, since no manifest lists them: c.csv\npumzi: listed more than once, and counted once: a.csv\n";
    assert_eq!(ended.stderr, remarks);
    assert!(fs::read_to_string(folder.0.join("out.html")).unwrap().contains("lists them</summary><p>c.csv"));
}

#[test]
fn a_faulty_study_is_refused_with_its_cause() {
    for (manifest, call, status, message) in [
        ("name,rate\na.csv,30\n", "score .", 1, "no column is named \"file\""),
        ("file\na.csv\n", "score .", 1, "no recording has a reference"),
        ("file,reference\na.csv,999\n", "score .", 1, "line 2: 999 cannot be a rate"),
        ("file,reference\n../a.csv,30\n", "score .", 1, "inside the folder"),
        ("file,reference,age\na.csv,30,3\n", "score .", 1, "ages has no unit"),
        ("file,reference\na.csv,30\n", "score . --by site", 1, "no column is named \"site\""),
        ("file,reference\na.csv,30\n", "score . --report manifest.csv", 2, "would overwrite"),
    ] {
        Folder::with("score-faulty", &[("manifest.csv", manifest)]).fails(call, status, message);
    }
}
