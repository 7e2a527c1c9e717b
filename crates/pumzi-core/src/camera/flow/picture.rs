//! Small grey pictures in floating point, and the pyramid that they are shrunk into.

use super::plane::Vector;
use crate::signal::lanes::*;

/// Spare levels after the last row, so that a whole vector can be read or written from any pixel on.
const SPARE: usize = 2 * LANES;

/// Grey levels from 0 to 255, row by row. Averaging leaves fractions of a level, which sub-pixel flow needs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub(super) levels: Vec<f32>,
}

impl Picture {
    pub(super) fn blank(width: usize, height: usize) -> Self {
        Self { width, height, levels: vec![0.0; width * height + SPARE] }
    }

    /// This picture at half its size, with the weights 1, 3, 3, 1 each way.
    pub fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        if width == 0 || height == 0 {
            return Self::default();
        }
        // The sums down each column, one place later.
        let (mut half, mut sums) = (Self::blank(width, height), vec![0.0; self.width + 2 + SPARE]);
        let start = |y: usize| y.min(self.height - 1) * self.width;
        vectorised!(|simd| for y in 0..height {
            let (a, b, c, d) =
                (start((2 * y).saturating_sub(1)), start(2 * y), start(2 * y + 1), start(2 * y + 2));
            for x in (0..self.width).step_by(LANES) {
                let outer = load(simd, &self.levels, a + x) + load(simd, &self.levels, d + x);
                let inner = load(simd, &self.levels, b + x) + load(simd, &self.levels, c + x);
                store(outer + inner * 3.0, &mut sums, x + 1);
            }
            (sums[0], sums[self.width + 1]) = (sums[1], sums[self.width]);
            for x in (0..width).step_by(LANES) {
                let (before, left) = load(simd, &sums, 2 * x).deinterleave(load(simd, &sums, 2 * x + LANES));
                let (right, after) =
                    load(simd, &sums, 2 * x + 2).deinterleave(load(simd, &sums, 2 * x + 2 + LANES));
                store(
                    (before + (left + right) * 3.0 + after) * (1.0 / 64.0),
                    &mut half.levels,
                    y * width + x,
                );
            }
        });
        half
    }

    /// With a mean of 0 and a spread of 1, which undoes a change of exposure.
    pub(super) fn standardised(mut self) -> Self {
        let count = self.width * self.height;
        vectorised!(|simd| {
            let [mut sum, mut squares] = [Lanes::splat(simd, 0.0); 2];
            for at in (0..count).step_by(LANES) {
                let levels = load(simd, &self.levels, at) * first(simd, count - at);
                (sum, squares) = (sum + levels, squares + levels * levels);
            }
            let mean = sum.reduce_sum() / count as f32;
            let scale = 1.0 / (squares.reduce_sum() / count as f32 - mean * mean).at_least(1.0).sqrt();
            for at in (0..count).step_by(LANES) {
                store((load(simd, &self.levels, at) - mean) * scale, &mut self.levels, at);
            }
        });
        self
    }

    /// The logarithm of the brightness of the middle row and of the middle column. A lamp's flicker is drawn in
    /// bands along one of the two, and may leave the brightness of the whole picture as it is.
    pub fn light(&self) -> Vector {
        let row = self.pixels().iter().skip(self.height / 2 * self.width).take(self.width);
        let column = self.pixels().iter().skip(self.width / 2).step_by(self.width.max(1));
        Vector(row.sum::<f32>().ln_1p(), column.sum::<f32>().ln_1p())
    }

    /// The logarithm of the contrast between neighbouring pixels, in every fourth row. It falls as the focus is lost.
    pub fn sharpness(&self) -> f32 {
        vectorised!(|simd| {
            let [mut edges, mut light] = [Lanes::splat(simd, 0.0); 2];
            for y in (0..self.height).step_by(4) {
                for x in (1..self.width).step_by(LANES) {
                    let (at, inside) = (y * self.width + x, first(simd, self.width - x));
                    let left = load(simd, &self.levels, at - 1) * inside;
                    let edge = left - load(simd, &self.levels, at) * inside;
                    (edges, light) = (edges + edge * edge, light + left * left);
                }
            }
            0.5 * f32::ln((1.0 + edges.reduce_sum()) / (1.0 + light.reduce_sum()))
        })
    }

    /// Every level, row by row.
    pub fn pixels(&self) -> &[f32] {
        &self.levels[..self.width * self.height]
    }
}
