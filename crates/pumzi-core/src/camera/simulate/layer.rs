//! A textured oval at some distance from the camera. Every thing in a simulated scene is one.

use std::array::from_fn;

use super::hand::Pose;
use crate::camera::flow::Vector;
use crate::simulate::noise::Noise;

/// The side of the texture, which repeats.
const SIDE: usize = 256;
/// Pixels along a row that are moved as one. Across them a movement differs by under a tenth of a pixel.
const RUN: usize = 8;

/// Blotches of every size from 2 to 64 pixels, with a spread of about 1. Each row repeats its start.
pub struct Texture(Vec<[f32; SIDE + RUN]>);

impl Texture {
    /// The same seed always gives the same blotches.
    pub fn new(seed: u64) -> Self {
        Self::drawn(&mut Noise::new(seed, 21))
    }

    pub(super) fn drawn(noise: &mut Noise) -> Self {
        let mut rows = vec![[0.0; SIDE + RUN]; SIDE];
        for cell in [2, 4, 8, 16, 32, 64] {
            let (cells, size) = (SIDE / cell, 0.6 * (cell as f32).powf(0.2));
            let knots: Vec<f32> = (0..cells * cells).map(|_| noise.between(-1.0, 1.0) as f32).collect();
            let between = |at: usize, knot: &dyn Fn(usize) -> f32| {
                mix(knot(at / cell % cells), knot((at / cell + 1) % cells), (at % cell) as f32 / cell as f32)
            };
            for (y, row) in rows.iter_mut().enumerate() {
                let line: Vec<f32> = (0..cells).map(|x| between(y, &|y| knots[y * cells + x])).collect();
                row.iter_mut().enumerate().for_each(|(x, level)| *level += size * between(x, &|x| line[x]));
            }
        }
        Self(rows)
    }

    /// The run of levels that starts at a fractional place.
    #[inline]
    fn run(&self, start: Vector) -> [f32; RUN] {
        // Moved well clear of zero, so that cutting off the fraction rounds down.
        let (x, y) = (start.0 + 2048.0, start.1 + 2048.0);
        let (column, row) = (x as u32, y as u32);
        let along = |row: u32| -> [f32; RUN] {
            let levels = &self.0[row as usize % SIDE][column as usize % SIDE..];
            from_fn(|at| mix(levels[at], levels[at + 1], x - column as f32))
        };
        let (above, below) = (along(row), along(row + 1));
        from_fn(|at| mix(above[at], below[at], y - row as f32))
    }
}

#[inline]
fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + share * (to - from)
}

/// An oval. Lengths are in pixels, from the middle of the frame.
#[derive(Clone, Copy, Default)]
pub struct Layer {
    /// Where it rests.
    pub centre: Vector,
    /// Half of its width, and of its height.
    pub radii: Vector,
    /// Its mean grey level.
    pub level: f32,
    /// How far its blotches are from that.
    pub contrast: f32,
    /// How much more than the bed it moves when the camera travels.
    pub nearness: f32,
    /// How much nearer still its middle is.
    pub bulge: f32,
    /// How far the whole of it has moved.
    pub shift: Vector,
    /// How much further its middle has moved.
    pub rise: Vector,
    /// How far its rim has moved outwards.
    pub swell: f32,
    /// How much less its left end swells: at 2, it is drawn in as far as the right end moves out.
    pub see_saw: f32,
}

impl Layer {
    /// Paints over `levels`, a frame of this `width`, which is a whole number of runs.
    pub fn paint(&self, levels: &mut [f32], width: usize, texture: &Texture, pose: &Pose) {
        let middle = Vector(width as f32, (levels.len() / width) as f32) * 0.5;
        let shrink = 1.0 - pose.zoom - pose.approach * (1.0 + self.nearness);
        let origin = pose.aim + pose.travel * (1.0 + self.nearness) + self.shift + self.centre;
        let lift = self.rise + pose.travel * self.bulge;
        let (inverse, least_radius) =
            (Vector(1.0 / self.radii.0, 1.0 / self.radii.1), self.radii.0.min(self.radii.1));
        // The rim's place differs from this box only by the small roll, approach and swell.
        let span =
            |centre: f32, radius: f32| (centre - radius - 12.0) as usize..(centre + radius + 12.0) as usize;
        let (columns, rows) =
            (span(middle.0 + origin.0, self.radii.0), span(middle.1 + origin.1, self.radii.1));
        let offsets: [f32; RUN] = from_fn(|at| at as f32 - (RUN - 1) as f32 / 2.0);
        for (y, row) in levels.chunks_mut(width).enumerate().take(rows.end).skip(rows.start) {
            let runs = row.as_chunks_mut::<RUN>().0.iter_mut().enumerate();
            for (index, run) in runs.take(columns.end / RUN + 1).skip(columns.start / RUN) {
                let seen = Vector((index * RUN) as f32 - offsets[0], y as f32) - middle;
                let at = seen * shrink + Vector(seen.1, -seen.0) * pose.roll - origin;
                let swell = self.swell * (1.0 - self.see_saw * (0.5 - at.0 * inverse.0).clamp(0.0, 1.0));
                let at = at * (1.0 - swell / least_radius);
                let dome =
                    |offset: f32| 1.0 - Vector((at.0 + offset) * inverse.0, at.1 * inverse.1).squared();
                let shades = texture.run(at - lift * dome(0.0) + self.centre * 3.0);
                *run = from_fn(|x| {
                    // The rim fades over about two pixels, as a lens would blur it.
                    let cover = (dome(offsets[x]) * (least_radius / 4.0).max(1.5)).clamp(0.0, 1.0);
                    mix(run[x], self.level + self.contrast * shades[x], cover)
                });
            }
        }
    }
}
