//! What a count ends in: a rate, or a refusal with its reason.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The margin that studies of breath counters report, in breaths a minute.
pub const CLOSE: f64 = 2.0;

/// The end of a count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    /// A rate that the method stands behind.
    Counted(Reading),
    /// No rate, and why.
    Refused(Refusal),
}

impl From<Result<Reading, Refusal>> for Outcome {
    fn from(result: Result<Reading, Refusal>) -> Self {
        result.map_or_else(Self::Refused, Self::Counted)
    }
}

impl Outcome {
    /// The reading, if there is one.
    pub fn reading(self) -> Option<Reading> {
        match self {
            Self::Counted(reading) => Some(reading),
            Self::Refused(_) => None,
        }
    }
}

/// A rate and the stretch of time that it was counted over.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Breaths a minute, unrounded.
    pub rate: f64,
    /// Where the count starts, in seconds from the first sample.
    pub from_s: f64,
    /// Where the count ends, in seconds from the first sample.
    pub to_s: f64,
}

impl Reading {
    /// The number to show and to classify.
    pub fn shown(self) -> BreathsPerMinute {
        BreathsPerMinute::round(self.rate)
    }
}

/// A whole-number rate, as shown to the health worker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BreathsPerMinute(pub u16);

impl BreathsPerMinute {
    /// Rounds halves up. Nothing else rounds a rate, so the number shown is the number classified.
    pub fn round(rate: f64) -> Self {
        Self(rate.round() as u16)
    }
}

impl fmt::Display for BreathsPerMinute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

named! {
    /// How a count was made.
    pub enum Method {
        /// The phone lay on the belly.
        Motion = "motion",
        /// The camera watched the chest.
        Camera = "camera",
        /// The worker tapped a few breaths.
        Tap = "tap",
        /// The worker counted for a timed minute.
        Timer = "timer",
        /// A plug-in sensor: a thermal mask, a glove or a belt.
        Sensor = "sensor",
    }
}

named! {
    /// Why there is no rate. Each reason has its own advice on the screen.
    pub enum Refusal {
        /// The signal ended before enough breaths were seen.
        TooShort = "too-short",
        /// Nothing breathes here: a phone on a table, an empty view, a flat line.
        NoBreathing = "no-breathing",
        /// The phone is in a hand, or is being carried or rocked.
        NotOnChild = "not-on-child",
        /// Movement spoiled too much of the count.
        TooMuchMovement = "too-much-movement",
        /// Something moves, but too little to tell breaths from noise.
        TooWeak = "too-weak",
        /// The sensor's steps are too coarse for breaths of this size.
        CoarseSensor = "coarse-sensor",
        /// Too many samples never arrived.
        LostSamples = "lost-samples",
        /// The breaths could be counted in more than one way.
        Unclear = "unclear",
        /// Breathing is slower than the range. This is an emergency: look at the child.
        TooSlow = "too-slow",
        /// Breathing is faster than the range: look at the child.
        TooFast = "too-fast",
        /// Breaths were seen, then none for 20 s: look at the child.
        BreathingStopped = "breathing-stopped",
        /// The picture is too dark.
        TooDark = "too-dark",
        /// The camera shakes too much.
        TooShaky = "too-shaky",
        /// The camera repeats one picture.
        FrozenPicture = "frozen-picture",
        /// The taps stopped too soon.
        TooFewTaps = "too-few-taps",
        /// The taps never became even.
        UnevenTaps = "uneven-taps",
        /// The taps came faster than anyone breathes.
        TapsTooFast = "taps-too-fast",
        /// The sensor reports too seldom to show breathing this fast.
        SlowSampling = "slow-sampling",
        /// The glove is not touching the skin.
        LostContact = "lost-contact",
        /// Two sensors give different rates.
        SensorsDisagree = "sensors-disagree",
        /// The sensor or camera stopped in mid-count.
        SensorStopped = "sensor-stopped",
        /// The page was hidden in mid-count.
        Interrupted = "interrupted",
    }
}

impl Refusal {
    /// Whether the child, and not the count, needs attention at once.
    pub fn is_urgent(self) -> bool {
        matches!(self, Self::TooSlow | Self::TooFast | Self::BreathingStopped)
    }
}
