//! Finds the part of the picture that breathes, and tells the child from whatever else is rhythmic.

mod aim;
mod choice;
mod holder;
mod rates;
mod rhythm;
mod search;
mod spectra;
mod swing;

pub use aim::Aim;
pub use holder::Parallax;
pub use search::Search;

use super::flow::{Flow, Vector};
use super::tracks::Jolt;
use crate::count::FASTEST_ADULT;
use crate::signal::stats::ranked;
use crate::{Age, Refusal};
use choice::{DISTINCT, choose, is_overtone};
use holder::Holder;
use rhythm::Rhythm;
use spectra::{Scale, Spectrum};
use swing::Piece;

/// The breathing of an adult at rest, whether holder or carer, can show up to this rate: her fastest, and the fifth by
/// which a rhythm's rough rate may be off.
const ADULT_REACH: f32 = 1.2 * FASTEST_ADULT;
/// A carer who sits with a child on her lap breathes up to 20 times a minute.
const CARER_AT_REST: f32 = 21.0;
/// A child slower than this lies still between breaths for as long as a hand takes to sway, and what is left of the
/// parallax would be counted. The breath must then be as large as the camera's own motion.
const PAUSING_RATE: f32 = 18.0;
/// Below this rate a hand drifts too far for its parallax to be taken out.
const HAND_DRIFT_RATE: f32 = 10.0;
/// The least movement that is taken for breathing, in pixels (root mean square): a seventh of the shallowest breath
/// that the camera is meant for, and just above the tracker's own error.
const LEAST_SIZE: f32 = 0.013;
/// The least support: what three patches in a row have when the rhythm is half of all their motion.
const LEAST_SUPPORT: f32 = 0.5;
/// What noise gains by chance falls as tracks grow longer than this many seconds, and so does the support that is asked.
/// It is down to half before a count that has found nothing gives up.
const SUPPORT_S: f32 = 12.0;
/// Compression and resampling can move a few edges by up to this many pixels.
const FAINT: f32 = 0.03;
/// A body that moves by more than this many pixels shows in all of its patches. A fan's blades show in a ragged few.
const BOLD: f32 = 0.25;
/// The support of a block of four patches: asked of a faint movement, a bold one, and one that may be the holder's.
const WIDE_SUPPORT: f32 = 2.0;
/// Bands of flicker seem to move a plain surface by up to this many pixels for each whole of its brightness.
const FLICKER: f32 = 1.5;
/// The share of the camera's motion by which a chest outruns the bed, when 10 cm above it and 30 cm from the camera.
/// At an adult's rates, a movement must be larger than all of that.
const WHOLE_PARALLAX: f32 = 0.33;
/// At other rates it must be larger than what is left once the part that follows the camera has been taken out.
const PARALLAX: f32 = 0.2;
/// A camera that keeps a rhythm by more pixels than this, more than the deepest breath, is being rocked...
const ROCKING: f32 = 0.7;
/// ...and what travels with it, such as a sleeve or a finger at the lens, seems to move as far as it does.
const FIXED_TO_CAMERA: f32 = 1.2;
/// Fewer cycles than this are a drift, not a rhythm.
const FEWEST_CYCLES: f32 = 2.0;
/// A rhythm with less of its power than this at its own rate is the skirt of a stronger one.
const LEAST_CLARITY: f32 = 0.33;
/// Two rhythms that overlap by this much are movements of one thing.
const SAME_THING: f32 = 0.5;
/// A hand's sway can fill a pause with humps a quarter as deep as the breaths. A stand leaves this many times less.
const ON_A_STAND: f32 = 4.0;
/// An infant's rate may swing by this factor within a count.
const SWING: f32 = 2.2;
/// The rhythm that is being followed is kept until it falls to this share of any limit...
const HYSTERESIS: f32 = 0.7;
/// ...once the tracks are this many seconds long. A shorter one may pass by chance, and would then be kept for good.
const PROVEN_S: f32 = 6.0;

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
    /// Its rhythm, roughly, in cycles a minute.
    rate: f32,
}

impl Region {
    /// The likeliest breathing movement that a search has found, or why there is none. The `last` one is favoured.
    pub fn find(mut search: Search, flow: &Flow, age: Age, last: Option<&Self>) -> Result<Self, Refusal> {
        while search.advance() {}
        let Search { tracks, scale, holder, aim, parallax, jolts, rhythms, .. } = search;
        let [light, focus] = [&tracks.light, &tracks.sharpness].map(|steps| [scale.spectrum(steps)]);
        let moving = rhythms.iter().filter(|rhythm| rhythm.size > 0.0);
        let mut rhythms = ranked(moving.map(|rhythm| (merit(rhythm, age), rhythm)));

        let last = last.filter(|_| 60.0 / scale.resolution > PROVEN_S);
        let was_followed = |rhythm: &Rhythm| {
            last.is_some_and(|last| (1.0 / DISTINCT..DISTINCT).contains(&(rhythm.rate / last.rate)))
        };
        rhythms.retain(|(_, rhythm)| {
            reality(rhythm, &holder, &light, &focus, &scale, age)
                > if was_followed(rhythm) { HYSTERESIS } else { 1.0 }
        });
        let is_swinging = |rhythm: &&Rhythm| {
            let piece = Piece::of(rhythm, rhythm.part_of(&holder.spectra, &scale), &parallax, flow);
            swing::is_swinging(
                rhythm,
                piece,
                holder.is_hand && age.band().is_some() && rhythm.rate < CARER_AT_REST,
            )
        };
        let (swinging, mut bodies): (Vec<&Rhythm>, Vec<&Rhythm>) =
            rhythms.iter().map(|&(_, rhythm)| rhythm).partition(is_swinging);
        // The edge of a thing that swings covers and bares a few patches, at any multiple of its rate. But what slides
        // at an adult's pace may be a lap, with a child on it.
        let is_part_of = |body: &Rhythm, thing: &Rhythm| {
            is_overtone(body, thing, &scale)
                || body.overlap(thing) > SAME_THING
                    && thing.rate > FASTEST_ADULT
                    && merit(thing, age) > merit(body, age)
                || body.support < WIDE_SUPPORT
        };
        bodies.retain(|body| !swinging.iter().any(|thing| is_part_of(body, thing)));
        bodies.retain(|body| aim.admits(body.centring));
        let child = choose(&bodies, &scale, age)?;
        let parts: Vec<f32> =
            child.weights.iter().zip(&child.pattern).map(|(weight, &part)| weight.dot(part)).collect();
        let whole = parts.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        let gain = if holder.is_hand { 1.0 } else { ON_A_STAND };
        Ok(Self {
            weights: child.weights.iter().map(|&weight| weight * (gain / whole)).collect(),
            parts: parts.iter().map(|part| part / whole).collect(),
            shares: child.shares.clone(),
            parallax,
            jolts,
            rate: child.rate,
        })
    }

    /// Checks that the region's `trace` is ruled by the rhythm that it was chosen for. If not, it was chosen for a
    /// faint overtone of something that was turned down, and the count would follow that.
    pub fn confirm(&self, counted_hz: Option<f32>) -> Result<&Self, Refusal> {
        match 60.0 * counted_hz.unwrap_or(0.0) {
            rate if !(1.0 / SWING..SWING).contains(&(rate / self.rate)) => Err(Refusal::NoBreathing),
            // The trace of a child on a lap can be ruled by the carer's breathing.
            ..FASTEST_ADULT if self.rate > DISTINCT * FASTEST_ADULT => Err(Refusal::Unclear),
            _ => Ok(self),
        }
    }
}

/// Wide, deep, regular, where the worker aims, and not at a carer's pace.
fn merit(rhythm: &Rhythm, age: Age) -> f32 {
    let likelihood = if age.band().is_some() && rhythm.rate < FASTEST_ADULT { 0.3 } else { 1.0 };
    likelihood * rhythm.support * rhythm.size.sqrt() * rhythm.clarity * rhythm.clarity * rhythm.centring
}

/// Over 1 if something in view really moves so, as against noise, light, compression or the camera's own motion.
fn reality(
    rhythm: &Rhythm,
    holder: &Holder,
    light: &[Spectrum],
    focus: &[Spectrum],
    scale: &Scale,
    age: Age,
) -> f32 {
    let is_slow = rhythm.rate < ADULT_REACH;
    let echo = rhythm.echo_in(&holder.spectra[..2], scale);
    let parallax = match holder.is_hand {
        true if rhythm.rate < HAND_DRIFT_RATE => return 0.0,
        true if echo > ROCKING => FIXED_TO_CAMERA,
        true if rhythm.rate < PAUSING_RATE && age.band().is_some() => 1.0,
        true if is_slow => WHOLE_PARALLAX,
        // On a stand, it is the chest that moves the whole picture.
        false if !is_slow => 0.0,
        _ => PARALLAX,
    };
    let may_be_holder = holder.is_hand && (is_slow || rhythm.size < WHOLE_PARALLAX * echo);
    let least_support = if may_be_holder || !(FAINT..BOLD).contains(&rhythm.size) {
        WIDE_SUPPORT
    } else {
        LEAST_SUPPORT * (SUPPORT_S * scale.resolution / 60.0).clamp(0.5, 1.0)
    };
    // A lens that hunts for focus zooms and blurs the picture, even on a stand, and the flow takes out only most of that.
    let lens = WHOLE_PARALLAX * rhythm.echo_in(&holder.spectra[1..2], scale) + rhythm.echo_in(focus, scale);
    let least_size = LEAST_SIZE.max(parallax * echo).max(FLICKER * rhythm.echo_in(light, scale)).max(lens);
    let cycles = rhythm.rate / scale.resolution;
    [
        rhythm.size / least_size,
        rhythm.support / least_support,
        rhythm.clarity / LEAST_CLARITY,
        cycles / FEWEST_CYCLES,
    ]
    .into_iter()
    .fold(f32::MAX, f32::min)
}
