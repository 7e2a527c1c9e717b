//! The scenes of the core's own simulator, whose habits differ from this world's.

use pumzi_core::Age;
use pumzi_core::camera::simulate::{self as camera, Clip, Trouble};
use pumzi_core::judge::Cause;
use pumzi_core::simulate::{self, Breathing, Shape};

use super::{Dice, Recording, Scene, Shot, Truth, series, time_s};

/// The tests use small seeds, so none of these is trained on.
const FIRST_SEED: u64 = 1 << 32;

pub fn scene(dice: &mut Dice, seed: u64) -> Scene {
    use simulate::Scene::*;
    let (seed, pace) = (FIRST_SEED + seed, dice.scale(16.0, 118.0));
    let staged = dice.pick(
        [
            Calm, Calm, Calm, Carer, Wriggle, Rolling, Vehicle, Lap, Patted, Patted, Hiccups, Pulse, InHand,
            Rocked, Rocked, Walking,
        ]
        .map(|scene| (1.0, scene)),
    );
    let has_carer = matches!(staged, Carer | Lap | Patted);
    let age = if has_carer || dice.chance(0.65) { Age::Months(6) } else { Age::Unknown };
    let shape = dice.pick([(4.0, Shape::Round), (1.0, Shape::Lopsided), (1.0, Shape::DoubleHumped)]);
    let breathing = Breathing::new(f64::from(pace), seed).shaped(shape);
    let (breathing, otherwise) = match staged {
        InHand | Rocked | Walking => (breathing.stopping_at(f64::MIN), Cause::Carried),
        Pulse if dice.chance(0.5) => (breathing.stopping_at(f64::MIN), Cause::Pulse),
        _ if has_carer && (pace < 28.0 || dice.chance(0.1)) => {
            (breathing.stopping_at(f64::MIN), Cause::Adult)
        }
        _ if dice.chance(0.1) => (breathing.with_pauses(), Cause::Unclear),
        _ => (breathing, Cause::Unclear),
    };
    let breaths = breathing.breath_times().into_iter().map(|at_s| at_s as f32).collect();
    Scene {
        age,
        recording: Recording::Motion(simulate::motion(&breathing, staged, seed)),
        truth: Truth { breaths, pace, otherwise },
        is_empty: otherwise != Cause::Unclear,
    }
}

/// One of its films, of which half hold a doll or nobody.
pub fn shot(seed: u64) -> Shot {
    use Trouble::*;
    use camera::Scene::*;
    let (seed, dice) = (FIRST_SEED + seed, &mut Dice::new(FIRST_SEED + seed));
    let scenes = [Propped, HandHeld, Portrait, Close, Dim, Dim, Flicker, Limb, Carer, Curtain, Fan];
    let empty = [HolderOnly, Rocked, FlickerOnly, CurtainOnly, FanOnly];
    let (scene, trouble, is_present) = match dice.between(0.0, 1.0) {
        ..0.3 => (dice.pick(scenes.map(|scene| (1.0, scene))), None, true),
        ..0.42 => (dice.pick(empty.map(|scene| (1.0, scene))), None, false),
        ..0.5 => (HandHeld, Some(dice.pick([PlainSkin, SeeSaw, Wriggling, Lap].map(|it| (1.0, it)))), true),
        _ => {
            let trouble = dice.pick([FocusHunting, ZoomPulse, Pendulums, Cloth].map(|it| (1.0, it)));
            (dice.pick([(1.0, Propped), (1.0, HandHeld)]), Some(trouble), dice.chance(0.35))
        }
    };
    let pace = dice.scale(24.0, 118.0);
    let breathing =
        Breathing::new(f64::from(pace), seed).stopping_at(if is_present { f64::MAX } else { f64::MIN });
    let breaths = breathing.breath_times().into_iter().map(|at_s| at_s as f32).collect();
    Shot {
        age: if scene == Carer || trouble == Some(Lap) || dice.chance(0.7) {
            Age::Months(6)
        } else {
            Age::Unknown
        },
        film: Box::new(trouble.into_iter().fold(Clip::new(&breathing, scene, seed), Clip::with)),
        truth: Truth { breaths, pace, otherwise: if is_present { Cause::Unclear } else { Cause::Carried } },
        volume: series(|at| breathing.depth(f64::from(time_s(at))) as f32),
    }
}
