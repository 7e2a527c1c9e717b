//! Readings on an even time base, and the small statistics that every later step shares.

use pumzi_files::median;

use crate::Refusal;

/// The standard asks for 100 samples a second. Under 25, a rise to peak flow falls between two samples.
const LONGEST_STEP_S: f64 = 0.0401;
/// Breath holds nothing that needs more than 1,000 samples a second.
const SHORTEST_STEP_S: f64 = 0.001;
/// A recording holds one blow of seconds. Ten minutes is ample, and bounds time and memory.
pub(crate) const LONGEST_RECORDING_S: f64 = 600.0;
/// Above the count of any 32-bit converter, and small enough that sums of squares stay finite.
const LARGEST_NUMBER: f64 = 1e13;
/// The half-width of the mean that quietens readings near zero: short beside the second that makes a plateau.
const QUIET_HALF_WIDTH_S: f64 = 0.3;
/// Noise alone stays within this many standard deviations.
const NOISE_BAND: f64 = 6.0;

/// One reading of the sensor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Seconds from any starting point.
    pub time_s: f64,
    /// Pressure or flow, in the unit that the [`Calibration`](crate::Calibration) was made for.
    pub value: f64,
}

impl Sample {
    pub(crate) fn is_number(&self) -> bool {
        self.time_s.abs() < LARGEST_NUMBER && self.value.abs() < LARGEST_NUMBER
    }
}

/// Whose clock timed a stream's samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// The sensor's own, so each time is true.
    Device,
    /// The receiver's. Samples arrive in bursts, so only their average pace is true.
    Arrival,
}

impl Clock {
    /// Whether lines went missing that no time of their own would show. A line may come late but never early, so the
    /// promptest in each second keeps to one pace, unless some are lost.
    pub(crate) fn hides_a_gap(self, samples: &[Sample]) -> bool {
        /// A straight line bridges no more than this around the peak.
        const LONGEST_GAP_S: f64 = 0.05;
        if self == Self::Device {
            return false;
        }
        let times: Vec<f64> = samples.iter().map(|sample| sample.time_s).collect();
        let step_s = slope(&times);
        let delays: Vec<f64> =
            times.iter().enumerate().map(|(i, time_s)| time_s - i as f64 * step_s).collect();
        let seconds = delays.chunks_exact((step_s.recip() as usize).max(1));
        let least: Vec<f64> = seconds.map(|second| second.iter().copied().fold(f64::MAX, f64::min)).collect();
        least.windows(2).any(|pair| pair[1] - pair[0] > LONGEST_GAP_S)
    }

    /// The samples at the times when they were taken.
    pub(crate) fn true_times(self, samples: &[Sample]) -> Vec<Sample> {
        if self == Self::Device {
            return samples.to_vec();
        }
        let times: Vec<f64> = samples.iter().map(|sample| sample.time_s).collect();
        let step_s = slope(&times);
        samples
            .iter()
            .enumerate()
            .map(|(i, sample)| Sample { time_s: i as f64 * step_s, ..*sample })
            .collect()
    }
}

/// Evenly spaced values, starting at time 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Signal {
    pub step_s: f64,
    pub values: Vec<f64>,
}

impl Signal {
    /// Resamples at the samples' own usual pace.
    pub fn even(samples: &[Sample]) -> Result<Self, Refusal> {
        let steps: Vec<f64> = samples.windows(2).map(|pair| pair[1].time_s - pair[0].time_s).collect();
        if steps.iter().any(|&step| step < 0.0) {
            return Err(Refusal::LostSamples);
        }
        let length_s: f64 = steps.iter().sum();
        let step_s = median(&mut steps.into_iter().filter(|&step| step > 0.0).collect::<Vec<_>>())
            .ok_or(Refusal::NoBlow)?;
        if step_s > LONGEST_STEP_S {
            return Err(Refusal::SlowSampling);
        }
        if length_s > LONGEST_RECORDING_S {
            return Err(Refusal::TooLong);
        }
        let step_s = step_s.max(SHORTEST_STEP_S);
        let mut next = 1;
        let values = (0..=(length_s / step_s).round() as usize).map(|i| {
            let time_s = samples[0].time_s + i as f64 * step_s;
            while next + 1 < samples.len() && samples[next].time_s < time_s {
                next += 1;
            }
            let (before, after) = (samples[next - 1], samples[next]);
            let share = (time_s - before.time_s) / (after.time_s - before.time_s).max(f64::MIN_POSITIVE);
            before.value + (after.value - before.value) * share.clamp(0.0, 1.0)
        });
        Ok(Self { step_s, values: values.collect() })
    }

    /// How many steps make this long.
    pub fn steps(&self, seconds: f64) -> usize {
        (seconds / self.step_s).round() as usize
    }

    /// Averages away the noise of a zeroed signal wherever it is near zero, and leaves the rest sharp.
    ///
    /// A square-law tube needs this before its square root, which would turn small noise into large flow.
    pub fn quieten(&mut self, noise: f64) {
        let half = self.steps(QUIET_HALF_WIDTH_S);
        let is_low = |value: f64| value.abs() < NOISE_BAND * noise;
        for stretch in self.values.chunk_by_mut(|&a, &b| is_low(a) == is_low(b)) {
            if is_low(stretch[0]) {
                let smooth = moving_mean(stretch, half);
                stretch.copy_from_slice(&smooth);
            }
        }
    }

    /// The smallest reading that [`Self::quieten`] leaves clear of zero: 2.5 standard errors of its mean,
    /// or half a converter step when there is too little noise to show what lies between two steps.
    pub fn least_visible(&self, noise: f64, grain: f64) -> f64 {
        let averaged = (2 * self.steps(QUIET_HALF_WIDTH_S) + 1) as f64;
        (2.5 * noise / averaged.sqrt()).max(grain / 2.0 - noise)
    }
}

/// The mean of each value and `half` on either side, or as many as there are.
pub(crate) fn moving_mean(values: &[f64], half: usize) -> Vec<f64> {
    let mut sums = vec![0.0; values.len() + 1];
    for (i, value) in values.iter().enumerate() {
        sums[i + 1] = sums[i] + value;
    }
    let around = |i: usize| {
        let (from, to) = (i.saturating_sub(half), (i + half + 1).min(values.len()));
        (sums[to] - sums[from]) / (to - from) as f64
    };
    (0..values.len()).map(around).collect()
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

/// The least-squares change from one value to the next.
pub(crate) fn slope(values: &[f64]) -> f64 {
    let (level, middle) = (mean(values), (values.len() as f64 - 1.0) / 2.0);
    let moment: f64 = values.iter().enumerate().map(|(i, value)| (i as f64 - middle) * (value - level)).sum();
    moment / spread_of_indices(values.len())
}

/// The sum of squares of `0..count` about their mean, which sets how well a slope is known.
pub(crate) fn spread_of_indices(count: usize) -> f64 {
    let count = count.max(2) as f64;
    count * (count * count - 1.0) / 12.0
}

/// The noise's standard deviation, from the median second difference, which a smooth signal barely touches.
pub(crate) fn noise(values: &[f64]) -> f64 {
    /// That median for Gaussian noise of deviation 1: 0.6745 times the root of 6.
    const UNIT_MEDIAN: f64 = 1.652;
    let bends = values.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs());
    median(&mut bends.collect::<Vec<_>>()).unwrap_or(0.0) / UNIT_MEDIAN
}

/// The smallest change between two readings: the converter's step.
pub(crate) fn grain(samples: &[Sample]) -> f64 {
    let changes = samples.windows(2).map(|pair| (pair[1].value - pair[0].value).abs());
    changes.filter(|&change| change > 0.0).min_by(f64::total_cmp).unwrap_or(0.0)
}

/// Where the largest value first stands; 0 if there is none.
pub(crate) fn highest(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, i| if values[i] > values[best] { i } else { best })
}
