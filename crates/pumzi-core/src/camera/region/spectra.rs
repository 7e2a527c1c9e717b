//! Tracks as spectra, in which a band of rates is just a range of indices.
//!
//! A spectrum here lists each frequency's cosine and sine parts in turn, so products and sums of spectra are plain
//! real arithmetic. It is tilted halfway between speed and position: drift, which rules position, and tracking
//! noise, which rules speed, then weigh about the same.

use std::f32::consts::PI;
use std::ops::Range;

use rustfft::num_complex::Complex32;

use crate::camera::flow::Vector;
use crate::camera::history::HZ;
use crate::signal::spectrum::transform;

/// Cycles a minute that are looked at. Wider than any range of rates, so that a rate outside is seen and refused.
pub const RATES: Range<f32> = 5.0..180.0;
/// The tracker's own error on a good patch, in pixels.
const TRACKING_NOISE: f32 = 0.01;

/// The spectrum of a movement across and down.
pub type Spectrum = Vec<Vector>;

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

    /// Missing steps count as rest. Both directions go through one transform, as its real and imaginary parts.
    pub fn spectrum(&self, steps: &[Option<Vector>]) -> Spectrum {
        let (mut sum, mut count) = (Vector::default(), 0.0);
        for &step in steps.iter().flatten() {
            (sum, count) = (sum + step, count + 1.0);
        }
        let drift = sum * (1.0 / f32::max(count, 1.0));
        let mut points = vec![Complex32::ZERO; self.size];
        for (point, step) in points.iter_mut().zip(steps) {
            if let Some(step) = step {
                *point = Complex32::new(step.0 - drift.0, step.1 - drift.1);
            }
        }
        let points = transform(points, self.size);
        let parts = |(bin, gain): (usize, &f32)| {
            let (up, down) = (points[bin], points[(self.size - bin) & (self.size - 1)]);
            let (cosine, sine) =
                (Vector(up.re + down.re, up.im + down.im), Vector(up.im - down.im, down.re - up.re));
            [cosine * (gain / 2.0), sine * (gain / 2.0)]
        };
        self.gains.iter().enumerate().map(parts).collect::<Vec<_>>().into_flattened()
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
    shared_power(spectrum, spectrum)
}

/// The power that two spectra have in common.
pub fn shared_power(a: &[Vector], b: &[Vector]) -> f32 {
    let mut sum = 0.0;
    for (a, b) in a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0) {
        sum += a[0].dot(b[0]) + a[1].dot(b[1]);
    }
    sum
}

/// The sum of `spectrum` weighted by `wave`: how much of the wave it holds, in each direction.
pub fn along(spectrum: &[Vector], wave: &[f32]) -> Vector {
    let mut sum = Vector::default();
    for (parts, weights) in spectrum.as_chunks::<2>().0.iter().zip(wave.as_chunks::<2>().0) {
        sum += parts[0] * weights[0] + parts[1] * weights[1];
    }
    sum
}

pub fn wave_power(wave: &[f32]) -> f32 {
    wave.iter().map(|part| part * part).sum()
}
