//! The levels of one patch, laid out for vectors, and what light adds to them: a level, and a slope and a bend each way.

use fearless_simd::f32x4;

use super::picture::Picture;
use crate::signal::lanes::*;

/// Pixels a side, of a picture 160 long: a newborn's chest at arm's length still covers several patches.
pub const SIDE: usize = 12;
/// A square is cut into strips of four columns. The lanes hold a row of a strip's upper half, and one of its lower half.
pub const STRIPS: usize = SIDE / 4;
pub const ROWS: usize = SIDE / 2;

/// The slope and the bend, for each strip and for each row. With the level, the five are at right angles to each other.
const ACROSS: [[Eight; 2]; STRIPS] = shapes(4, [0, 1, 2, 3, 0, 1, 2, 3]);
const DOWN: [[Eight; 2]; ROWS] = shapes(1, [0, 0, 0, 0, ROWS, ROWS, ROWS, ROWS]);
/// The squared length of the level, a slope and a bend, over the whole square.
const POWERS: [f32; 3] = {
    let area = (SIDE * SIDE) as f32;
    [area, area * (area - 1.0) / 12.0, area * (area - 1.0) * (area - 4.0) / 180.0]
};

const fn shapes<const N: usize>(stride: usize, places: [usize; LANES]) -> [[Eight; 2]; N] {
    let (mut shapes, mut index) = ([[[0.0; LANES]; 2]; N], 0);
    while index < N * LANES {
        let (line, lane) = (index / LANES, index % LANES);
        let slope = (line * stride + places[lane]) as f32 - (SIDE - 1) as f32 / 2.0;
        shapes[line][0][lane] = slope;
        shapes[line][1][lane] = slope * slope - (SIDE * SIDE - 1) as f32 / 12.0;
        index += 1;
    }
    shapes
}

/// One row of a strip, which starts at this index of the picture's levels; and the same a pixel to the right.
#[inline(always)]
pub fn strip_row<S: Simd>(simd: S, picture: &Picture, at: usize) -> [Lanes<S>; 2] {
    let (upper, lower): (&[f32; 5], &[f32; 5]) =
        (run(&picture.levels, at), run(&picture.levels, at + ROWS * picture.width));
    [
        f32x4::from_slice(simd, &upper[..4]).combine(f32x4::from_slice(simd, &lower[..4])),
        f32x4::from_slice(simd, &upper[1..]).combine(f32x4::from_slice(simd, &lower[1..])),
    ]
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Square(pub [[Eight; ROWS]; STRIPS]);

impl Square {
    /// The one whose top left pixel is (`x`, `y`).
    pub fn of(picture: &Picture, x: usize, y: usize) -> Self {
        let mut square = Self::default();
        vectorised!(|simd| {
            for (strip, rows) in square.0.iter_mut().enumerate() {
                for (row, levels) in rows.iter_mut().enumerate() {
                    *levels = *strip_row(simd, picture, (y + row) * picture.width + x + 4 * strip)[0];
                }
            }
        });
        square
    }

    /// So many `times` this, and a `share` of another.
    pub fn mixed(mut self, times: f32, other: &Self, share: f32) -> Self {
        vectorised!(|simd| {
            for (own, other) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
                *own = *(load(simd, own, 0) * times + load(simd, other, 0) * share);
            }
        });
        self
    }

    pub fn dot(&self, other: &Self) -> f32 {
        vectorised!(|simd| {
            let mut sum = Lanes::splat(simd, 0.0);
            for (own, other) in self.0.as_flattened().iter().zip(other.0.as_flattened()) {
                sum += load(simd, own, 0) * load(simd, other, 0);
            }
            sum.reduce_sum()
        })
    }

    /// What is left of it without any lighting, and without these shapes, which are of unit length.
    pub fn stripped(mut self, shapes: &[Self]) -> Self {
        vectorised!(|simd| {
            let (_, [level, slope, bend, slope_down, bend_down]) = self.measure(simd);
            for (rows, across) in self.0.iter_mut().zip(&ACROSS) {
                let light = load(simd, &across[0], 0) * slope + load(simd, &across[1], 0) * bend + level;
                for (levels, down) in rows.iter_mut().zip(&DOWN) {
                    let down = load(simd, &down[0], 0) * slope_down + load(simd, &down[1], 0) * bend_down;
                    *levels = *(load(simd, levels, 0) - (light + down));
                }
            }
        });
        shapes.iter().fold(self, |left, shape| left.mixed(1.0, shape, -left.dot(shape)))
    }

    /// The squared length of what lighting cannot explain.
    #[inline(always)]
    pub fn unlit_power<S: Simd>(&self, simd: S) -> f32 {
        let (power, [level, slope, bend, slope_down, bend_down]) = self.measure(simd);
        power
            - level * level * POWERS[0]
            - (slope * slope + slope_down * slope_down) * POWERS[1]
            - (bend * bend + bend_down * bend_down) * POWERS[2]
    }

    /// The squared length, and how much there is of each shape of light.
    #[inline(always)]
    fn measure<S: Simd>(&self, simd: S) -> (f32, [f32; 5]) {
        let zero = Lanes::splat(simd, 0.0);
        let [mut power, mut level, mut slope, mut bend, mut slope_down, mut bend_down] = [zero; 6];
        for (row, down) in DOWN.iter().enumerate() {
            let [a, b, c] = &self.0;
            let (a, b, c) = (load(simd, &a[row], 0), load(simd, &b[row], 0), load(simd, &c[row], 0));
            power += a * a + b * b + c * c;
            slope_down += (a + b + c) * load(simd, &down[0], 0);
            bend_down += (a + b + c) * load(simd, &down[1], 0);
        }
        for (rows, across) in self.0.iter().zip(&ACROSS) {
            let mut columns = zero;
            for levels in rows {
                columns += load(simd, levels, 0);
            }
            level += columns;
            slope += columns * load(simd, &across[0], 0);
            bend += columns * load(simd, &across[1], 0);
        }
        let amounts = [
            level.reduce_sum() * (1.0 / POWERS[0]),
            slope.reduce_sum() * (1.0 / POWERS[1]),
            bend.reduce_sum() * (1.0 / POWERS[2]),
            slope_down.reduce_sum() * (1.0 / POWERS[1]),
            bend_down.reduce_sum() * (1.0 / POWERS[2]),
        ];
        (power.reduce_sum(), amounts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(mut level: impl FnMut(usize, usize) -> f32) -> Square {
        let mut picture = Picture::blank(SIDE + 1, SIDE);
        picture
            .levels
            .iter_mut()
            .enumerate()
            .for_each(|(at, it)| *it = level(at % (SIDE + 1), at / (SIDE + 1)));
        Square::of(&picture, 0, 0)
    }

    #[test]
    fn what_is_left_holds_none_of_the_five_shapes_and_has_the_unlit_power() {
        let mut random = fastrand::Rng::with_seed(1);
        let lit = drawn(|x, y| (x * (y + 2)) as f32 + 40.0 * random.f32() - 60.0);
        let left = lit.stripped(&[]);
        for (across, down) in [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)] {
            let held = left.dot(&drawn(|x, y| (x.pow(across) * y.pow(down)) as f32));
            assert!(held.abs() < 0.1, "{held} of x^{across} y^{down}");
        }
        assert!((vectorised!(|simd| lit.unlit_power(simd)) / left.dot(&left) - 1.0).abs() < 1e-4);
    }
}
