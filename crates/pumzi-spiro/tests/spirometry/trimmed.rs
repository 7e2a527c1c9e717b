//! Blows as other spirometers export them, and as small children blow them.

use pumzi_spiro::Standing::{Acceptable, Rejected, Usable};
use pumzi_spiro::simulate::{Flaw, Lungs, Sensor};
use pumzi_spiro::{Blow, Fault, Grade, Person, Refusal, Sample, Sex, Test};

use crate::{assert_near, curve, exponential, measure, room};

/// Three litres, after `lead_s` in which `early` L/s leave, on a sensor that reads `offset` at rest.
fn trimmed(lead_s: f64, early: f64, offset: f64, seconds: f64) -> Blow {
    let blow = exponential(3.0, 0.6);
    measure(&curve(seconds, |t| offset + if t < lead_s { early } else { blow(t - lead_s + 1.0) })).unwrap()
}

#[test]
fn early_air_is_counted_and_a_true_offset_is_not() {
    for lead_s in [0.35, 0.5, 1.0, 1.4, 2.0] {
        for level in [0.02, 0.07, 0.14] {
            assert_near(trimmed(lead_s, level, 0.0, 9.0).indices.fvc, 3.0 + level * lead_s, 0.03);
            assert_near(trimmed(lead_s, 0.0, level, 9.0).indices.fvc, 3.0, 0.03);
            assert_near(trimmed(lead_s, 0.0, -level, 9.0).indices.fvc, 3.0, 0.03);
        }
    }
    assert_near(trimmed(0.5, -0.1, 0.0, 9.0).indices.fvc, 3.0, 0.03);
    assert_near(trimmed(0.5, 0.07, 0.06, 9.0).indices.fvc, 3.035, 0.03);
}

#[test]
fn a_short_rest_that_nothing_bears_out_rejects_the_blow() {
    let blow = trimmed(0.5, 0.07, 0.0, 2.2);
    assert_eq!((blow.faults[0], blow.judge(false).fev1), (Fault::StartMissing, Rejected));
    assert_eq!(trimmed(2.0, 0.0, 0.07, 3.7).judge(false).fev1, Acceptable);
}

#[test]
fn a_sensor_of_the_other_sign_is_refused_and_a_brisk_breath_in_is_not() {
    for (seed, lungs) in
        (0..12).zip([Lungs::healthy(3.0), Lungs::obstructed(2.0), Lungs::healthy(1.2)].repeat(4))
    {
        let upright = Sensor::FLOW.record(&lungs.blow((seed % 2 == 0).then_some(Flaw::NotFull), seed), seed);
        let turned: Vec<Sample> = upright.iter().map(|each| Sample { value: -each.value, ..*each }).collect();
        assert_eq!((measure(&upright).is_ok(), measure(&turned)), (true, Err(Refusal::WrongSign)), "{seed}");
    }
    // It is stronger than the blow, and strongest at its start.
    let breath_in = |t: f64| if (9.0..10.0).contains(&t) { -4.7 * (1.57 * (t - 9.0)).cos() } else { 0.0 };
    let flow = |t| exponential(3.0, 1.2)(t) + breath_in(t);
    assert_near(measure(&curve(11.0, flow)).unwrap().indices.fvc, 3.0, 0.03);
    assert_eq!(measure(&curve(11.0, |t| -flow(t))), Err(Refusal::WrongSign));
}

#[test]
fn a_small_child_s_blow_counts_though_it_is_over_within_a_second() {
    let blow = |litres, seconds| {
        let flow = |t| if t < 1.85 { exponential(litres, 0.2)(t) } else { -0.6 };
        measure(&curve(seconds, flow)).unwrap()
    };
    for seconds in [1.84, 2.8] {
        let alone = blow(0.8, seconds).judge(true);
        assert_eq!((alone.fev1, alone.fev0_75, alone.fvc), (Acceptable, Acceptable, Usable));
    }
    let mut test = Test::new(Person::new(4.0, Sex::Male, 103.0).unwrap(), room());
    [0.8, 0.78, 0.82].into_iter().for_each(|litres| test.add(blow(litres, 2.8)).unwrap());
    let summary = test.summary();
    assert_eq!((summary.fev1_grade, summary.fvc_grade), (Grade::A, Grade::A));
    assert_near(summary.fev0_75.unwrap().0, 0.8, 0.01);
}

#[test]
fn a_young_child_s_throat_may_close_after_three_quarters_of_a_second() {
    for (closes_s, is_young, expected) in [
        (0.85, true, (Rejected, Acceptable, Usable)),
        (0.85, false, (Rejected, Acceptable, Rejected)),
        (0.55, true, (Rejected, Rejected, Rejected)),
    ] {
        let flow = |t| if t < 1.03 + closes_s { exponential(1.4, 0.6)(t) } else { 0.0 };
        let judgement = measure(&curve(5.0, flow)).unwrap().judge(is_young);
        assert_eq!((judgement.fev1, judgement.fev0_75, judgement.fvc), expected, "{closes_s}");
    }
}

#[test]
fn a_copy_of_a_blow_is_told_from_another_like_it() {
    let blow = |litres, steps: f64| {
        measure(&curve(8.0, |t| (exponential(litres, 0.5)(t) * steps).round() / steps)).unwrap()
    };
    assert!(blow(3.0, 1e6).is_copy_of(&blow(3.0, 1e3)));
    assert!(!blow(3.0, 1e6).is_copy_of(&blow(2.99, 1e6)));
}
