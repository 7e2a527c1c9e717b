use pumzi_spiro::simulate::{Flaw, Lungs, Sensor};
use pumzi_spiro::{Blow, Calibration, Clock, Fault, Phase, Recorder, Refusal, Sample};

use crate::{assert_near, calibrate, curve, exponential, measure};

fn recorder() -> Recorder {
    Recorder::new(Calibration::FLOW, None, Clock::Device)
}

fn record(recorder: &mut Recorder, samples: &[Sample]) -> Option<Result<Blow, Refusal>> {
    samples.iter().find_map(|&sample| recorder.push(sample))
}

#[test]
fn a_live_blow_goes_through_each_phase_and_measures_as_its_file_does() {
    let samples = Sensor::FLOW.record(&Lungs::healthy(4.0).blow(None, 1), 1);
    let (mut recorder, mut phases, mut progress) = (recorder(), Vec::new(), Vec::new());
    let live = samples.iter().find_map(|&sample| {
        phases.push(recorder.live().phase);
        progress.push(recorder.live().progress(4.0));
        recorder.push(sample)
    });
    phases.dedup();
    assert_eq!(phases, [Phase::Zeroing, Phase::Ready, Phase::Blowing, Phase::Ending]);
    assert!(progress.is_sorted_by(|a, b| *a <= b + 0.001) && progress.last() == Some(&1.0));
    let (live, file) = (live.unwrap().unwrap().indices, measure(&samples).unwrap().indices);
    assert_near(live.fvc, file.fvc, 0.02);
    assert_near(live.fev1, file.fev1, 0.005);
    assert_eq!(recorder.live().phase, Phase::Zeroing);
}

#[test]
fn flaws_are_named_live_too() {
    let cases = [
        (Flaw::Hesitation, Fault::SlowStart),
        (Flaw::Cough, Fault::Cough),
        (Flaw::EarlyStop, Fault::EarlyStop),
        (Flaw::ClosedGlottis, Fault::ClosedGlottis),
        (Flaw::SecondBreath, Fault::SecondBreath),
        (Flaw::NoseBreath, Fault::SecondBreath),
        (Flaw::NotFull, Fault::NotFull),
    ];
    for (flaw, fault) in cases {
        let samples = Sensor::FLOW.record(&Lungs::healthy(3.5).blow(Some(flaw), 2), 2);
        assert_eq!(record(&mut recorder(), &samples).unwrap().unwrap().faults, [fault]);
    }
}

#[test]
fn the_game_is_won_by_emptying_the_lungs_and_not_by_stopping() {
    let best = |lungs: Lungs, flaw: Option<Flaw>| {
        let mut recorder = recorder();
        let samples = Sensor::FLOW.record(&lungs.blow(flaw, 1), 1);
        let progress =
            samples.iter().map_while(|&s| recorder.push(s).is_none().then(|| recorder.live().progress(4.0)));
        progress.fold(0.0, f64::max)
    };
    assert_eq!(best(Lungs::obstructed(2.0), None), 1.0);
    assert!(best(Lungs::healthy(4.0), Some(Flaw::EarlyStop)) < 0.9);
}

#[test]
fn each_blow_gets_its_own_zero() {
    let calibration = calibrate(Sensor::VENTURI);
    for offset in [-40.0, 25.0] {
        let airflow = Lungs::healthy(4.0).blow(None, 1);
        let samples = Sensor { offset, ..Sensor::VENTURI }.record(&airflow, 1);
        let blow = record(&mut Recorder::new(calibration, None, Clock::Device), &samples).unwrap().unwrap();
        assert_near(blow.indices.fvc, airflow.litres(), 0.1);
    }
}

#[test]
fn the_recording_of_slow_lungs_runs_on_until_drift_shows() {
    for seed in 0..6 {
        let airflow = Lungs::obstructed(2.0 + 0.4 * seed as f64).blow(None, seed);
        let samples = Sensor { drift: 0.001, ..Sensor::FLOW }.record(&airflow, seed);
        let blow = record(&mut recorder(), &samples).unwrap().unwrap();
        assert_near(blow.indices.fvc, airflow.litres(), 0.025 * airflow.litres());
    }
}

#[test]
fn no_zero_is_taken_while_air_moves() {
    let mut recorder = recorder();
    assert_eq!(record(&mut recorder, &curve(20.0, |t| 0.3 * (1.5 * t).sin())), None);
    assert_eq!(recorder.live().phase, Phase::Zeroing);
}

#[test]
fn quiet_breaths_before_the_blast_are_passed_over() {
    let breaths = |t: f64| {
        if (2.0..8.0).contains(&t) { 0.75 * (std::f64::consts::TAU * (t - 2.0) / 3.0).sin() } else { 0.0 }
    };
    let samples = curve(20.0, |t| breaths(t) + exponential(4.0, 0.5)(t - 7.0));
    let blow = record(&mut recorder(), &samples).unwrap().unwrap();
    assert_near(blow.indices.fvc, 4.0, 0.02);
}

#[test]
fn samples_that_arrive_in_bursts_are_spread_evenly() {
    let airflow = Lungs::healthy(4.0).blow(None, 1);
    let samples = Sensor::FLOW.record(&airflow, 1);
    let bunch = |sample: &Sample| Sample { time_s: (sample.time_s / 0.07).ceil() * 0.07, ..*sample };
    let bunched: Vec<Sample> = samples.iter().map(bunch).collect();
    let blow =
        record(&mut Recorder::new(Calibration::FLOW, None, Clock::Arrival), &bunched).unwrap().unwrap();
    assert_near(blow.indices.fev1, measure(&samples).unwrap().indices.fev1, 0.01);
    assert_eq!(blow.faults, []);

    let holed: Vec<Sample> = bunched.into_iter().filter(|each| !(2.2..2.4).contains(&each.time_s)).collect();
    let lost = record(&mut Recorder::new(Calibration::FLOW, None, Clock::Arrival), &holed);
    assert_eq!(lost, Some(Err(Refusal::LostSamples)));
}

#[test]
fn waiting_in_vain_or_losing_the_sensor_is_refused() {
    assert_eq!(record(&mut recorder(), &curve(40.0, |_| 0.0)), Some(Err(Refusal::NoBlow)));
    let mut recorder = recorder();
    assert_eq!(record(&mut recorder, &curve(2.5, |t| exponential(4.0, 0.5)(t - 1.0))), None);
    assert_eq!(recorder.interrupted(), Some(Err(Refusal::LostSamples)));
    assert_eq!(recorder.push(Sample { time_s: 0.0, value: 0.0 }), Some(Err(Refusal::LostSamples)));
}
