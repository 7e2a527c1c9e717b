//! The zero under a whole recording: its level from the rest before the blow, its drift from the rest after.

use std::ops::Range;

use super::Calibration;
use super::signal::{Signal, highest, mean, noise, slope, spread_of_indices};

/// Readings are averaged in blocks this long, which also evens out a sensor's own filtering.
const BLOCK_S: f64 = 0.05;
/// At rest, blocks stay this close to their mean, beyond the noise. Under the flow that makes a plateau.
const REST_WANDER_L_S: f64 = 0.02;
/// How long a steady stretch must be to count as rest, and how far from the nominal zero it may then lie.
/// A quiet breath holds about 0.5 L/s for half a second at its crest, so only a longer rest may lie that far off.
const RESTS: [(f64, f64); 2] = [(0.2, 0.15), (0.8, 0.5)];
/// Air can trickle out as steadily as a sensor rests, before the blast, but seldom for this long.
const PROPER_REST_S: f64 = 1.5;
/// Two levels are the same within this many L/s, or this share of the rest's distance from the nominal zero.
const SAME_LEVEL: (f64, f64) = (0.005, 0.3);
/// The level after the blow is the mean over this long.
const LEVEL_S: f64 = 0.5;
/// A zero that is this much in doubt moves FEV1 by more than a spirometer may err.
const DOUBT_L_S: f64 = 0.03;
/// The end of a rest is left out, since air has begun to move before it shows.
const GUARD_S: f64 = 0.1;
/// Only this much of a rest is used: under drift, older readings are of another zero.
const LONGEST_REST_S: f64 = 2.0;
/// Less than this after the blow cannot show whether the reading still falls.
const SHORTEST_REST_AFTER_S: f64 = 1.5;
/// The rest after the blow is sought up to this long after the peak: twice the longest blow asked for.
const LATEST_REST_S: f64 = 30.0;
/// Flow inwards of this much is a breath, and no drift.
const BREATH_IN_L_S: f64 = 0.3;
/// Even badly obstructed lungs empty with a shorter time constant than this. A flow that fades more slowly, or
/// grows, is the zero moving.
const SLOWEST_LUNG_S: f64 = 6.0;
/// Drift is only roughly straight: its pace may be off by this share, plus this many L/s each second.
const DRIFT_BEND: (f64, f64) = (0.1, 0.001);
/// A zero that moves further than this in one blow belongs to a faulty sensor, and may not have moved evenly.
const LARGEST_DRIFT_L_S: f64 = 0.25;

/// The reading of no flow, as a straight line in time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Baseline {
    at_start: f64,
    per_second: f64,
    /// The zero moved too far to be trusted.
    pub is_unsound: bool,
    /// What comes before the blast may be rest or air, and nothing tells which.
    pub is_unknown: bool,
}

impl Baseline {
    /// `signal` rises on blowing and has its nominal zero at 0, which stands if no rest precedes the blow.
    pub fn of(signal: &Signal, calibration: &Calibration) -> Self {
        let size = signal.steps(BLOCK_S).max(1);
        let values: Vec<f64> = signal.values.chunks_exact(size).map(mean).collect();
        let blocks = Blocks {
            noise: noise(&values),
            peak: highest(&values),
            signal: Signal { step_s: size as f64 * signal.step_s, values },
            calibration,
        };
        let Some(before) = blocks.rest_before() else { return Self::default() };
        let drift = blocks.drift(&before);
        if let Some(other) = blocks.in_place_of(&before, drift.is_some()) {
            return other;
        }
        let (shift, per_block) = drift.unwrap_or_default();
        Self {
            at_start: mean(&blocks.signal.values[before.clone()]) - per_block * middle(&before),
            per_second: per_block / blocks.signal.step_s,
            is_unsound: shift.abs() > calibration.reading(LARGEST_DRIFT_L_S) + blocks.noise,
            is_unknown: false,
        }
    }

    pub fn at(&self, time_s: f64) -> f64 {
        self.at_start + self.per_second * time_s
    }
}

struct Blocks<'a> {
    signal: Signal,
    noise: f64,
    peak: usize,
    calibration: &'a Calibration,
}

impl Blocks<'_> {
    /// The first steady stretch near zero. A later one might be air let out in a hesitant start.
    fn rest_before(&self) -> Option<Range<usize>> {
        let values = &self.signal.values;
        let wander = self.wander();
        let longest = self.signal.steps(LONGEST_REST_S);
        let latest = |from: usize, to: usize| from.max(to.saturating_sub(longest))..to;
        let mut from = 0;
        for to in 1..=self.peak {
            if to < self.peak && (values[to] - mean(&values[latest(from, to)])).abs() <= wander {
                continue;
            }
            let rest = latest(from, to.saturating_sub(self.signal.steps(GUARD_S)).max(from));
            let offset = mean(&values[rest.clone()]).abs();
            let is_rest = |&(seconds, flow): &(f64, f64)| {
                rest.len() >= self.signal.steps(seconds)
                    && offset <= self.calibration.reading(flow) + self.noise
            };
            if RESTS.iter().any(is_rest) {
                return Some(rest);
            }
            from = to;
        }
        None
    }

    /// The zero to take if this stretch is early air, or may be. A blow fades towards the true zero and never past it,
    /// so its end bears a rest out, or gives it the lie.
    fn in_place_of(&self, before: &Range<usize>, has_drift: bool) -> Option<Baseline> {
        let level = mean(&self.signal.values[before.clone()]);
        let lasts = |seconds: f64| before.len() >= self.signal.steps(seconds);
        let least = self.calibration.reading(SAME_LEVEL.0) + self.noise;
        let same = least.max(SAME_LEVEL.1 * level.abs());
        if level.abs() <= least || (lasts(PROPER_REST_S) && (has_drift || level < 0.0)) {
            return None;
        }
        let is_doubtful = !lasts(RESTS[1].0) && level.abs() > self.calibration.reading(DOUBT_L_S);
        match self.lowest_after(before) {
            Some((after, _)) if (after - level).abs() <= same => None,
            Some((after, _)) if after.abs() <= same => Some(Baseline::default()),
            Some((after, is_flat)) if (0.0..level).contains(&after) && !lasts(PROPER_REST_S) => {
                Some(Baseline { at_start: if is_flat { after } else { 0.0 }, ..Baseline::default() })
            }
            _ => is_doubtful.then(|| Baseline { is_unknown: true, ..Baseline::default() }),
        }
    }

    /// The lowest steady level between the peak and a breath in, and whether the reading had stopped fading by then.
    fn lowest_after(&self, before: &Range<usize>) -> Option<(f64, bool)> {
        let after = self.signal.values.get(self.peak..self.end_of_blow(before))?;
        let (width, wander) = (self.signal.steps(LEVEL_S).max(1), self.wander());
        let is_steady = |run: &[f64]| run.iter().all(|value| (value - mean(run)).abs() <= wander);
        let steady = after.windows(width).enumerate().filter(|(_, run)| is_steady(run));
        let (at, level) = steady.map(|(at, run)| (at, mean(run))).min_by(|a, b| a.1.total_cmp(&b.1))?;
        let from = at.saturating_sub(self.signal.steps(SHORTEST_REST_AFTER_S));
        let fading = 0.5 * level * SHORTEST_REST_AFTER_S / SLOWEST_LUNG_S;
        let has_room = |to: &usize| *to + width <= after.len();
        let later = Some(at + self.signal.steps(SHORTEST_REST_AFTER_S)).filter(has_room);
        let is_level = |other: usize| mean(&after[other..other + width]) - level <= fading + self.noise;
        Some((level, (from < at && is_level(from)) || later.is_some_and(is_level)))
    }

    fn wander(&self) -> f64 {
        4.0 * self.noise + self.calibration.reading(REST_WANDER_L_S)
    }

    /// Just before the first breath in, or as late as a rest is sought.
    fn end_of_blow(&self, before: &Range<usize>) -> usize {
        let values = &self.signal.values;
        let last = values.len().min(self.peak + self.signal.steps(LATEST_REST_S));
        let inwards =
            mean(&values[before.clone()]) - self.calibration.reading(BREATH_IN_L_S) - 4.0 * self.noise;
        let breath_in = (self.peak..last).find(|&i| values[i] < inwards);
        breath_in.map_or(last, |i| i.saturating_sub(self.signal.steps(2.0 * GUARD_S)))
    }

    /// How far the zero moved in all and in each block, by the longest rest after the blow that shows it.
    fn drift(&self, before: &Range<usize>) -> Option<(f64, f64)> {
        let to = self.end_of_blow(before);
        let latest = to.checked_sub(self.signal.steps(SHORTEST_REST_AFTER_S))?;
        let from = (self.peak..=latest).find(|&from| self.is_drift(before, &(from..to)))?;
        // The first half may still hold the last of the breath, too faint to fail the test.
        Some(self.line(before, &(from.midpoint(to).min(latest)..to)))
    }

    fn line(&self, before: &Range<usize>, after: &Range<usize>) -> (f64, f64) {
        let shift = mean(&self.signal.values[after.clone()]) - mean(&self.signal.values[before.clone()]);
        (shift, shift / (middle(after) - middle(before)))
    }

    /// Drift runs on one line through both rests. The last of a breath does not: it is still fading.
    fn is_drift(&self, before: &Range<usize>, after: &Range<usize>) -> bool {
        let Signal { values, step_s } = &self.signal;
        let (shift, per_block) = self.line(before, after);
        let pace = |rest: &Range<usize>| slope(&values[rest.clone()]);
        let error = |rest: &Range<usize>| self.noise / spread_of_indices(rest.len()).sqrt();
        let bend = DRIFT_BEND.0 * per_block.abs() + self.calibration.reading(DRIFT_BEND.1) * step_s;
        let on_line = (pace(before) - per_block).abs() <= 4.0 * error(before) + bend
            && (pace(after) - per_block).abs() <= 2.0 * error(after) + bend;
        let may_be_breath =
            shift > 0.0 && pace(after) < -shift * step_s / SLOWEST_LUNG_S + 2.0 * error(after);
        on_line && !may_be_breath
    }
}

fn middle(blocks: &Range<usize>) -> f64 {
    (blocks.start + blocks.end) as f64 / 2.0
}
