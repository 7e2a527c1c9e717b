//! The rough shift of the whole picture between two frames, which tells each patch where to look.

use super::picture::Picture;
use super::plane::{Tensor, Vector};
use crate::signal::lanes::*;

/// Tiny copies of a picture, smallest first, with the lighting taken out.
#[derive(Clone, Debug, Default)]
pub struct Thumbnails([Picture; 2]);

/// How many of the picture's pixels one pixel of each thumbnail spans. Flow reaches about a pixel, so the smaller
/// follows a jerk of a twentieth of the picture a frame.
const SPANS: [f32; 2] = [8.0, 4.0];
/// Each step cuts the error to about a third, and the patches need only be put within a pixel.
const STEPS: usize = 2;

impl Thumbnails {
    pub fn of(picture: &Picture) -> Self {
        let quarter = picture.halved().halved();
        Self([quarter.halved(), quarter].map(Picture::standardised))
    }

    /// How far the scene has moved since `earlier`, in the picture's pixels.
    pub fn shift_since(&self, earlier: &Self) -> Vector {
        let mut shift = Vector::ZERO;
        for ((before, after), span) in earlier.0.iter().zip(&self.0).zip(SPANS) {
            for _ in 0..STEPS {
                shift = shift - excess(before, after, shift * (1.0 / span)) * span;
            }
        }
        shift
    }
}

/// One Lucas-Kanade step over the whole picture: by how much `shift` overshoots.
fn excess(before: &Picture, after: &Picture, shift: Vector) -> Vector {
    let (across, down) = (shift.0.floor(), shift.1.floor());
    let (right, lower) = (shift.0 - across, shift.1 - down);
    let overlap = |size: usize, by: f32| (-by).max(1.0) as usize..(size as f32 - 1.0 - by.max(0.0)) as usize;
    let (columns, width) = (overlap(before.width, across), before.width);
    let (before, after, rows) = (&before.levels, &after.levels, overlap(before.height, down));
    let (structure, error) = vectorised!(|simd| {
        let (mut structure, mut error) = (Tensor::zero(simd), Vector::splat(simd, Vector::ZERO));
        for y in rows {
            for x in columns.clone().step_by(LANES) {
                let (from, to) = (
                    y * width + x,
                    (y as f32 + down) as usize * width + x.wrapping_add_signed(across as isize),
                );
                let (above, next_above) = (load(simd, after, to), load(simd, after, to + 1));
                let left = above + (load(simd, after, to + width) - above) * lower;
                let next = next_above + (load(simd, after, to + width + 1) - next_above) * lower;
                let gradient = Vector(
                    load(simd, before, from + 1) - load(simd, before, from - 1),
                    load(simd, before, from + width) - load(simd, before, from - width),
                ) * (first(simd, columns.end - x) * 0.5);
                structure.gather(gradient);
                error += gradient * (left + (next - left) * right - load(simd, before, from));
            }
        }
        (structure.summed(), Vector(error.0.reduce_sum(), error.1.reduce_sum()))
    });
    // A picture of stripes says nothing of motion along them: a hundredth of its texture holds that direction still.
    structure.inverse_above(0.01 * structure.total() + 1e-3) * error
}
