//! The rhythms in view: for each, its rate, where it is and which way it moves.

use super::Aim;
use super::factor::Factor;
use super::field::Field;
use super::spectra::{FlowSpectrum, Scale, along, pixels_of, wave_power};
use crate::camera::flow::{Homography, Vector};

/// One rhythmic movement.
#[derive(Clone, Debug)]
pub struct Rhythm {
    /// Cycles a minute, roughly.
    pub rate: f32,
    /// Each patch's movement in this rhythm, in pixels (root mean square).
    pub pattern: Vec<Vector>,
    /// What to multiply each patch's motion by, to get the rhythm with the least noise.
    pub weights: Vec<Vector>,
    /// The share of each patch's motion that the rhythm explains.
    pub shares: Vec<f32>,
    /// The spectrum of the weighted sum, from an octave below the rate to two above.
    pub wave: Vec<f32>,
    /// The movement of the patches that show it best, in pixels (root mean square).
    pub size: f32,
    /// How many pairs of neighbours move together in it. A body moves as one; noise and compression blocks do not.
    pub support: f32,
    /// The share of the wave's power, over the octaves on either side, that lies at its rate.
    pub clarity: f32,
    /// How well it sits where the worker aims, from 0 to 1.
    pub centring: f32,
}

impl Rhythm {
    /// The one near `rate`.
    pub fn fit(field: &Field, aim: Aim, scale: &Scale, rate: f32) -> Self {
        let (grid, near) = (field.grid, scale.around(rate));
        let octaves = scale.band(0.6 * rate - scale.resolution, 2.0 * rate + scale.resolution);
        let Factor { wave, loads, weights, shares } =
            Factor::fit(field, scale, rate, octaves.start..scale.wide(rate).end);
        let lengths: Vec<f32> = loads.iter().map(|load| load.length()).collect();
        let pattern: Vec<Vector> = loads.iter().map(|&load| load * pixels_of(1.0, rate)).collect();
        let together = |(a, b): (usize, usize)| {
            shares[a] * shares[b] * loads[a].dot(loads[b]) / (lengths[a] * lengths[b]).max(f32::MIN_POSITIVE)
        };
        let mean = |value: &dyn Fn(usize) -> f32| {
            let weighted = shares.iter().enumerate().map(|(index, share)| share * share * value(index));
            weighted.sum::<f32>() / wave_power(&shares).max(f32::MIN_POSITIVE)
        };
        // A large movement drags the camera's fit, and so shows faintly everywhere. It is placed where it is large.
        let masses: Vec<f32> =
            shares.iter().zip(&lengths).map(|(share, length)| share * share * length).collect();
        let centred = masses.iter().enumerate().map(|(index, mass)| mass * aim.centring(grid.place(index)));
        let centring = centred.sum::<f32>() / masses.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        Self {
            rate,
            size: mean(&|index| pattern[index].squared()).sqrt(),
            support: grid.neighbours().map(together).sum(),
            clarity: wave_power(&wave[near]) / wave_power(&wave[octaves]).max(f32::MIN_POSITIVE),
            centring,
            pattern,
            weights,
            shares,
            wave,
        }
    }

    /// How far something else with these `spectra` moves in time with this rhythm, whatever the lag between them.
    pub fn echo_in(&self, spectra: &[FlowSpectrum], scale: &Scale) -> f32 {
        let band = scale.around(self.rate);
        let wave = &self.wave[band.clone()];
        let quarter_later: Vec<f32> =
            wave.as_chunks().0.iter().flat_map(|&[cosine, sine]| [-sine, cosine]).collect();
        let shared = |spectrum: &FlowSpectrum| {
            let part = &spectrum[band.clone()];
            along(part, wave).squared() + along(part, &quarter_later).squared()
        };
        pixels_of(
            spectra.iter().map(shared).sum::<f32>() / wave_power(wave).max(f32::MIN_POSITIVE),
            self.rate,
        )
    }

    /// What the camera's fit, with these `spectra`, does in step with this rhythm. It is measured as the pattern is.
    pub fn part_of(&self, spectra: &[FlowSpectrum; 4], scale: &Scale) -> Homography {
        let band = scale.around(self.rate);
        let wave = &self.wave[band.clone()];
        let gain = pixels_of(1.0 / wave_power(wave).max(f32::MIN_POSITIVE), self.rate);
        let mut camera = Homography::default();
        for (terms, spectrum) in camera.0.as_chunks_mut().0.iter_mut().zip(spectra) {
            let Vector(first, second) = along(&spectrum[band.clone()], wave) * gain;
            *terms = [first, second];
        }
        camera
    }

    /// How far two rhythms lie in the same patches, from 0 to 1.
    pub fn overlap(&self, other: &Self) -> f32 {
        let masses = |rhythm: &Self| -> Vec<f32> {
            rhythm.shares.iter().zip(&rhythm.pattern).map(|(share, step)| share * step.length()).collect()
        };
        let (a, b) = (masses(self), masses(other));
        a.iter().zip(&b).map(|(a, b)| a * b).sum::<f32>()
            / (wave_power(&a) * wave_power(&b)).sqrt().max(f32::MIN_POSITIVE)
    }

    /// How alike two rhythms are in place and direction, from 0 to 1.
    pub fn likeness(&self, other: &Self) -> f32 {
        let product = |a: &Self, b: &Self| -> f32 {
            let each = (0..a.pattern.len()).map(|index| {
                a.pattern[index].dot(b.pattern[index]) * self.shares[index].max(other.shares[index])
            });
            each.sum()
        };
        product(self, other).abs()
            / (product(self, self) * product(other, other)).sqrt().max(f32::MIN_POSITIVE)
    }
}
