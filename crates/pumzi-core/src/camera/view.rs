//! What the preview shows over the picture: advice, and the region being followed.

use serde::{Deserialize, Serialize};

use super::flow::SIDE;
use super::frames::Frames;
use super::history::HZ;
use super::region::Region;
use crate::{Advice, Refusal};

/// Advice is about the last two seconds, so that it stays long enough to be seen, and goes once it is followed.
const RECENT_SLOTS: usize = 2 * HZ as usize;
/// Three of a child's slowest breaths pass in about this many slots. Until then, finding nothing means nothing.
const SEARCH_SLOTS: usize = 8 * HZ as usize;
/// If coming closer has shown no breathing by now, cloth may be hiding it.
const CLOSER_FOR_S: f64 = 15.0;
/// A patch is tinted when at least this share of its motion is the breathing.
const TINTED: f32 = 0.4;

/// What the camera makes of the scene. It changes about twice a second.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    /// What the worker can do to help the camera.
    pub advice: Option<Advice>,
    /// The parts of the picture that are being followed.
    pub region: Vec<Tile>,
}

/// A rectangle of the picture, in shares of its width and height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tile {
    /// Its left edge.
    pub left: f32,
    /// Its top edge.
    pub top: f32,
    /// Its width.
    pub width: f32,
    /// Its height.
    pub height: f32,
}

impl View {
    pub(super) fn of(frames: &Frames, region: Option<&Region>) -> Self {
        let (history, grid) = (&frames.history, frames.grid());
        let lately = |flaw: Refusal| {
            let recent = history.slots().rev().take(RECENT_SLOTS);
            recent.filter(|slot| slot.flaw == Some(flaw)).count() > RECENT_SLOTS / 5
        };
        let advice = if lately(Refusal::TooDark) {
            Some(Advice::MoreLight)
        } else if lately(Refusal::TooShaky) {
            Some(Advice::HoldStill)
        } else {
            let remedy = if frames.is_dim() {
                Advice::MoreLight
            } else if frames.latest_s() > CLOSER_FOR_S {
                Advice::BareTheBelly
            } else {
                Advice::Closer
            };
            (region.is_none() && history.slots().len() >= SEARCH_SLOTS).then_some(remedy)
        };
        let tile = |index: usize| {
            let (width, height) = (SIDE as f32 / grid.size.0, SIDE as f32 / grid.size.1);
            let place = grid.place(index);
            let (left, top) =
                (place.0 / grid.size.0 + 0.5 - width / 2.0, place.1 / grid.size.1 + 0.5 - height / 2.0);
            Tile { left, top, width, height }
        };
        let is_tinted = |index: &usize| region.is_some_and(|region| region.shares[*index] > TINTED);
        Self { advice, region: (0..grid.len()).filter(is_tinted).map(tile).collect() }
    }
}
