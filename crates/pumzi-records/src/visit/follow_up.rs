//! What ties one child's visits together.

use pumzi_core::CLOSE;
use pumzi_core::{BreathsPerMinute, Verdict};
use serde::{Deserialize, Serialize};

use super::Visit;
use crate::Moment;

/// Community case management sees a child with fast breathing again after this many days.
pub const FOLLOW_UP_DAYS: u8 = 3;

/// The visit that a later one follows up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Earlier {
    /// Its number.
    pub visit: u64,
    /// The number of the child's first visit.
    pub child: u64,
    /// Its rate.
    pub rate: Option<BreathsPerMinute>,
}

/// How a rate compares with the earlier visit's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    /// Faster.
    Faster,
    /// As near as two counts of the same breaths may be.
    Same,
    /// Slower.
    Slower,
}

impl Visit {
    /// Makes this the follow-up of another, under the same code.
    pub fn follow(&mut self, earlier: &Self) {
        self.follows = Some(Earlier { visit: earlier.number, child: earlier.child(), rate: earlier.rate() });
        self.code.clone_from(&earlier.code);
        self.patient.clone_from(&earlier.patient);
    }

    /// The number of the child's first visit, which all its follow-ups share.
    pub fn child(&self) -> u64 {
        self.follows.map_or(self.number, |earlier| earlier.child)
    }

    /// Three digits to know the child by, which can be written on a card for the carer.
    pub fn short_code(&self) -> u16 {
        100 + (self.child() % 900) as u16
    }

    /// When a child who breathed fast is due back.
    pub fn due(&self) -> Option<Moment> {
        (self.verdict() == Some(Verdict::Fast)).then(|| self.follow_up_time())
    }

    /// When it would be followed up, if it had to be.
    pub fn follow_up_time(&self) -> Moment {
        self.time.after(86_400.0 * f64::from(self.follow_up_days.unwrap_or(FOLLOW_UP_DAYS)))
    }

    /// The number of the visit that this one has followed up. One that ended with no class and nothing done has not.
    pub fn followed_up(&self) -> Option<u64> {
        self.follows.filter(|_| !self.needs_count() || self.action().is_some()).map(|earlier| earlier.visit)
    }

    /// The earlier visit's rate, this one's, and how they compare.
    pub fn trend(&self) -> Option<(BreathsPerMinute, BreathsPerMinute, Trend)> {
        let (then, now) = (self.follows?.rate?, self.verdict().and(self.rate())?);
        let trend = match now > then {
            _ if f64::from(now.0.abs_diff(then.0)) <= CLOSE => Trend::Same,
            true => Trend::Faster,
            false => Trend::Slower,
        };
        Some((then, now, trend))
    }
}
