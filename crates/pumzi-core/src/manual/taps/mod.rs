//! One tap for each breath in, judged as the RRate app judges them, so the same taps give the same rate.

use super::{MINUTE_S, MISSED_BREATH, median_interval_s};
use crate::who::APNOEA_S;
use crate::{Age, BreathsPerMinute, Outcome, Reading, Refusal};

/// RRate judges the last five taps, which make four intervals.
const WINDOW: usize = 5;
/// RRate's default: every interval lies within 13% of the median, the limit included.
const TOLERANCE: f64 = 0.13;
/// Keeps an interval that is exactly at the limit inside it, whatever subtraction did to its last bits.
const ROUNDING_S: f64 = 1e-6;
/// RRate gives up when the twelfth tap is still uneven.
const MOST_TAPS: usize = 12;
/// RRate refuses this rate and above.
const TOO_FAST: BreathsPerMinute = BreathsPerMinute(140);
/// Five taps were off by 5.5 a minute on average in the field (Baker 2019), so a rate this near the
/// cut-off may be on the wrong side of it.
const NEAR_CUT_OFF: u16 = 6;

/// A count by taps. Times are in seconds on any steady clock.
#[derive(Clone, Debug, Default)]
pub struct TapCounter {
    times: Vec<f64>,
    /// What to take from the clock to get a time in `times`. Unknown until a tap comes.
    origin_s: Option<f64>,
    is_full_minute: bool,
    outcome: Option<Outcome>,
}

/// The time between two taps, beside the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// Its length over the median of the latest intervals.
    pub ratio: f64,
    /// Whether that is close enough to 1.
    pub is_even: bool,
}

impl TapCounter {
    /// A count that ends at the first five even taps.
    pub fn new() -> Self {
        Self::default()
    }

    /// A count of the breaths between the taps of a minute, carrying on from `earlier` (the [`times`](Self::times) of a
    /// short count, or none).
    ///
    /// Breaths went untapped while the worker chose to carry on. The next tap therefore takes the place
    /// of the last earlier one, and the break leaves both the count and the time. So does a false start: a
    /// short count forgives missed breaths, and in a full minute they would make a fast child seem slow.
    pub fn full_minute(earlier: &[f64]) -> Self {
        let longest_s = MISSED_BREATH * latest_pace_s(earlier);
        let last_miss = earlier.windows(2).rposition(|pair| pair[1] - pair[0] > longest_s);
        let kept = &earlier[last_miss.map_or(0, |before| before + 1)..];
        let times = kept.iter().map(|time_s| time_s - kept[0]).filter(|&time_s| time_s < MINUTE_S).collect();
        Self { times, is_full_minute: true, ..Self::default() }
    }

    /// Whether a short count with this result deserves a full minute.
    pub fn deserves_full_minute(age: Age, reading: Reading) -> bool {
        let is_near =
            age.cut_off().is_some_and(|cut_off| cut_off.0.abs_diff(reading.shown().0) <= NEAR_CUT_OFF);
        reading.to_s < MINUTE_S && (is_near || age.is_young_infant())
    }

    /// Adds a tap. One that is no later than the last, or comes after the end, is ignored.
    pub fn tap(&mut self, clock_s: f64) {
        self.wait(clock_s);
        if self.outcome.is_some() || !clock_s.is_finite() {
            return;
        }
        let time_s = clock_s - *self.origin_s.get_or_insert(clock_s - self.times.last().unwrap_or(&0.0));
        let is_new = self.times.last().is_none_or(|&last_s| time_s > last_s + ROUNDING_S);
        if is_new {
            self.times.push(time_s);
            if !self.is_full_minute {
                self.outcome = self.judge_window();
            }
        }
    }

    /// Lets time pass with no tap, which may end the count.
    pub fn wait(&mut self, clock_s: f64) {
        let (None, Some(&last_s), true) = (self.outcome, self.times.last(), clock_s.is_finite()) else {
            return;
        };
        let now_s = self.elapsed_s(clock_s);
        if !self.is_full_minute {
            self.outcome = (now_s - last_s >= MINUTE_S).then_some(Outcome::Refused(Refusal::TooFewTaps));
        } else if now_s.min(MINUTE_S) - last_s >= APNOEA_S {
            let was_tapping = self.times.len() >= WINDOW;
            let reason = if was_tapping { Refusal::BreathingStopped } else { Refusal::TooFewTaps };
            self.outcome = Some(Outcome::Refused(reason));
        } else if now_s >= MINUTE_S {
            // The opening tap starts the clock and ends no breath. The breath that the minute cut short would have
            // made as many intervals as there are taps, so a closing pause counts as time too.
            let taps = self.times.len() as f64;
            let rate = (60.0 * (taps - 1.0) / last_s).min(taps);
            self.outcome = Some(believed(Reading { rate, from_s: 0.0, to_s: MINUTE_S }));
        }
    }

    /// How long the count has run. It stands still until the first tap.
    pub fn elapsed_s(&self, clock_s: f64) -> f64 {
        self.origin_s.map_or(self.times.last().copied().unwrap_or(0.0), |origin_s| clock_s - origin_s)
    }

    /// The answer, once there is one.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// The answer when no more taps will come.
    pub fn finish(&self) -> Outcome {
        self.outcome.unwrap_or(Outcome::Refused(Refusal::TooFewTaps))
    }

    /// Each tap, in seconds from the first.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// Every interval so far, to show how even the taps are.
    pub fn intervals(&self) -> Vec<Interval> {
        let median_s = latest_pace_s(&self.times);
        let interval = |length_s: f64| Interval {
            ratio: length_s / median_s,
            is_even: (length_s - median_s).abs() <= TOLERANCE * median_s + ROUNDING_S,
        };
        self.times.windows(2).map(|pair| interval(pair[1] - pair[0])).collect()
    }

    fn judge_window(&self) -> Option<Outcome> {
        let window = self.times.last_chunk::<WINDOW>()?;
        if self.intervals().iter().rev().take(WINDOW - 1).all(|interval| interval.is_even) {
            Some(believed(Reading {
                rate: 60.0 / latest_pace_s(&self.times),
                from_s: window[0],
                to_s: window[WINDOW - 1],
            }))
        } else {
            (self.times.len() >= MOST_TAPS).then_some(Outcome::Refused(Refusal::UnevenTaps))
        }
    }
}

/// The median of the latest four intervals, or of as many as there are.
fn latest_pace_s(times: &[f64]) -> f64 {
    median_interval_s(&times[times.len().saturating_sub(WINDOW)..])
}

fn believed(reading: Reading) -> Outcome {
    if reading.shown() >= TOO_FAST {
        Outcome::Refused(Refusal::TapsTooFast)
    } else {
        Outcome::Counted(reading)
    }
}

#[cfg(test)]
mod tests;
