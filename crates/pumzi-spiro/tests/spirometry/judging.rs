use std::f64::consts::PI;

use pumzi_spiro::Standing::{Acceptable, Rejected, Usable};
use pumzi_spiro::simulate::{Flaw, Lungs, Sensor};
use pumzi_spiro::{Fault, Sample};

use crate::{assert_near, curve, exponential, measure};

#[test]
fn each_simulated_flaw_is_named_and_a_good_blow_is_not_flagged() {
    let cases = [
        (None, None),
        (Some(Flaw::Hesitation), Some(Fault::SlowStart)),
        (Some(Flaw::SlowStart), Some(Fault::SlowStart)),
        (Some(Flaw::Cough), Some(Fault::Cough)),
        (Some(Flaw::EarlyStop), Some(Fault::EarlyStop)),
        (Some(Flaw::ClosedGlottis), Some(Fault::ClosedGlottis)),
        (Some(Flaw::SecondBreath), Some(Fault::SecondBreath)),
        (Some(Flaw::NoseBreath), Some(Fault::SecondBreath)),
        (Some(Flaw::NotFull), Some(Fault::NotFull)),
    ];
    for (flaw, fault) in cases {
        for seed in 0..12 {
            let lungs = Lungs::healthy(2.5 + 0.3 * seed as f64);
            let sensor =
                Sensor { rate_hz: [50.0, 100.0, 500.0][seed as usize % 3], noise: 0.02, ..Sensor::FLOW };
            let blow = measure(&sensor.record(&lungs.blow(flaw, seed), seed)).unwrap();
            assert_eq!(blow.faults, Vec::from_iter(fault), "{flaw:?}, seed {seed}");
        }
    }
}

#[test]
fn small_or_obstructed_lungs_are_never_passed_with_a_flaw() {
    use Flaw::*;
    for flaw in [SlowStart, Hesitation, Cough, EarlyStop, ClosedGlottis, SecondBreath, NoseBreath, NotFull] {
        for seed in 0..8 {
            let lungs = if seed % 2 == 0 { Lungs::healthy(1.3) } else { Lungs::obstructed(3.0) };
            let blow = measure(&Sensor::FLOW.record(&lungs.blow(Some(flaw), seed), seed)).unwrap();
            assert!(blow.judge(false).advice.is_some(), "{flaw:?}, seed {seed}");
        }
    }
}

/// These are written as formulas, so they share no habit with the simulator.
#[test]
fn faults_spoil_fev1_and_fvc_as_the_standard_says() {
    let blow = exponential(4.0, 0.6);
    let bump = |t: f64, at_s: f64, width_s: f64| (-((t - at_s) / width_s).powi(2)).exp();
    let until = |stop_s: f64| curve(9.0, |t| if t < stop_s { blow(t) } else { 0.0 });
    let paused = |t: f64| {
        if t < 2.2 {
            blow(t)
        } else if t < 2.8 {
            0.0
        } else {
            blow(t - 0.6)
        }
    };
    let breath_in =
        |t: f64, from_s: f64, litres: f64| -litres * PI / 2.0 * (PI * (t - from_s).clamp(0.0, 1.0)).sin();
    let cases: Vec<(&str, Vec<Sample>, _, _, _)> = vec![
        ("good", curve(9.0, blow), None, Acceptable, Acceptable),
        ("15 s, no plateau", curve(16.5, exponential(4.0, 5.0)), None, Acceptable, Acceptable),
        (
            "a child's straight fall",
            curve(5.0, |t| if t < 1.06 { blow(t) / 2.0 } else { (3.17 * (2.06 - t)).max(0.0) }),
            None,
            Acceptable,
            Acceptable,
        ),
        ("late cough", curve(9.0, |t| blow(t) + 1.5 * bump(t, 3.0, 0.04)), None, Acceptable, Acceptable),
        ("full breath in", curve(11.0, |t| blow(t) + breath_in(t, 7.0, 4.1)), None, Acceptable, Acceptable),
        (
            "larger breath in",
            curve(11.0, |t| blow(t) + breath_in(t, 7.0, 4.3)),
            Some(Fault::NotFull),
            Usable,
            Usable,
        ),
        (
            "puff, pause, blast",
            curve(9.0, |t| blow(t - 1.0) + bump(t, 1.4, 0.15)),
            Some(Fault::SlowStart),
            Rejected,
            Rejected,
        ),
        (
            "cough as a dip",
            curve(9.0, |t| blow(t) * (1.0 - 0.8 * bump(t, 1.5, 0.04))),
            Some(Fault::Cough),
            Rejected,
            Acceptable,
        ),
        (
            "cough over the peak",
            curve(9.0, |t| blow(t) + 6.0 * bump(t, 1.7, 0.03)),
            Some(Fault::Cough),
            Rejected,
            Acceptable,
        ),
        ("closure at 0.6 s", until(1.6), Some(Fault::ClosedGlottis), Rejected, Rejected),
        ("closure at 1.4 s", until(2.4), Some(Fault::ClosedGlottis), Acceptable, Usable),
        ("closure that opens", curve(9.0, paused), Some(Fault::ClosedGlottis), Acceptable, Usable),
        ("recording ends", curve(3.0, blow), Some(Fault::EarlyStop), Acceptable, Usable),
        (
            "breathes in early",
            curve(9.0, |t| if t < 2.5 { blow(t) } else { breath_in(t, 2.5, 3.5) }),
            Some(Fault::EarlyStop),
            Acceptable,
            Usable,
        ),
        (
            "second blow",
            curve(12.0, |t| blow(t) + blow(t - 2.5) / 4.0),
            Some(Fault::SecondBreath),
            Acceptable,
            Usable,
        ),
        ("no start", curve(9.0, |t| blow(t + 1.1)), Some(Fault::StartMissing), Rejected, Rejected),
        ("zero runs away", curve(12.0, |t| blow(t) + 0.04 * t), Some(Fault::ZeroMoved), Rejected, Rejected),
    ];
    for (name, samples, fault, fev1, fvc) in cases {
        let judgement = measure(&samples).unwrap().judge(false);
        assert_eq!((judgement.advice, judgement.fev1, judgement.fvc), (fault, fev1, fvc), "{name}");
    }
}

#[test]
fn a_second_breath_adds_nothing_to_fvc() {
    let blow = exponential(4.0, 0.5);
    let twice = measure(&curve(12.0, |t| blow(t) + blow(t - 3.0) / 3.0)).unwrap();
    assert_near(twice.indices.fvc, 4.0, 0.03);
}

#[test]
fn a_half_hearted_blast_within_the_limit_gets_advice_and_still_counts() {
    let blow =
        measure(&Sensor::FLOW.record(&Lungs::obstructed(4.0).blow(Some(Flaw::SlowStart), 1), 1)).unwrap();
    let judgement = blow.judge(false);
    assert_eq!(
        (judgement.advice, judgement.fev1, judgement.fvc),
        (Some(Fault::WeakBlast), Acceptable, Acceptable)
    );
}
