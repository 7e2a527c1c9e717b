//! From samples at any times to an even grid. Each cell is the mean of the line through the samples, so a
//! fast sensor is smoothed before it is thinned and a slow one is interpolated.

use super::HZ;
use super::seconds;

/// A silence up to this long is never a gap: it is under half a breath at the top of the range.
const SHORTEST_GAP_S: f64 = 0.22;
/// For a slow sensor, a gap is more than one sample missed.
const GAP_IN_INTERVALS: f64 = 2.5;
/// The usual interval is the mean of about this many.
const INTERVALS_REMEMBERED: f64 = 30.0;
/// No sensor reads this much, and sums of squares of it still fit an `f32`.
const LARGEST_VALUE: f64 = 1e12;

/// An even grid of `N` channels that grows as samples arrive.
#[derive(Clone, Debug)]
pub struct Resampler<const N: usize> {
    /// One value a cell.
    pub values: Vec<[f32; N]>,
    /// Whether samples really covered each cell.
    pub present: Vec<bool>,
    from_s: f64,
    to_s: f64,
    last: Option<(f64, [f64; N])>,
    broken: bool,
    cell_sum: [f64; N],
    cell_present: bool,
    intervals: f64,
    usual_interval_s: f64,
    least_change: f64,
}

impl<const N: usize> Resampler<N> {
    /// A grid over this stretch of time. It never grows past the end, whatever the timestamps say.
    pub fn new((from_s, to_s): (f64, f64)) -> Self {
        Self {
            values: Vec::new(),
            present: Vec::new(),
            from_s,
            to_s,
            last: None,
            broken: false,
            cell_sum: [0.0; N],
            cell_present: true,
            intervals: 0.0,
            usual_interval_s: 0.0,
            least_change: f64::INFINITY,
        }
    }

    /// Adds a sample. One that is not later than the last is dropped; one that is not a number makes a gap.
    pub fn push(&mut self, time_s: f64, value: [f64; N]) {
        if !value.iter().all(|channel| channel.abs() < LARGEST_VALUE) {
            self.broken = true;
            return;
        }
        let (last_s, last) = self.last.unwrap_or((self.from_s.min(time_s), value));
        let interval_s = time_s - last_s;
        if interval_s > 0.0 {
            let gap = std::mem::take(&mut self.broken) && interval_s > SHORTEST_GAP_S
                || interval_s > SHORTEST_GAP_S.max(GAP_IN_INTERVALS * self.usual_interval_s);
            self.fill((last_s, last), (time_s, value), !gap);
            let changes = value.iter().zip(last).map(|(now, before)| (now - before).abs());
            self.least_change = changes.filter(|&change| change > 0.0).fold(self.least_change, f64::min);
            self.intervals = (self.intervals + 1.0).min(INTERVALS_REMEMBERED);
            // One long gap must not make the sensor look slow.
            let counted_s = interval_s.min(4.0 * self.usual_interval_s.max(SHORTEST_GAP_S));
            self.usual_interval_s += (counted_s - self.usual_interval_s) / self.intervals;
        }
        if interval_s > 0.0 || self.last.is_none() {
            self.last = Some((time_s, value));
        }
    }

    /// Marks everything up to this time as lost, if the samples have stopped.
    pub fn wait_until(&mut self, time_s: f64) {
        let (last_s, last) = self.last.unwrap_or((self.from_s, [0.0; N]));
        if time_s - last_s > 1.0_f64.max(GAP_IN_INTERVALS * self.usual_interval_s) {
            self.fill((last_s, last), (time_s, last), false);
            self.last = Some((time_s, last));
            self.broken = true;
        }
    }

    /// How many samples come in a second, lately.
    pub fn sample_hz(&self) -> f64 {
        1.0 / self.usual_interval_s
    }

    /// The smallest change yet between two samples, which is the sensor's step. `None` if all were the same.
    pub fn step(&self) -> Option<f64> {
        Some(self.least_change).filter(|change| change.is_finite())
    }

    /// Where the grid starts.
    pub fn start_s(&self) -> f64 {
        self.from_s
    }

    fn fill(&mut self, (t0, v0): (f64, [f64; N]), (t1, v1): (f64, [f64; N]), present: bool) {
        let (mut from, end) = (t0.max(self.from_s), t1.min(self.to_s));
        while from < end {
            let cell_end = self.from_s + seconds(self.values.len() + 1);
            let to = cell_end.min(end);
            let along = (0.5 * (from + to) - t0) / (t1 - t0);
            for (sum, (v0, v1)) in self.cell_sum.iter_mut().zip(v0.iter().zip(v1)) {
                *sum += (v0 + (v1 - v0) * along) * (to - from);
            }
            self.cell_present &= present;
            if to >= cell_end {
                self.values.push(self.cell_sum.map(|sum| (sum * HZ) as f32));
                self.present.push(self.cell_present);
                (self.cell_sum, self.cell_present) = ([0.0; N], true);
            }
            from = to;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_survives_uneven_sampling_and_a_gap_is_marked() {
        let mut grid = Resampler::new((0.0, 10.0));
        for time_s in [0.0, 0.013, 0.09, 0.09, 0.02, 0.2, 0.31, 0.4, 1.0, 1.1, 1.21] {
            grid.push(time_s, [time_s]);
        }
        assert_eq!(grid.values.len(), 24);
        for (cell, [value]) in grid.values.iter().enumerate() {
            assert!((f64::from(*value) - seconds(cell) - 0.025).abs() < 1e-6);
            assert_eq!(grid.present[cell], !(8..20).contains(&cell), "cell {cell}");
        }
    }

    #[test]
    fn a_wild_timestamp_cannot_grow_the_grid() {
        let mut grid = Resampler::new((0.0, 10.0));
        grid.push(0.0, [1.0]);
        grid.push(1e15, [1.0]);
        assert_eq!(grid.values.len(), 200);
    }
}
