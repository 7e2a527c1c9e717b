//! The rhythms in a spectrum. One of them guides the breath finder's filters; it never gives the rate.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use crate::signal::spectrum::{BAND_WIDTH, BANDS, Spectrum, band_hz, band_of};
use crate::signal::vector::{Covariance, Triple};

/// The search runs well past the range at both ends, so that a rate outside it is seen for what it is.
const SEARCH_HZ: (f32, f32) = (3.5 / 60.0, 190.0 / 60.0);
/// A rhythm is judged against this many bands to each side: two octaves.
const REACH: usize = 18;
/// Uneven breathing spreads this far to each side of its usual rate, as a natural logarithm...
const SPREAD: f32 = 0.3;
/// ...and an infant's rate may double or halve within the minute. The guide is the middle of all that.
const SWING: f32 = 0.7;
/// The share of a rhythm's own energy that counts as noise in every direction (diagonal loading). Without it, an axis
/// on which nothing moves would seem the clearest.
const LOADING: f32 = 0.05;

/// A peak of the spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Guide {
    /// Its frequency.
    pub hz: f32,
    /// Its energy as a multiple of its flanks'. Noise has about 1 or less, and so have jolts.
    pub prominence: f32,
    /// Its size from trough to peak.
    pub size: f32,
    /// The direction in which it is most prominent.
    pub axis: Triple,
}

/// The peaks of prominence, slowest first.
pub fn peaks(spectrum: &Spectrum) -> Vec<Guide> {
    let bands = band_of(SEARCH_HZ.0)..=band_of(SEARCH_HZ.1);
    let at = |band: usize| {
        let contrast = Contrast::in_band(spectrum, band);
        let (axis, hz) = (contrast.axis(), band_hz(band as f32));
        let energy = contrast.rhythm.along(axis);
        let size = (8.0 * energy / spectrum.length as f32).sqrt() / (TAU * hz);
        Guide { hz, prominence: energy / contrast.noise().along(axis), size, axis }
    };
    let curve: Vec<Guide> = bands.map(at).collect();
    let is_peak = |&index: &usize| {
        let around = &curve[index.saturating_sub(3)..curve.len().min(index + 4)];
        around.iter().all(|other| other.prominence <= curve[index].prominence) && curve[index].size > 0.0
    };
    (1..curve.len() - 1).filter(is_peak).map(|index| centred(curve[index], spectrum)).collect()
}

fn centred(peak: Guide, spectrum: &Spectrum) -> Guide {
    let (mut moment, mut mass) = (0.0, f32::MIN_POSITIVE);
    for (energy, weights) in around(spectrum, band_of(peak.hz)) {
        let weight = weights.swing * energy.along(peak.axis);
        (moment, mass) = (moment + weight * weights.pitch, mass + weight);
    }
    Guide { hz: peak.hz * (moment / mass).exp(), ..peak }
}

/// The energy of one rhythm, and of what would disturb a count of it.
#[derive(Clone, Copy, Default)]
pub struct Contrast {
    pub rhythm: Covariance,
    flanks: Covariance,
}

impl Contrast {
    /// Of the rhythm at this frequency.
    pub fn at(spectrum: &Spectrum, hz: f32) -> Self {
        Self::in_band(spectrum, band_of(hz))
    }

    fn in_band(spectrum: &Spectrum, band: usize) -> Self {
        around(spectrum, band).fold(Self::default(), |sum, (energy, weights)| Self {
            rhythm: sum.rhythm + energy * weights.rhythm,
            flanks: sum.flanks + energy * weights.flanks,
        })
    }

    /// This together with a `prior`, which is scaled to `weight` times its energy.
    pub fn with_prior(self, prior: Self, weight: f32) -> Self {
        let share = weight * self.rhythm.trace() / prior.rhythm.trace().max(f32::MIN_POSITIVE);
        Self { rhythm: self.rhythm + prior.rhythm * share, flanks: self.flanks + prior.flanks * share }
    }

    /// The direction with the most rhythm against a carer's slower sway and against jolts.
    pub fn axis(self) -> Triple {
        self.rhythm.axis_against(self.noise())
    }

    fn noise(self) -> Covariance {
        self.flanks + Covariance::IDENTITY * (LOADING * self.rhythm.trace())
    }
}

/// What a band weighs, by its `pitch`: the natural logarithm of its frequency over the rhythm's.
struct Weights {
    pitch: f32,
    rhythm: f32,
    flanks: f32,
    swing: f32,
}

/// The spectrum is of speed. Slower flanks are weighed by speed and faster ones by size, as the finder's filters would
/// pass them, and the rhythm halfway between the two. The guide leans to speed, since quick breaths are shallow.
static WEIGHTS: LazyLock<[Weights; 2 * REACH + 1]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let pitch = (index as f32 - REACH as f32) * BAND_WIDTH;
        let (near, halfway) = ((-(pitch / SPREAD).powi(4)).exp(), (-pitch).exp());
        let flanks = ((1.0 - near) * halfway.min(1.0)).powi(2);
        Weights {
            pitch,
            rhythm: near * halfway,
            flanks,
            swing: (-(pitch / SWING).powi(2)).exp() * halfway.sqrt(),
        }
    })
});

/// The bands within reach. Past either end, the spectrum is taken to go on as it ends.
fn around(spectrum: &Spectrum, band: usize) -> impl Iterator<Item = (Covariance, &'static Weights)> {
    let energy = move |index: usize| spectrum.bands[(band + index).saturating_sub(REACH).min(BANDS - 1)];
    WEIGHTS.iter().enumerate().map(move |(index, weights)| (energy(index), weights))
}
