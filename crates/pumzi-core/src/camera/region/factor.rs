//! Fits one wave, and one direction and size a patch, to the motion near a rate: a one-factor analysis.

use std::ops::Range;

use super::field::Field;
use super::spectra::{Scale, noise_floor, wave_power};
use crate::camera::flow::{Tensor, Vector};
use crate::signal::lanes::*;

/// Rounds of fitting the pattern to the wave and the wave to the pattern. More change nothing that matters.
const ROUNDS: usize = 3;
/// No patch is trusted as if less than this share of its motion were noise, so that none can rule alone.
const LEAST_NOISE_SHARE: f32 = 0.05;

/// The wave, and for each patch how it takes part.
pub struct Factor {
    /// The spectrum of the weighted sum.
    pub wave: Vec<f32>,
    /// How much of the wave a patch holds.
    pub loads: Vec<Vector>,
    /// What to multiply its motion by, to get the wave with the least noise.
    pub weights: Vec<Vector>,
    /// The share of its motion that the wave explains.
    pub shares: Vec<f32>,
}

/// The same for a group, with all its motion in the wide band.
#[derive(Clone, Copy)]
struct Fit<T> {
    spread: Tensor<T>,
    load: Vector<T>,
    weight: Vector<T>,
    share: T,
}

impl Factor {
    /// The wave is worked out within `band`, which must hold the wide one.
    pub fn fit(field: &Field, scale: &Scale, rate: f32, band: Range<usize>) -> Self {
        let (near, wide, floor) = (scale.around(rate), scale.wide(rate), noise_floor(rate));
        let seed = seed(field, scale, rate);
        vectorised!(|simd| {
            let (zero, mut fits) =
                (Vector::splat(simd, Vector::ZERO), Vec::with_capacity(field.grid.groups()));
            for patch in (0..field.grid.len()).step_by(LANES) {
                let mut spread = Tensor::zero(simd);
                for row in wide.clone() {
                    spread.gather(field.parts(simd, row, patch));
                }
                fits.push(Fit { spread, load: zero, weight: zero, share: zero.0 });
            }
            if let Some(Fit { weight, .. }) = fits.get_mut(seed / LANES) {
                Vector(weight.0[seed % LANES], weight.1[seed % LANES]) =
                    field.main_direction(seed, near.clone());
            }
            let mut wave = vec![0.0; band.end];
            for round in 0..=ROUNDS {
                for row in band.clone() {
                    let mut sum = zero.0;
                    for (group, fit) in fits.iter().enumerate() {
                        sum += field.parts(simd, row, group * LANES).dot(fit.weight);
                    }
                    wave[row] = sum.reduce_sum();
                }
                let length = wave_power(&wave[near.clone()]).sqrt().max(f32::EPSILON);
                let wide_power = wave_power(&wave[wide.clone()]).max(f32::MIN_POSITIVE);
                for (group, fit) in fits.iter_mut().enumerate() {
                    let (shared, total) =
                        (along(simd, field, group, &wave, wide.clone()), fit.spread.total());
                    if round == ROUNDS {
                        // A breath's overtones belong to it too, though they never hold more than its own power.
                        fit.share =
                            -(-shared.squared() / wide_power / (total + floor)).at_least(fit.share * -2.0);
                        continue;
                    }
                    fit.load = along(simd, field, group, &wave, near.clone()) * (1.0 / length);
                    fit.share = fit.load.squared() / (total + floor);
                    // Uneven breathing fills much of the wide band, and is no noise there.
                    let noise = fit.spread.without(fit.explained_by_others(shared, wide_power));
                    fit.weight =
                        noise.inverse_above(total * LEAST_NOISE_SHARE + floor) * fit.load * fit.share;
                }
            }
            let each = || (0..field.grid.len()).map(|patch| (&fits[patch / LANES], patch % LANES));
            Self {
                wave,
                loads: each().map(|(fit, lane)| Vector(fit.load.0[lane], fit.load.1[lane])).collect(),
                weights: each().map(|(fit, lane)| Vector(fit.weight.0[lane], fit.weight.1[lane])).collect(),
                shares: each().map(|(fit, lane)| fit.share[lane]).collect(),
            }
        })
    }
}

impl<T: Number> Fit<T> {
    /// How much of a patch's motion the other patches explain, from what it has `shared` with the wave. With itself left in,
    /// a noisy patch would explain its own noise, be trusted more for it, and end up alone.
    #[inline(always)]
    fn explained_by_others(&self, shared: Vector<T>, wave_power: f32) -> Vector<T> {
        // Below this share of the wave's power, what is left is rounding.
        const ALONE: f32 = 1e-4;
        let own = self.spread * self.weight;
        let others_power = -self.weight.dot(shared + shared - own) + wave_power;
        let least = others_power.like((ALONE * wave_power).max(f32::EPSILON * f32::EPSILON));
        (shared - own) * (least.like(1.0) / others_power.at_least(least).root())
    }
}

/// The patch that moves most like a neighbour.
fn seed(field: &Field, scale: &Scale, rate: f32) -> usize {
    let mut best = (0.0, 0);
    vectorised!(|simd| field.kinships(
        simd,
        scale,
        rate,
        #[inline(always)]
        |first, centring, kinship| {
            for (lane, merit) in (*(centring * centring * kinship)).into_iter().enumerate() {
                best = if merit > best.0 { (merit, first + lane) } else { best };
            }
        }
    ));
    best.1
}

/// How much of the wave a group's patches hold within a band, in each direction.
#[inline(always)]
fn along<S: Simd>(
    simd: S,
    field: &Field,
    group: usize,
    wave: &[f32],
    band: Range<usize>,
) -> Vector<Lanes<S>> {
    let mut sum = Vector::splat(simd, Vector::ZERO);
    for row in band {
        sum += field.parts(simd, row, group * LANES) * wave[row];
    }
    sum
}
