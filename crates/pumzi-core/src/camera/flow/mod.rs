//! Optical flow: how each patch of a grid moved between frames, apart from the camera's own motion.
//!
//! It knows nothing of time or of breathing. Lengths are in pixels of the halved frame, which is 160 long.

mod homography;
mod patch;
mod picture;
mod plane;
mod shift;
mod shrink;
mod square;
#[cfg(test)]
mod tests;

pub use homography::{Homography, RIGID, Vote};
use patch::{Match, Patch};
pub use picture::Picture;
pub use plane::{Group, Tensor, Vector, grouped};
use shift::Thumbnails;
pub use shrink::{padded, pairs};
pub use square::SIDE;

use crate::signal::lanes::LANES;

/// Below this correlation, noise outweighs the patch in both pictures, or something has covered it.
const LOST: f32 = 0.5;
/// Once its correlation has fallen this far, beyond twice what noise took from the first match, the patch has turned
/// or stretched enough to bias the match, and is remembered afresh.
const STALE: f32 = 0.05;
/// The squared step of the best patch's noise, about a hundredth of a pixel. No patch is trusted beyond it.
const LEAST_STRAYING: f32 = 1e-4;
/// A patch's straying is its mean over the whole count, so that the fit keeps to the same patches: if it went over to the
/// chest for a while, that would look like a pause. It starts as if from this many frames at rest.
const FRAMES_AT_REST: f32 = 30.0;
/// A patch finds its way back from this many pixels off, so a smaller shift needs no check.
const EASY_REACH: f32 = 0.5;
/// The check asks one patch in this many: about ten, spread over rows and columns.
const PROBE_EVERY: usize = 11;
/// Pixels left free around the grid, so that the outer patches survive a tremor.
const MARGIN: usize = 2;

/// Where the patches lie: side by side, row by row, centred in the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// The picture's width and height.
    pub size: Vector,
}

impl Grid {
    fn over(picture: &Picture) -> Self {
        let fit = |size: usize| size.saturating_sub(2 * MARGIN) / SIDE;
        let size = Vector(picture.width as f32, picture.height as f32);
        Self { columns: fit(picture.width), rows: fit(picture.height), size }
    }

    pub fn len(self) -> usize {
        self.columns * self.rows
    }

    /// How many groups the patches make.
    pub fn groups(self) -> usize {
        self.len().div_ceil(LANES)
    }

    /// The centre of a patch, from the middle of the picture.
    pub fn place(self, index: usize) -> Vector {
        let offset = |at: usize, count: usize| (at as f32 - (count - 1) as f32 / 2.0) * SIDE as f32;
        Vector(offset(index % self.columns, self.columns), offset(index / self.columns, self.rows))
    }

    /// Every pair of patches that lie side by side.
    pub fn neighbours(self) -> impl Iterator<Item = (usize, usize)> {
        let across = (0..self.len())
            .filter(move |index| (index + 1) % self.columns != 0)
            .map(|index| (index, index + 1));
        across.chain((self.columns..self.len()).map(move |index| (index - self.columns, index)))
    }

    /// From a patch's top left corner to its place.
    fn origin(self) -> Vector {
        (self.size - Vector(SIDE as f32, SIDE as f32)) * 0.5
    }
}

/// The motion from one frame to the next.
#[derive(Clone, Debug, Default)]
pub struct Step {
    /// What the camera did.
    pub camera: Homography,
    /// The change in [`Picture::light`].
    pub light: Vector,
    /// The change in [`Picture::sharpness`].
    pub sharpness: f32,
    /// What each patch did besides, or [`Vector::UNKNOWN`].
    pub patches: Vec<Group>,
}

impl Step {
    /// No motion, of so many groups of patches.
    pub fn rest(groups: usize) -> Self {
        Self { patches: vec![Group::default(); groups], ..Self::default() }
    }
}

/// Follows a grid of patches from frame to frame.
#[derive(Clone, Debug)]
pub struct Flow {
    pub grid: Grid,
    tracks: Vec<Track>,
    thumbnails: Thumbnails,
    light: Vector,
    sharpness: f32,
    frames: f32,
}

/// A patch that rides on the scene, within a patch's width of its home in the grid.
#[derive(Clone, Debug)]
struct Track {
    patch: Patch,
    home: Vector,
    corner: Vector,
    straying: f32,
    /// What the first match with this memory lacked of a perfect one.
    noise: Option<f32>,
}

impl Flow {
    pub fn new(picture: &Picture) -> Self {
        let grid = Grid::over(picture);
        let track = |index| {
            let home = grid.place(index) + grid.origin();
            let (patch, corner) = remember(picture, home);
            Track { patch, home, corner, straying: LEAST_STRAYING, noise: None }
        };
        Self {
            grid,
            tracks: (0..grid.len()).map(track).collect(),
            thumbnails: Thumbnails::of(picture),
            light: picture.light(),
            sharpness: picture.sharpness(),
            frames: FRAMES_AT_REST,
        }
    }

    /// Follows the patches into the next `picture`, which is of the same size as the first.
    pub fn step(&mut self, picture: &Picture) -> Step {
        let thumbnails = Thumbnails::of(picture);
        let shift = self.checked(thumbnails.shift_since(&self.thumbnails), picture);
        self.thumbnails = thumbnails;

        let origin = self.grid.origin();
        let find =
            |track: &Track| track.patch.find(picture, track.corner + shift).filter(|at| at.likeness > LOST);
        let matches: Vec<_> = self.tracks.iter().map(find).collect();
        let vote = |(track, found): (&Track, &Option<Match>)| Some(track.vote((*found)?, shift, origin));
        let mut votes = Vec::with_capacity(matches.len());
        votes.extend(self.tracks.iter().zip(&matches).filter_map(vote));
        let camera = Homography::fit(&votes);

        self.frames += 1.0;
        let (renewal, mut votes) = (1.0 / self.frames, votes.iter());
        let advance = |(track, found): (&mut Track, Option<Match>)| {
            let carried = camera.at(track.corner - origin);
            let own =
                found.and_then(|_| votes.next()).map(|vote| vote.seen_step - vote.sensitivity * carried);
            let stale = found.is_none_or(|found| track.is_stale(1.0 - found.likeness));
            if let Some(own) = own {
                track.straying += renewal * (own.squared() + LEAST_STRAYING - track.straying);
            }
            track.advance(picture, carried, own, stale);
            own.unwrap_or(Vector::UNKNOWN)
        };
        let light_before = std::mem::replace(&mut self.light, picture.light());
        let sharpness_before = std::mem::replace(&mut self.sharpness, picture.sharpness());
        Step {
            camera,
            sharpness: self.sharpness - sharpness_before,
            light: self.light - light_before,
            patches: grouped(self.tracks.iter_mut().zip(matches).map(advance)),
        }
    }

    /// For each patch, how much of a movement in each direction it shows. An edge shows none along itself.
    pub fn sensitivities(&self) -> Vec<Tensor> {
        self.tracks.iter().map(|track| track.patch.sensitivity()).collect()
    }

    /// Bands of flicker that roll over a plain scene look like a shift. A few patches say whether there was one.
    fn checked(&self, shift: Vector, picture: &Picture) -> Vector {
        let likeness = |shift: Vector| -> f32 {
            let probes = self.tracks.iter().step_by(PROBE_EVERY);
            probes
                .filter_map(|track| track.patch.find(picture, track.corner + shift))
                .map(|at| at.likeness)
                .sum()
        };
        let is_false = shift.length() > EASY_REACH && likeness(Vector::default()) > likeness(shift);
        if is_false { Vector::default() } else { shift }
    }
}

impl Track {
    /// Where the patch has no texture, its match merely repeats `shift`; the vote leaves that part out.
    fn vote(&self, found: Match, shift: Vector, origin: Vector) -> Vote {
        let sensitivity = self.patch.sensitivity();
        let seen_step = found.corner - self.corner - shift + sensitivity * shift;
        Vote { place: self.corner - origin, seen_step, sensitivity, straying: self.straying }
    }

    fn is_stale(&mut self, unlikeness: f32) -> bool {
        unlikeness > STALE + 2.0 * *self.noise.get_or_insert(unlikeness)
    }

    fn advance(&mut self, picture: &Picture, carried: Vector, own: Option<Vector>, stale: bool) {
        self.corner += carried + own.unwrap_or_default();
        let near_home = (self.corner - self.home).squared() < (SIDE * SIDE) as f32;
        if stale || !near_home {
            (self.patch, self.corner) = remember(picture, if near_home { self.corner } else { self.home });
            self.noise = None;
        }
    }
}

/// Remembers the square at the whole pixel nearest to `corner`, inside the margin.
fn remember(picture: &Picture, corner: Vector) -> (Patch, Vector) {
    let whole = |at: f32, size: usize| ((at + 0.5) as usize).clamp(MARGIN, size - SIDE - MARGIN);
    let (x, y) = (whole(corner.0, picture.width), whole(corner.1, picture.height));
    (Patch::remember(picture, x, y), Vector(x as f32, y as f32))
}
