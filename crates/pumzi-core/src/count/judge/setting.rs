//! Describes a rhythm in its setting: the sensor, the spectrum around it, its rivals, and how the phone is carried.

use std::f32::consts::TAU;

use super::cycles;
use super::features::Features;
use crate::count::channels::Mixer;
use crate::count::clean::Cleaned;
use crate::count::guide::{self, Contrast, Guide};
use crate::count::tally::Tally;
use crate::count::{Kind, Profile};
use crate::signal::spectrum::{BANDS, band_of};
use crate::signal::stats::quantile;
use crate::signal::vector::{Covariance, Triple, centroid, dot, minus, norm, unit};
use crate::signal::{runs, samples, seconds};
use crate::who::{APNOEA_S, MINUTE_S};
use crate::{Age, Trace};

/// The edges of the parts of the spectrum that are described, in bands from the rhythm's own. Nine make an octave.
const FLANKS: [isize; 11] = [-60, -18, -12, -7, -2, 3, 7, 12, 17, 24, 60];
/// Less of a rhythm than this cannot show that it has gone.
const SHORTEST_RUN_S: f64 = 5.0;

/// What all the rhythms of one signal share.
pub struct Setting<'a> {
    mixer: &'a Mixer,
    peaks: &'a [Guide],
    profile: &'a Profile,
    /// Which way is up for a phone.
    up: Triple,
    shared: Features,
}

impl<'a> Setting<'a> {
    pub fn of(mixer: &'a Mixer, peaks: &'a [Guide], age: Age, profile: &'a Profile) -> Self {
        let mut shared = Features::default();
        let is = |kind| f32::from(profile.kind == kind);
        let length_s = seconds(mixer.usable.len()) as f32;
        let share = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count() as f32 / flags.len() as f32;
        shared.plain(&[is(Kind::Turn), is(Kind::Tilt), is(Kind::Waveform), f32::from(age.band().is_some())]);
        shared.plain(&[length_s.min(MINUTE_S as f32) / 30.0, profile.sample_hz.min(Trace::HZ).ln() as f32]);
        shared.plain(&[is(Kind::Waveform) * mixer.drift]);
        let holes = runs(&mixer.seen, false).len() as f32 / length_s;
        shared.scales(0.02, &[1.0 - share(&mixer.usable), holes]);

        // Each second's acceleration, and how roughly the signal moves in it.
        let (mut uprights, mut parts) = (Vec::new(), [const { Vec::new() }; 5]);
        let second = samples(1.0);
        for (index, steps) in mixer.steps.chunks_exact(second).enumerate().step_by(2) {
            let cells = index * second..(index + 1) * second;
            if mixer.usable[cells.clone()].contains(&false) {
                continue;
            }
            let pushes = mixer.acceleration.get(cells).unwrap_or_default();
            let (spread, up) = (Covariance::of(pushes), unit(centroid(pushes)));
            let speed = Covariance::of(steps).trace();
            let squares =
                [spread.along(up), spread.trace(), roughness(pushes), roughness(steps) / speed, speed];
            parts.iter_mut().zip(squares).for_each(|(part, square)| part.push(square.sqrt()));
            uprights.push(up);
        }
        let up = unit(centroid(&uprights));
        let unrest = quantile(parts[4].clone(), 0.9) / quantile(parts[4].clone(), 0.3);
        let [lift, shake, rattle, hiss, _] = parts.map(|part| quantile(part, 0.5));
        shared.scales(0.01, &[lift, shake, rattle]);
        shared.scales(0.1, &[hiss, unrest]);
        vanished(mixer, profile, &mut shared);
        Self { mixer, peaks, profile, up, shared }
    }

    /// All that the judge is told of one rhythm.
    pub fn features(&self, cleaned: &Cleaned, tally: &Tally) -> Vec<f32> {
        let (mut features, guide) = (self.shared.clone(), cleaned.guide);
        let depth = quantile(tally.depths.clone(), 0.5);
        let has_unit = f32::from(self.profile.kind != Kind::Waveform);
        features.plain(&[depth, guide.size * self.mixer.unit].map(|size| has_unit * size.ln()));
        features.scales(
            0.02,
            &[self.profile.step / depth, guide.prominence, 60.0 * guide.hz / tally.rate as f32],
        );
        cycles::timing(tally, &mut features);
        cycles::likeness(tally, cleaned, &self.mixer.usable, &mut features);
        self.spectrum(guide, &mut features);
        self.rivals(guide, &mut features);
        self.pushes(cleaned, depth, &mut features);
        features.0
    }

    /// The spectrum along the rhythm's axis, and how much lies off it.
    fn spectrum(&self, guide: Guide, features: &mut Features) {
        let band = |offset: isize| band_of(guide.hz).saturating_add_signed(offset).min(BANDS);
        let part =
            |from, to| self.mixer.spectrum.bands[band(from)..band(to)].iter().copied().sum::<Covariance>();
        let (near, wide) = (part(-4, 5), part(-12, 17));
        let own = near.along(guide.axis);
        for edges in FLANKS.windows(2) {
            features.scales(0.005, &[part(edges[0], edges[1]).along(guide.axis) / own]);
        }
        let ([first, second, _], [most, middle, least]) = (near.eigenvalues(), wide.eigenvalues());
        features
            .scales(0.01, &[second / first, middle / most, least / most, own / first, own / wide.trace()]);
        // A belly tips a phone, and hardly spins it.
        features.plain(&[near.along(self.up) / near.trace()]);
    }

    /// The most prominent slower rhythm, and faster one.
    fn rivals(&self, guide: Guide, features: &mut Features) {
        for way in [-1.0, 1.0] {
            let pitch = |peak: &Guide| way * (peak.hz / guide.hz).ln();
            let beyond = self.peaks.iter().filter(|peak| pitch(peak) > 0.25);
            let rival = beyond.max_by(|a, b| a.prominence.total_cmp(&b.prominence));
            let [prominence, size, pitch, likeness] = rival.map_or([0.0; 4], |peak| {
                [peak.prominence, peak.size / guide.size, pitch(peak), dot(peak.axis, guide.axis).abs()]
            });
            features.scales(0.03, &[prominence, size]);
            features.plain(&[pitch, likeness]);
        }
    }

    /// The acceleration that keeps time with the rhythm. A belly lifts a phone by millimetres and pushes it no way else.
    fn pushes(&self, cleaned: &Cleaned, depth: f32, features: &mut Features) {
        let turn = TAU * cleaned.guide.hz / Trace::HZ as f32;
        let (mut sums, mut power) = ([[0.0; 3]; 2], f32::MIN_POSITIVE);
        let each = self.mixer.acceleration.windows(2).zip(cleaned.band.windows(2)).zip(&self.mixer.seen);
        for ((pushes, band), _) in each.filter(|&(_, &seen)| seen) {
            let (jerk, waves) =
                (minus(pushes[1], pushes[0]), [band[1] - band[0], turn * band[0].midpoint(band[1])]);
            for (sum, wave) in sums.iter_mut().zip(waves) {
                *sum = minus(*sum, jerk.map(|part| part * wave));
            }
            power += waves[0] * waves[0];
        }
        // In m/s² for each degree: in step with the rhythm, and a quarter of a cycle from it.
        let [with, across] = sums.map(|sum| sum.map(|part| part / power / self.mixer.unit));
        let lift = norm([dot(with, self.up), dot(across, self.up), 0.0]);
        features.scales(0.01, &[lift, lift * depth, norm(with), norm(across)]);
    }
}

/// The rhythm that has faded most in the last 20 s. On a lap, the carer's breathing and heart go on when the child's stop.
fn vanished(mixer: &Mixer, profile: &Profile, features: &mut Features) {
    let split = mixer.steps.len().saturating_sub(samples(APNOEA_S));
    let faded = (split >= samples(SHORTEST_RUN_S)).then(|| mixer.spectra_around(split)).and_then(
        |[before, after]| {
            let lengths = before.length as f32 / after.length as f32;
            let describe = |peak: Guide| {
                let [then, now] = [&before, &after].map(|spectrum| Contrast::at(spectrum, peak.hz).rhythm);
                let [along, in_all] =
                    [now.along(peak.axis) / then.along(peak.axis), now.trace() / then.trace()];
                let size = if profile.kind == Kind::Waveform { 1.0 } else { peak.size * mixer.unit };
                [
                    lengths * along,
                    lengths * in_all,
                    peak.prominence,
                    size,
                    peak.hz,
                    seconds(after.length) as f32 / APNOEA_S as f32,
                ]
            };
            let peaks = guide::peaks(&before)
                .into_iter()
                .filter(|peak| peak.hz * seconds(before.length) as f32 > 3.0);
            peaks.map(describe).max_by(|a, b| (a[2] / a[0]).total_cmp(&(b[2] / b[0])))
        },
    );
    features.scales(0.005, &faded.unwrap_or([1.0; 6]));
}

/// The mean squared change from one vector to the next.
fn roughness(vectors: &[Triple]) -> f32 {
    let changes = vectors.windows(2).map(|two| minus(two[1], two[0]));
    changes.map(|change| dot(change, change)).sum::<f32>() / vectors.len().max(1) as f32
}
