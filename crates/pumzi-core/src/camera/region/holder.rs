//! What the hand that holds the camera puts into the picture.
//!
//! The flow has already taken out the motion that the whole picture shares. But the child is nearer than the bed, so
//! moves further when the camera does. This parallax has the holder's rhythm and the child's outline.

use super::spectra::{FlowSpectrum, Scale, pixels_of, power_of};
use crate::camera::flow::{Group, Homography, Step, Tensor, Vector};
use crate::camera::solve::solve;
use crate::camera::tracks::{Jolts, UNKNOWN};
use crate::signal::lanes::*;

/// A hand wanders both ways by more than this, in pixels (0.04 degrees, under its tremor alone). A camera on a stand
/// does not, even when a chest fills the picture and moves all of it, since a chest moves along a line.
const HAND_WANDER: f32 = 0.1;
/// The middle of the band in cycles a minute, for turning a broad band's power into pixels.
const MIDDLE_RATE: f32 = 30.0;

/// The camera's own motion, and what else changes the whole picture.
#[derive(Clone, Debug)]
pub struct Holder {
    /// Of each pair of its terms.
    pub spectra: [FlowSpectrum; 4],
    /// The spectra of the picture's brightness and of its sharpness.
    pub light: [FlowSpectrum; 1],
    pub focus: [FlowSpectrum; 1],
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
    pub fn of(steps: &[Option<&Step>], scale: &Scale) -> Self {
        let side_by_side = |&Step { camera: Homography(terms), light, sharpness, .. }: &Step| {
            let [across, down, zoom, turn, stretch, shear, pan, tilt] = terms;
            [
                [across, zoom, stretch, pan, light.0, sharpness, across, 0.0],
                [down, turn, shear, tilt, light.1, 0.0, down, 0.0],
            ]
        };
        let mut tracks: Vec<Group> = steps.iter().map(|step| step.map_or(UNKNOWN, side_by_side)).collect();
        // The slide comes twice, and the second loses its jolts: a knock on the stand is not a hand.
        let mut jolts = Jolts::among(&tracks);
        jolts.0[..6].fill(f32::INFINITY);
        jolts.drop_from(&mut tracks);
        let all = scale.spectra(tracks);
        let [slide, zoom, stretch, keystone, light, focus, smooth_slide]: [FlowSpectrum; 7] =
            std::array::from_fn(|lane| all.iter().map(|parts| Vector::of(parts, lane)).collect());
        let mut spread = Tensor::default();
        smooth_slide.into_iter().for_each(|part| spread.gather(part));
        let is_hand = spread.least() > power_of(HAND_WANDER, MIDDLE_RATE);
        let spectra = [slide, zoom, stretch, keystone];
        let waves: [Vec<f32>; 4] = std::array::from_fn(|index| {
            spectra[index / 2].iter().map(|part| [part.0, part.1][index % 2]).collect()
        });
        let products =
            waves.each_ref().map(|a| waves.each_ref().map(|b| a.iter().zip(b).map(|(a, b)| a * b).sum()));
        let wander = [spread.least(), spread.total()].map(|power| pixels_of(power, MIDDLE_RATE));
        Self { spectra, light: [light], focus: [focus], is_hand, wander, waves, products }
    }

    /// Takes out of a group's spectra whatever follows the camera, by least squares, and says how much that was.
    pub fn remove_parallax(&self, spectra: &mut [Group]) -> [Parallax; LANES] {
        if !self.is_hand {
            return Default::default();
        }
        let [a, b, c, d] = self.waves.each_ref().map(|wave| &wave[..spectra.len()]);
        let terms = vectorised!(|simd| {
            // A little of the breath leaks into the camera's motion. The ridge keeps a faint copy from being scaled
            // up to explain the breath away: parallax is smaller than the motion that causes it.
            let mut ridge = Lanes::splat(simd, power_of(HAND_WANDER, MIDDLE_RATE));
            let mut shared = [Vector::splat(simd, Vector::ZERO); 4];
            for (at, part) in spectra.iter().enumerate() {
                let (part, [w, x, y, z]) = (Vector::load(simd, part), shared);
                ridge += part.squared();
                shared = [w + part * a[at], x + part * b[at], y + part * c[at], z + part * d[at]];
            }
            let mut products = [[ridge; 4]; 4];
            for (lanes, &product) in products.as_flattened_mut().iter_mut().zip(self.products.as_flattened())
            {
                *lanes = ridge.like(product);
            }
            let mut terms = [Group::default(); 4];
            let [w, x, y, z] = shared;
            for (way, shared) in [[w.0, x.0, y.0, z.0], [w.1, x.1, y.1, z.1]].into_iter().enumerate() {
                let [w, x, y, z] = solve(products, shared, ridge);
                for (at, part) in spectra.iter_mut().enumerate() {
                    part[way] =
                        *(load(simd, &part[way], 0) - (w * a[at] + x * b[at] + y * c[at] + z * d[at]));
                }
                (terms[0][way], terms[1][way], terms[2][way], terms[3][way]) = (*w, *x, *y, *z);
            }
            terms
        });
        std::array::from_fn(|lane| Parallax(terms.each_ref().map(|term| Vector::of(term, lane))))
    }
}
