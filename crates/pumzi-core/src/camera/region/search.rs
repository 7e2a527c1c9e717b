//! The search for the rhythms in view. It is the work of several frames, so it is done a piece at a time.

use super::Aim;
use super::holder::{Holder, Parallax};
use super::rates::rates;
use super::rhythm::Rhythm;
use super::spectra::{Scale, Spectrum};
use crate::camera::flow::Grid;
use crate::camera::history::History;
use crate::camera::tracks::{Jolt, Tracks};

/// The search looks back 17 to 51 s, where it can. Longer would double its Fourier transforms, and add little.
const SEARCHED_SLOTS: (usize, usize) = (170, 512);
/// It leaves out the first seconds when it can spare them. The camera's fit may have followed the chest until it knew which
/// patches stray, and the bed would then seem to breathe, and to stop.
const SETTLING_SLOTS: usize = 40;
/// One piece of work is the spectra of this many patches, or the fit of this many rhythms.
const PIECE: (usize, usize) = (60, 2);

/// A search of the history as it was when the search began.
#[derive(Clone, Debug)]
pub struct Search {
    grid: Grid,
    pub(super) aim: Aim,
    pub(super) tracks: Tracks,
    pub(super) scale: Scale,
    pub(super) holder: Holder,
    /// For each patch so far, its motion without jolts and parallax, and what those were.
    spectra: Vec<Spectrum>,
    pub(super) jolts: Vec<Jolt>,
    pub(super) parallax: Vec<Parallax>,
    /// Known once all the spectra are.
    rates: Vec<f32>,
    /// The rhythm at each of those so far.
    pub(super) rhythms: Vec<Rhythm>,
}

impl Search {
    pub fn new(history: &History, calm: &[bool], grid: Grid, aim: Aim) -> Self {
        let settled = (history.forgotten + calm.len()).saturating_sub(SETTLING_SLOTS);
        let tracks = Tracks::of(history, calm, grid.len(), settled.clamp(SEARCHED_SLOTS.0, SEARCHED_SLOTS.1));
        let scale = Scale::new(tracks.len());
        let holder = Holder::of(&tracks, &scale);
        let (spectra, jolts, parallax, rates, rhythms) = Default::default();
        Self { grid, aim, tracks, scale, holder, spectra, jolts, parallax, rates, rhythms }
    }

    /// Does the next piece of work, and says whether there is more.
    pub fn advance(&mut self) -> bool {
        let (grid, aim, scale) = (self.grid, self.aim, &self.scale);
        if self.spectra.len() == grid.len() {
            for &rate in self.rates[self.rhythms.len()..].iter().take(PIECE.1) {
                self.rhythms.push(Rhythm::fit(&self.spectra, grid, aim, scale, rate));
            }
            return self.rhythms.len() < self.rates.len();
        }
        for track in self.tracks.patches[self.spectra.len()..].iter_mut().take(PIECE.0) {
            let jolt = Jolt::among(track);
            jolt.drop_from(track);
            let mut spectrum = scale.spectrum(&std::mem::take(track));
            self.parallax.push(self.holder.remove_parallax(&mut spectrum));
            self.jolts.push(jolt);
            self.spectra.push(spectrum);
        }
        if self.spectra.len() == grid.len() {
            self.rates = rates(&self.spectra, grid, aim, scale);
        }
        true
    }
}
