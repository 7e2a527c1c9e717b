//! The rhythms in view: for each, its rate, where it is and which way it moves.

use std::ops::Range;

use super::Aim;
use super::spectra::{Scale, Spectrum, along, noise_floor, pixels_of, shared_power, wave_power};
use crate::camera::flow::{Grid, Homography, Tensor, Vector};

/// Rounds of fitting the pattern to the wave and the wave to the pattern. More change nothing that matters.
const ROUNDS: usize = 3;
/// No patch is trusted as if less than this share of its motion were noise, so that none can rule alone.
const LEAST_NOISE_SHARE: f32 = 0.05;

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
    /// Fits one wave, and one direction and size a patch, to the motion near `rate` (a one-factor analysis).
    pub fn fit(patches: &[Spectrum], grid: Grid, aim: Aim, scale: &Scale, rate: f32) -> Self {
        let near = scale.around(rate);
        let wide = scale.wide(rate);
        let octaves = scale.band(0.6 * rate - scale.resolution, 2.0 * rate + scale.resolution);
        let floor = noise_floor(rate);
        let spread = |spectrum: &[Vector]| {
            let mut spread = Tensor::default();
            spectrum.iter().for_each(|&part| spread.gather(part));
            spread
        };
        let spreads: Vec<Tensor> = patches.iter().map(|patch| spread(&patch[wide.clone()])).collect();

        let mut weights = vec![Vector::default(); patches.len()];
        let mut loads = weights.clone();
        let mut shares = vec![0.0; patches.len()];
        let kinship = |&(a, b): &(usize, usize)| {
            let shared = shared_power(&patches[a][near.clone()], &patches[b][near.clone()]);
            aim.centring(grid.place(a)) * shared
                / ((spreads[a].total() + floor) * (spreads[b].total() + floor)).sqrt()
        };
        if let Some((seed, _)) =
            grid.neighbours().map(|pair| (pair.0, kinship(&pair))).max_by(|a, b| a.1.total_cmp(&b.1))
        {
            weights[seed] = spread(&patches[seed][near.clone()]).main_direction();
        }
        let mut wave = combine(patches, &weights, octaves.start..wide.end);
        for _ in 0..ROUNDS {
            let length = wave_power(&wave[near.clone()]).sqrt().max(f32::EPSILON);
            let wide_power = wave_power(&wave[wide.clone()]);
            for (index, patch) in patches.iter().enumerate() {
                let load = along(&patch[near.clone()], &wave[near.clone()]) * (1.0 / length);
                let total = spreads[index].total();
                shares[index] = load.squared() / (total + floor);
                // Uneven breathing fills much of the wide band, and is no noise there.
                let shared = along(&patch[wide.clone()], &wave[wide.clone()]);
                let explained = explained_by_others(shared, wide_power, spreads[index], weights[index]);
                let noise =
                    spreads[index].without(explained).inverse_above(LEAST_NOISE_SHARE * total + floor);
                (loads[index], weights[index]) = (load, noise * load * shares[index]);
            }
            wave = combine(patches, &weights, octaves.start..wide.end);
        }

        // A breath's overtones belong to it too, though they never hold more than its own power.
        let length = wave_power(&wave[wide.clone()]).max(f32::MIN_POSITIVE);
        for ((share, patch), spread) in shares.iter_mut().zip(patches).zip(&spreads) {
            let explained = along(&patch[wide.clone()], &wave[wide.clone()]).squared() / length;
            *share = (explained / (spread.total() + floor)).min(2.0 * *share);
        }

        let pattern: Vec<Vector> = loads.iter().map(|&load| load * pixels_of(1.0, rate)).collect();
        let together = |(a, b): (usize, usize)| {
            let lengths = (loads[a].length() * loads[b].length()).max(f32::MIN_POSITIVE);
            shares[a] * shares[b] * loads[a].dot(loads[b]) / lengths
        };
        let mean = |value: &dyn Fn(usize) -> f32| {
            let weighted = shares.iter().enumerate().map(|(index, share)| share * share * value(index));
            weighted.sum::<f32>() / wave_power(&shares).max(f32::MIN_POSITIVE)
        };
        // A large movement drags the camera's fit, and so shows faintly everywhere. It is placed where it is large.
        let masses: Vec<f32> =
            shares.iter().zip(&loads).map(|(share, load)| share * share * load.length()).collect();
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
    pub fn echo_in(&self, spectra: &[Spectrum], scale: &Scale) -> f32 {
        let band = scale.around(self.rate);
        let wave = &self.wave[band.clone()];
        let quarter_later: Vec<f32> =
            wave.as_chunks().0.iter().flat_map(|&[cosine, sine]| [-sine, cosine]).collect();
        let shared = |spectrum: &Spectrum| {
            let part = &spectrum[band.clone()];
            along(part, wave).squared() + along(part, &quarter_later).squared()
        };
        pixels_of(
            spectra.iter().map(shared).sum::<f32>() / wave_power(wave).max(f32::MIN_POSITIVE),
            self.rate,
        )
    }

    /// What the camera's fit, with these `spectra`, does in step with this rhythm. It is measured as the pattern is.
    pub fn part_of(&self, spectra: &[Spectrum; 4], scale: &Scale) -> Homography {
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

/// How much of a patch's motion the other patches explain, from what it has `shared` with a wave that holds it by
/// `weight`. With itself left in, a noisy patch would explain its own noise, be trusted more for it, and end up alone.
fn explained_by_others(shared: Vector, wave_power: f32, spread: Tensor, weight: Vector) -> Vector {
    // Below this share of the wave's power, what is left is rounding.
    const ALONE: f32 = 1e-4;
    let own = spread * weight;
    let others_power = wave_power - weight.dot(shared * 2.0 - own);
    (shared - own) * (1.0 / others_power.max(ALONE * wave_power).sqrt().max(f32::EPSILON))
}

/// The weighted sum of the patches, within a `band`.
fn combine(patches: &[Spectrum], weights: &[Vector], band: Range<usize>) -> Vec<f32> {
    let mut wave = vec![0.0; band.end];
    for (patch, &weight) in patches.iter().zip(weights).filter(|&(_, &weight)| weight != Vector::default()) {
        let sums = wave[band.clone()].as_chunks_mut::<2>().0;
        for (sum, parts) in sums.iter_mut().zip(patch[band.clone()].as_chunks::<2>().0) {
            *sum = [sum[0] + parts[0].dot(weight), sum[1] + parts[1].dot(weight)];
        }
    }
    wave
}
