//! Counts simulated scenes that the judge was not trained on, from start to end as the app would.

use std::collections::BTreeMap;
use std::ops::Range;

use pumzi_core::camera::CameraCounter;
use pumzi_core::{Age, Outcome, Plan, Progress, Refusal};

use crate::examples::rate_between;
use crate::in_parallel;
use crate::recording::Recording;
use crate::world::{Scene, Shot, Truth};

/// Far beyond the seeds of training.
const FIRST: u64 = 1 << 40;
/// Of these, about 1,700 and 300 have nobody to count.
const SCENES: Range<u64> = FIRST..FIRST + 6_500;
const FILMS: Range<u64> = FIRST..FIRST + 720;

/// A source, what was there, and how the count ended.
type Ending = [&'static str; 3];

/// Prints how many scenes of each kind ended in each way.
pub fn report() {
    let mut counts = BTreeMap::new();
    for key in [in_parallel(SCENES, of_scene), in_parallel(FILMS, of_film)].concat().into_iter().flatten() {
        *counts.entry(key).or_insert(0) += 1;
    }
    for ([source, kind, ending], count) in counts {
        println!("{source:9}{kind:18}{ending:28}{count:5}");
    }
}

/// A camera's trace alone is no whole count.
fn of_scene(seed: u64) -> Option<Ending> {
    let Scene { age, recording, truth, is_empty } = Scene::new(seed);
    let source = match recording {
        Recording::Motion(_) => "motion",
        Recording::Waveform(_) => "sensor",
        Recording::Camera(_) => return None,
    };
    let (outcome, progress) = recording.count(age);
    Some(ending(source, age, (!is_empty).then_some(&truth), outcome, &progress))
}

fn of_film(seed: u64) -> Option<Ending> {
    let Shot { age, film, truth, volume } = Shot::new(seed);
    let mut counter = CameraCounter::new(Plan::new(age));
    for (at_s, frame) in film {
        counter.push(at_s, &frame);
        if at_s > 63.5 || counter.progress().outcome.is_some() {
            break;
        }
    }
    let truth = volume.iter().any(|&level| level > 0.0).then_some(&truth);
    Some(ending("camera", age, truth, counter.finish(), counter.progress()))
}

/// There is no `truth` where nobody is to be counted.
fn ending(
    source: &'static str,
    age: Age,
    truth: Option<&Truth>,
    outcome: Outcome,
    progress: &Progress,
) -> Ending {
    let kind = match truth {
        None => "nobody",
        Some(truth) if truth.breaths.is_empty() => "two children",
        Some(truth) if truth.stops_by(60.0) => "breathing stops",
        Some(_) => "breathing",
    };
    let minute = truth.map_or(0.0, |truth| f64::from(rate_between(&truth.breaths, 1.0, 63.0)));
    let ending = match outcome {
        Outcome::Counted(reading) if kind != "breathing" => match age.band() {
            None => "a rate, with no age",
            Some(_) if reading.shown().0 <= 22 => "a rate at an adult's pace",
            Some(_) => "a rate",
        },
        Outcome::Counted(reading) if progress.margin >= Some((reading.rate - minute).abs()) => {
            "a rate within its margin"
        }
        Outcome::Counted(_) => "a rate outside its margin",
        Outcome::Refused(Refusal::BreathingStopped) => "breathing-stopped",
        Outcome::Refused(reason) if reason.is_urgent() && (25.0..110.0).contains(&minute) => {
            "a false alert of its rate"
        }
        Outcome::Refused(_) => "another refusal",
    };
    [source, kind, ending]
}
