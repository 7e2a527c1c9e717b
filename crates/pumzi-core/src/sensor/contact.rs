//! Tells from the chest impedance whether the glove's electrodes are on the skin and have settled.
//!
//! The thresholds are first guesses from the physics: no real glove was at hand.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

/// Skin and chest between two electrodes measure hundreds of ohms at 50 to 100 kHz, and a few
/// thousand when dry. Air measures far more, and electrodes that touch each other nearly nothing.
const BODY_OHMS: RangeInclusive<f64> = 5.0..=10_000.0;

/// A breath changes the impedance by a few percent at most; more than this is an electrode moving.
const LEAP: f64 = 0.2;

/// The level is the mean over this long: a breath or more of a child.
const BLOCK_S: f64 = 2.0;

/// A drift of this share of the level in one block is about the size of a breath.
const STEADY: f64 = 0.005;

/// How the glove lies on the skin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Contact {
    /// It touches, and the impedance is still falling as the skin moistens.
    #[default]
    Settling,
    /// Breaths can be counted.
    Good,
    /// An electrode is off the skin.
    Lost,
}

#[derive(Clone, Debug, Default)]
pub struct ContactWatch {
    contact: Contact,
    /// The level when contact was last good.
    good_ohms: Option<f64>,
    levels: Levels,
}

impl ContactWatch {
    pub fn contact(&self) -> Contact {
        self.contact
    }

    pub fn push(&mut self, time_s: f64, ohms: f64) -> Contact {
        let change = self.good_ohms.map_or(0.0, |good| ohms / good - 1.0);
        if !BODY_OHMS.contains(&ohms) || (self.contact == Contact::Good && change.abs() > LEAP) {
            self.contact = Contact::Lost;
            self.levels = Levels::default();
            return self.contact;
        }
        if self.contact == Contact::Lost && change <= LEAP {
            self.contact = Contact::Settling;
        }
        if let Some(level) = self.levels.push(time_s, ohms)
            && (level.is_steady || self.contact == Contact::Good)
        {
            (self.contact, self.good_ohms) = (Contact::Good, Some(level.ohms));
        }
        self.contact
    }
}

/// The mean of each block since contact was made.
#[derive(Clone, Debug, Default)]
struct Levels {
    start_s: Option<f64>,
    sum: f64,
    count: f64,
    last: Option<Level>,
}

#[derive(Clone, Copy, Debug)]
struct Level {
    ohms: f64,
    drift: f64,
    is_steady: bool,
}

impl Levels {
    /// Gives the level when a block ends.
    fn push(&mut self, time_s: f64, ohms: f64) -> Option<Level> {
        (self.sum, self.count) = (self.sum + ohms, self.count + 1.0);
        if time_s - *self.start_s.get_or_insert(time_s) < BLOCK_S {
            return None;
        }
        let ohms = self.sum / self.count;
        let drift = self.last.map_or(0.0, |last| ohms / last.ohms - 1.0);
        // Settling drifts one way. Once the drift turns, it is deep, slow breaths that move the level.
        let is_steady = self.last.is_some_and(|last| drift.abs() < STEADY || drift * last.drift < 0.0);
        *self = Self { last: Some(Level { ohms, drift, is_steady }), ..Self::default() };
        self.last
    }
}
