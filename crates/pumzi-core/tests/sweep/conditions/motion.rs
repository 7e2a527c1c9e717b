//! The conditions that the motion sensors are tried in.

use pumzi_core::motion::MotionCounter;
use pumzi_core::simulate::{self, Breathing, Scene, Shape};
use pumzi_core::{Age, Outcome, Plan};

use super::cases::{Method, Row};

macro_rules! scene {
    ($scene:ident) => {
        |breathing, plan, seed| count(Scene::$scene, breathing, plan, seed)
    };
}

pub const METHOD: Method = Method {
    name: "Motion",
    quick_cases: 24,
    cases: 500,
    rows: &[
        Row::breathing("calm", 0.95, scene!(Calm)),
        Row::breathing("lopsided breaths", 0.95, scene!(Calm)).shaped(Shape::Lopsided),
        Row::breathing("double-humped breaths", 0.8, scene!(Calm)).shaped(Shape::DoubleHumped),
        Row::breathing("pauses", 0.75, scene!(Calm)).with_pauses(),
        Row::breathing("uneven, drifting breaths", 0.9, scene!(Calm)).uneven(),
        Row::breathing("shallow breaths after deep", 0.6, scene!(Calm)).shallow_for_20_s(),
        Row::breathing("hiccups", 0.9, scene!(Hiccups)),
        Row::breathing("wriggling", 0.9, scene!(Wriggle)),
        Row::breathing("rolling about the breathing axis", 0.75, scene!(Rolling)),
        Row::breathing("lying on a carer", 0.85, scene!(Carer)),
        Row::breathing("on a swaying lap, from 30 a minute", 0.85, scene!(Lap)).faster_than_a_carer(),
        Row::breathing("patted on a lap, from 30 a minute", 0.7, scene!(Patted)).faster_than_a_carer(),
        Row::breathing("clock jitter and gaps", 0.9, scene!(PoorTiming)),
        Row::breathing("orientation events, no gyroscope", 0.9, scene!(OrientationOnly)),
        Row::breathing("accelerometer alone", 0.5, scene!(NoGyroscope)),
        Row::breathing("gyroscope with a dead band", 0.5, scene!(DeadBand)),
        Row::breathing("accelerometer alone, strong heartbeat", 0.5, scene!(Pulse)),
        Row::breathing("in a vehicle", 0.1, scene!(Vehicle)),
        Row::refused("on a table", scene!(Table)),
        Row::refused("in a hand", scene!(InHand)),
        Row::refused("a heartbeat alone", |breathing, plan, seed| {
            count(Scene::Pulse, &breathing.clone().stopping_at(f64::MIN), plan, seed)
        }),
        Row::refused("rocked, with a child's age", scene!(Rocked)).aged(Age::Months(6)),
        Row::refused("rocked, with no age", scene!(Rocked)).aged(Age::Unknown).mistaken_for_breathing(0.05),
        Row::refused("carried, walking", scene!(Walking)),
    ],
};

fn count(scene: Scene, breathing: &Breathing, plan: Plan, seed: u64) -> Outcome {
    let mut counter = MotionCounter::new(plan);
    simulate::motion(breathing, scene, seed).into_iter().for_each(|sample| counter.push(sample));
    counter.finish()
}
