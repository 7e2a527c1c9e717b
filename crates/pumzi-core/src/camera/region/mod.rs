//! Finds the part of the picture that breathes, and tells the child from whatever else is rhythmic.
//!
//! A search finds the rhythms and describes them, and the judge chooses.

mod aim;
mod describe;
mod factor;
mod field;
mod holder;
mod piece;
mod rates;
mod rhythm;
mod search;
mod spectra;

pub use aim::Aim;
use holder::Parallax;
pub use search::Search;

use super::flow::Group;
use super::tracks::Jolts;
use crate::judge::{BELIEVED, Cause, Opinion, REGIONS, SURE};
use crate::signal::lanes::{Eight, LANES};
use crate::signal::stats::{mean_product, ranked};
use crate::{Age, BreathsPerMinute, Method, Refusal, who};
use describe::describe;
use rhythm::Rhythm;

/// A hand's sway can fill a pause with humps a quarter as deep as the breaths. A stand leaves this many times less.
const ON_A_STAND: f32 = 4.0;
/// An overtone shows the child too, but gives a poorer trace, and is worth this share of the breath itself.
const OVERTONE: f32 = 0.7;
/// The trust in one place keeps this share of itself from one search to the next. A child whose pace changes shows as
/// several faint rhythms for a while.
const MEMORY: f32 = 0.75;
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
    /// The likeliest breathing movement that a search has found, or why there is none. The `last` one lends it trust.
    pub fn find(search: &Search, age: Age, last: Option<&Self>) -> Result<Self, Refusal> {
        let judged = search.rhythms.iter().zip(REGIONS.judge(&describe(search, age)));
        let admitted = judged.filter(|(rhythm, _)| rhythm.size > 0.0 && search.aim.admits(rhythm.centring));
        let worth = |it: &Opinion| it.chance(Cause::Breathing) + OVERTONE * it.chance(Cause::Miscounted);
        let ranks = ranked(admitted.map(|judged| (worth(&judged.1), judged)));
        let &(_, (rhythm, opinion)) = ranks.first().ok_or(Refusal::NoBreathing)?;

        let now = opinion.of_any(&[Cause::Breathing, Cause::Miscounted]);
        let before = last.filter(|last| last.lies_with(&rhythm.shares)).map_or(now, |last| last.trust);
        let trust = now.max(now + MEMORY * (before - now));
        // A child who rides on a lap moves with the carer's breathing, whether she breathes herself or not.
        let pace = BreathsPerMinute::round(f64::from(rhythm.rate));
        let least = if who::may_be_an_adult_s(age, Method::Camera, pace) { SURE } else { BELIEVED };
        match opinion.doubt() {
            _ if trust >= least => Ok(Self::of(search, rhythm, trust)),
            Cause::Unclear | Cause::Miscounted | Cause::Adult => Err(Refusal::Unclear),
            _ => Err(Refusal::NoBreathing),
        }
    }

    /// Whether a rhythm with these shares is mostly in the same patches.
    fn lies_with(&self, shares: &[f32]) -> bool {
        2.0 * mean_product(&self.shares, shares).powi(2)
            > mean_product(&self.shares, &self.shares) * mean_product(shares, shares)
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
        Self { taps, shares: rhythm.shares.clone(), trust }
    }
}
