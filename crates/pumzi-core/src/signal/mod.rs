//! Signal arithmetic that knows nothing of breathing. Every series here is sampled at [`HZ`].

#[macro_use]
pub mod lanes;

pub mod filter;
pub mod fourier;
pub mod resample;
pub mod spectrum;
pub mod stats;
pub mod vector;

use std::ops::Range;

/// Values a second: ten to a breath at the top of the range, 120 a minute.
pub const HZ: f64 = 20.0;

/// How many values make this many seconds.
pub fn samples(seconds: f64) -> usize {
    (seconds * HZ).round() as usize
}

/// How many seconds this many values make.
pub fn seconds(samples: usize) -> f64 {
    samples as f64 / HZ
}

/// The unbroken runs in which `flags` has the `wanted` value.
pub fn runs(flags: &[bool], wanted: bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let mut found = Vec::new();
    for run in flags.chunk_by(|a, b| a == b) {
        if run[0] == wanted {
            found.push(start..start + run.len());
        }
        start += run.len();
    }
    found
}

/// The running sum of `steps`.
pub fn accumulate(steps: &[f32]) -> Vec<f32> {
    let mut sum = 0.0;
    let add = |step: &f32| {
        sum += step;
        sum
    };
    steps.iter().map(add).collect()
}

/// The value at a place between two indices, by linear interpolation. Outside the series it is 0.
pub fn interpolate(values: &[f32], at: f32) -> f32 {
    let value = |index: usize| values.get(index).copied().unwrap_or(0.0);
    let before = at as usize;
    if at < 0.0 { 0.0 } else { value(before) + (value(before + 1) - value(before)) * (at - before as f32) }
}

/// Widens each run of `false` that is over `longer_than` long by `margin` to both sides.
pub fn widen(flags: &mut [bool], longer_than: usize, margin: usize) {
    for run in runs(flags, false).into_iter().filter(|run| run.len() > longer_than) {
        let end = flags.len().min(run.end + margin);
        flags[run.start.saturating_sub(margin)..end].fill(false);
    }
}
