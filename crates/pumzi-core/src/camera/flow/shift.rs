//! The rough shift of the whole picture between two frames, which tells each patch where to look.

use super::picture::Picture;
use super::plane::{Tensor, Vector};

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
        Self([quarter.halved(), quarter].map(standardised))
    }

    /// How far the scene has moved since `earlier`, in the picture's pixels.
    pub fn shift_since(&self, earlier: &Self) -> Vector {
        let mut shift = Vector::default();
        for ((before, after), span) in earlier.0.iter().zip(&self.0).zip(SPANS) {
            for _ in 0..STEPS {
                shift = shift - excess(before, after, shift * (1.0 / span)) * span;
            }
        }
        shift
    }
}

/// With a mean of 0 and a spread of 1, which undoes a change of exposure.
fn standardised(mut picture: Picture) -> Picture {
    let count = picture.levels.len() as f32;
    let mean = picture.levels.iter().sum::<f32>() / count;
    let variance = picture.levels.iter().map(|level| (level - mean).powi(2)).sum::<f32>() / count;
    let scale = 1.0 / variance.sqrt().max(1.0);
    picture.levels.iter_mut().for_each(|level| *level = (*level - mean) * scale);
    picture
}

/// One Lucas-Kanade step over the whole picture: by how much `shift` overshoots.
fn excess(before: &Picture, after: &Picture, shift: Vector) -> Vector {
    let (across, down) = (shift.0.floor(), shift.1.floor());
    let (right, lower) = (shift.0 - across, shift.1 - down);
    let overlap = |size: usize, by: f32| (-by).max(1.0) as usize..(size as f32 - 1.0 - by.max(0.0)) as usize;
    let (mut structure, mut error) = (Tensor::default(), Vector::default());
    let columns = overlap(before.width, across);
    let (start, count) = (columns.start, columns.len());
    for y in overlap(before.height, down).filter(|_| count > 0) {
        let (to_x, to_y) = (start.wrapping_add_signed(across as isize), (y as f32 + down) as usize);
        let (above, below) = (&after.row(to_y)[to_x..][..=count], &after.row(to_y + 1)[to_x..][..=count]);
        let (over, under) = (&before.row(y - 1)[start..][..count], &before.row(y + 1)[start..][..count]);
        let row = &before.row(y)[start - 1..][..count + 2];
        let mut left = above[0] + lower * (below[0] - above[0]);
        for x in 0..count {
            let next = above[x + 1] + lower * (below[x + 1] - above[x + 1]);
            let gradient = Vector(row[x + 2] - row[x], under[x] - over[x]) * 0.5;
            structure.gather(gradient);
            error += gradient * (left + right * (next - left) - row[x + 1]);
            left = next;
        }
    }
    // A picture of stripes says nothing of motion along them: a hundredth of its texture holds that direction still.
    structure.inverse_above(0.01 * structure.total() + 1e-3) * error
}
