//! The camera's own motion, as that of a flat bed in its picture: a homography, to first order.

use super::plane::{Tensor, Vector};
use crate::camera::solve::solve;

/// The pixels by which each of eight terms moves a point at [`REACH`] from the middle: the slide across and down, the zoom
/// and turn, and then the warp that perspective adds. That is a stretch and a shear, since the bed is seen at a slant, and
/// a keystone each way, since the camera pans.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Homography(pub [f32; TERMS]);

const TERMS: usize = 8;
/// The terms of a motion with no warp.
pub const RIGID: usize = 4;
/// Perspective warps the picture by about this share of the camera's motion. With no such prior, the warp would take in a
/// chest's swelling wherever the bed is plain or out of sight.
const WARP: f32 = 0.1;
/// A typical patch's distance from the middle, in pixels, so that all terms are of one scale.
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

impl Vote {
    /// What it did besides.
    pub fn miss(&self, fit: &Homography) -> Vector {
        self.seen_step - self.sensitivity * fit.at(self.place)
    }
}

impl Homography {
    /// The slide, the zoom and turn, the stretch and shear, or the keystone.
    pub fn pair(&self, index: usize) -> Vector {
        Vector(self.0[2 * index], self.0[2 * index + 1])
    }

    /// The movement of the point at `place` from the middle.
    pub fn at(&self, place: Vector) -> Vector {
        let ([across, down, zoom, turn, stretch, shear, ..], ray) = (self.0, place * (1.0 / REACH));
        let (Vector(x, y), zoom) = (ray, zoom + self.pair(3).dot(ray));
        Vector(
            across + x * (zoom + stretch) + y * (shear - turn),
            down + y * (zoom - stretch) + x * (shear + turn),
        )
    }

    /// The motion that the steadiest patches agree on, by reweighted least squares. Two rigid rounds find the crowd and
    /// shed a limb. Only then may the fit warp, or it would bend to take in both the bed and what moves on it.
    pub fn fit(votes: &[Vote]) -> Self {
        Self::refined(None, votes, &[RIGID, RIGID, TERMS])
    }

    /// The same from a first guess, if there is one, and with this many terms in each round.
    pub fn refined(mut fit: Option<Self>, votes: &[Vote], rounds: &[usize]) -> Self {
        for &terms in rounds {
            let (mut normal, mut target) = ([[0.0; TERMS]; TERMS], [0.0; TERMS]);
            for vote in votes {
                let miss = fit.as_ref().map_or(0.0, |fit| vote.miss(fit).squared());
                // A miss within twice the patch's habit is no news, and leaves its weight nearly alone.
                let weight = 1.0 / (vote.straying + miss / 4.0);
                let (ray @ Vector(x, y), seen) =
                    (vote.place * (1.0 / REACH), vote.sensitivity.scaled(weight));
                let [across, down] = [Vector(1.0, 0.0), Vector(0.0, 1.0)];
                let parts = [across, down, ray, Vector(-y, x), Vector(x, -y), Vector(y, x), ray * x, ray * y];
                for row in 0..terms {
                    let seen = seen * parts[row];
                    target[row] += weight * parts[row].dot(vote.seen_step);
                    for column in 0..row + 1 {
                        normal[row][column] += seen.dot(parts[column]);
                    }
                }
            }
            (0..TERMS).for_each(|row| (0..row).for_each(|column| normal[column][row] = normal[row][column]));
            let moved = fit.map_or(0.0, |fit| fit.pair(0).squared() + fit.pair(1).squared());
            (RIGID..TERMS).for_each(|term| normal[term][term] += 1.0 / (WARP.powi(2) * moved + 1e-8));
            // One vote for no motion, a pixel wide, settles what the picture leaves open.
            fit = Some(Self(solve(normal, target, 1.0)));
        }
        fit.unwrap_or_default()
    }
}
