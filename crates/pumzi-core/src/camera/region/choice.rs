//! Picks the child from among the rhythms in view: a carer, a curtain, a heartbeat, the overtones of a breath.

use super::reality::{ADULT_REACH, FASTEST_ADULT, WIDE_SUPPORT};
use super::rhythm::Rhythm;
use super::spectra::Scale;
use crate::{Age, Refusal};

/// Rates in this ratio or more are two rhythms; nearer ones may be one that wanders.
pub const DISTINCT: f32 = 1.3;
/// Two rhythms that overlap by this much are movements of one thing.
const SAME_THING: f32 = 0.5;
/// A child's heart beats faster than this, a minute.
const CHILD_PULSE: f32 = 90.0;
/// Noise has about a quarter of its power near any rate; breathing has well over half.
const CLEAR: f32 = 0.5;
/// A heartbeat, or an echo of the breath in a blanket, has under this share of the breath's size or support.
const MINOR: f32 = 0.2;
/// An adult's chest can fill the picture, and the camera's fit then takes most of the breath. A pulse has under this share
/// of what is left.
const PULSE_UP_CLOSE: f32 = 0.5;
/// What a hand's tremor leaves in the picture has under this share of the breath's size.
const TREMOR: f32 = 0.3;
/// Patterns this alike are the same part of the picture, moving the same way.
const SAME_PLACE: f32 = 0.8;
/// One rhythm is in the outline and another is not, when their centring is in this ratio.
const MORE_CENTRAL: f32 = 1.2;
/// A breath's shape has little power beyond this multiple of its rate. A far slower movement in its place is a drift.
const HIGHEST_OVERTONE: f32 = 4.0;
/// The fastest breathing that is counted. A lesser rhythm beyond it is a tremor or a pulse.
const FASTEST: f32 = 120.0;

/// Picks the child from `bodies`, which come best first, or objects that it could be either of two.
pub fn choose<'a>(bodies: &[&'a Rhythm], scale: &Scale, age: Age) -> Result<&'a Rhythm, Refusal> {
    let (&first, rest) = bodies.split_first().ok_or(Refusal::NoBreathing)?;
    let mut rivals = rest.iter().filter(|other| other.clarity > CLEAR && other.support > WIDE_SUPPORT);
    rivals.try_fold(first, |best, &other| {
        let (slow, fast) = if other.rate < best.rate { (other, best) } else { (best, other) };
        if is_overtone(fast, slow, scale) {
            Ok(slow)
        } else if slow.rate < ADULT_REACH && fast.rate > DISTINCT * slow.rate {
            beside_an_adult_s_rate(slow, fast, age)
        } else {
            by_place(best, other)
        }
    })
}

/// Wide, deep, regular, where the worker aims, and not at a carer's pace.
pub fn merit(rhythm: &Rhythm, age: Age) -> f32 {
    let likelihood = if age.band().is_some() && rhythm.rate < FASTEST_ADULT { 0.3 } else { 1.0 };
    likelihood * rhythm.support * rhythm.size.sqrt() * rhythm.clarity * rhythm.clarity * rhythm.centring
}

/// The edge of a thing that swings covers and bares a few patches, at any multiple of its rate. But what slides at an adult's
/// pace may be a lap, with a child on it.
pub fn is_part_of(body: &Rhythm, thing: &Rhythm, scale: &Scale, age: Age) -> bool {
    is_overtone(body, thing, scale)
        || body.overlap(thing) > SAME_THING
            && thing.rate > FASTEST_ADULT
            && merit(thing, age) > merit(body, age)
        || body.support < WIDE_SUPPORT
}

/// Whether `fast` is only the shape of `slow`'s breaths: a multiple of its rate, and in its place or faint.
fn is_overtone(fast: &Rhythm, slow: &Rhythm, scale: &Scale) -> bool {
    let multiple = (fast.rate / slow.rate).round();
    let in_tune = (fast.rate - multiple * slow.rate).abs() < (0.1 * fast.rate).max(0.5 * scale.resolution);
    let is_faint = fast.size < MINOR * slow.size && !is_more_central(fast, slow);
    let is_alike = multiple <= HIGHEST_OVERTONE && fast.likeness(slow) > SAME_PLACE;
    multiple >= 2.0 && in_tune && (is_alike || is_faint)
}

/// A carer and a child, unless the faster is a mere heartbeat, or may be a fan beside a slow child.
fn beside_an_adult_s_rate<'a>(slow: &'a Rhythm, fast: &'a Rhythm, age: Age) -> Result<&'a Rhythm, Refusal> {
    let faint = if age.band().is_some() { MINOR } else { PULSE_UP_CLOSE };
    let (is_faint, is_narrow) = (fast.size < faint * slow.size, fast.support < MINOR * slow.support);
    let may_be_pulse = fast.rate > CHILD_PULSE || age.band().is_none() || slow.likeness(fast) > SAME_PLACE;
    if is_faint && is_narrow && may_be_pulse {
        Ok(slow)
    } else if is_faint && (is_narrow || may_be_pulse) || is_more_central(slow, fast) {
        Err(Refusal::Unclear)
    } else {
        Ok(fast)
    }
}

/// Of two rhythms that could each be a child's, the worker has aimed at the child. One body may show several, as its rate
/// changes, or as chest and belly go out of step.
fn by_place<'a>(best: &'a Rhythm, other: &'a Rhythm) -> Result<&'a Rhythm, Refusal> {
    let is_narrow = other.support < MINOR * best.support;
    if other.rate > FASTEST || is_more_central(best, other) {
        Ok(best)
    } else if is_more_central(other, best) {
        if is_narrow { Err(Refusal::Unclear) } else { Ok(other) }
    } else if is_narrow || other.size < TREMOR * best.size || other.overlap(best) > SAME_THING {
        Ok(best)
    } else {
        Err(Refusal::Unclear)
    }
}

fn is_more_central(one: &Rhythm, than: &Rhythm) -> bool {
    one.centring > MORE_CENTRAL * than.centring
}
