//! Knows a thing that swings, wherever it is in the picture. A body swells, by a small share of its width and seldom
//! twice alike. A curtain, a pendulum or a thumb slides as one piece and far, or keeps a pure tone.

use super::piece::Piece;
use super::rhythm::Rhythm;

/// A carer who sits with a child on her lap breathes up to 20 times a minute.
const CARER_AT_REST: f32 = 21.0;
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

/// Whether it is a swinging thing's. If it `may_be_lap`, so is a plain slide of any size at a carer's pace: a child rides on
/// her breathing as one piece.
pub fn is_swinging(rhythm: &Rhythm, piece: &Piece, may_be_lap: bool) -> bool {
    let deformation = piece.misses[0] / (1.0 - piece.misses[0].powi(2)).max(f32::MIN_POSITIVE).sqrt();
    // A child's body ends somewhere in the picture, and a curtain's length is no part of its width.
    let width = piece.area.min(rhythm.support).sqrt() * if piece.crossing > TAKES_PART { 0.5 } else { 1.0 };
    piece.size > DEEP_BREATH.max(STRAIN * deformation * width)
        || rhythm.clarity > PURE_TONE && rhythm.support < BROAD
        || may_be_lap && rhythm.rate < CARER_AT_REST && deformation < RIDING
}
