//! The camera's own motion: the slide, turn and zoom that most of the picture shares.

use super::plane::{Tensor, Vector};
use crate::camera::solve::solve;

/// Slide across, slide down, zoom and turn, each as the pixels that it moves a point at [`REACH`] from the middle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rigid(pub [f32; 4]);

/// A typical patch's distance from the middle, in pixels, so that all four parts are of one scale.
const REACH: f32 = 50.0;

/// One patch's say in the fit.
pub struct Vote {
    /// From the middle of the picture.
    pub place: Vector,
    /// Its movement, already multiplied by `sensitivity`.
    pub seen_step: Vector,
    pub sensitivity: Tensor,
    /// The squared step by which it usually strays from the camera's motion. A chest strays, so it has little say.
    pub straying: f32,
}

impl Rigid {
    pub fn slide(self) -> Vector {
        Vector(self.0[0], self.0[1])
    }

    pub fn zoom_and_turn(self) -> Vector {
        Vector(self.0[2], self.0[3])
    }

    /// The movement of the point at `place` from the middle.
    pub fn at(self, place: Vector) -> Vector {
        let (Self([across, down, zoom, turn]), Vector(x, y)) = (self, place * (1.0 / REACH));
        Vector(across + x * zoom - y * turn, down + y * zoom + x * turn)
    }

    /// The motion that the steadiest patches agree on, by reweighted least squares. The first round finds the
    /// crowd, and two more shed a limb.
    pub fn fit(votes: &[Vote], rounds: usize) -> Self {
        let mut fit = None::<Self>;
        for _ in 0..rounds {
            let (mut normal, mut target) = ([[0.0; 4]; 4], [0.0; 4]);
            for vote in votes {
                let miss =
                    fit.map_or(0.0, |fit| (vote.seen_step - vote.sensitivity * fit.at(vote.place)).squared());
                // A miss within twice the patch's habit is no news, and leaves its weight nearly alone.
                let weight = 1.0 / (vote.straying + miss / 4.0);
                let parts = parts(vote.place);
                unrolled!(row in [0, 1, 2, 3] {
                    let seen = vote.sensitivity * parts[row] * weight;
                    target[row] += weight * parts[row].dot(vote.seen_step);
                    let [across, down, zoom, turn] = normal[row];
                    normal[row] = [across + seen.0, down + seen.1, zoom + seen.dot(parts[2]), turn + seen.dot(parts[3])];
                });
            }
            // One vote for no motion, a pixel wide, settles what the picture leaves open.
            fit = Some(Self(solve(normal, target, 1.0)));
        }
        fit.unwrap_or_default()
    }
}

fn parts(place: Vector) -> [Vector; 4] {
    let Vector(x, y) = place * (1.0 / REACH);
    [Vector(1.0, 0.0), Vector(0.0, 1.0), Vector(x, y), Vector(-y, x)]
}
