//! The spectra of all the patches, laid out so that a group's, or its neighbours', are read at once.

use std::ops::Range;

use super::Aim;
use super::spectra::{Scale, noise_floor};
use crate::camera::flow::{Grid, Group, Tensor, Vector};
use crate::signal::lanes::*;

/// Each list holds rows of one number for each patch, and then zeros for the last patches' missing neighbours.
pub struct Field {
    pub grid: Grid,
    stride: usize,
    /// A row for each part of the spectrum.
    across: Vec<f32>,
    down: Vec<f32>,
    /// A row for each frequency: the power below it that a patch has, shares with the next, and with the one under it.
    powers: [Vec<f32>; 3],
    /// How well the first of each such two agrees with the worker's aim. It is 0 if they are no neighbours.
    centring: [Vec<f32>; 2],
}

impl Field {
    /// `spectra` gives those of each group in turn.
    pub fn new(grid: Grid, aim: Aim, scale: &Scale, mut spectra: impl FnMut(usize) -> Vec<Group>) -> Self {
        let stride = (grid.groups() * LANES + grid.columns).next_multiple_of(LANES);
        let rows = |count: usize| vec![0.0; stride * count];
        let (mut across, mut down) = (rows(scale.len()), rows(scale.len()));
        for group in 0..grid.groups() {
            for (row, parts) in spectra(group).iter().enumerate() {
                across[row * stride + group * LANES..][..LANES].copy_from_slice(&parts[0]);
                down[row * stride + group * LANES..][..LANES].copy_from_slice(&parts[1]);
            }
        }
        let mut centring = [rows(1), rows(1)];
        for (first, second) in grid.neighbours() {
            centring[usize::from(second - first == grid.columns)][first] = aim.centring(grid.place(first));
        }
        let mut field = Self { grid, stride, across, down, powers: Default::default(), centring };
        field.powers = [0, 1, grid.columns].map(|offset| field.powers_below(scale.len() / 2, offset));
        field
    }

    fn powers_below(&self, bins: usize, offset: usize) -> Vec<f32> {
        let mut sums = vec![0.0; self.stride * (bins + 1)];
        vectorised!(|simd| for bin in 0..bins {
            for patch in (0..self.grid.len()).step_by(LANES) {
                let mut sum = load(simd, &sums, bin * self.stride + patch);
                for row in [2 * bin, 2 * bin + 1] {
                    sum += self.parts(simd, row, patch).dot(self.parts(simd, row, patch + offset));
                }
                store(sum, &mut sums, (bin + 1) * self.stride + patch);
            }
        });
        sums
    }

    /// One part of the spectra, from this patch on.
    #[inline(always)]
    pub fn parts<S: Simd>(&self, simd: S, row: usize, patch: usize) -> Vector<Lanes<S>> {
        let at = row * self.stride + patch;
        Vector(load(simd, &self.across, at), load(simd, &self.down, at))
    }

    /// The direction in which one patch moves most, within a band.
    pub fn main_direction(&self, patch: usize, band: Range<usize>) -> Vector {
        let mut spread = Tensor::default();
        for at in band.map(|row| row * self.stride + patch) {
            spread.gather(Vector(self.across[at], self.down[at]));
        }
        spread.main_direction()
    }

    /// Calls `each` for every group, and for its neighbours across and then down. It gets the first patch, the centring,
    /// and the squared share of their motion that each two have in common at `rate`.
    #[inline(always)]
    pub fn kinships<S: Simd>(
        &self,
        simd: S,
        scale: &Scale,
        rate: f32,
        mut each: impl FnMut(usize, Lanes<S>, Lanes<S>),
    ) {
        let (near, wide, floor) = (scale.around(rate), scale.wide(rate), noise_floor(rate));
        for patch in (0..self.grid.len()).step_by(LANES) {
            let own = self.power(simd, 0, &wide, patch) + floor;
            for (way, offset) in [1, self.grid.columns].into_iter().enumerate() {
                let (common, other) =
                    (self.power(simd, 1 + way, &near, patch), self.power(simd, 0, &wide, patch + offset));
                each(
                    patch,
                    load(simd, &self.centring[way], patch),
                    common * common / (own * (other + floor)),
                );
            }
        }
    }

    #[inline(always)]
    fn power<S: Simd>(&self, simd: S, which: usize, band: &Range<usize>, patch: usize) -> Lanes<S> {
        let (sums, stride) = (&self.powers[which], self.stride);
        let power = load(simd, sums, band.end / 2 * stride + patch)
            - load(simd, sums, band.start / 2 * stride + patch);
        power.at_least(power.like(0.0))
    }
}
