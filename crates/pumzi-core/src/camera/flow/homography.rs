//! The camera's own motion, as that of a flat bed in its picture: a homography, to first order.

use super::plane::{Tensor, Vector};
use crate::camera::solve::solve;
use crate::signal::lanes::*;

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
pub struct Vote<T = f32> {
    /// From the middle of the picture.
    pub place: Vector<T>,
    /// Its movement, already multiplied by `sensitivity`.
    pub seen_step: Vector<T>,
    pub sensitivity: Tensor<T>,
    /// The squared step by which it usually strays from the camera's motion. A chest strays, so it has little say.
    pub straying: T,
}

impl<T: Number> Vote<T> {
    /// What it did besides.
    #[inline(always)]
    pub fn miss(&self, fit: &Homography) -> Vector<T> {
        self.seen_step - self.sensitivity * fit.at(self.place)
    }
}

/// Votes side by side, field by field. The lanes that are left over see nothing.
fn side_by_side(votes: &[Vote]) -> [Eight; 8] {
    let mut fields = [[0.0; LANES]; 8];
    fields[7] = [1.0; LANES];
    for (lane, &Vote { place, seen_step, sensitivity: Tensor { xx, xy, yy }, straying }) in
        (0..LANES).zip(votes)
    {
        let [a, b, c, d, e, f, g, h] = &mut fields;
        (a[lane], b[lane], c[lane], d[lane]) = (place.0, place.1, seen_step.0, seen_step.1);
        (e[lane], f[lane], g[lane], h[lane]) = (xx, xy, yy, straying);
    }
    fields
}

impl Homography {
    /// The slide, the zoom and turn, the stretch and shear, or the keystone.
    pub fn pair(&self, index: usize) -> Vector {
        Vector(self.0[2 * index], self.0[2 * index + 1])
    }

    /// The movement of the point at `place` from the middle.
    #[inline(always)]
    pub fn at<T: Number>(&self, place: Vector<T>) -> Vector<T> {
        let [across, down, zoom, turn, stretch, shear, pan, tilt] = self.0;
        let (x, y) = (place.0 * (1.0 / REACH), place.1 * (1.0 / REACH));
        let zoom = x * pan + y * tilt + zoom;
        Vector(
            x * (zoom + stretch) + y * (shear - turn) + across,
            y * (zoom + -stretch) + x * (shear + turn) + down,
        )
    }

    /// The motion that the steadiest patches agree on, by reweighted least squares. Two rigid rounds find the crowd and
    /// shed a limb. Only then may the fit warp, or it would bend to take in both the bed and what moves on it.
    pub fn fit(votes: &[Vote]) -> Self {
        Self::refined(None, votes, &[RIGID, RIGID, TERMS])
    }

    /// The same from a first guess, if there is one, and with this many terms in each round.
    pub fn refined(mut fit: Option<Self>, votes: &[Vote], rounds: &[usize]) -> Self {
        let groups: Vec<_> = votes.chunks(LANES).map(side_by_side).collect();
        for &terms in rounds {
            let (mut normal, target) = equations(&groups, fit, terms);
            let moved = fit.map_or(0.0, |fit| fit.pair(0).squared() + fit.pair(1).squared());
            (RIGID..TERMS).for_each(|term| normal[term][term] += 1.0 / (WARP.powi(2) * moved + 1e-8));
            // One vote for no motion, a pixel wide, settles what the picture leaves open.
            fit = Some(Self(solve(normal, target, 1.0)));
        }
        fit.unwrap_or_default()
    }
}

/// The lower triangle of the normal equations for the first `terms`, and their target.
fn equations(
    groups: &[[Eight; 8]],
    fit: Option<Homography>,
    terms: usize,
) -> ([[f32; TERMS]; TERMS], [f32; TERMS]) {
    vectorised!(|simd| {
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let (mut products, mut targets) = ([[zero; TERMS]; TERMS], [zero; TERMS]);
        for [x, y, across, down, xx, xy, yy, straying] in groups {
            let vote = Vote {
                place: Vector::load(simd, &[*x, *y]),
                seen_step: Vector::load(simd, &[*across, *down]),
                sensitivity: Tensor { xx: load(simd, xx, 0), xy: load(simd, xy, 0), yy: load(simd, yy, 0) },
                straying: load(simd, straying, 0),
            };
            let miss = if let Some(fit) = &fit { vote.miss(fit).squared() } else { zero };
            // A miss within twice the patch's habit is no news, and leaves its weight nearly alone.
            let weight = one / (vote.straying + miss * 0.25);
            let (ray @ Vector(x, y), seen) = (vote.place * (1.0 / REACH), vote.sensitivity.scaled(weight));
            let [across, down] = [Vector(one, zero), Vector(zero, one)];
            let parts = [across, down, ray, Vector(-y, x), Vector(x, -y), Vector(y, x), ray * x, ray * y];
            for row in 0..terms.min(TERMS) {
                let seen = seen * parts[row];
                targets[row] += weight * parts[row].dot(vote.seen_step);
                for (sum, &part) in products[row][..row + 1].iter_mut().zip(&parts) {
                    *sum += seen.dot(part);
                }
            }
        }
        let (mut normal, mut target) = ([[0.0; TERMS]; TERMS], [0.0; TERMS]);
        for row in 0..terms {
            target[row] = targets[row].reduce_sum();
            for (sum, lanes) in normal[row][..row + 1].iter_mut().zip(&products[row]) {
                *sum = lanes.reduce_sum();
            }
        }
        (normal, target)
    })
}
