//! The conditions that the camera is tried in. It is in a hand unless the row says otherwise.

use pumzi_core::camera::CameraCounter;
use pumzi_core::camera::simulate::{Clip, Scene, Trouble};
use pumzi_core::simulate::{Breathing, Shape};
use pumzi_core::{Outcome, Plan};

use super::cases::{Method, Row};

macro_rules! scene {
    ($scene:ident) => {
        |breathing, plan, seed| count(clip(Scene::$scene, breathing, seed), plan)
    };
    ($scene:ident, $trouble:ident) => {
        |breathing, plan, seed| count(clip(Scene::$scene, breathing, seed).with(Trouble::$trouble), plan)
    };
}

/// A still doll, seen from a stand and from a hand in turn.
macro_rules! doll {
    ($trouble:ident) => {
        |breathing, plan, seed| {
            let scene = if seed % 2 == 1 { Scene::Propped } else { Scene::HandHeld };
            count(clip(scene, &breathing.clone().stopping_at(f64::MIN), seed).with(Trouble::$trouble), plan)
        }
    };
}

/// Drawing video is slow, so the slice is four cases a row. The first breathes as slowly as the holder does, and
/// may rightly be refused unless the camera is on a stand.
pub const METHOD: Method = Method {
    name: "Camera",
    quick_cases: 4,
    cases: 120,
    rows: &[
        Row::breathing("on a stand", 0.95, scene!(Propped)),
        Row::breathing("in a hand", 0.75, scene!(HandHeld)),
        Row::breathing("lopsided breaths, upright picture", 0.75, scene!(Portrait)).shaped(Shape::Lopsided),
        Row::breathing("double-humped breaths", 0.75, scene!(HandHeld)).shaped(Shape::DoubleHumped),
        Row::breathing("pauses", 0.75, scene!(HandHeld)).with_pauses(),
        Row::breathing("chest fills the picture", 0.75, scene!(Close)),
        Row::breathing("dim and noisy", 0.75, scene!(Dim)),
        Row::breathing("flicker and exposure jumps", 0.75, scene!(Flicker)),
        Row::breathing("uneven and dropped frames", 0.75, scene!(Drops)),
        Row::breathing("a limb in view", 0.75, scene!(Limb)),
        Row::breathing("on or beside a carer", 0.75, scene!(Carer)),
        Row::breathing("a curtain in view", 0.75, scene!(Curtain)),
        Row::breathing("a fan in view", 0.75, scene!(Fan)),
        Row::breathing("plain skin", 0.75, scene!(HandHeld, PlainSkin)),
        Row::breathing("see-saw breathing", 0.75, scene!(HandHeld, SeeSaw)),
        Row::breathing("wriggling", 0.75, scene!(HandHeld, Wriggling)),
        Row::breathing("on a swaying lap", 0.75, scene!(HandHeld, Lap)),
        Row::breathing("focus hunting", 0.75, scene!(HandHeld, FocusHunting)),
        Row::breathing("pendulums in view", 0.75, scene!(HandHeld, Pendulums)),
        Row::refused("only the holder breathes", scene!(HolderOnly)),
        Row::refused("the holder rocks or walks", scene!(Rocked)),
        Row::refused("flicker alone", scene!(FlickerOnly)),
        Row::refused("a curtain alone", scene!(CurtainOnly)),
        Row::refused("a fan alone", scene!(FanOnly)),
        Row::refused("focus hunting alone", doll!(FocusHunting)),
        Row::refused("a pulse of zoom alone", doll!(ZoomPulse)),
        Row::refused("pendulums alone", doll!(Pendulums)),
        Row::refused("a cloth alone, anywhere", doll!(Cloth)),
    ],
};

/// Each scene gets its own beds, chests and hands.
fn clip(scene: Scene, breathing: &Breathing, seed: u64) -> Clip {
    Clip::new(breathing, scene, 100 * seed + scene as u64)
}

fn count(clip: Clip, plan: Plan) -> Outcome {
    let mut counter = CameraCounter::new(plan);
    for (time_s, frame) in clip {
        counter.push(time_s, &frame);
        if counter.progress().outcome.is_some() {
            break;
        }
    }
    counter.finish()
}
