//! The count so far: whole cycles over the time that they took.

use super::channels::Mixer;
use super::clean::Cleaned;
use super::finder::{self, Breath};
use crate::signal::stats::{change, deviation, quantile, span};
use crate::signal::{runs, seconds};
use crate::{Length, Reading, Trace};

/// Stillness for this many usual cycles, from the middle of a breath, holds a pause.
const PAUSE: f64 = 1.5;
/// A cycle with a bridged hole in it is counted if it is under this many usual ones. A longer one may hide a breath.
const LONGEST_BRIDGED: f64 = 1.3;
/// A pause at the end of the minute is left outside the count if it is shorter than this, since its length
/// is unknown. A longer one is counted as time.
const OPEN_PAUSE_S: f64 = 10.0;

/// What has been counted. Times are in seconds from the source's first sample.
#[derive(Clone, Debug)]
pub struct Tally {
    /// Breaths a minute, with pauses between breaths counted as time.
    pub rate: f64,
    /// The length of each whole cycle that was counted.
    pub lengths: Vec<f32>,
    /// The time that the rate is taken over.
    pub counted_s: f64,
    /// The usual length of a cycle.
    pub usual_s: f64,
    /// The longest usable time between two breaths.
    pub longest_s: f64,
    /// When the first and the last breath came.
    first_s: f64,
    /// See `first_s`.
    last_s: f64,
    /// Usable time before the first breath.
    pub still_before_s: f64,
    /// Usable time after the last breath.
    pub still_after_s: f64,
    /// The size of each breath, in the source's unit.
    pub depths: Vec<f32>,
    /// The breaths.
    pub breaths: Vec<Breath>,
    /// Where the trace starts and ends.
    start_s: f64,
    end_s: f64,
}

impl Tally {
    /// `None` until there is one whole cycle.
    pub fn of(cleaned: &Cleaned, mixer: &Mixer) -> Option<Self> {
        let breaths = finder::find(cleaned, &mixer.usable);
        let (first, last) = (breaths.first()?.at, breaths.last()?.at);
        let intervals = breaths
            .windows(2)
            .map(|two| (two[0].at as usize..two[1].at as usize, (two[1].at - two[0].at) / Trace::HZ as f32));
        let unbroken = intervals.clone().filter(|(cells, _)| !mixer.usable[cells.clone()].contains(&false));
        let usual_s = f64::from(quantile(unbroken.map(|(_, length_s)| length_s).collect(), 0.5));

        // A cycle that a hole breaks leaves the count, but the time beside the hole stays: as a pause, or else
        // as part of a usual cycle.
        let (mut lengths, mut beside_holes) = (Vec::new(), Vec::new());
        for (cells, length_s) in intervals.clone() {
            let may_bridge = f64::from(length_s) < LONGEST_BRIDGED * usual_s;
            let known = &if may_bridge { &mixer.usable } else { &mixer.seen }[cells];
            if known.contains(&false) {
                beside_holes.extend(runs(known, true).into_iter().map(|still| seconds(still.len())));
            } else {
                lengths.push(length_s);
            }
        }
        let cycles = Some(lengths.len() as f64).filter(|&cycles| cycles > 0.0)?;
        let counted_s = f64::from(lengths.iter().sum::<f32>()) + beside_holes.iter().sum::<f64>();
        let pauses = beside_holes.iter().map(|&still_s| paused_s(still_s, usual_s));
        let part_cycles = (beside_holes.iter().sum::<f64>() - pauses.sum::<f64>()) / usual_s;

        let usable_s = |flags: &[bool]| seconds(flags.iter().filter(|&&usable| usable).count());
        let depth = |breath: &Breath| {
            let end = cleaned.band.len().min((breath.at + breath.length / 2.0) as usize + 1);
            mixer.unit * span(&cleaned.band[(breath.at - breath.length / 2.0) as usize..end])
        };
        Some(Self {
            rate: 60.0 * (cycles + part_cycles) / counted_s,
            lengths,
            counted_s,
            usual_s,
            longest_s: intervals.map(|(cells, _)| usable_s(&mixer.usable[cells])).fold(0.0, f64::max),
            first_s: mixer.start_s + f64::from(first) / Trace::HZ,
            last_s: mixer.start_s + f64::from(last) / Trace::HZ,
            still_before_s: usable_s(&mixer.usable[..first as usize]),
            still_after_s: usable_s(&mixer.usable[last as usize..]),
            depths: breaths.iter().map(depth).collect(),
            start_s: mixer.start_s,
            end_s: mixer.start_s + seconds(mixer.usable.len()),
            breaths,
        })
    }

    /// Sets the ends of the count. Whatever pause lies inside them is counted as time.
    pub fn reading(&self, length: Length) -> Reading {
        let [before_s, after_s] =
            [self.still_before_s, self.still_after_s].map(|still_s| self.paused_s(still_s));
        let (from_s, to_s, paused_s) = match length {
            Length::Stretch { .. } => (self.start_s, self.end_s, before_s + after_s),
            Length::UntilSafe if after_s < OPEN_PAUSE_S && self.paused_s(self.end_s - self.last_s) > 0.0 => {
                (self.counted_from_s(), self.last_s + 0.5 * self.usual_s, 0.0)
            }
            _ => (self.counted_from_s(), self.end_s, after_s),
        };
        Reading { rate: self.rate * self.counted_s / (self.counted_s + paused_s), from_s, to_s }
    }

    /// How much the cycles' lengths change from one to the next, and vary in all, as shares.
    pub fn unevenness(&self) -> (f32, f32) {
        let logs: Vec<f32> = self.lengths.iter().map(|length_s| length_s.ln()).collect();
        (change(&logs, 1), deviation(&logs))
    }

    /// When the first breath began.
    pub fn counted_from_s(&self) -> f64 {
        self.first_s - self.still_before_s.min(0.5 * self.usual_s)
    }

    /// The longest time with no breath, once there had been one.
    pub fn longest_still_s(&self) -> f64 {
        self.still_after_s.max(self.longest_s - self.usual_s)
    }

    /// How much of a stillness beside a breath is a pause, and not that breath's own.
    pub fn paused_s(&self, still_s: f64) -> f64 {
        paused_s(still_s, self.usual_s)
    }
}

fn paused_s(still_s: f64, usual_s: f64) -> f64 {
    if still_s > PAUSE * usual_s { still_s - 0.5 * usual_s } else { 0.0 }
}
