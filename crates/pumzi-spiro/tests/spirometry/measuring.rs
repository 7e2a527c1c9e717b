use std::f64::consts::PI;

use pumzi_spiro::simulate::{Lungs, Sensor};
use pumzi_spiro::{Blow, Calibration, FileError, Refusal, Room, Sample, read_flow};

use crate::{assert_near, curve, exponential, measure, room};

#[test]
fn an_exponential_blow_gives_what_its_formula_does() {
    for (litres, tau) in [(1.0, 0.3), (4.0, 0.5), (8.5, 0.58), (3.0, 2.0)] {
        let indices = measure(&curve(18.0, exponential(litres, tau))).unwrap().indices;
        let peak = litres / (tau + 0.03);
        assert_near(indices.fvc, litres, 0.003 * litres);
        assert_near(indices.pef, peak, 0.02 * peak);
        // Time zero is half-way up the rise.
        assert_near(indices.bev, peak * 0.03 / 4.0, 0.005);
        assert_near(indices.fev1, litres - peak * tau * (-0.97 / tau).exp(), 0.005);
        assert_near(indices.fef25_75, litres / 2.0 / (tau * 3f64.ln()), 0.01 * peak);
        let plateau_s = 0.03 + tau * (peak * tau * ((1.0 / tau).exp() - 1.0) / 0.025).ln();
        assert_near(indices.fet, plateau_s, 0.02);
    }
}

#[test]
fn fvc_holds_to_two_and_a_half_percent_under_noise_offset_and_drift() {
    let all_lungs =
        [Lungs::healthy(1.5), Lungs::healthy(6.5), Lungs::obstructed(2.0), Lungs::obstructed(4.5)];
    let mut seed = 0;
    for lungs in all_lungs {
        for (rate_hz, noise) in [(100.0, 0.0), (100.0, 0.02), (500.0, 0.04)] {
            for (offset, drift) in [(0.0, 0.0), (0.1, 0.002), (-0.05, 0.008), (0.03, -0.005), (-0.3, 0.0)] {
                seed += 1;
                let airflow = lungs.blow(None, seed);
                let sensor = Sensor { rate_hz, noise, offset, drift, ..Sensor::FLOW };
                let blow = measure(&sensor.record(&airflow, seed)).unwrap();
                assert_near(blow.indices.fvc, airflow.litres(), 0.025 * airflow.litres());
                assert_eq!(blow.faults, [], "{lungs:?} on {sensor:?}");
            }
        }
    }
}

#[test]
fn the_slow_end_of_an_obstructed_blow_is_not_taken_for_drift() {
    let airflow = Lungs { slow_s: 5.0, slow_share: 0.8, ..Lungs::obstructed(3.0) }.blow(None, 1);
    let whole = Sensor::FLOW.record(&airflow, 1);
    let cut_short = &whole[..1400];
    let truth: f64 = Sensor { noise: 0.0, offset: 0.0, ..Sensor::FLOW }.record(&airflow, 1)[..1400]
        .iter()
        .map(|sample| sample.value / 100.0)
        .sum();
    assert_near(measure(cut_short).unwrap().indices.fvc, truth, 0.01 * truth);
}

#[test]
fn breathing_through_the_tube_before_and_after_changes_nothing() {
    let blow = exponential(4.0, 0.5);
    let looped = measure(&curve(22.0, |t| match t {
        ..1.0 => 0.0,
        ..7.0 => -0.5 * (2.0 * PI * (t - 1.0) / 3.0).sin(),
        ..9.0 => -2.4 * (PI * (t - 7.0) / 2.0).sin(),
        ..15.0 => blow(t - 8.2),
        ..17.0 => -PI * (PI * (t - 15.0) / 2.0).sin(),
        _ => 0.5 * (2.0 * PI * (t - 17.0) / 3.0).sin(),
    }));
    let looped = looped.unwrap();
    assert_eq!(looped.faults, []);
    assert_near(looped.indices.fvc, 4.0, 0.01);
    assert_near(looped.indices.fev1, measure(&curve(9.0, blow)).unwrap().indices.fev1, 0.005);
}

#[test]
fn a_garbled_sample_is_not_the_peak() {
    let mut samples = curve(9.0, exponential(4.0, 0.5));
    let clean = measure(&samples).unwrap();
    (samples[900].value, samples[1200].value) = (912.0, f64::NAN);
    let garbled = measure(&samples).unwrap();
    assert_near(garbled.indices.pef, clean.indices.pef, 1e-6);
    assert_near(garbled.indices.fvc, clean.indices.fvc, 1e-3);
}

#[test]
fn what_cannot_be_measured_is_refused_with_its_reason() {
    let blow = exponential(4.0, 0.5);
    let without = |from_s: f64, to_s: f64| {
        curve(9.0, blow).into_iter().filter(|sample| !(from_s..to_s).contains(&sample.time_s)).collect()
    };
    let cases: [(Vec<Sample>, Refusal); 12] = [
        (Vec::new(), Refusal::NoBlow),
        (curve(9.0, |_| 0.0), Refusal::NoBlow),
        (curve(9.0, |t| 0.7 * (2.0 * PI * t / 3.0).sin()), Refusal::NoBlow),
        (curve(9.0, |t| -blow(t)), Refusal::WrongSign),
        (curve(9.0, |t| blow(t).min(5.0)), Refusal::Saturated),
        (curve(9.0, |t| blow(t).min(7.1)), Refusal::Saturated),
        (curve(9.0, |t| 60.0 * blow(t)), Refusal::OutOfRange),
        (curve(1.8, blow), Refusal::TooShort),
        (without(1.02, 1.12), Refusal::LostSamples),
        (without(2.0, 2.5), Refusal::LostSamples),
        (curve(9.0, blow).into_iter().step_by(50).collect(), Refusal::SlowSampling),
        ([curve(9.0, blow), vec![Sample { time_s: 1e9, value: 0.0 }]].concat(), Refusal::TooLong),
    ];
    for (i, (samples, refusal)) in cases.into_iter().enumerate() {
        assert_eq!(measure(&samples).err(), Some(refusal), "case {i}");
    }
}

#[test]
fn a_coarse_converter_or_a_repeated_reading_is_no_saturation() {
    for seed in 0..10 {
        let airflow = Lungs::healthy(3.0).blow(None, seed);
        let coarse = Sensor { rate_hz: 500.0, step: 0.1, noise: 0.0, ..Sensor::FLOW }.record(&airflow, seed);
        let fine = Sensor { rate_hz: 500.0, ..Sensor::FLOW }.record(&airflow, seed);
        let held: Vec<Sample> =
            (0..fine.len()).map(|i| Sample { value: fine[i - i % 10].value, ..fine[i] }).collect();
        assert!(measure(&coarse).is_ok() && measure(&held).is_ok(), "seed {seed}");
    }
}

#[test]
fn btps_follows_the_gas_law() {
    assert_near(room().btps(), 1.102, 0.0005);
    assert_near(Room::new(37.0, 800.0, 10.0).unwrap().btps(), 1.0, 0.0005);
    assert_near(Room::pressure_at_altitude(1500.0), 845.6, 0.1);
    let blow = Blow::measure(&curve(9.0, exponential(4.0, 0.5)), &Calibration::FLOW, Some(room())).unwrap();
    assert_near(blow.indices.fvc, 4.0 * 1.102, 0.01);
}

#[test]
fn a_room_that_is_put_right_gives_what_the_right_room_would_have() {
    let (samples, wrong) = (curve(9.0, exponential(4.0, 0.5)), Room::new(2.0, 700.0, 50.0).unwrap());
    let blow = |room| Blow::measure(&samples, &Calibration::FLOW, room).unwrap();
    let mut test = pumzi_spiro::Test::new(crate::woman(), wrong);
    test.has_corrected_file = true;
    [Some(wrong), None].into_iter().for_each(|room| test.add(blow(room)).unwrap());
    test.correct_room(room());
    let [live, exported] = test.blows() else { panic!() };
    assert!(live.is_copy_of(&blow(Some(room()))) && !live.is_copy_of(&blow(Some(wrong))));
    assert_near(live.curve.points().last().unwrap().1, live.indices.fvc, 0.005);
    assert_eq!((exported, test.room), (&blow(None), room()));
}

#[test]
fn the_saved_curve_holds_the_blow() {
    let blow = measure(&curve(9.0, exponential(4.0, 0.5))).unwrap();
    assert_near(blow.curve.points().last().unwrap().1, blow.indices.fvc, 0.005);
    assert_near(blow.curve.points().find(|point| point.0 >= 1.0).unwrap().1, blow.indices.fev1, 0.015);
}

#[test]
fn files_give_seconds_and_litres_a_second() {
    let wanted = [Sample { time_s: 0.0, value: 0.5 }, Sample { time_s: 0.01, value: 1.5 }];
    for text in
        ["t,flow\n0,0.5\n0.01,1.5\n", "0,0.5\n0.01,1.5\n", "Flow (L/min);Time (ms)\n30;0\n;5\n90;10\n"]
    {
        assert_eq!(read_flow(&Default::default(), text.as_bytes()).unwrap(), wanted, "{text}");
    }
    assert_eq!(
        read_flow(&Default::default(), b"t,flow (Pa)\n0,1\n0.01,2\n"),
        Err(FileError::Unit("pa".into()))
    );
    let error = |text: &str| read_flow(&Default::default(), text.as_bytes()).unwrap_err().to_string();
    assert!(error("t,volume\n0,1\n0.01,2\n").starts_with("no column is named \"flow\""));
    assert!(error("t,flow\n0,1\n0.02,2\n0.01,2\n").starts_with("line 4: the time goes back"));
}
