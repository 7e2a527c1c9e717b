//! The history turned into one series a patch, and the jolts in such a series.

use super::flow::{Step, Vector};
use super::history::{History, Slot};
use crate::Refusal;
use crate::signal::stats::quantile;

/// A patch's usual speed is the one that it keeps under this share of the time. That is still a breath's speed when
/// most of the history is a pause, and not yet a limb's when one passes now and then.
const USUAL_SHARE: f32 = 0.8;
/// A sigh is up to three times as deep as a breath. Anything faster than this many usual speeds is something else.
const JOLT: f32 = 4.0;
/// Pixels a slot that are never a jolt, so that a patch at rest may start to breathe.
const GENTLE: f32 = 0.05;
/// Slots dropped on each side of a jolt, while the limb speeds up and slows down.
const JOLT_MARGIN: usize = 2;

/// Steps, slot by slot. A step is missing where the picture was flawed, or the patch was lost.
#[derive(Clone, Debug)]
pub struct Tracks {
    pub patches: Vec<Vec<Option<Vector>>>,
    /// The camera's motion, in its four pairs of terms.
    pub camera: [Vec<Option<Vector>>; 4],
    /// The changes of brightness, as shares.
    pub light: Vec<Option<Vector>>,
    /// The changes of sharpness, likewise.
    pub sharpness: Vec<Option<Vector>>,
}

impl Tracks {
    /// The tracks over the history's last `most` slots.
    pub fn of(history: &History, calm: &[bool], patch_count: usize, most: usize) -> Self {
        let steps = true_steps(history, calm);
        let steps = &steps[steps.len().saturating_sub(most)..];
        let series = |part: &dyn Fn(&Step) -> Vector| steps.iter().map(|step| step.map(part)).collect();
        Self {
            patches: (0..patch_count).map(|index| patch_track(steps, index)).collect(),
            camera: std::array::from_fn(|pair| series(&|step| step.camera.pair(pair))),
            light: series(&|step| step.light),
            sharpness: series(&|step| Vector(step.sharpness, 0.0)),
        }
    }

    pub fn len(&self) -> usize {
        self.camera[0].len()
    }
}

/// Each slot's step, unless its pictures were flawed or the child was not `calm`. One across
/// lost frames is still true, though breaths may hide in it.
pub fn true_steps<'a>(history: &'a History, calm: &[bool]) -> Vec<Option<&'a Step>> {
    let is_true = |slot: &Slot| matches!(slot.flaw, None | Some(Refusal::LostSamples));
    history.slots().zip(calm).map(|(slot, &calm)| (calm && is_true(slot)).then_some(&slot.step)).collect()
}

/// One patch's part of the `steps`.
pub fn patch_track(steps: &[Option<&Step>], index: usize) -> Vec<Option<Vector>> {
    steps.iter().map(|&step| step?.patches[index]).collect()
}

/// The squared length beyond which a step is far faster than the rest.
#[derive(Clone, Copy, Debug)]
pub struct Jolt(f32);

impl Jolt {
    pub fn among(steps: &[Option<Vector>]) -> Self {
        let mut speeds = Vec::with_capacity(steps.len());
        for step in steps.iter().flatten() {
            speeds.push(step.squared());
        }
        Self((JOLT * quantile(speeds, USUAL_SHARE).sqrt() + GENTLE).powi(2))
    }

    /// Drops such steps, and their neighbours.
    pub fn drop_from(self, steps: &mut [Option<Vector>]) {
        let mut clear_from = 0;
        for at in 0..steps.len() {
            if steps[at].is_some_and(|step| step.squared() > self.0) {
                steps[at.saturating_sub(JOLT_MARGIN)..=at].fill(None);
                clear_from = at + JOLT_MARGIN + 1;
            } else if at < clear_from {
                steps[at] = None;
            }
        }
    }
}
