//! Cross-spectra of up to three channels, in bands that are evenly spaced in pitch.

use std::iter::Sum;

use super::HZ;
use super::fourier::{Points, Transform};
use super::vector::{Covariance, Triple};

/// How many bands there are. The last ends just under 5 Hz.
pub const BANDS: usize = 60;
/// The middle of the first band.
const LOWEST_HZ: f32 = 3.0 / 60.0;
/// The natural logarithm of the ratio of one band's frequency to the one before.
pub const BAND_WIDTH: f32 = 0.077;
/// Pairs of values are added first, which halves the work and keeps all that breathing can reach.
const DECIMATED_HZ: f32 = HZ as f32 / 2.0;
/// The share of each end that is faded. A light taper gives the first and last breaths their due.
const TAPER: f32 = 0.1;

/// The energy of a signal's steps (its differences), by band and direction. Spectra of separate stretches add up.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// The sum over time of each band's squared speed, in the signal's unit a second.
    pub bands: [Covariance; BANDS],
    /// How many steps went in.
    pub length: usize,
}

/// The frequency at a place along the bands.
pub fn band_hz(band: f32) -> f32 {
    LOWEST_HZ * (BAND_WIDTH * band).exp()
}

/// The band that holds a frequency, or the nearest.
pub fn band_of(hz: f32) -> usize {
    (((hz / LOWEST_HZ).ln() / BAND_WIDTH).round() as usize).min(BANDS - 1)
}

impl Spectrum {
    /// Of three channels' steps.
    pub fn of(steps: &[Triple]) -> Self {
        let speeds = tapered_speeds(steps);
        let size = speeds.len().next_power_of_two().max(64);
        let transform = Transform::of(speeds, size);
        let energy = |bin: usize| {
            let [[a, b, c, ..], [x, y, z, ..]] = *transform.bin(bin);
            Covariance::outer([a, b, c]) + Covariance::outer([x, y, z])
        };
        // A band takes its share of each bin that it overlaps. Bin `n` reaches from `n` to `n + 1` here.
        let edge = |band: usize| band_hz(band as f32 - 0.5) * size as f32 / DECIMATED_HZ + 0.5;
        let bands = std::array::from_fn(|band| {
            let (low, high) = (edge(band), edge(band + 1));
            let share = |bin: usize| high.min(bin as f32 + 1.0) - low.max(bin as f32);
            (low as usize..=high as usize).map(|bin| energy(bin) * share(bin)).sum::<Covariance>()
                * (4.0 / size as f32)
        });
        Self { bands, length: steps.len() }
    }
}

impl<'a> Sum<&'a Self> for Spectrum {
    fn sum<I: Iterator<Item = &'a Self>>(parts: I) -> Self {
        parts.fold(Self { bands: [Covariance::default(); BANDS], length: 0 }, |sum, part| Self {
            bands: std::array::from_fn(|band| sum.bands[band] + part.bands[band]),
            length: sum.length + part.length,
        })
    }
}

/// A channel in each of the first three lanes.
fn tapered_speeds(steps: &[Triple]) -> Vec<Points> {
    let pairs = steps.as_chunks::<2>().0;
    let speed = |(index, &[a, b]): (usize, &[Triple; 2])| {
        let place = (index as f32 + 0.5) / pairs.len() as f32;
        let fade = (place.min(1.0 - place) / TAPER).min(1.0);
        let gain = DECIMATED_HZ * fade * fade * (3.0 - 2.0 * fade);
        let mut points = Points::default();
        (0..3).for_each(|axis| points[0][axis] = gain * (a[axis] + b[axis]));
        points
    };
    pairs.iter().enumerate().map(speed).collect()
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::signal::vector::{dot, unit};

    #[test]
    fn each_wave_keeps_its_frequency_direction_and_energy() {
        let waves = [(0.5, 1.0, unit([1.0, 2.0, 2.0])), (1.2, 2.0, unit([-3.0, 1.0, 4.0]))];
        let step = |index: u16| -> Triple {
            let speed = |hz: f32, peak: f32| peak * (TAU * hz * f32::from(index) / 20.0).sin();
            std::array::from_fn(|axis| {
                waves.iter().map(|(hz, peak, way)| speed(*hz, *peak) * way[axis] / 20.0).sum()
            })
        };
        let spectrum = Spectrum::of(&(0..600).map(step).collect::<Vec<_>>());
        for (hz, peak, way) in waves {
            let near: Covariance = spectrum.bands[band_of(hz) - 3..=band_of(hz) + 3].iter().copied().sum();
            assert!(dot(near.principal_axis(), way).abs() > 0.999, "{hz} Hz");
            // The taper takes an eighth, and adding pairs a little more.
            let share = near.trace() / (600.0 * peak * peak / 2.0);
            assert!((0.83..0.88).contains(&share), "{hz} Hz: {share}");
        }
    }
}
