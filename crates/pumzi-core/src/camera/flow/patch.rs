//! Lucas-Kanade tracking of one small square, blind to changes of light.
//!
//! The square is matched against a remembered picture of itself, not against the frame before, so errors do not
//! pile up. Its gradients are stripped of whatever a change of exposure, a shadow's slope, a band of flicker or a
//! change of blur could explain; this is done once, and costs nothing per frame.

use std::array::from_fn;

use super::lighting::{remove_lighting, unlit_power};
use super::picture::Picture;
use super::plane::{Tensor, Vector};

/// Pixels a side, of a picture 160 long: a newborn's chest at arm's length still covers several patches.
pub const SIDE: usize = 12;
const AREA: usize = SIDE * SIDE;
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

pub type Square = [f32; AREA];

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
        let middle = square(picture, x, y);
        let sides = [(1, 0), (0, 1)].map(|(across, down)| {
            (square(picture, x + across, y + down), square(picture, x - across, y - down))
        });
        // The pattern itself, which exposure scales, and what a blur across or down adds to it.
        let blur =
            |(after, before): &(Square, Square)| from_fn(|at| after[at] + before[at] - 2.0 * middle[at]);
        let mut shapes = [middle, blur(&sides[0]), blur(&sides[1])];
        let lengths: [f32; 3] = from_fn(|index| {
            let (earlier, rest) = shapes.split_at_mut(index);
            remove_lighting(&mut rest[0]);
            earlier.iter().for_each(|shape| remove(&mut rest[0], shape));
            normalise(&mut rest[0])
        });
        let (pattern, contrast) = (shapes[0], lengths[0]);
        let gradients = sides.each_ref().map(|(after, before)| {
            let mut gradient = from_fn(|at| (after[at] - before[at]) / 2.0);
            remove_lighting(&mut gradient);
            shapes.iter().for_each(|shape| remove(&mut gradient, shape));
            gradient
        });
        let [across, down] = &gradients;
        let structure = Tensor { xx: dot(across, across), xy: dot(across, down), yy: dot(down, down) };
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
        let (mut corner, mut steps, mut seen) = (expected, 0, [0.0; AREA]);
        loop {
            let (shared, error) = self.compare(picture, corner, &mut seen)?;
            let gain = shared / self.contrast;
            // No exposure control changes the contrast fourfold between frames.
            if !(0.25..4.0).contains(&gain) {
                return None;
            }
            let step = self.inverse_hessian * (error * (1.0 / gain) + (corner - expected) * self.pull);
            corner = corner - step;
            steps += 1;
            if steps == MOST_STEPS || step.squared() < SETTLED * SETTLED {
                let contrast = unlit_power(&seen).max(f32::EPSILON).sqrt();
                return Some(Match { corner, likeness: shared / contrast });
            }
        }
    }

    /// How much the square at a fractional place holds of the pattern, and of the gradients. It is left in `seen`, less
    /// its first level so that sums of squares keep their precision. All its pixels share one set of bilinear weights.
    fn compare(&self, picture: &Picture, corner: Vector, seen: &mut Square) -> Option<(f32, Vector)> {
        let inside = |at: f32, size: usize| at >= 0.0 && at < size as f32 - SIDE as f32;
        if !(inside(corner.0, picture.width) && inside(corner.1, picture.height)) {
            return None;
        }
        let (x, y) = (corner.0 as usize, corner.1 as usize);
        let (right, lower, first) = (corner.0 - x as f32, corner.1 - y as f32, picture.at(x, y));
        let (mut shared, mut error) = (0.0, Vector::default());
        let mut above: &[f32; SIDE + 1] = picture.run(x, y);
        for row in 0..SIDE {
            let below: &[f32; SIDE + 1] = picture.run(x, y + row + 1);
            let mut next = above[0] - first + lower * (below[0] - above[0]);
            unrolled!(column in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11] {
                let (left, at) = (next, row * SIDE + column);
                next = above[column + 1] - first + lower * (below[column + 1] - above[column + 1]);
                let level = left + right * (next - left);
                seen[at] = level;
                shared += level * self.pattern[at];
                error += Vector(self.gradients[0][at], self.gradients[1][at]) * level;
            });
            above = below;
        }
        Some((shared, error))
    }
}

fn square(picture: &Picture, x: usize, y: usize) -> Square {
    let mut square = [0.0; AREA];
    for (down, row) in square.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
        *row = *picture.run(x, y + down);
    }
    square
}

/// Sums in four lanes, so that no addition waits for the one before.
fn dot(a: &Square, b: &Square) -> f32 {
    let mut sums = [0.0; 4];
    for start in (0..AREA / 4).map(|four| 4 * four) {
        unrolled!(lane in [0, 1, 2, 3] { sums[lane] += a[start + lane] * b[start + lane] });
    }
    sums[0] + sums[1] + sums[2] + sums[3]
}

/// Takes out of `square` its share of a `shape` of unit length.
fn remove(square: &mut Square, shape: &Square) {
    let share = dot(square, shape);
    for start in (0..AREA / 4).map(|four| 4 * four) {
        unrolled!(lane in [0, 1, 2, 3] { square[start + lane] -= share * shape[start + lane] });
    }
}

/// Scales `square` to unit length, and returns the length that it had.
fn normalise(square: &mut Square) -> f32 {
    let length = dot(square, square).sqrt().max(f32::EPSILON);
    square.iter_mut().for_each(|level| *level *= 1.0 / length);
    length
}
