//! Picks the breathing from among the rhythms in a signal: a carer's breathing, sway, pats, a pulse, drift.

use super::channels::Mixer;
use super::clean::Cleaned;
use super::guide::{self, Guide};
use super::source::{ADULT_PULSE, CHILD_PULSE, FASTEST_ADULT, Interference, Source};
use super::tally::Tally;
use crate::signal::stats::ranked;
use crate::{Age, Refusal};

/// A child is out of range below this, a minute, so a slower rhythm is more likely drift.
const SLOWEST_CHILD: f32 = 14.0;
/// The heart beats between these many times to a breath.
const BEATS_A_BREATH: std::ops::Range<f32> = 2.3..8.0;
/// The runner-up is tried if it has this share of the favourite's merit.
const RUNNER_UP: f32 = 0.3;
/// A rhythm with this prominence, and this share of a carer's size, may be a child on her lap. A slow child's own
/// overtones are less prominent.
const RIVAL: (f32, f32) = (0.7, 0.07);

/// One way to read the signal.
pub struct Candidate {
    pub cleaned: Cleaned,
    pub tally: Option<Tally>,
    /// Why it must not be given a rate, however orderly it is.
    pub objection: Option<Refusal>,
}

/// The likeliest rhythm, or the next if only that passes as breathing.
pub fn choose(mixer: &Mixer, age: Age, source: &Source) -> Option<Candidate> {
    let mut peaks = guide::peaks(&mixer.spectrum);
    peaks.iter_mut().for_each(|peak| peak.size *= mixer.unit);
    let merit =
        |peak: &Guide| likelihood(peak, &peaks, age, source) * peak.size * (peak.hz * peak.prominence).sqrt();
    let ranked = ranked(peaks.iter().map(|peak| (merit(peak), *peak)));

    let read = |guide: Guide| {
        let cleaned = Cleaned::of(mixer.mix(guide.hz), &mixer.usable, guide, source.noise_floor / mixer.unit);
        let has_rival = source.may_be_carer(guide.hz, age)
            && (source.was_patted || peaks.iter().any(|peak| is_rival(peak, guide, source)));
        let objection = if source.is_jolting(guide, age) {
            Some(source.no_rhythm)
        } else {
            has_rival.then_some(Refusal::Unclear)
        };
        Candidate { tally: Tally::of(&cleaned, mixer), cleaned, objection }
    };
    let passes =
        |candidate: &Candidate| candidate.tally.as_ref().is_some_and(|tally| source.believes(tally, age));
    let &(best, favourite) = ranked.first()?;
    let favourite = read(favourite);
    let runner_up = ranked.get(1).filter(|&&(merit, _)| merit > RUNNER_UP * best && !passes(&favourite));
    Some(runner_up.map(|&(_, guide)| read(guide)).filter(passes).unwrap_or(favourite))
}

/// How far a rhythm's size must be discounted for what else it could be. A carer moves a phone up to ten times as
/// far as her child does, and a baseline may wander by thirty breaths' depth.
fn likelihood(peak: &Guide, peaks: &[Guide], age: Age, source: &Source) -> f32 {
    let is_pulse =
        source.interference == Interference::Heart && peaks.iter().any(|other| is_pulse_of(peak, other));
    match 60.0 * peak.hz {
        _ if is_pulse || source.is_jolting(*peak, age) || peak.size < source.least_size => 0.01,
        ..SLOWEST_CHILD if age.band().is_some() => 0.03,
        ..FASTEST_ADULT if source.interference != Interference::Heart => 0.12,
        CHILD_PULSE.. => 0.5,
        _ => 1.0,
    }
}

/// Chest impedance can show the heart about as strongly as the lungs.
fn is_pulse_of(peak: &Guide, breathing: &Guide) -> bool {
    60.0 * peak.hz > ADULT_PULSE
        && BEATS_A_BREATH.contains(&(peak.hz / breathing.hz))
        && breathing.prominence > 1.0
        && breathing.size > 0.8 * peak.size
}

fn is_rival(peak: &Guide, carer: Guide, source: &Source) -> bool {
    (FASTEST_ADULT..CHILD_PULSE).contains(&(60.0 * peak.hz))
        && peak.prominence > RIVAL.0
        && peak.size > source.least_size.max(RIVAL.1 * carer.size)
}
