//! The crate through its public face, on its own simulator and on curves written out as formulas.

mod ats;
mod calibrating;
mod grading;
mod judging;
mod measuring;
mod predicting;
mod recording;
mod robustness;
mod trimmed;

use pumzi_spiro::simulate::{Airflow, Sensor};
use pumzi_spiro::{Blow, Calibration, Clock, Person, Refusal, Room, Sample, Sex, Stroke, StrokeFinder};

/// `flow` sampled 500 times a second.
fn curve(seconds: f64, flow: impl Fn(f64) -> f64) -> Vec<Sample> {
    (0..=(seconds * 500.0) as u32)
        .map(|i| f64::from(i) / 500.0)
        .map(|t| Sample { time_s: t, value: flow(t) })
        .collect()
}

/// One second of rest, a straight rise over 60 ms, then an exponential fall. It holds exactly `litres`.
fn exponential(litres: f64, tau_s: f64) -> impl Fn(f64) -> f64 + Copy {
    let peak = litres / (tau_s + 0.03);
    move |t| if t < 1.06 { peak * ((t - 1.0) / 0.06).max(0.0) } else { peak * (-(t - 1.06) / tau_s).exp() }
}

fn measure(samples: &[Sample]) -> Result<Blow, Refusal> {
    Blow::measure(samples, &Calibration::FLOW, None)
}

fn strokes(samples: impl IntoIterator<Item = Sample>) -> Vec<Result<Stroke, Refusal>> {
    let mut finder = StrokeFinder::new(Clock::Device);
    samples.into_iter().filter_map(|sample| finder.push(sample)).collect()
}

fn stroke(sensor: Sensor, seconds: f64, seed: u64) -> Stroke {
    strokes(sensor.record(&Airflow::syringe(seconds, seed), seed)).remove(0).unwrap()
}

fn calibrate(sensor: Sensor) -> Calibration {
    Calibration::fit(&[stroke(sensor, 4.0, 1), stroke(sensor, 1.5, 2), stroke(sensor, 0.6, 3)]).unwrap()
}

fn woman() -> Person {
    Person::new(30.0, Sex::Female, 165.0).unwrap()
}

fn room() -> Room {
    Room::new(20.0, 1013.25, 50.0).unwrap()
}

#[track_caller]
fn assert_near(value: f64, wanted: f64, within: f64) {
    assert!((value - wanted).abs() <= within, "{value} is not within {within} of {wanted}");
}
