//! The history turned into tracks, which are one series of steps for each patch of a group, and the jolts in them.

use super::flow::{Group, Step, Vector};
use super::history::{History, Slot};
use crate::Refusal;
use crate::signal::lanes::*;
use crate::signal::stats::quantiles;

/// A patch's usual speed is the one that it keeps under this share of the time. That is still a breath's speed when
/// most of the history is a pause, and not yet a limb's when one passes now and then.
const USUAL_SHARE: f32 = 0.8;
/// A sigh is up to three times as deep as a breath. Anything faster than this many usual speeds is something else.
const JOLT: f32 = 4.0;
/// Pixels a slot that are never a jolt, so that a patch at rest may start to breathe.
const GENTLE: f32 = 0.05;
/// Slots dropped on each side of a jolt, while the limb speeds up and slows down.
const JOLT_MARGIN: usize = 2;

/// A group's step where the pictures were flawed.
pub const UNKNOWN: Group = [[f32::NAN; LANES]; 2];

/// Each slot's step, unless its pictures were flawed or the child was not `calm`. One across
/// lost frames is still true, though breaths may hide in it.
pub fn true_steps<'a>(history: &'a History, calm: &[bool]) -> Vec<Option<&'a Step>> {
    let is_true = |slot: &Slot| matches!(slot.flaw, None | Some(Refusal::LostSamples));
    history.slots().zip(calm).map(|(slot, &calm)| (calm && is_true(slot)).then_some(&slot.step)).collect()
}

/// One group's part of the `steps`.
pub fn tracks(steps: &[Option<&Step>], group: usize) -> Vec<Group> {
    steps.iter().map(|step| step.map_or(UNKNOWN, |step| step.patches[group])).collect()
}

/// For each of a group's tracks, the squared length beyond which a step is far faster than the rest.
#[derive(Clone, Copy, Debug)]
pub struct Jolts(pub Eight);

impl Jolts {
    pub fn among(tracks: &[Group]) -> Self {
        Self(quantiles(&speeds(tracks), USUAL_SHARE).map(|usual| (JOLT * usual.sqrt() + GENTLE).powi(2)))
    }

    /// Makes such steps unknown, and their neighbours.
    pub fn drop_from(&self, tracks: &mut [Group]) {
        let speeds = speeds(tracks);
        vectorised!(|simd| for (at, speed) in speeds.iter().enumerate() {
            let is_jolt = load(simd, speed, 0).simd_gt(load(simd, &self.0, 0));
            if is_jolt.any_true() {
                for step in
                    &mut tracks[at.saturating_sub(JOLT_MARGIN)..speeds.len().min(at + JOLT_MARGIN + 1)]
                {
                    let (Vector(across, down), unknown) =
                        (Vector::load(simd, step), Lanes::splat(simd, f32::NAN));
                    *step = [*is_jolt.select(unknown, across), *is_jolt.select(unknown, down)];
                }
            }
        });
    }
}

/// The squared length of each step.
fn speeds(tracks: &[Group]) -> Vec<Eight> {
    let mut speeds = vec![Eight::default(); tracks.len()];
    vectorised!(|simd| for (speed, step) in speeds.iter_mut().zip(tracks) {
        *speed = *Vector::load(simd, step).squared();
    });
    speeds
}
