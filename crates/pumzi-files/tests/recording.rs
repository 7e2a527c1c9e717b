//! Recordings as our own formats and the sensor apps write them.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pumzi_core::motion::MotionSample;
use pumzi_core::simulate::{self, Breathing, Scene};
use pumzi_core::{Length, Plan};
use pumzi_files::{Cause, Error, File, MAX_FILE_BYTES, Opened, Reader, Samples, Table};

const G: f64 = 9.80665;

fn read(files: &[(&str, &str)]) -> Result<Opened, Error> {
    Reader::default()
        .open(&files.iter().map(|&(name, text)| File { name, bytes: text.as_bytes() }).collect::<Vec<_>>())
}

fn read_bytes(bytes: &[u8]) -> Result<Opened, Error> {
    Reader::default().open(&[File { name: "export.zip", bytes }])
}

/// A header, and 50 rows in which `{t}` stands for seconds and `{ms}` for milliseconds.
fn table(header: &str, row: &str) -> String {
    let row = |step: u32| {
        row.replace("{t}", &(f64::from(step) / 50.0).to_string()).replace("{ms}", &(20 * step).to_string())
    };
    format!("{header}\n{}\n", (0..50).map(row).collect::<Vec<_>>().join("\n"))
}

fn motion(recording: Result<Opened, Error>) -> Vec<MotionSample> {
    match recording.unwrap().samples() {
        Samples::Motion(samples) => samples.collect(),
        _ => panic!("not motion"),
    }
}

fn waveform(text: &str) -> Vec<(f64, f64)> {
    match read(&[("a.csv", text)]).unwrap().samples() {
        Samples::Waveform(samples) => samples.collect(),
        _ => panic!("not a waveform: {text}"),
    }
}

fn rounded(axes: Option<[f64; 3]>) -> Option<[f64; 3]> {
    axes.map(|axes| axes.map(|axis| (axis * 100.0).round() / 100.0))
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for &(name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn our_own_format_reaches_the_core_unaltered() {
    let mut samples = simulate::motion(&Breathing::new(45.0, 1), Scene::Calm, 1);
    samples.iter_mut().for_each(|sample| sample.time_s += 5_123.456_789);
    samples[..300].iter_mut().for_each(|sample| (sample.rotation, sample.orientation) = (None, None));
    samples[400].acceleration = None;
    samples[401].time_s = samples[399].time_s;
    samples[402].orientation = Some([1e-7, -89.9]);
    let cells = |values: Option<&[f64]>, width| {
        values.map_or(",".repeat(width), |values| values.iter().map(|value| format!(",{value:?}")).collect())
    };
    let row = |sample: &MotionSample| {
        let [acceleration, rotation] = [&sample.acceleration, &sample.rotation]
            .map(|axes| cells(axes.as_ref().map(|axes| &axes[..]), 3));
        format!(
            "{}{acceleration}{rotation}{}\n",
            sample.time_s,
            cells(sample.orientation.as_ref().map(|angles| &angles[..]), 2)
        )
    };
    let text = "t,ax,ay,az,gx,gy,gz,beta,gamma\n".to_owned() + &samples.iter().map(row).collect::<String>();
    assert_eq!(motion(read(&[("Gravity and gyroscope.csv", &text)])), samples);
}

#[test]
fn each_export_is_brought_to_the_same_units() {
    let (flat, turning) = (Some([0.0, 0.98, 9.81]), Some([57.3, 0.0, -5.73]));
    for (name, header, row, acceleration, rotation) in [
        (
            "Raw Data.csv",
            r#""Time (s)","X (m/s^2)","Y (m/s^2)","Z (m/s^2)""#,
            "{t},0,9.8E-1,9.81E0",
            flat,
            None,
        ),
        (
            "a.csv",
            "Time (s);Gyroscope x (rad/s);Gyroscope y (rad/s);Gyroscope z (rad/s);Absolute (rad/s)",
            "{t};1;0;-0,1;1",
            None,
            turning,
        ),
        ("a.csv", "time,ax,ay,az,gFx,gFy,gFz", "{t},1,0,0,0,0.1,1", flat, None),
        ("a.csv", "t,gx,gy,gz\ns,-,-,-", "{t},57.3,0,-5.73", None, turning),
        ("TotalAcceleration.csv", "time,seconds_elapsed,z,y,x", "1,{t},9.81,0.98,0", flat, None),
        ("Gyroscope.csv", "time,seconds_elapsed,z,y,x", "1,{t},-0.1,0,1", None, turning),
        ("a.csv", "\ntime,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,", "{t},0,0.1,1,0.2,0,0,1,0,-0.1,", flat, turning),
        (
            "a.csv",
            "timestamp_ms,acc_x,acc_y,acc_z,gyro_x_dps,gyro_y_dps,gyro_z_dps",
            "{ms},0,100,1000,57.3,0,-5.73",
            flat,
            turning,
        ),
        ("a.csv", "time[ms];x-axis[g];y-axis[g];z-axis[g]", "{ms};0;0.1;1", flat, None),
        ("a.csv", "t,ax,ay,az,gx,gy,gz", "{t},0,0.1,1,,,", flat, None),
        ("a.csv", "", "{t},0,0.98,9.81,57.3,0,-5.73", flat, turning),
    ] {
        let sample = motion(read(&[(name, &table(header, row))]))[25];
        assert_eq!(
            (sample.time_s, rounded(sample.acceleration), rounded(sample.rotation)),
            (0.5, acceleration, rotation),
            "{header}"
        );
    }
}

#[test]
fn waveforms_and_gloves_are_told_from_motion() {
    for (header, row) in [
        ("t,value", "{t},28.5"),
        ("index,millis,humidity,Temp (°C)", "1,{ms},60,28.5"),
        ("", "{t}\t28,5"),
        ("Mask ready", "ms={ms} temp=28.5"),
        ("12:41:21.871 -> Mask ready", "12:41:21.902 -> ms={ms} temp=28.5"),
    ] {
        let samples = waveform(&table(header, row));
        assert_eq!((samples.len(), samples[25]), (50, (0.5, 28.5)), "{header}");
    }
    for (header, row) in [
        ("t,ax,ay,az,impedance", "{t},0,0,1,480"),
        ("", "{t},480,0,0,1"),
        ("Glove ready", "ms={ms} impedance=480 ax=0 ay=0 az=1"),
    ] {
        let opened = read(&[("a.csv", &table(header, row))]).unwrap();
        let Samples::Glove(samples) = opened.samples() else { panic!("{header}") };
        let samples: Vec<_> = samples.collect();
        assert_eq!(
            (samples[25].impedance, samples[25].acceleration),
            (480.0, Some([0.0, 0.0, G])),
            "{header}"
        );
    }
    let without_gravity = table("time,seconds_elapsed,z,y,x", "1,{t},-0.14,0,0");
    assert!(read(&[("Accelerometer.csv", &without_gravity)]).unwrap().lacks_gravity());
}

#[test]
fn rows_that_lost_their_fractions_of_a_second_are_spread_out() {
    let text = "10:00:00,1\n10:00:01,2\n10:00:01,3\n10:00:02,4\n10:00:02,5\n10:00:03,6\n";
    let samples = waveform(text);
    assert_eq!(
        samples.iter().map(|sample| sample.0 - 36_000.0).collect::<Vec<_>>(),
        [0.5, 1.0, 1.5, 2.0, 2.5, 3.0]
    );
}

#[test]
fn a_split_or_zipped_export_is_put_on_the_gyroscope_clock() {
    let header = "time,seconds_elapsed,z,y,x";
    let gyroscope = table(header, "1,{t},0,0,1").replace(",0.5,", ",0.51,");
    let (gravity, linear, other) =
        (table(header, "1,{t},9.8,0,0"), table(header, "1,{t},0.1,{t},0"), table(header, "1,{t},40,3,9"));
    let parts =
        [("Gravity.csv", gravity.as_str()), ("Accelerometer.csv", &linear), ("Gyroscope.csv", &gyroscope)];
    let samples = motion(read(&parts));
    assert_eq!((samples[25].time_s, rounded(samples[25].acceleration)), (0.51, Some([0.0, 0.51, 9.9])));

    let light = table("time,seconds_elapsed,lux", "1,{t},300");
    let extras = [
        ("Magnetometer.csv", other.as_str()),
        ("GyroscopeUncalibrated.csv", &other),
        ("Light.csv", &light),
        ("Tags.csv", ""),
        ("meta/time.csv", "a,b\n1,2"),
        ("__MACOSX/._Gyroscope.csv", "\0\u{5}"),
    ];
    let zipped = read_bytes(&zip(&[&extras[..], &parts].concat()));
    assert_eq!(
        zipped.as_ref().unwrap().columns().last().unwrap().to_string(),
        "Gyroscope.csv: x, y, z = rotation rate in rad/s"
    );
    assert_eq!(motion(zipped), samples);
}

#[test]
fn an_ambiguous_file_is_refused_with_its_cause() {
    for (text, message) in [
        (
            table("time,seconds_elapsed,z,y,x", "1,{t},0,0,0.1"),
            "the sensor behind \"x\", \"y\", \"z\" cannot be told",
        ),
        (table("t,gyro_x,gyro_y,gyro_z", "{t},1,2,3"), "the unit of \"gyro_x\""),
        (table("t,ax,ay,az", "{t},0,0,16384"), "the unit of \"ax\""),
        (table("t,ax,ay", "{t},1,2"), "\"ax\", \"ay\" lacks one of its three axes"),
        (table("t,impedance,ax,ay,az", "{t},480,1,2,"), "\"az\" lacks one of its three axes"),
        (table("", "{t},28.5 C"), "line 2: \"28.5 C\" in column 2 is not a number"),
        (table("t,left,right", "{t},1,2"), "any of \"left\", \"right\" could be the breathing"),
        (table("t,note", "{t},calm"), "no motion or breathing signal"),
        (table("value", "28.5"), "no column holds the time"),
        (table("t,value", "0,1"), "the time does not advance"),
        (table("", "3/6/2022 12:41,1") + &table("", "3/6/2022 12:42,1"), "the time does not advance"),
        ("t,value\n7,1\n7.5,2\n0,1\n".to_owned(), "line 4: the time goes back"),
    ] {
        let error = read(&[("a.csv", &text)]).expect_err(&text).to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn files_that_are_not_one_whole_recording_are_refused() {
    let (acceleration, rotation) = (table("t,ax,ay,az", "{t},0,0,9.8"), table("t,gx,gy,gz", "{t},1,0,0"));
    let later = table("t,gx,gy,gz", "10{t},1,0,0");
    for other in [&acceleration, &later] {
        assert_eq!(
            read(&[("a.csv", &acceleration), ("b.csv", other)]).unwrap_err().cause,
            Cause::SeveralRecordings
        );
    }
    let spoiled = rotation.replace("0.5,1", "0.5,x");
    let error = read(&[("a.csv", &acceleration), ("Gyroscope.csv", &spoiled)]).unwrap_err();
    assert_eq!(error.to_string(), "Gyroscope.csv: line 27: \"x\" in \"gx\" is not a number");
}

#[test]
fn a_zip_is_checked_before_and_after_it_is_unpacked() {
    let bytes = zip(&[("a.csv", &table("t,value", "{t},1"))]);
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    let (checksum, size) = (directory + 16, directory + 24);
    for (at, value, expected) in [
        (size, MAX_FILE_BYTES as u32 + 1, Cause::TooLarge),
        (size, 10, Cause::BadZip),
        (checksum, 1, Cause::BadZip),
    ] {
        let mut changed = bytes.clone();
        changed[at..at + 4].copy_from_slice(&value.to_le_bytes());
        assert_eq!(read_bytes(&changed).unwrap_err().cause, expected);
    }
    assert_eq!(read_bytes(&bytes[..directory]).unwrap_err().cause, Cause::BadZip);
    assert_eq!(read_bytes(&zip(&[("xl/workbook.xml", "")])).unwrap_err().cause, Cause::Spreadsheet);
}

/// Reads and counts, and checks that an error names a line that the file has.
fn survives(bytes: &[u8]) -> Result<(), TestCaseError> {
    if let Ok(table) = Table::parse(bytes) {
        for column in 0..=table.columns().len() {
            prop_assert!(
                table.numbers(column).unwrap_or_default().iter().flatten().all(|value| value.is_finite())
            );
            _ = table.seconds(column);
        }
    }
    match read_bytes(bytes) {
        Ok(recording) => {
            for length in [Length::UntilSafe, Length::Stretch { from_s: 0.0, to_s: 10.0 }] {
                let (outcome, _) = recording.count(Plan { length, ..Plan::default() });
                prop_assert!(outcome.reading().is_none_or(|reading| reading.rate.is_finite()));
            }
        }
        Err(error) => prop_assert!(error.line.is_none_or(|line| (1..=bytes.len()).contains(&line))),
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_bytes_cause_a_panic(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        survives(&bytes)?;
    }

    #[test]
    fn no_table_causes_a_panic(
        header in "(t,value|t,ax,ay,az|t,impedance,ax,ay,az|time;x;y;z|#|\\PC{0,9})\n",
        rows in "((-?[0-9]{1,3}([.,][0-9]{0,3})?|-?1e308|1e-320|NaN|[0-9]{1,2}(:[0-9]{1,2}){1,3}|20[0-9]{6}T?[0-9]{5,7}|2022(-[0-9]{1,2}){4,6}|\"|ms=1|Total|\\PC)?[,,,;\t \n\n\r]){0,60}[0-9-]?",
    ) {
        survives((header + &rows).as_bytes())?;
    }

    #[test]
    fn no_times_or_values_cause_a_panic(
        header in prop::sample::select(vec!["t,value,a,b,c", "t,ax,ay,az,note", "t,gx,gy,gz,note", "t,impedance,ax,ay,az"]),
        steps in prop::collection::vec(prop_oneof![20 => -0.01..0.3, 1 => 0.0..1e6, 1 => Just(0.0), 1 => Just(1e300)], 0..60),
        odd in prop::sample::select(vec!["NaN", "", "1e308", "-1e308", "0", "1e-320"]),
    ) {
        let mut time_s = 0.0;
        let row = |(index, step): (usize, f64)| {
            time_s += step;
            if index % 7 == 3 { format!("{time_s},{odd},{odd},9.8,{odd}\n") } else { format!("{time_s},9.8,0.1,{step},0\n") }
        };
        survives(format!("{header}\n{}", steps.into_iter().enumerate().map(row).collect::<String>()).as_bytes())?;
    }

    #[test]
    fn no_damaged_zip_causes_a_panic(changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4)) {
        let mut bytes = zip(&[("a.csv", "t,value\n0,1\n0.1,2\n"), ("b.txt", "")]);
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        survives(&bytes)?;
    }
}
