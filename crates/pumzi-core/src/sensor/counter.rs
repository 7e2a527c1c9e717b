//! What every source's counter can do, and the counter of a plug-in sensor of any kind.

use image::GrayImage;
use serde::{Deserialize, Serialize};

use super::channel::ChannelCounter;
use super::{GloveCounter, GloveSample};
use crate::camera::CameraCounter;
use crate::motion::{MotionCounter, MotionSample};
use crate::{Outcome, Plan, Progress, Refusal};

/// A counter of any source, for [`replay`] and [`Trend`](super::Trend).
pub trait Counter {
    /// What it is fed.
    type Sample;

    /// A sample's time in seconds.
    fn time_s(sample: &Self::Sample) -> f64;

    /// A counter for samples like this one. `running` has been fed those before it.
    fn start(plan: Plan, like: &Self::Sample, running: Option<&Self>) -> Self;

    /// Takes the next sample, and says whether the count has ended.
    fn feed(&mut self, sample: &Self::Sample) -> bool;

    /// Ends the count on what there is, if it has not ended by itself.
    fn end(&mut self) -> (Outcome, Progress);
}

/// Feeds a counter as if the samples were arriving, and takes no more of them than it needs.
pub fn replay<C: Counter>(plan: Plan, samples: impl Iterator<Item = C::Sample>) -> (Outcome, Progress) {
    let mut counter = None;
    for sample in samples {
        if counter.get_or_insert_with(|| C::start(plan, &sample, None)).feed(&sample) {
            break;
        }
    }
    counter.map_or((Outcome::Refused(Refusal::TooShort), Progress::default()), |mut counter| counter.end())
}

/// What a plug-in sensor measures at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SensorSample {
    /// Seconds, and a value that is NaN where there is none.
    Channel(f64, f64),
    /// A glove's two sensors.
    Glove(GloveSample),
}

/// A count from a glove, or from one channel of any other sensor.
pub struct SensorCounter(Kind);

enum Kind {
    Glove(Box<GloveCounter>),
    Channel(Box<ChannelCounter>),
}

impl SensorCounter {
    /// The glove's counter, if this is a glove.
    pub fn glove(&self) -> Option<&GloveCounter> {
        match &self.0 {
            Kind::Glove(glove) => Some(glove),
            Kind::Channel(_) => None,
        }
    }

    /// The answer, once the count has ended.
    pub fn outcome(&self) -> Option<Outcome> {
        match &self.0 {
            Kind::Glove(glove) => glove.outcome(),
            Kind::Channel(channel) => channel.outcome(),
        }
    }

    /// A copy of the count so far.
    pub fn progress(&self) -> Progress {
        match &self.0 {
            Kind::Glove(glove) => glove.progress(),
            Kind::Channel(channel) => channel.progress(),
        }
    }
}

impl Counter for SensorCounter {
    type Sample = SensorSample;

    fn time_s(sample: &SensorSample) -> f64 {
        let (SensorSample::Channel(time_s, _) | SensorSample::Glove(GloveSample { time_s, .. })) = *sample;
        time_s
    }

    fn start(plan: Plan, like: &SensorSample, running: Option<&Self>) -> Self {
        Self(match (like, running.and_then(Self::glove)) {
            (SensorSample::Channel(..), _) => Kind::Channel(Box::new(ChannelCounter::new(plan))),
            (_, Some(running)) => Kind::Glove(Box::new(running.following(plan))),
            (_, None) => Kind::Glove(Box::new(GloveCounter::new(plan))),
        })
    }

    /// A sample of the other kind is ignored.
    fn feed(&mut self, sample: &SensorSample) -> bool {
        match (&mut self.0, *sample) {
            (Kind::Glove(glove), SensorSample::Glove(sample)) => glove.push(sample),
            (Kind::Channel(channel), SensorSample::Channel(time_s, value)) => channel.push(time_s, value),
            _ => {}
        }
        self.outcome().is_some()
    }

    fn end(&mut self) -> (Outcome, Progress) {
        let outcome = match &mut self.0 {
            Kind::Glove(glove) => glove.finish(),
            Kind::Channel(channel) => channel.finish(),
        };
        (outcome, self.progress())
    }
}

impl Counter for MotionCounter {
    type Sample = MotionSample;

    fn time_s(sample: &MotionSample) -> f64 {
        sample.time_s
    }

    fn start(plan: Plan, _: &MotionSample, _: Option<&Self>) -> Self {
        Self::new(plan)
    }

    fn feed(&mut self, sample: &MotionSample) -> bool {
        self.push(*sample);
        self.progress().outcome.is_some()
    }

    fn end(&mut self) -> (Outcome, Progress) {
        (self.finish(), self.progress().clone())
    }
}

impl Counter for CameraCounter {
    type Sample = (f64, GrayImage);

    fn time_s(frame: &Self::Sample) -> f64 {
        frame.0
    }

    fn start(plan: Plan, _: &Self::Sample, _: Option<&Self>) -> Self {
        Self::new(plan)
    }

    fn feed(&mut self, (time_s, frame): &Self::Sample) -> bool {
        self.push(*time_s, frame);
        self.progress().outcome.is_some()
    }

    fn end(&mut self) -> (Outcome, Progress) {
        (self.finish(), self.progress().clone())
    }
}
