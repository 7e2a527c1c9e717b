//! A recording as flow and volume: zeroed, calibrated and corrected to BTPS.

use crate::sensor::Baseline;
use crate::sensor::signal::{Signal, grain, highest, mean, moving_mean, noise};
use crate::{Calibration, Refusal, Room, Sample};

/// Half the width of the filter that keeps noise out of peak flow. The sharpest blows take 40 ms to rise.
const SHARP_HALF_WIDTH_S: f64 = 0.006;
/// Half the width of the filter for judging shape. It hides the flutter of airways, and leaves a cough.
const SMOOTH_HALF_WIDTH_S: f64 = 0.012;
/// No breath leaps by this much and back between samples; a line that lost a digit on the wire does.
const GLITCH_L_S: f64 = 2.0;

pub(super) struct Flow {
    /// The flow as measured.
    signal: Signal,
    /// The flow with noise taken off and peaks kept.
    pub sharp: Vec<f64>,
    /// The flow's outline.
    pub smooth: Vec<f64>,
    /// Litres since the recording began.
    pub volume: Vec<f64>,
    /// Less flow than this cannot be told from none.
    pub least_visible_l_s: f64,
    pub zero_is_unsound: bool,
    pub zero_is_unknown: bool,
}

impl Flow {
    /// `samples` rise on blowing.
    pub fn of(samples: &[Sample], calibration: &Calibration, room: Option<Room>) -> Result<Self, Refusal> {
        let to_flow = |reading: f64| calibration.flow(reading * calibration.direction());
        let mut signal = Signal::even(&without_glitches(samples, to_flow))?;
        let step_s = signal.step_s;
        let baseline = Baseline::of(&signal, calibration);
        signal.values.iter_mut().enumerate().for_each(|(i, value)| *value -= baseline.at(i as f64 * step_s));

        let noise = noise(&signal.values);
        signal.quieten(noise);
        let least = signal.least_visible(noise, grain(samples));
        // Noise cancels out of a linear tube's volume. A square root magnifies it, so there it is cut off.
        let magnifies_noise = to_flow(2.0 * least) < 1.8 * to_flow(least);
        let cut_off = if magnifies_noise { least } else { 0.0 };
        let (outwards, inwards) = room.map_or((1.0, 1.0), |room| (room.btps(), room.btps_inwards()));
        for value in &mut signal.values {
            let btps = if *value > 0.0 { outwards } else { inwards };
            *value = if value.abs() < cut_off { 0.0 } else { to_flow(*value) * btps };
        }

        let mut volume = vec![0.0; signal.values.len()];
        for (i, pair) in signal.values.windows(2).enumerate() {
            volume[i + 1] = volume[i] + mean(pair) * step_s;
        }
        let half = |seconds: f64| (seconds / step_s + 0.01) as usize;
        Ok(Self {
            sharp: keeping_peaks(&signal.values, half(SHARP_HALF_WIDTH_S)),
            smooth: moving_mean(&signal.values, half(SMOOTH_HALF_WIDTH_S)),
            volume,
            least_visible_l_s: to_flow(cut_off),
            zero_is_unsound: baseline.is_unsound,
            zero_is_unknown: baseline.is_unknown,
            signal,
        })
    }

    pub fn last(&self) -> usize {
        self.volume.len() - 1
    }

    pub fn time_s(&self, index: usize) -> f64 {
        index as f64 * self.signal.step_s
    }

    /// How many samples make this long.
    pub fn steps(&self, seconds: f64) -> usize {
        self.signal.steps(seconds)
    }

    /// The volume at any moment, held level outside the recording.
    pub fn volume_at(&self, time_s: f64) -> f64 {
        let place = (time_s / self.signal.step_s).clamp(0.0, self.last() as f64);
        let (below, above) = (self.volume[place as usize], self.volume[place.ceil() as usize]);
        below + (above - below) * place.fract()
    }

    /// The mean flow over `seconds` from sample `from`.
    pub fn mean_from(&self, from: usize, seconds: f64) -> f64 {
        (self.volume_at(self.time_s(from) + seconds) - self.volume[from]) / seconds
    }

    /// Whether the first sample is already at half the highest flow, so that air left before it.
    pub fn is_falling_from_the_start(&self) -> bool {
        self.signal.values[0] > self.sharp[highest(&self.sharp)] / 2.0
    }
}

/// Replaces a lone sample that leaps away from both neighbours by more than flow can.
fn without_glitches(samples: &[Sample], to_flow: impl Fn(f64) -> f64) -> Vec<Sample> {
    let flows: Vec<f64> = samples.iter().map(|sample| to_flow(sample.value)).collect();
    let mut mended = samples.to_vec();
    for (i, three) in flows.windows(3).enumerate() {
        let (up, down) = (three[1] - three[0], three[1] - three[2]);
        if up * down > 0.0 && up.abs().min(down.abs()) > GLITCH_L_S.max((three[2] - three[0]).abs()) {
            mended[i + 1].value = (samples[i].value + samples[i + 2].value) / 2.0;
        }
    }
    mended
}

/// A moving mean with what it takes off a peak added back (Tukey's twicing).
fn keeping_peaks(values: &[f64], half: usize) -> Vec<f64> {
    let once = moving_mean(values, half);
    once.iter().zip(moving_mean(&once, half)).map(|(once, twice)| 2.0 * once - twice).collect()
}
