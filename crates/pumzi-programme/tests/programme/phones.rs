use proptest::prelude::*;
use pumzi_core::motion::MotionSample;
use pumzi_programme::SetUpLink;
use pumzi_programme::check::{Grade, Motion, Sensor};
use pumzi_records::Code;

use crate::seeded;

/// 20 s in a hand, with each sensor rounded to its step. A step of infinity gives a constant.
fn held(hz: u32, [turn, tilt, push]: [Option<f64>; 3]) -> Motion {
    let sample = |index: u32| {
        let time_s = f64::from(index) / f64::from(hz);
        let rounded = |step: f64| {
            if step.is_finite() { (3.0 * (1.3 * time_s).sin() / step).round() * step } else { 0.0 }
        };
        MotionSample {
            time_s,
            rotation: turn.map(|step| [rounded(step); 3]),
            orientation: tilt.map(|step| [rounded(step); 2]),
            acceleration: push.map(|step| [rounded(step); 3]),
        }
    };
    Motion::of(&(0..20 * hz).map(sample).collect::<Vec<_>>(), 20.0)
}

#[test]
fn the_check_finds_each_sensor_with_its_rate_and_rounding() {
    let found = held(60, [Some(0.1), None, Some(0.5)]);
    let steps: Vec<_> = found.steps.iter().map(|&(sensor, step)| (sensor, (step * 1000.0).round())).collect();
    assert_eq!((found.hz, steps), (60.0, vec![(Sensor::Gyroscope, 100.0), (Sensor::Accelerometer, 500.0)]));
    for (hz, steps, grade) in [
        (60, [Some(0.1), Some(0.1), Some(0.1)], Grade::Works),
        (10, [None, Some(0.1), Some(0.1)], Grade::Works),
        (60, [None, None, Some(0.1)], Grade::Weak),
        (60, [Some(f64::INFINITY), None, Some(0.1)], Grade::Weak),
        (60, [Some(1.0), None, Some(0.1)], Grade::Weak),
        (5, [Some(0.1), Some(0.1), Some(0.1)], Grade::Weak),
        (0, [None; 3], Grade::Fails),
    ] {
        assert_eq!(held(hz, steps).grade(), grade, "{hz} Hz, {steps:?}");
    }
}

#[test]
fn a_link_that_is_not_whole_sets_nothing() {
    for fragment in
        ["", "#check", "#worker=&unit=A", "#worker=%E0%A4", &format!("#worker=A&unit={}", "u".repeat(65))]
    {
        assert_eq!(SetUpLink::from_fragment(fragment), None, "{fragment}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_code_comes_through_its_link(worker in "[ -~é-ÿक-ह]{1,64}", unit in "[ -~ا-غ]{0,64}") {
        let Some(worker) = Code::typed(&worker) else { return Ok(()) };
        let link = SetUpLink { worker, unit: Code::typed(&unit), language: "sw".into() };
        prop_assert_eq!(SetUpLink::from_fragment(&link.fragment()), Some(link));
    }
}
