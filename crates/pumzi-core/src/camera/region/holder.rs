//! What the hand that holds the camera puts into the picture.
//!
//! The flow has already taken out the motion that the whole picture shares. But the child is nearer than the bed, so
//! moves further when the camera does. This parallax has the holder's rhythm and the child's outline.

use super::spectra::{Scale, Spectrum, along, pixels_of, power, power_of};
use crate::camera::flow::{Tensor, Vector};
use crate::camera::solve::solve;
use crate::camera::tracks::{Jolt, Tracks};

/// A hand wanders both ways by more than this, in pixels (0.04 degrees, under its tremor alone). A camera on a stand
/// does not, even when a chest fills the picture and moves all of it, since a chest moves along a line.
const HAND_WANDER: f32 = 0.1;
/// The middle of the band in cycles a minute, for turning a broad band's power into pixels.
const MIDDLE_RATE: f32 = 30.0;

/// The camera's own motion.
#[derive(Clone, Debug)]
pub struct Holder {
    /// Of each pair of its terms.
    pub spectra: [Spectrum; 4],
    /// Whether the camera is in a hand.
    pub is_hand: bool,
    /// How far it slides the way that it slides least, and in all, in pixels.
    pub wander: [f32; 2],
    /// The spectra of its four rigid terms, and the product of each two.
    waves: [Vec<f32>; 4],
    products: [[f32; 4]; 4],
}

/// How far a patch moves for each pixel of the camera's slide across, slide down, zoom and turn.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parallax(pub [Vector; 4]);

impl Parallax {
    pub fn of(self, slide: Vector, zoom_and_turn: Vector) -> Vector {
        let [across, down, zoom, turn] = self.0;
        across * slide.0 + down * slide.1 + zoom * zoom_and_turn.0 + turn * zoom_and_turn.1
    }
}

impl Holder {
    pub fn of(tracks: &Tracks, scale: &Scale) -> Self {
        // A knock on the stand is not a hand.
        let mut spread = Tensor::default();
        let mut slides = tracks.camera[0].clone();
        Jolt::among(&slides).drop_from(&mut slides);
        scale.spectrum(&slides).into_iter().for_each(|part| spread.gather(part));
        let is_hand = spread.least() > power_of(HAND_WANDER, MIDDLE_RATE);
        let spectra = tracks.camera.each_ref().map(|steps| scale.spectrum(steps));
        let waves: [Vec<f32>; 4] = std::array::from_fn(|index| {
            spectra[index / 2].iter().map(|part| [part.0, part.1][index % 2]).collect()
        });
        let products =
            waves.each_ref().map(|a| waves.each_ref().map(|b| a.iter().zip(b).map(|(a, b)| a * b).sum()));
        let wander = [spread.least(), spread.total()].map(|power| pixels_of(power, MIDDLE_RATE));
        Self { spectra, is_hand, wander, waves, products }
    }

    /// Takes out of a patch whatever follows the camera, by least squares, and says how much that was.
    pub fn remove_parallax(&self, patch: &mut Spectrum) -> Parallax {
        if !self.is_hand {
            return Parallax::default();
        }
        // A little of the breath leaks into the camera's motion. The ridge keeps a faint copy from being scaled
        // up to explain the breath away: parallax is smaller than the motion that causes it.
        let ridge = power(patch) + power_of(HAND_WANDER, MIDDLE_RATE);
        let shared = self.waves.each_ref().map(|wave| along(patch, wave));
        let across = solve(self.products, shared.map(|part| part.0), ridge);
        let down = solve(self.products, shared.map(|part| part.1), ridge);
        let parallax = Parallax(std::array::from_fn(|index| Vector(across[index], down[index])));
        for ((part, &slide), &rest) in patch.iter_mut().zip(&self.spectra[0]).zip(&self.spectra[1]) {
            *part = *part - parallax.of(slide, rest);
        }
        parallax
    }
}
