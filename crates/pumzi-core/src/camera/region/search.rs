//! The search for the rhythms in view.

use super::Aim;
use super::field::Field;
use super::holder::{Holder, Parallax};
use super::piece::Piece;
use super::rates::rates;
use super::rhythm::Rhythm;
use super::spectra::Scale;
use crate::camera::flow::Flow;
use crate::camera::history::History;
use crate::camera::tracks::{Jolts, tracks, true_steps};

/// The search looks back 17 to 51 s, where it can. Longer would double its Fourier transforms, and add little.
const SEARCHED_SLOTS: (usize, usize) = (170, 512);
/// It leaves out the first seconds when it can spare them. The camera's fit may have followed the chest until it knew which
/// patches stray, and the bed would then seem to breathe, and to stop.
const SETTLING_SLOTS: usize = 40;

/// What a search of the history has found.
pub struct Search {
    pub(super) aim: Aim,
    pub(super) scale: Scale,
    pub(super) holder: Holder,
    /// The share of the time in which the pictures could be trusted.
    pub(super) usable: f32,
    /// What was taken out of each group's motion, and of each patch's.
    pub(super) jolts: Vec<Jolts>,
    pub(super) parallax: Vec<Parallax>,
    /// The rhythms, the best supported first, and the shape of each.
    pub(super) rhythms: Vec<Rhythm>,
    pub(super) pieces: Vec<Piece>,
}

impl Search {
    pub fn of(history: &History, calm: &[bool], flow: &Flow, aim: Aim) -> Self {
        let steps = true_steps(history, calm);
        let searched = steps.len().saturating_sub(SETTLING_SLOTS).clamp(SEARCHED_SLOTS.0, SEARCHED_SLOTS.1);
        let steps = &steps[steps.len().saturating_sub(searched)..];
        let scale = Scale::new(steps.len());
        let holder = Holder::of(steps, &scale);
        let (mut jolts, mut parallax) = (Vec::new(), Vec::new());
        let field = Field::new(flow.grid, aim, &scale, |group| {
            let mut tracks = tracks(steps, group);
            jolts.push_mut(Jolts::among(&tracks)).drop_from(&mut tracks);
            let mut spectra = scale.spectra(tracks);
            parallax.extend(holder.remove_parallax(&mut spectra));
            spectra
        });
        let rhythms: Vec<_> =
            rates(&field, &scale).into_iter().map(|rate| Rhythm::fit(&field, aim, &scale, rate)).collect();
        let piece = |rhythm| Piece::of(rhythm, rhythm.part_of(&holder.spectra, &scale), &parallax, flow);
        let pieces = rhythms.iter().map(piece).collect();
        let usable = steps.iter().flatten().count() as f32 / steps.len() as f32;
        Self { aim, scale, holder, usable, jolts, parallax, rhythms, pieces }
    }
}
