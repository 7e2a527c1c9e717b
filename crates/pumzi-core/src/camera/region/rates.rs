//! The rates at which neighbouring patches move together.

use std::ops::Range;

use super::Aim;
use super::spectra::{RATES, Scale, Spectrum, noise_floor};
use crate::camera::flow::Grid;
use crate::judge::MOST_CANDIDATES;
use crate::signal::stats::ranked;

/// The ratio of each rate that is tried to the one before.
const STEP: f32 = 1.05;
/// A steady rhythm is supported over a plateau of this many steps to each side, whose middle is its rate.
const PLATEAU: usize = 3;

/// The best supported first.
pub fn rates(patches: &[Spectrum], grid: Grid, aim: Aim, scale: &Scale) -> Vec<f32> {
    let next = |rate: &f32| Some(rate * STEP).filter(|&rate| rate < RATES.end);
    let tried: Vec<f32> = std::iter::successors(Some(RATES.start), next).collect();
    let support = support(patches, grid, aim, scale, &tried);
    // Past its ends the support is taken to go on, so that the slope of a drift has no peak.
    let near = |at: usize| {
        (at..at + 2 * PLATEAU + 1).map(|at| support[at.saturating_sub(PLATEAU).min(tried.len() - 1)]).sum()
    };
    let smooth: Vec<f32> = (0..tried.len()).map(near).collect();
    let peaks =
        smooth.windows(3).zip(&tried[1..]).filter(|(three, _)| three[1] > three[0] && three[1] >= three[2]);
    let mut rates: Vec<f32> = Vec::new();
    for (_, rate) in ranked(peaks.map(|(three, &rate)| (three[1], rate))) {
        let is_new = rates.iter().all(|known| (rate - known).abs() >= (0.25 * known).max(scale.resolution));
        if is_new && rates.len() < MOST_CANDIDATES {
            rates.push(rate);
        }
    }
    rates
}

/// For each rate, the sum over pairs of neighbours of the squared share of their motion that they have in common there.
/// No pair has more than one vote, so a limb cannot outshout a chest. Squaring lets a small chest outvote a wide bed,
/// whose patches all share a little.
fn support(patches: &[Spectrum], grid: Grid, aim: Aim, scale: &Scale, rates: &[f32]) -> Vec<f32> {
    let nears: Vec<_> = rates.iter().map(|&rate| scale.around(rate)).collect();
    let wides: Vec<_> = rates.iter().map(|&rate| scale.wide(rate)).collect();
    let mut sums = vec![0.0; patches.first().map_or(0, Vec::len) / 2 + 1];
    let mut shared = |a: &Spectrum, b: &Spectrum, bands: &[Range<usize>]| -> Vec<f32> {
        let mut sum = 0.0;
        for ((a, b), kept) in a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0).zip(&mut sums[1..]) {
            sum += a[0].dot(b[0]) + a[1].dot(b[1]);
            *kept = sum;
        }
        bands.iter().map(|band| (sums[band.end / 2] - sums[band.start / 2]).max(0.0)).collect()
    };
    let powers: Vec<_> = patches.iter().map(|patch| shared(patch, patch, &wides)).collect();
    let mut support = vec![0.0; rates.len()];
    for (a, b) in grid.neighbours() {
        let centring = aim.centring(grid.place(a));
        for (at, common) in shared(&patches[a], &patches[b], &nears).into_iter().enumerate() {
            let floor = noise_floor(rates[at]);
            support[at] += centring * common * common / ((powers[a][at] + floor) * (powers[b][at] + floor));
        }
    }
    support
}
