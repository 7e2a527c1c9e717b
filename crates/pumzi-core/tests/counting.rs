//! The counting rules, each shown on simulated breathing.

use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::simulate::{self, Breathing, Scene, Sensor, Shape};
use pumzi_core::waveform::WaveformCounter;
use pumzi_core::{Age, Length, Outcome, Phase, Plan, Progress, Reading, Refusal, Trace};

const NEWBORN: Plan = Plan { age: Age::Months(1), length: Length::UntilSafe };
const INFANT: Plan = Plan { age: Age::Months(6), length: Length::UntilSafe };
const NO_AGE: Plan = Plan { age: Age::Unknown, length: Length::UntilSafe };
const SEEDS: std::ops::Range<u64> = 0..8;

fn motion(plan: Plan, samples: impl IntoIterator<Item = MotionSample>) -> Outcome {
    let mut counter = MotionCounter::new(plan);
    samples.into_iter().for_each(|sample| counter.push(sample));
    counter.finish()
}

fn waveform(plan: Plan, samples: impl IntoIterator<Item = (f64, f64)>) -> Outcome {
    let mut counter = WaveformCounter::new(plan);
    samples.into_iter().for_each(|(time_s, value)| counter.push(time_s, value));
    counter.finish()
}

fn calm(breathing: &Breathing, seed: u64) -> Vec<MotionSample> {
    simulate::motion(breathing, Scene::Calm, seed)
}

/// A clean signal for `seconds`.
fn sampled(hz: u32, seconds: u32, signal: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    (0..=hz * seconds).map(|index| f64::from(index) / f64::from(hz)).map(|t| (t, signal(t))).collect()
}

fn sine(rate: f64) -> impl Fn(f64) -> f64 {
    move |time_s| (std::f64::consts::TAU * rate / 60.0 * time_s).sin()
}

#[track_caller]
fn right(outcome: Outcome, breathing: &Breathing) -> Reading {
    let Outcome::Counted(reading) = outcome else { panic!("{outcome:?}") };
    let truth = breathing.rate_between(reading.from_s, reading.to_s);
    assert!((reading.rate - truth).abs() <= 2.0, "{reading:?} for {truth}");
    reading
}

#[test]
fn a_clear_case_stops_within_20_s_and_a_near_one_takes_the_minute() {
    let mut ends: Vec<f64> = SEEDS
        .map(|seed| (Breathing::new(32.0, seed), seed))
        .map(|(child, seed)| right(motion(INFANT, calm(&child, seed)), &child).to_s)
        .collect();
    ends.sort_by(f64::total_cmp);
    assert!(ends[ends.len() / 2] <= 20.0, "{ends:?}");
    for seed in SEEDS {
        let child = Breathing::new(50.0, seed);
        let reading = right(motion(INFANT, calm(&child, seed)), &child);
        assert!((reading.rate - 49.5).abs() > 3.0 || reading.to_s - reading.from_s >= 59.5, "{reading:?}");
    }
}

#[test]
fn a_young_infant_an_uneven_child_and_a_full_minute_each_get_60_s() {
    let (steady, uneven) = (Breathing::new(32.0, 1), Breathing::new(32.0, 1).uneven());
    assert!(right(motion(INFANT, calm(&steady, 1)), &steady).to_s < 25.0);
    for (plan, child) in
        [(NEWBORN, &steady), (INFANT, &uneven), (Plan { length: Length::FullMinute, ..INFANT }, &steady)]
    {
        let reading = right(motion(plan, calm(child, 1)), child);
        assert!((60.0..61.0).contains(&(reading.to_s - reading.from_s)), "{plan:?}: {reading:?}");
    }
}

#[test]
fn pauses_are_counted_as_time() {
    for seed in SEEDS {
        let child = Breathing::new(60.0, seed).with_pauses();
        let reading = right(waveform(NEWBORN, simulate::waveform(&child, Sensor::Belt, seed)), &child);
        assert!(reading.rate < 52.0 && reading.to_s > 50.0, "{reading:?}");
    }
}

#[test]
fn a_pause_at_the_end_of_a_set_time_is_counted_too() {
    let signal = sampled(25, 62, |time_s| sine(60.0)(time_s.min(45.0)));
    for length in [Length::FullMinute, Length::Stretch { from_s: 0.0, to_s: 60.0 }] {
        let rate = waveform(Plan { length, ..INFANT }, signal.clone()).reading().unwrap().rate;
        assert!((rate - 45.0).abs() < 1.0, "{length:?}: {rate}");
    }
}

#[test]
fn a_stretch_is_counted_exactly() {
    let signal =
        sampled(25, 200, |time_s| if time_s < 100.0 { sine(30.0)(time_s) } else { sine(72.0)(time_s) });
    let plan = Plan { length: Length::Stretch { from_s: 110.0, to_s: 190.0 }, ..NO_AGE };
    let reading = waveform(plan, signal).reading().unwrap();
    assert!((reading.rate - 72.0).abs() < 0.1);
    assert_eq!((reading.from_s, reading.to_s), (110.0, 190.0));
}

#[test]
fn twenty_seconds_without_a_breath_raise_the_alert() {
    for (seed, stops_s) in SEEDS.zip([9.0, 14.0, 25.0].into_iter().cycle()) {
        let child = Breathing::new(55.0, seed).stopping_at(stops_s);
        let mut counter = MotionCounter::new(NEWBORN);
        let ended = calm(&child, seed).into_iter().find(|&sample| {
            counter.push(sample);
            counter.progress().outcome.is_some()
        });
        assert_eq!(counter.finish(), Outcome::Refused(Refusal::BreathingStopped), "seed {seed}");
        assert!((19.0..23.0).contains(&(ended.unwrap().time_s - stops_s)), "seed {seed}: {ended:?}");
    }
}

#[test]
fn rates_out_of_range_are_named_and_never_halved_or_doubled() {
    for seed in SEEDS {
        for (plan, rate, refusal) in [
            (INFANT, 8.0, Refusal::TooSlow),
            (INFANT, 12.5, Refusal::TooSlow),
            (INFANT, 135.0, Refusal::TooFast),
            (NO_AGE, 160.0, Refusal::TooFast),
            (NO_AGE, 4.8, Refusal::TooSlow),
        ] {
            let belt = simulate::waveform(&Breathing::new(rate, seed), Sensor::Belt, seed);
            assert_eq!(waveform(plan, belt), Outcome::Refused(refusal), "{rate}/min, seed {seed}");
        }
        let adult = Breathing::new(8.0, seed);
        right(waveform(NO_AGE, simulate::waveform(&adult, Sensor::Belt, seed)), &adult);
    }
}

#[test]
fn four_clean_cycles_are_enough_and_two_are_not() {
    for phase_s in [0.0, 0.3, 0.5, 0.9, 1.4] {
        let signal = |seconds| sampled(25, seconds, |time_s| sine(30.0)(time_s + phase_s));
        let outcome = waveform(INFANT, signal(8));
        assert!(
            outcome.reading().is_some_and(|reading| (reading.rate - 30.0).abs() < 1.0),
            "{phase_s}: {outcome:?}"
        );
        assert_eq!(waveform(INFANT, signal(4)), Outcome::Refused(Refusal::TooShort));
    }
}

#[test]
fn a_phone_that_is_not_on_a_child_is_refused_with_the_reason() {
    for seed in SEEDS {
        for (scene, refusal) in [
            (Scene::Table, Refusal::NoBreathing),
            (Scene::InHand, Refusal::NotOnChild),
            (Scene::Rocked, Refusal::NotOnChild),
            (Scene::Walking, Refusal::NotOnChild),
        ] {
            let samples = simulate::motion(&Breathing::new(40.0, seed), scene, seed);
            assert_eq!(motion(INFANT, samples), Outcome::Refused(refusal), "{scene:?}, seed {seed}");
        }
    }
}

#[test]
fn the_count_waits_while_the_phone_is_on_the_table_or_in_the_hand() {
    for seed in SEEDS {
        for scene in [Scene::Table, Scene::InHand] {
            let child = Breathing::new(66.0, seed);
            let before =
                simulate::motion(&child, scene, seed).into_iter().take_while(|sample| sample.time_s < 14.0);
            let after = calm(&child, seed)
                .into_iter()
                .map(|sample| MotionSample { time_s: sample.time_s + 14.0, ..sample });
            let outcome = motion(INFANT, before.chain(after));
            let reading = outcome.reading().unwrap_or_else(|| panic!("{scene:?}, seed {seed}: {outcome:?}"));
            let at_once = right(motion(INFANT, calm(&child, seed)), &child);
            assert!(
                reading.from_s > 14.0 && reading.to_s < 14.0 + at_once.to_s.max(31.0) + 2.0,
                "{scene:?}, seed {seed}: {reading:?}"
            );
            right(
                Outcome::Counted(Reading {
                    from_s: reading.from_s - 14.0,
                    to_s: reading.to_s - 14.0,
                    ..reading
                }),
                &child,
            );
        }
    }
}

#[test]
fn the_way_the_phone_lies_does_not_matter_unless_it_would_slide_off_a_child() {
    let child = Breathing::new(37.0, 3);
    let count = |plan, turned: fn([f64; 3]) -> [f64; 3]| {
        let samples = calm(&child, 3).into_iter().map(|sample| MotionSample {
            time_s: sample.time_s + 1.7e9,
            acceleration: sample.acceleration.map(turned),
            rotation: sample.rotation.map(turned),
            ..sample
        });
        motion(plan, samples)
    };
    let face_down = |[x, y, z]: [f64; 3]| [0.6 * x + 0.8 * y, 0.8 * x - 0.6 * y, -z];
    let upright = |[x, y, z]: [f64; 3]| [-z, 0.6 * x + 0.8 * y, 0.8 * x - 0.6 * y];
    let rate = |outcome| right(outcome, &child).rate;
    assert!((rate(count(INFANT, face_down)) - rate(count(INFANT, |same| same))).abs() < 0.05);
    assert!((rate(count(NO_AGE, upright)) - rate(count(NO_AGE, |same| same))).abs() < 0.05);
    assert_eq!(count(INFANT, upright), Outcome::Refused(Refusal::NotOnChild));
}

#[test]
fn without_a_gyroscope_deep_breaths_are_counted_and_shallow_ones_refused() {
    let tilted = |degrees: f64, rotation| {
        let reading = move |(time_s, wave): (f64, f64)| {
            let along = (9.81 * (5.0 + 0.5 * degrees * wave).to_radians().sin() * 10.0).round() / 10.0;
            MotionSample { time_s, acceleration: Some([0.0, along, 9.8]), rotation, orientation: None }
        };
        motion(INFANT, sampled(60, 65, sine(36.0)).into_iter().map(reading))
    };
    for rotation in [None, Some([0.0; 3])] {
        assert!((tilted(2.0, rotation).reading().unwrap().rate - 36.0).abs() < 0.5);
    }
    let calm = calm(&Breathing::new(40.0, 0), 0);
    let shallow = calm.into_iter().enumerate().map(|(index, sample)| MotionSample {
        acceleration: Some([if index % 97 == 0 { 0.1 } else { 0.0 }, 0.0, 9.8]),
        rotation: None,
        ..sample
    });
    assert_eq!(motion(INFANT, shallow), Outcome::Refused(Refusal::CoarseSensor));
}

#[test]
fn lost_samples_leave_the_count_and_too_many_are_refused() {
    let child = Breathing::new(70.0, 2);
    let keeping = |keep: fn(f64) -> bool| {
        motion(INFANT, calm(&child, 2).into_iter().filter(|sample| keep(sample.time_s)))
    };
    right(keeping(|time_s| !(8.0..13.0).contains(&time_s)), &child);
    assert_eq!(keeping(|time_s| time_s % 4.0 < 1.0), Outcome::Refused(Refusal::LostSamples));
}

#[test]
fn a_sensor_too_slow_for_the_rate_is_refused() {
    assert_eq!(waveform(NO_AGE, sampled(2, 65, sine(47.0))), Outcome::Refused(Refusal::SlowSampling));
    // At two samples a second, 92 a minute looks exactly like 28.
    for rate in [92.0, 28.0] {
        assert_eq!(waveform(INFANT, sampled(2, 65, sine(rate))), Outcome::Refused(Refusal::SlowSampling));
    }
    assert!((waveform(NO_AGE, sampled(2, 65, sine(22.0))).reading().unwrap().rate - 22.0).abs() < 0.5);
}

#[test]
fn flat_lines_ramps_and_staircases_are_refused() {
    let signals: [fn(f64) -> f64; 5] =
        [|_| 3.0, |t| 0.1 * t, |t| (0.7 * t).floor(), |t| 30.0 - 5.0 * (-t / 9.0).exp(), |t| 1e6 + 1e-3 * t];
    for signal in signals {
        assert_eq!(waveform(NO_AGE, sampled(10, 95, signal)), Outcome::Refused(Refusal::NoBreathing));
    }
}

#[test]
fn one_step_is_too_short_and_no_staircase() {
    assert_eq!(waveform(INFANT, [(0.0, 1.0), (0.1, 2.0), (0.2, 2.0)]), Outcome::Refused(Refusal::TooShort));
}

#[test]
fn the_unit_and_offset_of_a_waveform_do_not_matter() {
    for (scale, offset) in [(1e-9, 0.0), (-1.0, 5e8), (1e9, -3.0)] {
        let signal = sampled(25, 30, |time_s| offset + scale * sine(44.0)(time_s));
        assert!((waveform(NO_AGE, signal).reading().unwrap().rate - 44.0).abs() < 0.2, "{scale}");
    }
}

#[test]
fn progress_settles_then_counts_and_never_falls() {
    let child = Breathing::new(34.0, 4);
    let mut counter = MotionCounter::new(INFANT);
    let (mut phases, mut fraction) = (vec![], 0.0);
    for sample in calm(&child, 4) {
        counter.push(sample);
        assert!(counter.progress().fraction >= fraction);
        fraction = counter.progress().fraction;
        phases.push(counter.progress().phase);
    }
    phases.dedup();
    assert_eq!((phases, fraction), (vec![Phase::Settling, Phase::Counting], 1.0));
    let reading = right(counter.finish(), &child);
    let expected = reading.rate * (reading.to_s - reading.from_s) / 60.0;
    assert!((counter.progress().breaths.len() as f64 - expected).abs() <= 1.5);
}

#[test]
fn a_jolt_far_larger_than_the_breaths_is_left_out_and_raises_no_alarm() {
    let jolt =
        |time_s: f64| if (11.0..14.0).contains(&time_s) { 15.0 * sine(90.0)(time_s - 11.0) } else { 0.0 };
    let outcome = waveform(INFANT, sampled(50, 70, |time_s| sine(52.0)(time_s) + jolt(time_s)));
    assert!(outcome.reading().is_some_and(|reading| (reading.rate - 52.0).abs() <= 2.0), "{outcome:?}");
}

#[test]
fn each_mark_sits_on_a_crest_whichever_way_up_the_breaths_are() {
    for (seed, way_up) in SEEDS.zip([1.0, -1.0].into_iter().cycle()) {
        let mut counter = WaveformCounter::new(NEWBORN);
        for (time_s, value) in
            simulate::waveform(&Breathing::new(24.0, seed).shaped(Shape::Lopsided), Sensor::Belt, seed)
        {
            counter.push(time_s, way_up * value);
        }
        let Progress { trace, breaths, .. } = counter.progress();
        assert!(breaths.len() > 20);
        for time_s in &breaths[1..breaths.len() - 1] {
            let at = ((time_s - trace.start_s) * Trace::HZ).round() as usize;
            assert!(
                trace.values[at - 3..=at + 3].iter().all(|&near| near <= trace.values[at]),
                "seed {seed}: {time_s}"
            );
        }
    }
}

#[test]
fn under_a_year_an_adult_s_pace_by_motion_gets_no_number() {
    for (months, rate, is_counted) in
        [(1, 20.0, false), (6, 17.0, false), (11, 21.0, false), (6, 25.0, true), (12, 18.0, true)]
    {
        let (plan, child) = (Plan::new(Age::Months(months)), Breathing::new(rate, 2));
        let outcome = motion(plan, calm(&child, 2));
        if is_counted {
            right(outcome, &child);
        } else {
            assert_eq!(outcome, Outcome::Refused(Refusal::TooSlow), "{months} months");
        }
        right(waveform(plan, simulate::waveform(&child, Sensor::Belt, 2)), &child);
    }
}

#[test]
fn a_short_recording_is_never_classed_with_the_cut_off_inside_a_margin_or_with_a_wide_one() {
    let mut answered = 0;
    for seed in 0..48 {
        let child = Breathing::new(30.0 + seed as f64, seed);
        let child = if seed % 2 == 0 { child.uneven() } else { child };
        let mut counter = WaveformCounter::new(INFANT);
        let samples = simulate::waveform(&child, Sensor::Belt, seed).into_iter();
        samples
            .take([400, 700, 1500][seed as usize % 3])
            .for_each(|(time_s, value)| counter.push(time_s, value));
        match (counter.finish(), counter.progress().margin) {
            (Outcome::Counted(Reading { rate, .. }), Some(margin)) => {
                assert!((rate - 49.5).abs() > margin && margin <= (0.2 * rate).max(4.0), "{rate} ± {margin}");
                answered += 1;
            }
            (Outcome::Refused(Refusal::TooShort | Refusal::Unclear), None) => {}
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(answered >= 16, "{answered}");
}

#[test]
fn a_stretch_does_not_hide_breathing_that_stopped() {
    let plan = Plan { length: Length::Stretch { from_s: 0.0, to_s: 60.0 }, ..INFANT };
    for stops_s in [15.0, 30.0] {
        let signal =
            |time_s| if (stops_s..stops_s + 30.0).contains(&time_s) { 0.0 } else { sine(56.0)(time_s) };
        assert_eq!(waveform(plan, sampled(25, 62, signal)), Outcome::Refused(Refusal::BreathingStopped));
    }
}

#[test]
fn slow_capnograms_are_counted() {
    // The share of each cycle that is the breath in, and how deep the heart's ripple is at the plateau's end.
    for (rate, breath_in, ripple) in [(6.5, 0.15, 0.0), (7.0, 0.3, 0.4), (8.0, 0.12, 0.1), (10.0, 0.35, 0.5)]
    {
        let carbon_dioxide = |time_s: f64| {
            let phase = (time_s * rate / 60.0 + 0.02 * (0.3 * time_s).sin()).fract();
            let open = 0.5 + 0.5 * (12.0 * (phase - breath_in).min(0.98 - phase) * 60.0 / rate).tanh();
            open * (34.0 + 4.0 * phase) * (1.0 - ripple * phase.powi(4) * (0.5 + 0.5 * sine(76.0)(time_s)))
                + 0.05 * sine(713.0)(time_s)
        };
        let outcome = waveform(NO_AGE, sampled(50, 62, carbon_dioxide));
        assert!(
            outcome.reading().is_some_and(|reading| (reading.rate - rate).abs() < 1.0),
            "{rate}: {outcome:?}"
        );
    }
}

#[test]
fn an_emulator_s_perfect_sine_is_answered_at_once() {
    for (plan, rate) in [(INFANT, 30.0), (INFANT, 62.0), (INFANT, 100.0), (NO_AGE, 24.0), (NO_AGE, 45.0)] {
        let sample = |(time_s, wave): (f64, f64)| {
            let speed = 0.75 * (sine(rate)(time_s + 0.005) - wave) / 0.005;
            let (sine, cosine) = (8.0 + 0.75 * wave).to_radians().sin_cos();
            let rounded = |values: [f64; 3]| Some(values.map(|value| (10.0 * value).round() / 10.0));
            let acceleration = rounded([-0.5, 9.81 * sine, 9.81 * cosine]);
            MotionSample { time_s, acceleration, rotation: rounded([speed, 0.0, 0.0]), orientation: None }
        };
        let signal = sampled(60, 65, sine(rate));
        for outcome in [motion(plan, signal.iter().copied().map(sample)), waveform(plan, signal)] {
            let is_prompt = |reading: Reading| (reading.rate - rate).abs() < 0.5 && reading.to_s <= 20.0;
            assert!(outcome.reading().is_some_and(is_prompt), "{rate}: {outcome:?}");
        }
    }
}
