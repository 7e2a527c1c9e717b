//! The timed minute: the worker taps each breath, or counts in her head and enters the number.

use serde::{Deserialize, Serialize};

use super::{MINUTE_S, MISSED_BREATH, median_interval_s};
use crate::who::APNOEA_S;
use crate::who::{self, Repeat};
use crate::{Age, BreathsPerMinute, CLOSE, Outcome, Reading, Refusal};

/// Taps over less than half of the minute are no count of it.
const SHORTEST_TAPPING_S: f64 = 30.0;
/// Fewer taps than the slowest rate in range are stray touches.
const FEWEST_TAPS: usize = 6;
/// A gap this many times the usual interval has room for two breaths, which is more than uneven breathing makes.
const GAP: f64 = 2.5;

/// What the minute's taps come to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    /// They give the answer.
    Tapped(Outcome),
    /// They have gaps that change the answer. The child paused or the worker missed breaths, and only she knows which.
    Gaps {
        /// How long the gaps are, together.
        seconds: f64,
        /// The answer with the gaps as time.
        if_paused: Outcome,
        /// The answer without them, if that leaves enough. If not, the count is in the worker's head.
        if_missed: Option<Outcome>,
    },
    /// They are too few to use, so the count is in the worker's head.
    Untapped,
}

/// A minute by the clock, with a tally of taps. Times are in seconds on any steady clock.
#[derive(Clone, Debug)]
pub struct Timer {
    start_s: f64,
    taps: Vec<f64>,
}

impl Timer {
    /// Starts the minute.
    pub fn start(clock_s: f64) -> Self {
        Self { start_s: clock_s, taps: Vec::new() }
    }

    /// How much of the minute has passed, in seconds.
    pub fn elapsed_s(&self, clock_s: f64) -> f64 {
        (clock_s - self.start_s).clamp(0.0, MINUTE_S)
    }

    /// Counts a breath, if it falls within the minute.
    pub fn tap(&mut self, clock_s: f64) {
        let time_s = clock_s - self.start_s;
        if (0.0..MINUTE_S).contains(&time_s) && self.taps.last().is_none_or(|&last_s| time_s > last_s) {
            self.taps.push(time_s);
        }
    }

    /// Takes back the latest tap.
    pub fn undo(&mut self) {
        self.taps.pop();
    }

    /// Each tap, in seconds from the start.
    pub fn taps(&self) -> &[f64] {
        &self.taps
    }

    /// What the taps come to, once the minute is over. The time before a late first tap was not watched, and is left out.
    pub fn ending(&self, age: Age) -> Ending {
        let (&[first_s, .., last_s], FEWEST_TAPS..) = (&self.taps[..], self.taps.len()) else {
            return Ending::Untapped;
        };
        let usual_s = median_interval_s(&self.taps);
        let from_s = if first_s > MISSED_BREATH * usual_s { first_s - usual_s / 2.0 } else { 0.0 };
        // Half a breath follows the last tap on average, so the other half makes it an interval like the rest.
        let intervals = self.taps.windows(2).map(|pair| pair[1] - pair[0]);
        let gaps =
            intervals.chain([MINUTE_S - last_s + usual_s / 2.0]).filter(|&gap_s| gap_s > GAP * usual_s);
        let (seconds, longest_s) = gaps.fold((0.0, 0.0_f64), |(all_s, longest_s), gap_s| {
            (all_s + gap_s - usual_s, longest_s.max(gap_s))
        });
        let watched_s = MINUTE_S - from_s;
        if watched_s < SHORTEST_TAPPING_S {
            return Ending::Untapped;
        }
        let over =
            |time_s: f64| Reading { rate: 60.0 * self.taps.len() as f64 / time_s, from_s, to_s: MINUTE_S };
        let (paused, missed) = (over(watched_s), over(watched_s - seconds));
        let class = |reading: Reading| who::classify(age, reading.shown(), Repeat::NotTaken);
        let if_paused =
            if longest_s < APNOEA_S { paused.in_range(age) } else { Err(Refusal::BreathingStopped) };
        if longest_s < APNOEA_S && missed.rate - paused.rate <= CLOSE && class(missed) == class(paused) {
            return Ending::Tapped(if_paused.into());
        }
        let if_missed = (watched_s - seconds >= SHORTEST_TAPPING_S).then(|| missed.in_range(age).into());
        Ending::Gaps { seconds, if_paused: if_paused.into(), if_missed }
    }

    /// The answer for a minute in which the worker counted this many breaths.
    pub fn outcome(age: Age, breaths: BreathsPerMinute) -> Outcome {
        Reading { rate: f64::from(breaths.0), from_s: 0.0, to_s: MINUTE_S }.in_range(age).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Refusal::{BreathingStopped, TooFast, TooSlow};

    #[test]
    fn only_taps_within_the_minute_count_and_undo_takes_one_back() {
        let mut timer = Timer::start(10.0);
        timer.undo();
        for clock_s in [9.0, 11.0, 11.0, f64::NAN, 12.0, 69.5, 70.0] {
            timer.tap(clock_s);
        }
        assert_eq!(timer.taps(), [1.0, 2.0, 59.5]);
        timer.undo();
        assert_eq!(timer.taps(), [1.0, 2.0]);
        assert_eq!([5.0, 40.0, 99.0].map(|clock_s| timer.elapsed_s(clock_s)), [0.0, 30.0, 60.0]);
    }

    #[test]
    fn time_that_was_not_tapped_never_slows_the_rate_unasked() {
        let shown = |outcome| match outcome {
            Outcome::Counted(reading) => Ok(reading.shown().0),
            Outcome::Refused(reason) => Err(reason),
        };
        // A child of two years who breathes 44 a minute: the seconds with no tap, and the answers on offer.
        let rows: [(_, &[_]); 9] = [
            (0.0..0.0, &[Ok(44)]),
            (0.0..3.0, &[Ok(44)]),
            (0.0..8.0, &[Ok(44)]),
            (0.0..25.0, &[Ok(44)]),
            (19.0..20.0, &[Ok(43)]),
            (20.0..28.0, &[Ok(38), Ok(44)]),
            (52.0..60.0, &[Ok(38), Ok(44)]),
            (10.0..60.0, &[Err(BreathingStopped)]),
            (0.0..40.0, &[]),
        ];
        for (untapped, expected) in rows {
            let mut timer = Timer::start(0.0);
            let breaths = (0..44).map(|breath| (f64::from(breath) + 0.5) * 60.0 / 44.0);
            breaths.filter(|time_s| !untapped.contains(time_s)).for_each(|time_s| timer.tap(time_s));
            let offered = match timer.ending(Age::Months(24)) {
                Ending::Tapped(outcome) => vec![shown(outcome)],
                Ending::Gaps { if_paused, if_missed, .. } => {
                    [if_paused].into_iter().chain(if_missed).map(shown).collect()
                }
                Ending::Untapped => vec![],
            };
            assert_eq!(offered, expected, "{untapped:?}");
        }
        assert_eq!(Timer::start(0.0).ending(Age::Unknown), Ending::Untapped);
    }

    #[test]
    fn a_number_out_of_range_is_refused() {
        let rows = [
            (Age::Months(6), 14, Some(TooSlow)),
            (Age::Months(6), 15, None),
            (Age::Months(6), 120, None),
            (Age::Months(6), 121, Some(TooFast)),
            (Age::Unknown, 5, Some(TooSlow)),
            (Age::Unknown, 6, None),
        ];
        for (age, breaths, refusal) in rows {
            let counted = Outcome::Counted(Reading { rate: f64::from(breaths), from_s: 0.0, to_s: 60.0 });
            assert_eq!(
                Timer::outcome(age, BreathsPerMinute(breaths)),
                refusal.map_or(counted, Outcome::Refused)
            );
        }
    }
}
