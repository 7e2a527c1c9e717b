//! Second-order Butterworth filters, run forwards and then backwards over the past so that nothing is
//! delayed. The two passes halve the amplitude at the corner and cut it 16-fold an octave beyond.

use std::f64::consts::{PI, SQRT_2};

use super::HZ;

/// Keeps what is slower than `hz`.
pub fn low_pass(values: &[f32], hz: f32) -> Vec<f32> {
    let k = (PI * f64::from(hz).min(0.45 * HZ) / HZ).tan();
    let scale = 1.0 / (1.0 + SQRT_2 * k + k * k);
    let (b, a1, a2) = (k * k * scale, 2.0 * (k * k - 1.0) * scale, (1.0 - SQRT_2 * k + k * k) * scale);
    // Each pass starts at rest on the mean of the nearest quarter wave, so an end makes no false step.
    let edge = ((0.25 * HZ / f64::from(hz)) as usize).clamp(1, values.len().max(1));
    let mut out = values.to_vec();
    for _ in 0..2 {
        let rest = out.iter().take(edge).map(|&value| f64::from(value)).sum::<f64>() / edge as f64;
        let (mut x1, mut x2, mut y1, mut y2) = (rest, rest, rest, rest);
        for value in &mut out {
            let x = f64::from(*value);
            let y = b * (x + 2.0 * x1 + x2) - a2 * y2 - a1 * y1;
            (x2, x1, y2, y1) = (x1, x, y1, y);
            *value = y as f32;
        }
        out.reverse();
    }
    out
}

/// Keeps what is faster than `hz`.
pub fn high_pass(values: &[f32], hz: f32) -> Vec<f32> {
    let mut out = low_pass(values, hz);
    out.iter_mut().zip(values).for_each(|(slow, value)| *slow = value - *slow);
    out
}

/// A moving average whose weights fall away exponentially to both sides, with its corner at `hz`. Unlike
/// [`low_pass`], it never overshoots, and it takes what lies outside the series to be 0.
pub fn smooth(mut values: Vec<f32>, hz: f32) -> Vec<f32> {
    let share = 1.0 - (-std::f32::consts::TAU * hz / HZ as f32).exp();
    for _ in 0..2 {
        let mut level = 0.0;
        for value in &mut values {
            level = (1.0 - share) * level + share * *value;
            *value = level;
        }
        values.reverse();
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::stats::span;

    #[test]
    fn gains_are_those_of_a_butterworth_run_twice() {
        for (hz, kept) in [(0.25, 0.996), (1.0, 0.5), (2.0, 0.053)] {
            let wave: Vec<f32> = (0..800).map(|i| (2.0 * PI * hz * f64::from(i) / HZ).cos() as f32).collect();
            assert!((span(&low_pass(&wave, 1.0)[200..600]) / 2.0 - kept).abs() < 0.005, "{hz} Hz");
            assert!((span(&high_pass(&wave, 1.0)[200..600]) / 2.0 - (1.0 - kept)).abs() < 0.005, "{hz} Hz");
        }
    }
}
