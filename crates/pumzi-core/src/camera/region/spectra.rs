//! Tracks as spectra, in which a band of rates is just a range of indices.
//!
//! A spectrum here lists each frequency's cosine and sine parts in turn, so products and sums of spectra are plain
//! real arithmetic. It is tilted halfway between speed and position: drift, which rules position, and tracking
//! noise, which rules speed, then weigh about the same.

use std::f32::consts::PI;
use std::ops::Range;

use crate::camera::flow::{Group, Vector};
use crate::camera::history::HZ;
use crate::signal::fourier::Transform;
use crate::signal::lanes::*;

/// Cycles a minute that are looked at. Wider than any range of rates, so that a rate outside is seen and refused.
pub const RATES: Range<f32> = 5.0..180.0;
/// The tracker's own error on a good patch, in pixels.
const TRACKING_NOISE: f32 = 0.01;

/// The spectrum of a movement across and down.
pub type FlowSpectrum = Vec<Vector>;

/// Turns tracks of one length into spectra, and says which index is which rate.
#[derive(Clone, Debug)]
pub struct Scale {
    /// The points in a transform.
    size: usize,
    /// The tilt and scale of each frequency.
    gains: Vec<f32>,
    /// Cycles a minute from one frequency to the next.
    pub spacing: f32,
    /// Cycles a minute by which two rhythms must differ to be told apart in tracks this long.
    pub resolution: f32,
}

impl Scale {
    pub fn new(slots: usize) -> Self {
        // At least 256 points, so that the first seconds too are searched in steps of under 3 a minute.
        let size = slots.next_power_of_two().max(256);
        let per_minute = 60.0 * HZ as f32;
        let spacing = per_minute / size as f32;
        let scale = (2.0 / (size * slots.max(1)) as f32).sqrt();
        let gain = |bin: usize| {
            let rate = bin as f32 * spacing;
            let step_to_position = 0.5 / (PI * rate / per_minute).sin();
            if rate < RATES.start { 0.0 } else { scale * step_to_position * rate.sqrt() }
        };
        let gains = (0..(RATES.end / spacing) as usize).map(gain).collect();
        let resolution = per_minute / slots.max(1) as f32;
        Self { size, gains, spacing, resolution }
    }

    /// How many parts a spectrum has.
    pub fn len(&self) -> usize {
        2 * self.gains.len()
    }

    /// Of a group's tracks. Unknown steps count as rest. Both directions go through one transform, as its real and
    /// imaginary parts.
    pub fn spectra(&self, mut tracks: Vec<Group>) -> Vec<Group> {
        let mut spectra = vec![Group::default(); self.len()];
        vectorised!(|simd| {
            let (mut sum, mut count) = (Vector::splat(simd, Vector::ZERO), Lanes::splat(simd, 0.0));
            for step in &tracks {
                let step = Vector::load(simd, step);
                (sum, count) = (sum + step.or_rest(), count + step.if_known(count.like(1.0)));
            }
            let drift = sum * (count.like(1.0) / count.at_least(count.like(1.0)));
            for step in &mut tracks {
                *step = (Vector::load(simd, step) - drift).or_rest().stored();
            }
            let transform = Transform::of(tracks, self.size);
            for (bin, (parts, gain)) in spectra.as_chunks_mut().0.iter_mut().zip(&self.gains).enumerate() {
                let (up, down) = (
                    Vector::load(simd, transform.bin(bin)),
                    Vector::load(simd, transform.bin(self.size - bin)),
                );
                let (cosine, sine) = (up + down, Vector(up.1 - down.1, down.0 - up.0));
                *parts = [(cosine * (gain / 2.0)).stored(), (sine * (gain / 2.0)).stored()];
            }
        });
        spectra
    }

    /// The indices of the rates from `low` to `high` a minute.
    pub fn band(&self, low: f32, high: f32) -> Range<usize> {
        let index = |bin: usize| 2 * bin.min(self.gains.len());
        index((low / self.spacing).round() as usize)..index((high / self.spacing).round() as usize + 1)
    }

    /// The band that one rhythm fills: breaths vary by about 15%, and a short track blurs them further.
    pub fn around(&self, rate: f32) -> Range<usize> {
        let reach = (0.15 * rate).max(0.7 * self.resolution);
        self.band(rate - reach, rate + reach)
    }

    /// The band over which a rhythm's noise is judged. It is wide, or a few chance cycles would pass for a rhythm. Slower
    /// motion is left out: a child who lies on a carer rides on her breathing.
    pub fn wide(&self, rate: f32) -> Range<usize> {
        self.band(0.7 * rate - self.resolution / 2.0, 4.0 * rate + self.resolution)
    }
}

/// The power that a movement of `pixels` (root mean square) at `rate` a minute has in a spectrum.
pub fn power_of(pixels: f32, rate: f32) -> f32 {
    pixels * pixels * rate
}

/// The power of the tracker's own error, at a rate. Motion well under it has no say.
pub fn noise_floor(rate: f32) -> f32 {
    power_of(TRACKING_NOISE, rate)
}

/// The size of a movement at `rate` a minute that has this `power`: the inverse of [`power_of`].
pub fn pixels_of(power: f32, rate: f32) -> f32 {
    (power / rate).sqrt()
}

pub fn power(spectrum: &[Vector]) -> f32 {
    spectrum.iter().map(|part| part.squared()).sum()
}

/// The sum of `spectrum` weighted by `wave`: how much of the wave it holds, in each direction.
pub fn along(spectrum: &[Vector], wave: &[f32]) -> Vector {
    spectrum.iter().zip(wave).fold(Vector::ZERO, |sum, (&part, &weight)| sum + part * weight)
}

pub fn wave_power(wave: &[f32]) -> f32 {
    wave.iter().map(|part| part * part).sum()
}
