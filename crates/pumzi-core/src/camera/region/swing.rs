//! Knows a thing that swings, wherever it is in the picture. A body swells, by a small share of its width and seldom
//! twice alike. A curtain, a pendulum or a thumb slides as one piece and far, or keeps a pure tone.

use super::Parallax;
use super::rhythm::Rhythm;
use super::spectra::wave_power;
use crate::camera::flow::{Flow, Homography, RIGID, Vector, Vote};

/// A chest that is seen from the side slides too, by up to this many pixels in a deep breath.
const DEEP_BREATH: f32 = 0.3;
/// A body may go further, by this many pixels for each patch of its width if it deforms as much as it slides.
const STRAIN: f32 = 0.42;
/// What is carried has under this deformation.
const RIDING: f32 = 0.6;
/// A movement has this clarity only if it is a pendulum's or a lamp's...
const PURE_TONE: f32 = 0.95;
/// ...or a very steady child's, whose body has more than this support.
const BROAD: f32 = 10.0;
/// A movement reaches the patches that have this share of its largest part.
const TAKES_PART: f32 = 0.4;

/// Whether it is a swinging thing's. If it `may_be_lap`, so is a plain slide of any size: a child rides on her carer's
/// breathing as one piece.
pub fn is_swinging(rhythm: &Rhythm, piece: Piece, may_be_lap: bool) -> bool {
    let Piece { size, deformation, area, crosses_picture } = piece;
    // A child's body ends somewhere in the picture, and a curtain's length is no part of its width.
    let width = area.min(rhythm.support).sqrt() * if crosses_picture { 0.5 } else { 1.0 };
    size > DEEP_BREATH.max(STRAIN * deformation * width)
        || rhythm.clarity > PURE_TONE && rhythm.support < BROAD
        || may_be_lap && deformation < RIDING
}

/// What moves in a rhythm, against the rest of the picture.
pub struct Piece {
    /// How far, in pixels.
    size: f32,
    /// The part of that which is not one slide, over the part which is.
    deformation: f32,
    /// In patches.
    area: f32,
    /// Whether it reaches from one edge of the picture to the opposite one.
    crosses_picture: bool,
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
        let mean = |value: &dyn Fn(&Vote) -> f32| {
            let sums = votes.iter().map(|vote| Vector(value(vote), 1.0) * (1.0 / vote.straying));
            let sum = sums.fold(Vector::default(), |sum, part| sum + part);
            sum.0 / sum.1
        };
        let (slide, size) =
            (Homography::refined(None, &votes, &[2]), mean(&|vote| vote.seen_step.squared()).sqrt());

        // Patches that an edge covers and bares can seem to go anywhere, so the misses are not squared.
        let deformed = mean(&|vote| vote.miss(&slide).length()).powi(2);

        let (least, corner) = (TAKES_PART * masses.iter().copied().fold(0.0, f32::max), flow.grid.place(0));
        let reaches = |edge: Vector| {
            votes
                .iter()
                .zip(&masses)
                .any(|(vote, &mass)| mass > least && vote.place.dot(edge) >= edge.squared())
        };
        let crosses = |edge: Vector| reaches(edge) && reaches(edge * -1.0);
        Self {
            size,
            deformation: (deformed / (size * size - deformed).max(f32::MIN_POSITIVE)).sqrt(),
            area: masses.iter().sum::<f32>().powi(2) / wave_power(&masses),
            crosses_picture: crosses(Vector(corner.0, 0.0)) || crosses(Vector(0.0, corner.1)),
        }
    }
}
