//! Files that real devices and apps saved. They are not part of the project, so these tests run only with
//! `--ignored`, as `make accuracy` does.

use std::fs;
use std::path::Path;

use pumzi_core::{Length, Plan};
use pumzi_files::{File, Opened, Quantity, Reader};

fn read(folder: &str, names: &[&str]) -> Opened {
    let shared = std::env::var("SHARED").unwrap_or("../shared".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(shared).join("data").join(folder);
    let contents: Vec<_> = names.iter().map(|name| fs::read(folder.join(name)).unwrap()).collect();
    let files: Vec<_> = names.iter().zip(&contents).map(|(name, bytes)| File { name, bytes }).collect();
    Reader::default().open(&files).unwrap_or_else(|error| panic!("{names:?}: {error}"))
}

#[test]
#[ignore = "needs the recordings in SHARED"]
fn the_logs_of_the_published_mask_give_the_rates_of_their_breaths() {
    let plan = Plan { length: Length::Stretch { from_s: 20.0, to_s: 120.0 }, ..Plan::default() };
    // Its authors give 15 for both. Two of their 25 peaks in the nose's log are flickers of one reading, and a third,
    // at 103 s, is one step high. That leaves 22 or 23 breaths in 94 s (model-labelled).
    for (name, rate, within) in [("test500ms_mouth.csv", 15.0, 1.0), ("test500ms_nose.csv", 13.7, 0.5)] {
        let recording = read("thermal", &[name]);
        let (outcome, _) = recording.count(plan);
        assert!(
            outcome.reading().is_some_and(|found| (found.rate - rate).abs() <= within),
            "{name}: {outcome:?}"
        );
    }
}

#[test]
#[ignore = "needs the recordings in SHARED"]
fn each_sensor_app_has_its_columns_and_units_told() {
    use Quantity::*;
    let (seconds, radians) = ((Time, "s"), (Rotation, "rad/s"));
    let (metres, g) = ((Acceleration, "m/s²"), (Acceleration, "g"));
    let exports: [(&[&str], &[_]); 8] = [
        (&["phyphox_tab_accelerometer.csv"], &[seconds, metres]),
        (&["phyphox_semicolon_accelerometer.csv"], &[seconds, metres]),
        (&["phyphox_semicolon_gyroscope.csv"], &[seconds, radians]),
        (
            &["phyphox_comma_accelerometer.csv", "phyphox_comma_gyroscope.csv"],
            &[seconds, metres, seconds, radians],
        ),
        (&["sensorlogger_Accelerometer.csv"], &[seconds, (LinearAcceleration, "m/s²")]),
        (
            &[
                "sensorlogger_Accelerometer.csv",
                "sensorlogger_Gyroscope.csv",
                "sensorlogger_TotalAcceleration.csv",
            ],
            &[seconds, metres, seconds, radians],
        ),
        (&["physicstoolbox_multi.csv"], &[seconds, g, radians]),
        (&["physicstoolbox_semicolon_decimal_comma.csv"], &[(Time, "h:m:s"), g]),
    ];
    for (names, expected) in exports {
        let recording = read("formats", names);
        let told: Vec<_> =
            recording.columns().iter().map(|each| (each.quantity, each.unit.unwrap())).collect();
        assert_eq!(told, expected, "{names:?}");
        // None of these phones lay on anyone.
        assert_eq!(recording.count(Plan::default()).0.reading(), None, "{names:?}");
    }
}

/// The rates are model-labelled.
#[test]
#[ignore = "needs the recordings in SHARED"]
fn laboratories_own_files_give_their_rates() {
    for (names, expected) in [
        (&["opensignals.txt"][..], 8.7),
        (&["labchart.txt"], 26.0),
        (&["03700181.hea", "03700181.dat"], 18.0),
        (&["monitor.edf"], 18.0),
    ] {
        let (outcome, _) = read("as-saved", names).count(Plan::default());
        assert!(
            outcome.reading().is_some_and(|found| (found.rate - expected).abs() <= 2.0),
            "{names:?}: {outcome:?}"
        );
    }
}
