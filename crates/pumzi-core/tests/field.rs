//! What a count meets in the field, each shown on simulated breathing: margins, advice, carers and holes.

use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::simulate::{self, Breathing, Scene, Sensor};
use pumzi_core::waveform::WaveformCounter;
use pumzi_core::{Advice, Age, Method, Outcome, Plan, Progress, Reading, Refusal, Warning, who};

const INFANT: Age = Age::Months(6);

/// The outcome, and each state of the count up to it.
fn count(age: Age, samples: impl IntoIterator<Item = MotionSample>) -> (Outcome, Vec<Progress>) {
    let (mut counter, mut states) = (MotionCounter::new(Plan::new(age)), Vec::new());
    for sample in samples {
        counter.push(sample);
        if states.last() != Some(counter.progress()) {
            states.push(counter.progress().clone());
        }
    }
    let outcome = counter.finish();
    states.push(counter.progress().clone());
    (outcome, states)
}

fn is_right(reading: Reading, child: &Breathing) -> bool {
    (reading.rate - child.rate_between(reading.from_s, reading.to_s)).abs() <= 2.0
}

fn advises(states: &[Progress], advice: Advice) -> bool {
    states.iter().any(|state| state.advice == Some(advice))
}

#[test]
fn smooth_shallow_breaths_are_not_taken_for_an_adults_pulse() {
    for rate in [50.0, 62.0, 75.0] {
        let samples = (0..3600).map(|index| {
            let time_s = f64::from(index) / 60.0;
            let across = 0.035 * (std::f64::consts::TAU * rate / 60.0 * time_s).sin();
            MotionSample {
                time_s,
                acceleration: Some([across, 0.0, 9.81]),
                rotation: None,
                orientation: None,
            }
        });
        let (outcome, _) = count(Age::Unknown, samples);
        assert!(outcome.reading().is_some_and(|reading| (reading.rate - rate).abs() < 1.0), "{outcome:?}");
    }
}

#[test]
fn the_margin_reaches_the_full_minute_and_is_not_wide() {
    let (mut covered, mut margins) = (0, Vec::new());
    for seed in 0..40 {
        let child = Breathing::new(28.0 + seed as f64, seed).uneven();
        let (outcome, states) = count(INFANT, simulate::motion(&child, Scene::Calm, seed));
        let (reading, margin) = (outcome.reading().unwrap(), states.last().unwrap().margin.unwrap());
        covered += usize::from((reading.rate - child.rate_between(2.0, 62.0)).abs() <= margin);
        margins.push(margin);
    }
    margins.sort_by(f64::total_cmp);
    assert!(covered >= 36 && margins[20] <= 3.0, "{covered} of 40 within {margins:?}");
}

#[test]
fn finishing_early_is_offered_only_when_it_cannot_change_the_class() {
    let mut offers = 0;
    for seed in 0..24 {
        let child = Breathing::new(28.0 + 2.5 * seed as f64, seed).uneven();
        let mut counter = MotionCounter::new(Plan::new(INFANT));
        let offered = simulate::motion(&child, Scene::Calm, seed).into_iter().any(|sample| {
            counter.push(sample);
            counter.progress().may_finish
        });
        let minute = child.rate_between(2.0, 62.0);
        if offered && (minute - 49.5).abs() > 2.0 {
            offers += 1;
            assert_eq!(counter.finish().reading().unwrap().rate > 49.5, minute > 49.5, "seed {seed}");
        }
    }
    assert!(offers >= 16, "{offers}");
    let newborn = simulate::motion(&Breathing::new(90.0, 1), Scene::Calm, 1);
    assert!(!count(Age::Months(1), newborn).1.iter().any(|state| state.may_finish));
}

#[test]
fn a_carer_alone_gives_no_rate_but_a_toddler_s_adult_pace_and_the_child_on_her_lap_is_counted() {
    let mut counted = 0;
    for (seed, scene) in (0..24).zip([Scene::Lap, Scene::Patted].into_iter().cycle()) {
        let (age, child) = (Age::Months([1, 6, 30][seed as usize % 3]), Breathing::new(46.0, seed));
        let nobody = child.clone().stopping_at(f64::MIN);
        if let Some(reading) = count(age, simulate::motion(&nobody, scene, seed)).0.reading() {
            assert_eq!(scene, Scene::Lap, "pats prove a carer: seed {seed}");
            assert_eq!(
                who::warning(age, Method::Motion, reading.shown()),
                Some(Warning::AdultPace),
                "seed {seed}"
            );
        }
        let reading = count(age, simulate::motion(&child, scene, seed)).0.reading();
        counted += usize::from(reading.is_some_and(|reading| is_right(reading, &child)));
    }
    assert!(counted >= 20, "{counted} of 24");
}

#[test]
fn breathing_that_stops_on_a_lap_mostly_raises_the_alert_and_never_gives_a_rate() {
    let mut alerts = 0;
    for seed in 0..20 {
        let child = Breathing::new(48.0, seed).stopping_at(14.0);
        let outcome = count(Age::Months(1), simulate::motion(&child, Scene::Lap, seed)).0;
        let Outcome::Refused(reason) = outcome else { panic!("seed {seed}: {outcome:?}") };
        alerts += usize::from(reason.is_urgent());
    }
    assert!(alerts >= 14, "{alerts} of 20");
}

#[test]
fn advice_names_what_is_wrong_and_nothing_else() {
    for seed in 0..6 {
        for (scene, expected) in [
            (Scene::Calm, None),
            (Scene::Patted, Some(Advice::StopPatting)),
            (Scene::Wriggle, Some(Advice::HoldStill)),
            (Scene::InHand, Some(Advice::LayFlat)),
        ] {
            let samples = simulate::motion(&Breathing::new(44.0, seed), scene, seed);
            let (outcome, states) = count(Age::Months(1), samples);
            match expected {
                Some(advice) => assert!(advises(&states, advice), "{scene:?}, seed {seed}"),
                None => assert!(states.iter().all(|state| state.advice.is_none()), "seed {seed}"),
            }
            assert_eq!(
                advises(&states, Advice::StopPatting),
                scene == Scene::Patted,
                "{scene:?}, seed {seed}"
            );
            assert_eq!(states.last().unwrap().advice.is_some(), outcome.reading().is_none());
        }
    }
}

#[test]
fn a_pause_beside_lost_samples_stays_in_the_time() {
    for seed in 0..8 {
        let child = Breathing::new(58.0, seed).with_pauses();
        let times = child.breath_times();
        let restarts: Vec<f64> =
            times.windows(2).filter(|two| two[1] - two[0] > 3.0).map(|two| two[1]).collect();
        let is_lost = |time_s: f64| {
            restarts.iter().any(|restart_s| (restart_s - 0.9..restart_s + 0.7).contains(&time_s))
        };
        let samples =
            simulate::motion(&child, Scene::Calm, seed).into_iter().filter(|sample| !is_lost(sample.time_s));
        let reading = count(INFANT, samples).0.reading().unwrap();
        assert!(
            (reading.rate - child.rate_between(reading.from_s, reading.to_s)).abs() <= 2.0,
            "seed {seed}: {reading:?}"
        );
    }
}

#[test]
fn a_heartbeat_in_the_pauses_of_shallow_breathing_is_not_counted() {
    let mut answered = 0;
    let others = (0..9).map(|seed| (seed, 60.0 + 6.0 * seed as f64));
    for (seed, rate) in [(3025, 72.4), (3105, 117.5), (3142, 104.0)].into_iter().chain(others) {
        let child = Breathing::new(rate, seed).with_pauses();
        if let Some(reading) = count(INFANT, simulate::motion(&child, Scene::Calm, seed)).0.reading() {
            assert!(is_right(reading, &child), "seed {seed}: {reading:?}");
            answered += 1;
        }
    }
    assert!(answered >= 9, "{answered} of 12");
}

#[test]
fn breathing_too_uneven_to_count_is_unclear_and_not_absent() {
    let jumble = |seed| {
        let children = [31.0, 47.0, 67.0, 89.0].map(|rate| Breathing::new(rate, seed).uneven());
        let mut counter = WaveformCounter::new(Plan::new(INFANT));
        for (time_s, _) in simulate::waveform(&children[0], Sensor::Belt, seed) {
            counter.push(time_s, children.iter().map(|child| child.depth(time_s)).sum());
        }
        counter.finish()
    };
    let refusals: Vec<Outcome> = (0..8).map(jumble).filter(|outcome| outcome.reading().is_none()).collect();
    assert!(
        refusals.len() >= 6 && refusals.iter().all(|&why| why == Outcome::Refused(Refusal::Unclear)),
        "{refusals:?}"
    );
}
