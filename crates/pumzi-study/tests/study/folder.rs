//! A study's folder, from its manifests and its reviewers' files to what is scored.

use proptest::prelude::*;
use pumzi_core::{Method, Outcome, Progress, Reading};
use pumzi_study::Study;
use pumzi_study::folder::Folder;
use pumzi_study::marks::{Event, Marking};
use pumzi_study::panel::file::{self, Filed};
use pumzi_study::panel::{Draft, Reviewer};
use pumzi_study::score::{Case, Counted, Scores};
use serde_json::{Value, json};

/// A finished minute at this rate.
fn draft(reviewer: &str, rate: u32, saved_s: u64) -> Draft {
    let mut marking = Marking::new(60.0);
    (0..rate).for_each(|n| _ = marking.update(Event::Certain((f64::from(n) + 0.5) * 60.0 / f64::from(rate))));
    let reviewer = Reviewer::new(reviewer).unwrap();
    Draft { reviewer, recording: String::new(), marking, is_finished: true, slowdown: Some(1.0), saved_s }
}

fn reviews(drafts: &[(&str, Draft)]) -> String {
    let filed =
        |(file, draft): &(&str, Draft)| Filed { file: file.to_string(), block: 1, review: draft.review() };
    String::from_utf8(file::write(&drafts.iter().map(filed).collect::<Vec<_>>()).unwrap()).unwrap()
}

fn read(files: &[(&str, &str)]) -> Result<Study, String> {
    let mut folder = Folder::default();
    files.iter().for_each(|(name, text)| folder.add(name, text.as_bytes().to_vec()).unwrap());
    Study::read(&folder, None).map_err(|error| error.to_string())
}

/// With an answer of 41 for every recording.
fn scores(files: &[(&str, &str)]) -> Scores {
    let study = read(files).unwrap();
    let outcome = Outcome::Counted(Reading { rate: 41.0, from_s: 2.0, to_s: 30.0 });
    let counted = Counted { method: Method::Camera, outcome, progress: Progress::default(), note: None };
    let case = |entry| Case::new(entry, Ok(counted.clone()));
    Scores::new("study", &study, study.scored().map(case).collect())
}

fn files(json: &Value) -> Value {
    json["each"].as_array().unwrap().iter().map(|case| case["file"].clone()).collect()
}

#[test]
fn the_panel_s_rate_is_the_median_and_a_difference_over_two_is_flagged() {
    let cases: [(&[u32], _, _); 6] = [
        (&[40], Some(40.0), false),
        (&[40, 42], Some(41.0), false),
        (&[40, 43], Some(41.5), true),
        (&[55, 40, 41], Some(41.0), true),
        (&[40, 0], Some(40.0), true),
        (&[0, 0], None, false),
    ];
    for (rates, rate, is_disputed) in cases {
        let drafts: Vec<_> =
            ["A", "B", "C"].iter().zip(rates).map(|(name, &rate)| ("a.mp4", draft(name, rate, 1))).collect();
        let panel =
            read(&[("a.mp4", ""), ("all.reviews", &reviews(&drafts))]).unwrap().entries.remove(0).panel;
        assert_eq!((panel.rate(), panel.is_disputed()), (rate, is_disputed), "{rates:?}");
    }
}

#[test]
fn each_reviewer_counts_once_by_her_newest_finished_marks() {
    let begun = Draft { is_finished: false, ..draft("Joy", 70, 1) };
    let first = reviews(&[("a.mp4", draft("Amina", 50, 1)), ("gone.mp4", draft("Amina", 50, 1))]);
    let second = reviews(&[("a.mp4", draft("AMINA", 40, 2))]);
    let others = reviews(&[("A.MP4", draft("<b>Ali", 44, 1)), ("a.mp4", begun)]);
    let scores = scores(&[
        ("a.mp4", ""),
        ("b.mp4", ""),
        ("Amina.reviews", &first),
        ("Amina (1).reviews", &second),
        ("Amina (2).reviews", &second),
        ("from others/all.reviews", &others),
    ]);
    let json = scores.json();
    assert_eq!(json["each"][0]["reviewers"], json!({ "AMINA": 40.0, "b Ali": 44.0 }));
    assert_eq!(json["each"][0]["whole"], 42.0);
    assert!((json["each"][0]["reference"].as_f64().unwrap() - 42.0).abs() < 0.01);
    let named = ["disputed", "unfinished", "unmatched", "unreferenced"].map(|field| json[field][0].clone());
    assert_eq!(named, ["a.mp4", "a.mp4 (Joy)", "gone.mp4", "b.mp4"]);
    assert!(scores.report().contains("<li>a.mp4: AMINA 40.0, b Ali 44.0</li>"));
}

#[test]
fn a_film_is_counted_at_the_speed_at_which_it_was_marked_or_not_at_all() {
    let slow = |name| ("a.mp4", Draft { slowdown: Some(4.0), ..draft(name, 40, 1) });
    let slowdown = |drafts: &[_]| {
        let study = read(&[("a.mp4", ""), ("all.reviews", &reviews(drafts))]).unwrap();
        study.entries[0].request(false).map(|request| request.slowdown)
    };
    assert_eq!(slowdown(&[slow("A"), slow("B")]), Ok(Some(4.0)));
    assert!(slowdown(&[slow("A"), ("a.mp4", draft("B", 10, 1))]).unwrap_err().contains("different speeds"));
}

#[test]
fn a_draft_goes_on_from_the_newer_copy_whatever_the_clocks_say() {
    let (mut here, there) = (draft("Amina", 30, 5), draft("Amina", 40, 900));
    here.catch_up(&there.review());
    assert_eq!(here.review(), there.review());
    here.update(Event::Undo);
    here.stamp(100);
    here.catch_up(&there.review());
    assert_eq!((here.review().marks.breaths().len(), here.is_finished, here.saved_s), (39, false, 901));
}

#[test]
fn every_manifest_is_read_and_each_recording_is_counted_once_or_named() {
    let json = scores(&[
        ("manifest.csv", "file,reference\na.mp4,40\n.\\A.MP4,40\nphyphox,40\nrecord.dat,40\nzoé.mp4,40\n"),
        ("manifest-part-2.csv", "file,reference\nb.csv,40\na.mp4,40\n"),
        ("phone 2/manifest.csv", "file,reference,column\nb.csv,40,1\nb.csv,40,2\n"),
        ("__MACOSX/._manifest.csv", "\0"),
        ("README.txt", ""),
        ("a.mp4", ""),
        ("b.csv", ""),
        ("c.csv", ""),
        ("phone 2/b.csv", ""),
        ("phone 2/d.MOV", ""),
        ("phyphox/Gyroscope.csv", ""),
        ("record.dat", ""),
        ("record.hea", ""),
        ("zoe\u{301}.mp4", ""),
    ])
    .json();
    let expected =
        ["b.csv", "a.mp4", "phyphox", "record.dat", "zoe\u{301}.mp4", "phone 2/b.csv", "phone 2/b.csv"];
    assert_eq!(files(&json), json!(expected));
    assert_eq!(
        [&json["unlisted"], &json["repeated"]],
        [&json!(["c.csv", "phone 2/d.MOV"]), &json!(["a.mp4", "a.mp4"])]
    );
}

#[test]
fn a_faulty_folder_is_refused_by_file_and_line() {
    let good = reviews(&[("a.mp4", draft("Amina", 5, 1))]);
    for (name, text, message) in [
        (
            "manifest.csv",
            "file,reference\na.mp4,40\na.mp4,44\n",
            "line 3: \"a.mp4\" is on line 2 of manifest.csv",
        ),
        ("manifest.csv", "file\n/a.mp4\n", "line 2: \"/a.mp4\" is not the name of a file inside"),
        ("manifest.csv", "file\nC:\\a.mp4\n", "inside the folder"),
        ("a.marks", "1\nfast\n", "a.marks: line 2"),
        ("x.reviews", "", "x.reviews: the file is empty"),
        ("x.reviews", &good.replace("yes", "half"), "x.reviews: line 2: \"half\""),
        ("x.reviews", &good.replace("yes,1", "yes,0"), "x.reviews: line 2: \"0\""),
        ("x.reviews", &good.replace("Amina", "?"), "is not a name"),
    ] {
        let error = read(&[("a.mp4", ""), (name, text)]).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_review_survives_its_file_and_another_computer(
        name in "[=+@#\"', ]{0,2}[\\pL\\pN]\\PC{0,8}",
        file in "[=#,;\"a-zé ]{0,6}[a-z]\\.mp4",
        events in prop::collection::vec(crate::marks::event(), 0..20),
        is_finished: bool,
    ) {
        let mut draft = Draft { marking: Marking::new(59.96667), is_finished, ..draft(&name, 0, 7) };
        events.into_iter().for_each(|event| _ = draft.marking.update(event));
        let text = reviews(&[(&file, draft.clone())]);
        let study = read(&[(&file, ""), ("x.reviews", &text)]).unwrap();
        prop_assert_eq!(study.entries[0].panel.reviews(), [draft.review()]);
        prop_assert_eq!(Marking::of(&draft.review().marks).marks().rate(), draft.review().marks.rate());
    }

    #[test]
    fn no_damage_to_a_file_of_reviews_causes_a_panic(
        changes in prop::collection::vec((any::<prop::sample::Index>(), 0..9_usize, "[0-9]{0,3}|-1|1e308|nan|[\n,;\"./]"), 1..5),
    ) {
        let mut text = reviews(&[("a.mp4", draft("A", 6, 1)), ("a.mp4", draft("B", 4, 1))]).replace('\u{feff}', "");
        for (at, removed, added) in changes {
            let at = at.index(text.len());
            text.replace_range(at..text.len().min(at + removed), &added);
        }
        let files = [("a.mp4", ""), ("x.reviews", &text)];
        if read(&files).is_ok() {
            prop_assert!(!scores(&files).report().contains("NaN"));
        }
    }
}
