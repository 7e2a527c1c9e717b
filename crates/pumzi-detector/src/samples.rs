//! One counter for samples of either kind, so that the code that drives counters is downloaded once.

use pumzi_core::motion::MotionCounter;
use pumzi_core::sensor::{Counter, SensorCounter};
use pumzi_core::{Outcome, Plan, Progress};

use crate::{News, Sample};

pub enum SampleCounter {
    Motion(Box<MotionCounter>),
    Sensor(SensorCounter),
}

impl SampleCounter {
    pub fn progress(&self) -> Progress {
        match self {
            Self::Motion(counter) => counter.progress().clone(),
            Self::Sensor(counter) => counter.progress(),
        }
    }

    pub fn glove(&self) -> Option<News> {
        let glove = self.sensor()?.glove()?;
        Some(News::Glove(glove.contact(), Box::new(glove.parts())))
    }

    fn sensor(&self) -> Option<&SensorCounter> {
        if let Self::Sensor(counter) = self { Some(counter) } else { None }
    }
}

impl Counter for SampleCounter {
    type Sample = Sample;

    fn time_s(sample: &Sample) -> f64 {
        match sample {
            Sample::Motion(sample) => sample.time_s,
            Sample::Sensor(sample) => SensorCounter::time_s(sample),
        }
    }

    fn start(plan: Plan, like: &Sample, running: Option<&Self>) -> Self {
        match like {
            Sample::Motion(_) => Self::Motion(Box::new(MotionCounter::new(plan))),
            Sample::Sensor(like) => {
                Self::Sensor(SensorCounter::start(plan, like, running.and_then(Self::sensor)))
            }
        }
    }

    fn feed(&mut self, sample: &Sample) -> bool {
        match (self, sample) {
            (Self::Motion(counter), Sample::Motion(sample)) => counter.feed(sample),
            (Self::Sensor(counter), Sample::Sensor(sample)) => counter.feed(sample),
            _ => false,
        }
    }

    fn end(&mut self) -> (Outcome, Progress) {
        match self {
            Self::Motion(counter) => counter.end(),
            Self::Sensor(counter) => counter.end(),
        }
    }
}
