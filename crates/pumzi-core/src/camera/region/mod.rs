//! Finds the part of the picture that breathes, and tells the child from whatever else is rhythmic.
//!
//! Rules choose the rhythm, and the judge gives a second opinion of it. By itself it misses more children than they do.

mod aim;
mod choice;
mod describe;
mod holder;
mod piece;
mod rates;
mod reality;
mod rhythm;
mod search;
mod spectra;
mod swing;

pub use aim::Aim;
pub use holder::Parallax;
pub use search::Search;

use super::flow::{Flow, Vector};
use super::tracks::Jolt;
use crate::judge::{Cause, REGIONS};
use crate::signal::stats::ranked;
use crate::{Age, Refusal};
use choice::{DISTINCT, choose, is_part_of, merit};
use describe::{Description, describe};
use reality::reality;
use rhythm::Rhythm;
use swing::is_swinging;

/// A hand's sway can fill a pause with humps a quarter as deep as the breaths. A stand leaves this many times less.
const ON_A_STAND: f32 = 4.0;
/// The rhythm that is being followed is kept until it falls to this share of any limit...
const HYSTERESIS: f32 = 0.7;
/// ...once the tracks are this many seconds long. A shorter one may pass by chance, and would then be kept for good.
const PROVEN_S: f32 = 6.0;
/// A rhythm is turned down if the judge finds it less likely than this to show the child.
const LEAST_TRUST: f32 = 0.25;

/// How to make one breathing trace from all the patches.
#[derive(Clone, Debug)]
pub struct Region {
    /// What to multiply each patch's motion by.
    pub weights: Vec<Vector>,
    /// How much of the trace each patch gives. They sum to 1.
    pub parts: Vec<f32>,
    /// How much of each patch's motion is the breathing, from 0 to 1.
    pub shares: Vec<f32>,
    /// How each patch follows the camera.
    pub parallax: Vec<Parallax>,
    /// What is too fast to be each patch's breathing.
    pub jolts: Vec<Jolt>,
    /// How likely it is to be the child.
    pub trust: f32,
    /// Its rhythm, roughly, in cycles a minute.
    rate: f32,
}

impl Region {
    /// The likeliest breathing movement that a search has found, or why there is none. The `last` one is favoured.
    pub fn find(mut search: Search, flow: &Flow, age: Age, last: Option<&Self>) -> Result<Self, Refusal> {
        while search.advance() {}
        let Search { scale, holder, aim, rhythms, .. } = &search;
        let Description { light, focus, pieces, features } = describe(&search, flow, age);
        let last = last.filter(|_| 60.0 / scale.resolution > PROVEN_S);
        let is_real = |rhythm: &Rhythm| {
            let was_followed =
                last.is_some_and(|last| (1.0 / DISTINCT..DISTINCT).contains(&(rhythm.rate / last.rate)));
            let least = if was_followed { HYSTERESIS } else { 1.0 };
            rhythm.size > 0.0 && reality(rhythm, holder, &light, &focus, scale, age) > least
        };
        let real = rhythms.iter().zip(&pieces).filter(|(rhythm, _)| is_real(rhythm));
        let (mut swinging, mut bodies) = (Vec::new(), Vec::new());
        for (_, (rhythm, piece)) in ranked(real.map(|seen| (merit(seen.0, age), seen))) {
            let may_be_lap = holder.is_hand && age.band().is_some();
            if is_swinging(rhythm, piece, may_be_lap) { &mut swinging } else { &mut bodies }.push(rhythm);
        }
        bodies.retain(|body| aim.admits(body.centring));
        bodies.retain(|body| !swinging.iter().any(|thing| is_part_of(body, thing, scale, age)));
        let child = choose(&bodies, scale, age)?;

        let opinion =
            rhythms.iter().zip(REGIONS.judge(&features)).find(|(rhythm, _)| rhythm.rate == child.rate);
        match opinion.map_or(0.0, |(_, opinion)| opinion.of_any(&[Cause::Breathing, Cause::Miscounted])) {
            trust @ LEAST_TRUST.. => Ok(Self::of(&search, child, trust)),
            _ => Err(Refusal::Unclear),
        }
    }

    /// Every rhythm of a search: its rate, what the judge is told of it, and its region.
    pub fn all(mut search: Search, flow: &Flow, age: Age) -> Vec<(f32, Vec<f32>, Self)> {
        while search.advance() {}
        let described = search.rhythms.iter().zip(describe(&search, flow, age).features);
        described.map(|(rhythm, features)| (rhythm.rate, features, Self::of(&search, rhythm, 1.0))).collect()
    }

    fn of(search: &Search, rhythm: &Rhythm, trust: f32) -> Self {
        let parts: Vec<f32> =
            rhythm.weights.iter().zip(&rhythm.pattern).map(|(weight, &part)| weight.dot(part)).collect();
        let whole = parts.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        let gain = if search.holder.is_hand { 1.0 } else { ON_A_STAND };
        Self {
            weights: rhythm.weights.iter().map(|&weight| weight * (gain / whole)).collect(),
            parts: parts.iter().map(|part| part / whole).collect(),
            shares: rhythm.shares.clone(),
            parallax: search.parallax.clone(),
            jolts: search.jolts.clone(),
            trust,
            rate: rhythm.rate,
        }
    }
}
