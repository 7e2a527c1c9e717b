//! Tells a real movement from noise, light, compression and the camera's own motion.

use super::holder::Holder;
use super::rhythm::Rhythm;
use super::spectra::Scale;
use crate::Age;

/// An adult at rest breathes slower than this, a minute.
pub const FASTEST_ADULT: f32 = 23.0;
/// The breathing of an adult at rest, whether holder or carer, can show up to this rate: her fastest, and the fifth by
/// which a rhythm's rough rate may be off.
pub const ADULT_REACH: f32 = 1.2 * FASTEST_ADULT;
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
pub const WIDE_SUPPORT: f32 = 2.0;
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

/// Over 1 if something in view really moves so, as against noise, light, compression or the camera's own motion.
pub fn reality(rhythm: &Rhythm, holder: &Holder, scale: &Scale, age: Age) -> f32 {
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
    let lens =
        WHOLE_PARALLAX * rhythm.echo_in(&holder.spectra[1..2], scale) + rhythm.echo_in(&holder.focus, scale);
    let least_size =
        LEAST_SIZE.max(parallax * echo).max(FLICKER * rhythm.echo_in(&holder.light, scale)).max(lens);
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
