//! Prints the figures of simulated accuracy behind `docs/spirometry.md`.
//!
//! Each tube is calibrated with three strokes, then measures other strokes and blows of known volume through the
//! same [`Recorder`] that the app uses.

use pumzi_spiro::simulate::{Airflow, Lungs, Sensor};
use pumzi_spiro::{Calibration, Clock, Recorder, SYRINGE_L, Standing, Stroke, StrokeFinder};

const BLOWS: u64 = 50;
/// The standard's limit on the error of a volume, in percent.
const LIMIT: f64 = 2.5;

fn main() {
    let venturi = Sensor::VENTURI;
    let mesh = Sensor { linear: 30.0, square: 0.0, noise: 0.3, ..venturi };
    println!(
        "| Tube and sensor | Worst stroke | Lungs | FVC acceptable | Of those, within {LIMIT}% | Worst |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for (name, sensor) in [
        ("Linear, noise 0.01 L/s", mesh),
        ("The same, drifting 0.001 L/s a second in the blow", Sensor { drift: 0.03, ..mesh }),
        ("Square law with a linear part, 16 bits", Sensor { linear: 3.0, ..venturi }),
        ("Pure square law, 16 bits", venturi),
        ("Pure square law, 10 bits", Sensor { step: 0.5, noise: 0.25, ..venturi }),
    ] {
        let Ok(calibration) = Calibration::fit(&strokes(sensor, &[4.0, 1.5, 0.6])) else {
            println!("| {name} | not calibrated | | | | |");
            continue;
        };
        let others = strokes(sensor, &[5.5, 2.5, 0.9, 0.4]);
        let stroke = worst(others.iter().map(|stroke| error(calibration.litres(stroke), SYRINGE_L)));
        for (kind, lungs) in
            [("healthy", Lungs::healthy as fn(f64) -> Lungs), ("obstructed", Lungs::obstructed)]
        {
            let errors: Vec<f64> =
                (0..BLOWS).filter_map(|seed| fvc_error(sensor, calibration, lungs, seed)).collect();
            let within = errors.iter().filter(|error| error.abs() <= LIMIT).count();
            let (counted, worst) = (errors.len(), worst(errors.iter().copied()));
            println!("| {name} | {stroke:+.1}% | {kind} | {counted} of {BLOWS} | {within} | {worst:+.1}% |");
        }
    }
}

/// Strokes are made once the sensor has warmed up, and so without its drift.
fn strokes(sensor: Sensor, lengths_s: &[f64]) -> Vec<Stroke> {
    let sensor = Sensor { drift: 0.0, ..sensor };
    let stroke = |(seed, &seconds)| {
        let mut finder = StrokeFinder::new(Clock::Device);
        let samples = sensor.record(&Airflow::syringe(seconds, seed), seed);
        samples.into_iter().find_map(|sample| finder.push(sample))?.ok()
    };
    (lengths_s.len() as u64 * 10..).zip(lengths_s).filter_map(stroke).collect()
}

/// The error of one blow of 1.5 to 6 L, if its FVC is judged acceptable.
fn fvc_error(sensor: Sensor, calibration: Calibration, lungs: fn(f64) -> Lungs, seed: u64) -> Option<f64> {
    let airflow = lungs(1.5 + 4.5 * seed as f64 / BLOWS as f64).blow(None, seed);
    let mut recorder = Recorder::new(calibration, None, Clock::Device);
    let blow = sensor.record(&airflow, seed).into_iter().find_map(|sample| recorder.push(sample))?.ok()?;
    (blow.judge(false).fvc == Standing::Acceptable).then(|| error(blow.indices.fvc, airflow.litres()))
}

fn error(measured: f64, truth: f64) -> f64 {
    100.0 * (measured / truth - 1.0)
}

fn worst(errors: impl Iterator<Item = f64>) -> f64 {
    errors.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
}
