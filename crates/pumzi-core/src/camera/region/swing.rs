//! Knows a thing that swings, wherever it is in the picture. A body swells, by a small share of its width and seldom
//! twice alike. A curtain or a pendulum slides as one stiff piece, or far, or in a pure tone.

use super::rhythm::Rhythm;
use crate::camera::flow::{Flow, Rigid, Tensor, Vector, Vote};
use crate::signal::stats::{median, quantile};

/// A movement is stiff if its deformation is under this for each pixel of its size, up to this much. The smaller a
/// movement, the less its deformation can be trusted, and the likelier it is to be breathing.
const STIFF: (f32, f32) = (0.45, 0.3);
/// A breath moves a body by less than this many pixels for each patch of its width, unless it is so close that
/// its deformation is over this.
const FAR: (f32, f32) = (0.17, 0.45);
/// Breathing seldom has this clarity, unless it is so faint that its overtones are lost...
const PURE_TONE: f32 = 0.93;
/// ...as it is under this many pixels.
const FAINT: f32 = 0.3;
/// A patch that ends inside the picture, and moves by under this many pixels for each patch of its width, is a body
/// however evenly it breathes, if its deformation is over this.
const GENTLE: (f32, f32) = (0.06, 0.12);
/// A patch takes part in a movement if it has this share of the clearest patch's part, and of the movement's size.
const TAKES_PART: f32 = 0.4;

pub fn is_swinging(rhythm: &Rhythm, flow: &Flow) -> bool {
    let Piece { size, deformation, patches, crosses_picture } = Piece::of(rhythm, flow);
    let width = rhythm.support.sqrt();
    if !crosses_picture && rhythm.size < GENTLE.0 * width && deformation > GENTLE.1 {
        return false;
    }
    // A child's body ends somewhere in the picture, or else is so near that it plainly swells.
    let size = if crosses_picture { 2.0 * size } else { size };
    // A slide, a turn and a zoom fit any two patches, so those are a stiff thing only if they move too far for a breath.
    let is_stiff = (patches > 2 || size > FAINT) && deformation < (STIFF.0 * size).min(STIFF.1);
    let is_far = rhythm.size > FAINT.max(FAR.0 * width);
    is_stiff || is_far && deformation < FAR.1 || rhythm.clarity > PURE_TONE && rhythm.size > FAINT
}

/// The patches that take part in a rhythm.
struct Piece {
    /// How far they move.
    size: f32,
    /// The share of that which is not a slide and a turn.
    deformation: f32,
    patches: usize,
    /// Whether they reach from one edge of the picture to the opposite one.
    crosses_picture: bool,
}

impl Piece {
    /// A bold curtain beside a plain bed drags the fit of the camera along, so that the bed seems to move against it. So
    /// what most of the picture's area does is taken out first.
    fn of(rhythm: &Rhythm, flow: &Flow) -> Self {
        let vote = |(index, (&step, sensitivity)): (usize, (&Vector, Tensor))| Vote {
            place: flow.grid.place(index),
            seen_step: step,
            sensitivity,
            straying: (0.05 * rhythm.size).powi(2),
        };
        let mut votes: Vec<Vote> =
            rhythm.pattern.iter().zip(flow.sensitivities()).enumerate().map(vote).collect();
        let misfit = |vote: &Vote, fit: Rigid| vote.seen_step - vote.sensitivity * fit.at(vote.place);
        let background = Rigid::fit(&votes, 8);
        votes.iter_mut().for_each(|vote| vote.seen_step = misfit(vote, background));

        let clearest = rhythm.shares.iter().copied().fold(0.0, f32::max);
        let mut shares = rhythm.shares.iter();
        votes.retain(|_| shares.next().is_some_and(|&share| share > TAKES_PART * clearest));
        let lengths = |votes: &[Vote]| votes.iter().map(|vote| vote.seen_step.length()).collect::<Vec<_>>();
        let least = TAKES_PART * quantile(lengths(&votes), 0.9);
        votes.retain(|vote| vote.seen_step.length() > least);

        let Rigid([across, down, _, turn]) = Rigid::fit(&votes, 3);
        let piece = Rigid([across, down, 0.0, turn]);
        let deformations = votes.iter().map(|vote| misfit(vote, piece).length() / vote.seen_step.length());
        let corner = flow.grid.place(0);
        let reaches = |edge: Vector| votes.iter().any(|vote| vote.place.dot(edge) >= edge.squared());
        let crosses = |edge: Vector| reaches(edge) && reaches(edge * -1.0);
        Self {
            size: median(lengths(&votes)),
            deformation: median(deformations.collect()),
            patches: votes.len(),
            crosses_picture: crosses(Vector(corner.0, 0.0)) || crosses(Vector(0.0, corner.1)),
        }
    }
}
