//! Sums the patches of the breathing region into the one trace that the count reads.

use super::flow::{Step, Vector};
use super::history::History;
use super::region::Region;
use super::tracks::{patch_track, true_steps};
use crate::signal::accumulate;
use crate::{Refusal, Trace};

/// With less than this share of the region in sight, the rest is probably being pushed by what hides it.
const LEAST_IN_SIGHT: f32 = 0.6;
/// Patches that each give less than this share of the trace are not worth the time: all together give a hundredth or two.
const LEAST_PART: f32 = 3e-4;

/// The breathing movement since the first frame, a step a slot. It outlasts the history, for long stretches.
#[derive(Clone, Debug, Default)]
pub struct Movement {
    steps: Vec<f32>,
    flaws: Vec<Option<Refusal>>,
}

impl Movement {
    /// Works out afresh all that the history still holds.
    pub fn renew(&mut self, history: &History, calm: &[bool], region: Option<&Region>) {
        let length = history.slots().len();
        let (mut steps, mut in_sight) = (vec![0.0; length], vec![0.0; length]);
        let wholes = true_steps(history, calm);
        match region {
            Some(region) => gather(&wholes, region, &mut steps, &mut in_sight),
            None => in_sight = wholes.iter().map(|whole| f32::from(u8::from(whole.is_some()))).collect(),
        }
        // A region's sign is arbitrary, so match it to the steps that it continues.
        let earlier = self.steps.iter().skip(history.forgotten);
        let sign = earlier.zip(&steps).map(|(old, new)| old * new).sum::<f32>().signum();
        self.steps.resize(history.forgotten, 0.0);
        self.flaws.resize(history.forgotten, Some(Refusal::LostSamples));
        for ((slot, step), in_sight) in history.slots().zip(steps).zip(in_sight) {
            self.steps.push(sign * step / in_sight.max(LEAST_IN_SIGHT));
            self.flaws.push(slot.flaw.or((in_sight < LEAST_IN_SIGHT).then_some(Refusal::TooMuchMovement)));
        }
    }

    /// The trace, at twice the slots' rate.
    pub fn trace(&self) -> Trace {
        let step = |index: usize| self.steps[index.min(self.steps.len() - 1)];
        // Each step is split unevenly, so that the new point lies on the cubic through its four neighbours.
        let halves = (0..self.steps.len()).flat_map(|index| {
            let bend = (step(index.saturating_sub(1)) - step(index + 1)) / 16.0;
            [step(index) / 2.0 + bend, step(index) / 2.0 - bend]
        });
        Trace {
            start_s: 1.0 / Trace::HZ,
            values: accumulate(&halves.collect::<Vec<_>>()),
            usable: self.flaws.iter().flat_map(|flaw| [flaw.is_none(); 2]).collect(),
        }
    }

    /// The commonest reason for the unusable stretches.
    pub fn spoiled_by(&self) -> Refusal {
        use Refusal::{FrozenPicture, LostSamples, TooDark, TooMuchMovement, TooShaky};
        let count = |reason: &Refusal| self.flaws.iter().filter(|&&flaw| flaw == Some(*reason)).count();
        [TooDark, FrozenPicture, LostSamples, TooShaky, TooMuchMovement]
            .into_iter()
            .max_by_key(count)
            .unwrap_or(TooShaky)
    }

    /// Whether half of the time is unusable.
    pub fn is_spoiled(&self) -> bool {
        2 * self.flaws.iter().flatten().count() > self.flaws.len()
    }
}

fn gather(wholes: &[Option<&Step>], region: &Region, steps: &mut [f32], in_sight: &mut [f32]) {
    for (index, &part) in region.parts.iter().enumerate().filter(|&(_, &part)| part > LEAST_PART) {
        let weight = region.weights[index];
        let [across, down, zoom, turn] = region.parallax[index].0.map(|part| part.dot(weight));
        let mut track = patch_track(wholes, index);
        region.jolts[index].drop_from(&mut track);
        for (at, (own, whole)) in track.into_iter().zip(wholes).enumerate() {
            if let (Some(own), Some(Step { camera, .. })) = (own, whole) {
                let parallax =
                    camera.pair(0).dot(Vector(across, down)) + camera.pair(1).dot(Vector(zoom, turn));
                steps[at] += own.dot(weight) - parallax;
                in_sight[at] += part;
            }
        }
    }
}
