//! The rates at which neighbouring patches move together.

use super::field::Field;
use super::spectra::{RATES, Scale};
use crate::judge::MOST_CANDIDATES;
use crate::signal::lanes::*;
use crate::signal::stats::ranked;

/// The ratio of each rate that is tried to the one before.
const STEP: f32 = 1.05;
/// A steady rhythm is supported over a plateau of this many steps to each side, whose middle is its rate.
const PLATEAU: usize = 3;

/// The best supported first.
pub fn rates(field: &Field, scale: &Scale) -> Vec<f32> {
    let next = |rate: &f32| Some(rate * STEP).filter(|&rate| rate < RATES.end);
    let tried: Vec<f32> = std::iter::successors(Some(RATES.start), next).collect();
    let support: Vec<f32> = tried.iter().map(|&rate| support(field, scale, rate)).collect();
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

/// The sum over pairs of neighbours of the squared share of their motion that they have in common at a rate.
/// No pair has more than one vote, so a limb cannot outshout a chest. Squaring lets a small chest outvote a wide bed,
/// whose patches all share a little.
fn support(field: &Field, scale: &Scale, rate: f32) -> f32 {
    vectorised!(|simd| {
        let mut sum = Lanes::splat(simd, 0.0);
        field.kinships(
            simd,
            scale,
            rate,
            #[inline(always)]
            |_, centring, kinship| sum += centring * kinship,
        );
        sum.reduce_sum()
    })
}
