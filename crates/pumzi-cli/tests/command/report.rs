use std::fs;

use serde_json::json;

use crate::Folder;

const FORMAT_1: &str = include_str!("../../../pumzi-records/tests/fixtures/format-1.txt");
const PROGRAMME: &str = include_str!("../../../../examples/programme.toml");
const DHIS2: &str = "--month 2026-03 --programme p.toml --dhis2 out.json";

fn folder(name: &str) -> Folder {
    let cut = &FORMAT_1[..FORMAT_1.len() / 2];
    let programme = PROGRAMME.replace("# org_unit", "org_unit");
    Folder::with(name, &[("a.txt", FORMAT_1), ("b.txt", FORMAT_1), ("cut.bak", cut), ("p.toml", &programme)])
}

#[test]
fn a_visit_in_several_backups_counts_once() {
    let folder = folder("report");
    let report = folder.json("report a.txt b.txt", 0);
    let all = json!({ "visits": 6, "counted": 5, "fast": 3, "referred": 2, "followed_up": 0 });
    assert_eq!((&report["visits"], &report["by_worker"]["unknown"]), (&json!(6), &all));
    assert_eq!(folder.json("report .", 0), report);
    assert_eq!(folder.json("report a.txt --month 2026-04", 0)["visits"], 0);

    folder.json(&format!("report . --html out.html --csv out.csv {DHIS2}"), 0);
    let written = |name: &str| fs::read_to_string(folder.0.join(name)).unwrap();
    assert!(written("out.html").contains("<td>6</td><td>5</td><td>3</td><td>2</td><td>0</td>"));
    assert!(written("out.csv").contains(",all,,6,5,3,2,0\r\n"));
    assert!(
        written("out.json")
            .contains(r#""ExampleSeen","period":"202603","orgUnit":"ExampleOrg0","value":"6""#)
    );
    assert!(folder.run("report a.txt --html").stdout.starts_with("<!doctype html>"));
}

#[test]
fn a_visit_that_its_phone_has_deleted_since_is_not_counted() {
    let later = pumzi_records::backup::Header::line("2027-01-01-090000-111111", 0, 1, 1, "vd");
    let folder = Folder::with("report-deleted", &[("a.txt", FORMAT_1), ("b.txt", &later)]);
    assert_eq!(folder.json("report .", 0)["visits"], 5);
    assert_eq!(folder.json("report b.txt a.txt", 0)["visits"], 5);
}

#[test]
fn a_slip_harms_no_backup_and_gives_no_part_of_a_total_to_dhis2() {
    let folder = folder("report-slips");
    folder.fails("report --html a.txt b.txt", 2, "not a.txt");
    assert_eq!(fs::read_to_string(folder.0.join("a.txt")).unwrap(), FORMAT_1);
    folder.fails("report a.txt --month 2026-13", 2, "2027-01");
    folder.fails("report a.txt p.toml", 1, "p.toml: the file is not a Pumzi backup");
    folder.fails(&format!("report cut.bak {DHIS2}"), 1, "cut.bak: records damaged or missing");
    assert!(folder.run("report cut.bak").stdout.contains("some records are missing"));
}

#[test]
fn a_programmes_file_is_told_back_or_refused_with_its_line() {
    let folder =
        Folder::with("programme", &[("good.toml", PROGRAMME), ("bad.toml", "name = 'A'\n\nsigns = []")]);
    let ended = folder.run("programme check good.toml");
    assert!(
        ended.status == Some(0) && ended.stdout.contains("2-11-months: fast from 50, treat."),
        "{}",
        ended.stdout
    );
    folder.fails("programme check bad.toml", 1, "bad.toml: line 3: a general danger sign");
}
