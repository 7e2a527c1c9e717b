//! Finds the part of the picture that breathes, and tells the child from whatever else is rhythmic.
//!
//! Rules choose the rhythm, and the judge gives a second opinion of it. By itself it misses more children than they do.

mod aim;
mod choice;
mod describe;
mod factor;
mod field;
mod holder;
mod piece;
mod rates;
mod reality;
mod rhythm;
mod search;
mod spectra;
mod swing;

pub use aim::Aim;
use holder::Parallax;
pub use search::Search;

use super::flow::Group;
use super::tracks::Jolts;
use crate::judge::{Cause, REGIONS};
use crate::signal::lanes::{Eight, LANES};
use crate::signal::stats::ranked;
use crate::{Age, Refusal};
use choice::{DISTINCT, choose, is_part_of, merit};
use describe::describe;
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
/// Patches that each give less than this share of the trace are not worth the time: all together give a hundredth or two.
const LEAST_PART: f32 = 3e-4;

/// How to make one breathing trace from all the patches.
#[derive(Clone, Debug)]
pub struct Region {
    /// The groups of patches that give to it.
    pub taps: Vec<Tap>,
    /// How much of each patch's motion is the breathing, from 0 to 1.
    pub shares: Vec<f32>,
    /// How likely it is to be the child.
    pub trust: f32,
    /// Its rhythm, roughly, in cycles a minute.
    rate: f32,
}

/// What one group of patches gives to the trace.
#[derive(Clone, Debug)]
pub struct Tap {
    pub group: usize,
    /// What to multiply each patch's motion by.
    pub weights: Group,
    /// How much of the trace each gives. Those of all groups sum to 1.
    pub parts: Eight,
    /// How much of that follows the camera's slide, and its zoom and turn.
    pub parallax: [Group; 2],
    /// What is too fast to be breathing.
    pub jolts: Jolts,
}

impl Region {
    /// The likeliest breathing movement that a search has found, or why there is none. The `last` one is favoured.
    pub fn find(search: &Search, age: Age, last: Option<&Self>) -> Result<Self, Refusal> {
        let Search { scale, holder, aim, rhythms, pieces, .. } = search;
        let last = last.filter(|_| 60.0 / scale.resolution > PROVEN_S);
        let is_real = |rhythm: &Rhythm| {
            let was_followed =
                last.is_some_and(|last| (1.0 / DISTINCT..DISTINCT).contains(&(rhythm.rate / last.rate)));
            let least = if was_followed { HYSTERESIS } else { 1.0 };
            rhythm.size > 0.0 && reality(rhythm, holder, scale, age) > least
        };
        let real = rhythms.iter().zip(pieces).filter(|(rhythm, _)| is_real(rhythm));
        let (mut swinging, mut bodies) = (Vec::new(), Vec::new());
        for (_, (rhythm, piece)) in ranked(real.map(|seen| (merit(seen.0, age), seen))) {
            let may_be_lap = holder.is_hand && age.band().is_some();
            if is_swinging(rhythm, piece, may_be_lap) { &mut swinging } else { &mut bodies }.push(rhythm);
        }
        bodies.retain(|body| aim.admits(body.centring));
        bodies.retain(|body| !swinging.iter().any(|thing| is_part_of(body, thing, scale, age)));
        let child = choose(&bodies, scale, age)?;

        let opinion = rhythms
            .iter()
            .zip(REGIONS.judge(&describe(search, age)))
            .find(|(rhythm, _)| rhythm.rate == child.rate);
        match opinion.map_or(0.0, |(_, opinion)| opinion.of_any(&[Cause::Breathing, Cause::Miscounted])) {
            trust @ LEAST_TRUST.. => Ok(Self::of(search, child, trust)),
            _ => Err(Refusal::Unclear),
        }
    }

    /// Every rhythm of a search: its rate, what the judge is told of it, and its region.
    pub fn all(search: &Search, age: Age) -> Vec<(f32, Vec<f32>, Self)> {
        let described = search.rhythms.iter().zip(describe(search, age));
        described.map(|(rhythm, features)| (rhythm.rate, features, Self::of(search, rhythm, 1.0))).collect()
    }

    fn of(search: &Search, rhythm: &Rhythm, trust: f32) -> Self {
        let parts: Vec<f32> =
            rhythm.weights.iter().zip(&rhythm.pattern).map(|(weight, &part)| weight.dot(part)).collect();
        let whole = parts.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        let gain = if search.holder.is_hand { 1.0 } else { ON_A_STAND };
        let tap = |(group, parts): (usize, &[f32])| {
            let mut tap = Tap {
                group,
                weights: Group::default(),
                parts: Eight::default(),
                parallax: Default::default(),
                jolts: search.jolts[group],
            };
            for (lane, part) in parts.iter().enumerate().filter(|&(_, part)| part / whole > LEAST_PART) {
                let weight = rhythm.weights[group * LANES + lane] * (gain / whole);
                let followed = search.parallax[group * LANES + lane].0.map(|term| term.dot(weight));
                (tap.weights[0][lane], tap.weights[1][lane], tap.parts[lane]) =
                    (weight.0, weight.1, part / whole);
                tap.parallax
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(followed)
                    .for_each(|(term, it)| term[lane] = it);
            }
            (tap.parts != Eight::default()).then_some(tap)
        };
        let taps = parts.chunks(LANES).enumerate().filter_map(tap).collect();
        Self { taps, shares: rhythm.shares.clone(), trust, rate: rhythm.rate }
    }
}
