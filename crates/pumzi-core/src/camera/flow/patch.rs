//! Lucas-Kanade tracking of one small square, blind to changes of light.
//!
//! The square is matched against a remembered picture of itself, not against the frame before, so errors do not
//! pile up. Its gradients are stripped of whatever a change of exposure, a shadow's slope, a band of flicker or a
//! change of blur could explain; this is done once, and costs nothing per frame.

use super::picture::Picture;
use super::plane::{Tensor, Vector};
use super::square::{ROWS, SIDE, STRIPS, Square, strip_row};
use crate::signal::lanes::*;

/// The pull towards the expected place, in squared grey levels per squared pixel: sensor noise of about one level,
/// over a surprise of about half a pixel. It holds a blank patch, or an edge along its length, with the camera.
const PULL: f32 = 4.0;
/// Blur and resampling alter a sharp line by about a seventh of its contrast, which would send it sliding along
/// itself. So the pull grows by this share of the patch's own texture.
const PULL_OF_TEXTURE: f32 = 0.02;
/// A step this small, in pixels, leaves an error of a tenth of itself, which is under the noise.
const SETTLED: f32 = 0.03;
/// Enough to close in from two pixels away, which is as far as the gradients reach.
const MOST_STEPS: usize = 5;

/// What a square looked like when it was last remembered.
#[derive(Clone, Debug)]
pub struct Patch {
    /// Its pattern without the lighting, of unit length.
    pattern: Square,
    /// The length that the pattern had.
    contrast: f32,
    gradients: [Square; 2],
    /// The inverse of its structure tensor, with the pull added.
    inverse_hessian: Tensor,
    pull: f32,
}

/// Where a patch was found.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// Its top left corner.
    pub corner: Vector,
    /// The correlation between what is there and what was remembered.
    pub likeness: f32,
}

impl Patch {
    /// Remembers the square whose top left pixel is (`x`, `y`). It needs one pixel of margin.
    pub fn remember(picture: &Picture, x: usize, y: usize) -> Self {
        let middle = Square::of(picture, x, y);
        let sides = [(1, 0), (0, 1)].map(|(across, down)| {
            (Square::of(picture, x + across, y + down), Square::of(picture, x - across, y - down))
        });
        // The pattern itself, which exposure scales, and what a blur across or down adds to it.
        let blur =
            |(after, before): &(Square, Square)| after.mixed(1.0, before, 1.0).mixed(1.0, &middle, -2.0);
        let (mut shapes, mut lengths) = ([middle, blur(&sides[0]), blur(&sides[1])], [0.0; 3]);
        for index in 0..shapes.len() {
            let left = shapes[index].stripped(&shapes[..index]);
            lengths[index] = left.dot(&left).sqrt().max(f32::EPSILON);
            shapes[index] = left.mixed(1.0 / lengths[index], &left, 0.0);
        }
        let (pattern, contrast) = (shapes[0], lengths[0]);
        let gradients =
            sides.each_ref().map(|(after, before)| after.mixed(0.5, before, -0.5).stripped(&shapes));
        let [across, down] = &gradients;
        let structure = Tensor { xx: across.dot(across), xy: across.dot(down), yy: down.dot(down) };
        let pull = PULL + PULL_OF_TEXTURE * structure.total();
        Self { pattern, contrast, gradients, inverse_hessian: structure.inverse_above(pull), pull }
    }

    /// How far a match rests on the picture and not on the expected place, from 0 to 1 in each direction.
    pub fn sensitivity(&self) -> Tensor {
        let slack = self.inverse_hessian.scaled(self.pull);
        Tensor { xx: 1.0 - slack.xx, xy: -slack.xy, yy: 1.0 - slack.yy }
    }

    /// Looks for the patch near `expected`. There is no match beyond the picture's edge, or with nothing alike.
    pub fn find(&self, picture: &Picture, expected: Vector) -> Option<Match> {
        let (mut corner, mut steps, mut seen) = (expected, 0, Square::default());
        vectorised!(|simd| loop {
            let (shared, error) = self.compare(simd, picture, corner, &mut seen)?;
            let gain = shared / self.contrast;
            // No exposure control changes the contrast fourfold between frames.
            if !(0.25..4.0).contains(&gain) {
                return None;
            }
            let step = self.inverse_hessian * (error * (1.0 / gain) + (corner - expected) * self.pull);
            corner = corner - step;
            steps += 1;
            if steps == MOST_STEPS || step.squared() < SETTLED * SETTLED {
                let contrast = seen.unlit_power(simd).at_least(f32::EPSILON).sqrt();
                return Some(Match { corner, likeness: shared / contrast });
            }
        })
    }

    /// How much the square at a fractional place holds of the pattern, and of the gradients. It is left in `seen`, less
    /// its first level so that sums of squares keep their precision. All its pixels share one set of bilinear weights.
    #[inline(always)]
    fn compare<S: Simd>(
        &self,
        simd: S,
        picture: &Picture,
        corner: Vector,
        seen: &mut Square,
    ) -> Option<(f32, Vector)> {
        let inside = |at: f32, size: usize| at >= 0.0 && at < (size as i32 - SIDE as i32) as f32;
        if !(inside(corner.0, picture.width) && inside(corner.1, picture.height)) {
            return None;
        }
        let (x, y) = (corner.0 as i32, corner.1 as i32);
        let start = y as usize * picture.width + x as usize;
        let (right, lower, first) = (corner.0 - x as f32, corner.1 - y as f32, picture.levels[start]);
        let (mut shared, mut error) = (Lanes::splat(simd, 0.0), Vector::splat(simd, Vector::ZERO));
        for strip in 0..STRIPS {
            let [left, next] = strip_row(simd, picture, start + 4 * strip);
            let mut above = left - first + (next - left) * right;
            for row in 0..ROWS {
                let [left, next] = strip_row(simd, picture, start + 4 * strip + (row + 1) * picture.width);
                let below = left - first + (next - left) * right;
                let level = above + (below - above) * lower;
                let [across, down] = &self.gradients;
                shared += level * load(simd, &self.pattern.0[strip][row], 0);
                error +=
                    Vector(load(simd, &across.0[strip][row], 0), load(simd, &down.0[strip][row], 0)) * level;
                (seen.0[strip][row], above) = (*level, below);
            }
        }
        Some((shared.reduce_sum(), Vector(error.0.reduce_sum(), error.1.reduce_sum())))
    }
}
