//! The shape of a movement: how far it goes and deforms, how large and compact it is, and whether it leaves the picture.

use super::Parallax;
use super::rhythm::Rhythm;
use super::spectra::wave_power;
use crate::camera::flow::{Flow, Homography, RIGID, SIDE, Vector, Vote};

/// What moves in a rhythm, against the rest of the picture.
pub struct Piece {
    /// How far, in pixels.
    pub size: f32,
    /// The share of that which is not one slide; and which is not a slide, a zoom and a turn.
    pub misses: [f32; 2],
    /// In patches, and how scattered they are for so many.
    pub area: f32,
    pub scatter: f32,
    /// How much nearer than the bed it is, by how it follows the camera.
    pub nearness: f32,
    /// How well its patches show a movement in their worst direction.
    pub texture: f32,
    /// How much of it reaches two opposite edges of the picture, and any edge, as shares of its largest part.
    pub crossing: f32,
    pub at_edges: f32,
}

impl Piece {
    /// `camera` is what the camera's fit does in the same rhythm.
    pub fn of(rhythm: &Rhythm, camera: Homography, parallax: &[Parallax], flow: &Flow) -> Self {
        // A bold curtain beside a plain bed drags the camera's fit along. So all that it explained is put back, and
        // the motion of what moves least is taken out in its place.
        let mut votes = Vec::new();
        for (index, (&step, sensitivity)) in rhythm.pattern.iter().zip(flow.sensitivities()).enumerate() {
            let place = flow.grid.place(index);
            let seen_step =
                step + parallax[index].of(camera.pair(0), camera.pair(1)) + sensitivity * camera.at(place);
            votes.push(Vote { place, seen_step, sensitivity, straying: (0.05 * rhythm.size).powi(2) });
        }
        let background = Homography::refined(Some(Homography::default()), &votes, &[RIGID; 6]);
        let mut masses = Vec::new();
        for (vote, share) in votes.iter_mut().zip(&rhythm.shares) {
            vote.seen_step = vote.miss(&background);
            masses.push(share * vote.seen_step.length());
            // From here on a patch has a say as far as it takes part.
            vote.straying = 1e-6 / (share * share * vote.seen_step.length()).max(1e-12);
        }
        let mean = |value: &dyn Fn(usize) -> f32| {
            let sums =
                votes.iter().enumerate().map(|(at, vote)| Vector(value(at), 1.0) * (1.0 / vote.straying));
            let sum = sums.fold(Vector::default(), |sum, part| sum + part);
            sum.0 / sum.1
        };
        let size = mean(&|at| votes[at].seen_step.squared()).sqrt();
        // Patches that an edge covers and bares can seem to go anywhere, so the misses are not squared.
        let misses = [&[2][..], &[2, RIGID]].map(|terms| {
            let fit = Homography::refined(None, &votes, terms);
            mean(&|at| votes[at].miss(&fit).length()) / size
        });
        let area = masses.iter().sum::<f32>().powi(2) / wave_power(&masses);
        let middle = Vector(mean(&|at| votes[at].place.0), mean(&|at| votes[at].place.1));

        let (most, corner) = (masses.iter().copied().fold(0.0, f32::max), flow.grid.place(0));
        let at_edge = |edge: Vector| {
            let there = votes.iter().zip(&masses).filter(|(vote, _)| vote.place.dot(edge) >= edge.squared());
            there.map(|(_, mass)| mass / most).fold(0.0, f32::max)
        };
        let [[left, right], [top, bottom]] =
            [Vector(corner.0, 0.0), Vector(0.0, corner.1)].map(|edge| [at_edge(edge), at_edge(edge * -1.0)]);
        Self {
            size,
            misses,
            area,
            scatter: mean(&|at| (votes[at].place - middle).squared()) / (SIDE * SIDE) as f32 / area,
            nearness: mean(&|at| parallax[at].0[0].0.midpoint(parallax[at].0[1].1)),
            texture: mean(&|at| votes[at].sensitivity.least()),
            crossing: left.min(right).max(top.min(bottom)),
            at_edges: (left + right + top + bottom) / 2.0,
        }
    }
}
