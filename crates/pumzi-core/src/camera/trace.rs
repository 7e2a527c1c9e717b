//! Sums the patches of the breathing region into the one trace that the count reads.

use super::flow::{Step, Vector};
use super::history::History;
use super::region::Region;
use super::tracks::{tracks, true_steps};
use crate::signal::accumulate;
use crate::signal::lanes::*;
use crate::{Refusal, Trace};

/// With less than this share of the region in sight, the rest is probably being pushed by what hides it.
const LEAST_IN_SIGHT: f32 = 0.6;

/// The breathing movement since the first frame, a step a slot. It outlasts the history, for long stretches.
#[derive(Clone, Debug, Default)]
pub struct Movement {
    steps: Vec<f32>,
    flaws: Vec<Option<Refusal>>,
}

impl Movement {
    /// Works out afresh all that the history still holds.
    pub fn renew(&mut self, history: &History, calm: &[bool], region: Option<&Region>) {
        let wholes = true_steps(history, calm);
        let (steps, in_sight) = match region {
            Some(region) => gather(&wholes, region),
            None => wholes.iter().map(|whole| (0.0, f32::from(whole.is_some()))).unzip(),
        };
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

/// The region's step in each slot, and how much of it was in sight.
fn gather(wholes: &[Option<&Step>], region: &Region) -> (Vec<f32>, Vec<f32>) {
    vectorised!(|simd| {
        let mut sums = vec![[Lanes::splat(simd, 0.0); 2]; wholes.len()];
        for tap in &region.taps {
            let mut tracks = tracks(wholes, tap.group);
            tap.jolts.drop_from(&mut tracks);
            let (weight, part) = (Vector::load(simd, &tap.weights), load(simd, &tap.parts, 0));
            let (by_slide, by_zoom_and_turn) =
                (Vector::load(simd, &tap.parallax[0]), Vector::load(simd, &tap.parallax[1]));
            for (([step, in_sight], own), whole) in sums.iter_mut().zip(&tracks).zip(wholes) {
                let (Some(Step { camera, .. }), own) = (whole, Vector::load(simd, own)) else { continue };
                let parallax = by_slide.dot(Vector::splat(simd, camera.pair(0)))
                    + by_zoom_and_turn.dot(Vector::splat(simd, camera.pair(1)));
                *step += own.if_known(own.dot(weight) - parallax);
                *in_sight += own.if_known(part);
            }
        }
        let (mut steps, mut in_sight) = (vec![0.0; sums.len()], vec![0.0; sums.len()]);
        for (at, sums) in sums.iter().enumerate() {
            (steps[at], in_sight[at]) = (sums[0].reduce_sum(), sums[1].reduce_sum());
        }
        (steps, in_sight)
    })
}
