//! Marking, from the first touch to the files and the comparison.

use proptest::prelude::*;
use pumzi_study::marks::Event::{Certain, Edge, Erase, Skip, Uncertain, Undo};
use pumzi_study::marks::Spoiler::{Crying, Movement};
use pumzi_study::marks::{Event, MAX_FILE_BYTES, MAX_MARKS, Marking, Marks};

/// A minute with a breath in the middle of each second, and then these events.
fn minute(events: &[Event]) -> Marking {
    let mut marking = Marking::new(60.0);
    let breaths = (0..60).map(|second| Certain(f64::from(second) + 0.5));
    breaths.chain(events.iter().copied()).for_each(|event| _ = marking.update(event));
    marking
}

#[test]
fn the_rate_is_certain_breaths_over_calm_time() {
    let cases: [(&[Event], _); 12] = [
        (&[], (60, 0, 60.0)),
        (&[Certain(3.6)], (60, 0, 60.0)),
        (&[Uncertain(3.5), Uncertain(10.0)], (59, 2, 60.0)),
        (&[Edge(10.0, Movement), Edge(20.0, Movement)], (50, 0, 50.0)),
        (&[Edge(20.0, Movement), Edge(10.0, Movement)], (50, 0, 50.0)),
        (&[Edge(10.0, Movement), Edge(20.0, Crying), Edge(25.0, Crying), Skip(15.0, 30.0)], (40, 0, 40.0)),
        (&[Edge(45.0, Crying)], (45, 0, 45.0)),
        (&[Erase(3.3), Erase(4.4)], (58, 0, 60.0)),
        (&[Erase(10.5), Skip(10.0, 11.0), Erase(10.5)], (59, 0, 60.0)),
        (&[Edge(10.0, Movement), Edge(20.0, Movement), Undo], (10, 0, 10.0)),
        (&[Uncertain(3.5), Certain(f64::NAN), Undo], (60, 0, 60.0)),
        (&[Undo, Undo], (58, 0, 58.0)),
    ];
    for (events, expected @ (certain, _, calm_s)) in cases {
        let marks = minute(events).marks();
        let calm = marks.in_calm();
        assert_eq!((calm.certain, calm.uncertain, calm.calm_s), expected, "{events:?}");
        assert_eq!(marks.rate(), Some(60.0 * certain as f64 / calm_s));
    }
    assert_eq!(minute(&[Edge(4.0, Crying)]).marks().rate(), None);
}

#[test]
fn seconds_left_unmarked_at_the_ends_are_not_calm_time() {
    // At 42 a minute, in a film of 74 s.
    let rate = |first_s: f64, breaths: u32, events: &[Event]| {
        let mut marking = Marking::new(74.0);
        let breaths = (0..breaths).map(|breath| Certain(first_s + f64::from(breath) * 60.0 / 42.0));
        breaths.chain(events.iter().copied()).for_each(|event| _ = marking.update(event));
        let saved = Marks::read(marking.marks().to_marks_file().as_bytes()).unwrap();
        (10.0 * saved.rate().unwrap()).round() / 10.0
    };
    assert_eq!([0.7, 7.0, 14.7].map(|first_s| rate(first_s, 42, &[])), [42.0; 3]);
    assert_eq!(rate(7.7, 42, &[Edge(3.0, Movement), Edge(7.0, Movement)]), 42.0);
    // A mark of any kind shows that she was watching, so the time up to it is a pause.
    assert_eq!(rate(0.7, 42, &[Uncertain(74.0)]), 34.1);
    assert_eq!(rate(0.7, 42, &[Edge(70.0, Crying)]), 36.0);
}

#[test]
fn a_stretch_that_is_left_out_is_no_pause() {
    let erased: Vec<Event> = (10..25).map(|second| Erase(f64::from(second) + 0.5)).collect();
    let mut marking = minute(&erased);
    assert_eq!(
        (marking.marks().long_gap(), marking.marks().rate_between(0.0, 31.0)),
        (Some((9.5, 25.5)), Some(30.0))
    );
    marking.update(Skip(9.5, 25.5));
    assert_eq!((marking.marks().long_gap(), marking.marks().rate_between(0.0, 31.0)), (None, Some(60.0)));
}

#[test]
fn two_people_are_compared_where_both_saw_calm() {
    let mut late = Marking::new(60.0);
    let breaths = (0..50).filter(|&second| second != 30).map(|second| Certain(f64::from(second) + 0.8));
    breaths.chain([Certain(5.3), Edge(50.0, Crying)]).for_each(|event| _ = late.update(event));
    let found = minute(&[Skip(0.0, 2.0)]).marks().compare(&late.marks());
    assert_eq!((found.shared_calm_s, found.both, found.rates), (48.0, 47, [Some(60.0); 2]));
    assert_eq!((found.only[0].as_slice(), found.only[1].len()), (&[30.5][..], 1));
}

#[test]
fn files_are_read_as_editors_and_spreadsheets_save_them() {
    for text in [
        "1.0\n3.0\n5.0\n7.0\n",
        "1.0\n3.0\n3.0\n5.0\n7.0\n",
        "\u{feff}# Ward 3\r\n1,0\r\n\r\n3 5\r7",
        "Mark;from_s;to_s\r\nrecording;0;10\r\ncertain;1,5\r\nCertain;3\r\ncertain;5\r\nuncertain;5,5;\r\ncrying;6;10\r\n",
    ] {
        assert_eq!(Marks::read(text.as_bytes()).map(|marks| marks.rate()), Ok(Some(30.0)), "{text}");
    }
    for (text, message) in [
        ("1\nfast\n", "line 2: expected a time"),
        ("1\nnan\n", "line 2: expected a time"),
        ("5\n6\n2\n", "line 3: the times must rise"),
        ("mark,from_s,to_s\ncertain,1,\n", "how long the recording is"),
        ("mark,from_s,to_s\nrecording,0,9\nsigh,1,\n", "line 3: a mark must be"),
        (&(0..=MAX_MARKS).map(|time_s| format!("{time_s}\n")).collect::<String>(), "limit"),
        (&" ".repeat(MAX_FILE_BYTES + 1), "limit"),
    ] {
        let error = Marks::read(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

/// Unfinished marks are stored in this spelling, which later releases must still open.
#[test]
fn stored_marking_keeps_its_spelling() {
    let stored = r#"{"length_s":9.0,"events":[{"certain":1.0},{"uncertain":2.0},{"skip":[3.0,4.0]},{"erase":1.0},{"edge":[8.0,"crying"]}]}"#;
    let marking: Marking = serde_json::from_str(stored).unwrap();
    let expected = "mark,from_s,to_s\nrecording,0.000,9.000\nuncertain,2.000,\nskipped,3.000,4.000\ncrying,8.000,9.000\n";
    assert_eq!(marking.marks().to_marks_file(), expected);
}

pub fn event() -> impl Strategy<Value = Event> {
    let time = || prop_oneof![20 => -1.0..61.0, 1 => Just(f64::NAN), 1 => Just(1e300)];
    prop_oneof![
        4 => time().prop_map(Certain),
        1 => time().prop_map(Uncertain),
        1 => (time(), prop::sample::select(vec![Movement, Crying])).prop_map(|(time, kind)| Edge(time, kind)),
        1 => (time(), time()).prop_map(|(from, to)| Skip(from, to)),
        1 => time().prop_map(Erase),
    ]
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn every_step_can_be_undone_and_any_marks_survive_their_files(events in prop::collection::vec(event(), 0..30)) {
        let mut marking = Marking::new(60.0);
        for event in events {
            let before = marking.clone();
            if marking.update(event) {
                let mut undone = marking.clone();
                undone.update(Undo);
                prop_assert_eq!(undone, before);
            }
        }
        let marks = marking.marks();
        prop_assert_eq!(&Marks::read(marks.to_marks_file().as_bytes())?, &marks);
        let times: Vec<f64> = Marks::read(marks.to_breaths_file().as_bytes())?.breaths().iter().map(|breath| breath.time_s).collect();
        prop_assert_eq!(times, marks.counted());
        prop_assert_eq!(marks.compare(&marks).both, marks.in_calm().certain);
    }

    #[test]
    fn no_file_causes_a_panic(
        text in "(mark,from_s,to_s\nrecording,0,60\n)?((certain,|crying,|recording,)?(-?[0-9]{1,2}|1e308|nan|\\PC)?(,[0-9]{1,2})?\n){0,12}",
    ) {
        if let Ok(marks) = Marks::read(text.as_bytes()) {
            let rates = [marks.rate(), marks.rate_between(0.0, 60.0), marks.compare(&minute(&[]).marks()).rates[0]];
            prop_assert!(rates.into_iter().flatten().all(f64::is_finite));
        }
    }
}
