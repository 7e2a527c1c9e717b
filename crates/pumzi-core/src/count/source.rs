//! What the count needs to know about the sensor behind a trace.

use super::Advice;
use super::guide::Guide;
use super::tally::Tally;
use crate::signal::stats::quantile;
use crate::{Age, Method, Refusal};

/// An adult at rest breathes slower than this, a minute.
pub const FASTEST_ADULT: f32 = 23.0;
/// A child's heart beats faster than this, a minute...
pub const CHILD_PULSE: f32 = 90.0;
/// ...and anyone's faster than this.
pub const ADULT_PULSE: f32 = 45.0;
/// The noise floor of a camera's trace, in which a breath seen from a hand is of size 1.
const CAMERA_FLOOR: f32 = 0.9;
/// Most noise is less prominent than this.
const NOISE_PROMINENCE: f32 = 0.9;
/// Movement that is breathing is more prominent than this, or above 1 Hz than this for each hertz.
const LEAST_PROMINENCE: f32 = 1.1;
/// A heart slower than a child's rests between its beats, and stays under half of this prominence.
const SMOOTH: f32 = 5.0;
/// A lap or a hand sways at a child's rates, and more evenly than other noise, so the limit of noisiness is lower there.
const ON_A_LAP: f32 = 0.8;
/// A count can stand this many breaths that may be heartbeats.
const MOST_FAINT: usize = 4;
/// Under this many samples a breath, breaths fall between samples.
const SAMPLES_A_BREATH: f64 = 3.3;
/// A slow sensor makes a slow rhythm of very fast breathing, and nothing tells the two apart. A child may
/// breathe this fast, so a child gets no rate that could be such an alias.
const FASTEST_ALIAS: f64 = 130.0;
/// A trace of under this many steps may be no more than the sensor flickering.
const FLICKER_STEPS: f32 = 3.0;
/// Breaths of under this many steps can slip between two of them...
const FEW_STEPS: f32 = 1.6;
/// ...so a cycle this many times the usual length may be a missed breath as well as a pause.
const MISSED_BREATH: f64 = 1.8;

/// What else a source may pick up, which settles the choice between two rhythms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interference {
    /// It senses movement, which may include a carer's slower breathing.
    Carer,
    /// It sees movement, and has picked the child from whatever else is in view.
    Scene,
    /// It senses one body only, but may feel its heart strongly.
    Heart,
}

/// A sensor's limits. The default is one with none.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    /// Which clinical rules hold for its counts.
    pub method: Method,
    /// What else it picks up.
    pub interference: Interference,
    /// How often it reports.
    pub sample_hz: f64,
    /// The smallest change that it can show, in the trace's unit.
    pub step: f32,
    /// The smallest breath that it believes, in the trace's unit.
    pub least_size: f32,
    /// The most that a heartbeat can move the trace, where that is more.
    pub pulse_size: f32,
    /// What to blame if its trace has no rhythm.
    pub no_rhythm: Refusal,
    /// Three times the noise that may fill a pause (root mean square), in the trace's unit.
    pub noise_floor: f32,
    /// Whether it has felt pats, and so is surely feeling a carer.
    pub was_patted: bool,
    /// What it knows would help.
    pub advice: Option<Advice>,
}

impl Default for Source {
    fn default() -> Self {
        Self {
            method: Method::Motion,
            interference: Interference::Carer,
            sample_hz: f64::INFINITY,
            step: 0.0,
            least_size: 0.0,
            pulse_size: 0.0,
            no_rhythm: Refusal::NoBreathing,
            noise_floor: 0.0,
            was_patted: false,
            advice: None,
        }
    }
}

impl Source {
    /// A camera's. It scales its trace to the noise that may be left in it, so that a replay needs the trace alone.
    pub fn camera() -> Self {
        Self {
            method: Method::Camera,
            interference: Interference::Scene,
            noise_floor: CAMERA_FLOOR,
            ..Self::default()
        }
    }

    /// Whether a rhythm could be the breathing of whoever holds the child or the phone.
    pub(super) fn may_be_carer(&self, hz: f32, age: Age) -> bool {
        self.interference == Interference::Carer && age.band().is_some() && 60.0 * hz < FASTEST_ADULT
    }

    /// Whether a rhythm is a train of pats or heartbeats. Much of their energy lies above their rate, whereas breathing
    /// gets smoother as it gets faster.
    pub(super) fn is_jolting(&self, guide: Guide, age: Age) -> bool {
        let is_spiky = guide.prominence < LEAST_PROMINENCE * guide.hz.max(1.0);
        let may_be_adult = age.band().is_none() && guide.prominence < SMOOTH;
        let slowest_pulse = if may_be_adult { ADULT_PULSE } else { CHILD_PULSE };
        self.interference != Interference::Heart && is_spiky
            || 60.0 * guide.hz > slowest_pulse && guide.size < self.pulse_size
    }

    /// Whether the trace passes as breathing.
    pub(super) fn believes(&self, tally: &Tally, age: Age) -> bool {
        tally.rhythm.noisiness()
            < if self.interference != Interference::Heart && age.band().is_some() { ON_A_LAP } else { 1.0 }
    }

    /// What to blame for a trace that does not pass. Breaths that fall between samples have no rhythm, however even they
    /// are, and very uneven ones have too little: neither is "no breathing".
    pub(super) fn blame(&self, tally: &Tally) -> Refusal {
        if self.is_outrun(tally) && tally.depth() > FLICKER_STEPS * self.step {
            Refusal::SlowSampling
        } else if self.no_rhythm == Refusal::NoBreathing && tally.rhythm.prominence > NOISE_PROMINENCE {
            Refusal::Unclear
        } else {
            self.no_rhythm
        }
    }

    /// Whether the sensor is quick and fine enough to have shown these breaths truly.
    pub(super) fn can_show(&self, tally: &Tally, age: Age) -> Result<(), Refusal> {
        let may_be_alias = age.band().is_some() && 60.0 * self.sample_hz - tally.rate < FASTEST_ALIAS;
        if self.is_outrun(tally) || may_be_alias {
            Err(Refusal::SlowSampling)
        } else if tally.depth() < FEW_STEPS * self.step && tally.longest_s > MISSED_BREATH * tally.usual_s {
            Err(Refusal::CoarseSensor)
        } else if self.may_be_pulse_in_pauses(tally) {
            Err(Refusal::TooWeak)
        } else {
            Ok(())
        }
    }

    /// Whether several breaths are far shallower than the rest, and no larger than a heartbeat.
    fn may_be_pulse_in_pauses(&self, tally: &Tally) -> bool {
        let faint = self.least_size.min(0.4 * quantile(tally.depths.clone(), 0.8));
        tally.depths.iter().filter(|&&depth| depth < faint).count() > MOST_FAINT
    }

    fn is_outrun(&self, tally: &Tally) -> bool {
        tally.rate * SAMPLES_A_BREATH > 60.0 * self.sample_hz
    }
}
