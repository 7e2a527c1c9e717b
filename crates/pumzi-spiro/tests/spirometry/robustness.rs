//! Seeded property tests: nothing that a sensor or file holds brings a panic or a senseless number.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pumzi_spiro::{Calibration, Clock, Recorder, Sample, Test, read_flow};

use crate::{assert_near, curve, exponential, measure, room, strokes, woman};

/// Straight pieces of flow with any heights and lengths, now and then a wild value or a jump in time.
fn streams() -> impl Strategy<Value = Vec<Sample>> {
    let level = prop_oneof![8 => -4.0..12.0, 6 => Just(0.0), 1 => any::<f64>()];
    let jump = prop_oneof![30 => Just(0.0), 1 => -2.0..2.0];
    (prop::collection::vec((level, 1..150u32, jump), 0..14), 0.002..0.04).prop_map(|(pieces, step_s)| {
        let (mut samples, mut time_s, mut from) = (Vec::new(), 0.0, 0.0);
        for (to, count, jump_s) in pieces {
            time_s += jump_s;
            for i in 1..=count {
                time_s += step_s;
                samples.push(Sample { time_s, value: from + (to - from) * f64::from(i) / f64::from(count) });
            }
            from = to;
        }
        samples
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_stream_gives_a_refusal_or_a_blow_that_can_be_saved(samples in streams(), arrival: bool) {
        let mut recorder = Recorder::new(Calibration::FLOW, None, if arrival { Clock::Arrival } else { Clock::Device });
        let live: Vec<_> = samples.iter().filter_map(|&sample| recorder.push(sample)).collect();
        for blow in live.into_iter().chain([measure(&samples)]).flatten() {
            let mut test = Test::new(woman(), room());
            test.add(blow).unwrap();
            prop_assert_eq!(Test::from_json(&test.to_json()), Ok(test));
        }
        let found: Vec<_> = strokes(samples).into_iter().flatten().collect();
        if let Ok(calibration) = Calibration::fit(&found) {
            prop_assert!(found.iter().all(|stroke| calibration.reads_true(stroke)));
        }
    }

    #[test]
    fn any_table_gives_an_error_or_numbers_in_order(text in "(t,flow\n)?([-0-9.e]{0,5}[,;][-0-9.e]{0,5}\n){0,8}") {
        if let Ok(samples) = read_flow(&Default::default(), text.as_bytes()) {
            prop_assert!(samples.is_sorted_by(|a, b| a.time_s <= b.time_s));
        }
    }
}

#[test]
fn the_clock_may_start_anywhere() {
    let samples = curve(9.0, exponential(4.0, 0.5));
    for start_s in [-500.0, 1.8e9] {
        let moved: Vec<_> = samples.iter().map(|s| Sample { time_s: s.time_s + start_s, ..*s }).collect();
        assert_near(measure(&moved).unwrap().indices.fev1, measure(&samples).unwrap().indices.fev1, 0.001);
    }
}
