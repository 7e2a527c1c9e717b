//! Reads a signal by each of its likeliest rhythms, and keeps the reading that the judge prefers.

use super::Profile;
use super::channels::Mixer;
use super::clean::Cleaned;
use super::guide::{self, Guide};
use super::judge::{Candidate, Cause, MOST_CANDIDATES, Opinion, Setting, TRACES};
use super::tally::Tally;
use crate::signal::stats::ranked;
use crate::{Age, BreathsPerMinute, Length, who};

/// A carer moves a phone up to ten times as far as her child does, so her pace must not crowd out a faster one.
const ADULT_DISCOUNT: f32 = 0.12;
/// Two guides often give one rhythm. The stronger guides it better, so the weaker must be this much likelier.
const TIE: f32 = 0.1;

/// The signal, read by one rhythm.
pub struct Choice {
    pub cleaned: Cleaned,
    /// `None` until there is one whole cycle.
    pub judged: Option<(Tally, Opinion)>,
}

/// The best reading, and all that were judged.
pub fn choose(mixer: &Mixer, age: Age, profile: &Profile) -> (Option<Choice>, Vec<Candidate>) {
    let peaks = guide::peaks(&mixer.spectrum);
    let setting = Setting::of(mixer, &peaks, age, profile);
    let merit = |&peak: &Guide| {
        let pace = BreathsPerMinute::round(f64::from(60.0 * peak.hz));
        let may_be_adult = who::may_be_an_adult_s(age, profile.method, pace);
        let discount = if may_be_adult { ADULT_DISCOUNT } else { 1.0 };
        (discount * peak.size * peak.hz.sqrt() * peak.prominence, peak)
    };
    let (mut readings, mut features, mut uncounted) = (Vec::new(), Vec::new(), None);
    for (_, guide) in ranked(peaks.iter().map(merit)).into_iter().take(MOST_CANDIDATES) {
        let cleaned = clean(mixer, guide, profile);
        if let Some(tally) = Tally::of(&cleaned, mixer) {
            features.push(setting.features(&cleaned, &tally));
            readings.push((cleaned, tally));
        } else {
            uncounted.get_or_insert(Choice { cleaned, judged: None });
        }
    }
    let (mut best, mut candidates) = (None::<(f32, Choice)>, Vec::new());
    for ((opinion, features), (cleaned, tally)) in
        TRACES.judge(&features).into_iter().zip(features).zip(readings)
    {
        candidates.push(Candidate { reading: tally.reading(Length::UntilSafe), features, opinion });
        // With no breathing to choose, the refusal is named after what comes nearest to it.
        let worth = opinion.of_any(&[Cause::Breathing, Cause::Stopped])
            + ADULT_DISCOUNT * opinion.of_any(&[Cause::Miscounted, Cause::Adult]);
        if best.as_ref().is_none_or(|best| worth > best.0 + TIE) {
            best = Some((worth, Choice { cleaned, judged: Some((tally, opinion)) }));
        }
    }
    (best.map(|best| best.1).or(uncounted), candidates)
}

/// The reading by a rhythm that was judged a moment ago.
pub fn follow(mixer: &Mixer, profile: &Profile, (guide, opinion): (Guide, Opinion)) -> Choice {
    let cleaned = clean(mixer, guide, profile);
    Choice { judged: Tally::of(&cleaned, mixer).map(|tally| (tally, opinion)), cleaned }
}

fn clean(mixer: &Mixer, guide: Guide, profile: &Profile) -> Cleaned {
    Cleaned::of(mixer.mix(guide.hz), &mixer.usable, guide, profile.noise_floor() / mixer.unit)
}
