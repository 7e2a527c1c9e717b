//! What a source records, simulated or real, and how it is put to the counter.

use pumzi_core::judge::{Candidate, camera_candidates};
use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::waveform::WaveformCounter;
use pumzi_core::{Age, Length, Outcome, Plan, Progress, Trace, recount};

/// Its times start at 0.
pub enum Recording {
    /// A phone's sensors.
    Motion(Vec<MotionSample>),
    /// A one-channel sensor's times and values.
    Waveform(Vec<(f64, f64)>),
    /// What the camera makes of the region that it has chosen.
    Camera(Trace),
}

impl Recording {
    /// What the judge would be shown at each of these times, which rise.
    pub fn candidates(&self, age: Age, times: &[f64]) -> Vec<Vec<Candidate>> {
        // A stretch is not reviewed before its end, so it neither stops early nor costs time.
        let plan = Plan { age, length: Length::Stretch { from_s: 0.0, to_s: 90.0 } };
        match self {
            Self::Motion(samples) => {
                let (mut counter, mut samples) = (MotionCounter::new(plan), samples.iter().peekable());
                let at = |&now_s: &f64| {
                    while let Some(&sample) = samples.next_if(|sample| sample.time_s <= now_s) {
                        counter.push(sample);
                    }
                    counter.candidates()
                };
                times.iter().map(at).collect()
            }
            Self::Waveform(samples) => {
                let (mut counter, mut samples) = (WaveformCounter::new(plan), samples.iter().peekable());
                let at = |&now_s: &f64| {
                    while let Some(&(time_s, value)) = samples.next_if(|sample| sample.0 <= now_s) {
                        counter.push(time_s, value);
                    }
                    counter.candidates()
                };
                times.iter().map(at).collect()
            }
            Self::Camera(trace) => {
                let at = |now_s: &f64| {
                    let mut past = trace.clone();
                    past.values.truncate((now_s * Trace::HZ) as usize);
                    camera_candidates(age, past)
                };
                times.iter().map(at).collect()
            }
        }
    }

    /// Counts it as the app would.
    pub fn count(&self, age: Age) -> (Outcome, Progress) {
        let plan = Plan::new(age);
        match self {
            Self::Motion(samples) => {
                let mut counter = MotionCounter::new(plan);
                samples.iter().for_each(|&sample| counter.push(sample));
                (counter.finish(), counter.progress().clone())
            }
            Self::Waveform(samples) => {
                let mut counter = WaveformCounter::new(plan);
                samples.iter().for_each(|&(time_s, value)| counter.push(time_s, value));
                (counter.finish(), counter.progress().clone())
            }
            Self::Camera(trace) => recount(plan, trace.clone()),
        }
    }
}
