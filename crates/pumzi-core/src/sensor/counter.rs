//! Counts from a live sensor, whichever kind its lines show it to be.

use super::{GloveCounter, GloveSample, Line, Sample};
use crate::waveform::WaveformCounter;
use crate::{Outcome, Plan, Progress};

/// Names that mark a channel or a column as the breathing signal, the most trusted first.
pub const BREATHING_NAMES: &[&str] = &[
    "value",
    "breath",
    "breathing",
    "resp",
    "respiration",
    "temp",
    "temperature",
    "belt",
    "impedance",
    "flow",
    "pressure",
];

/// A count from a glove, or from one channel of any other sensor.
pub struct SensorCounter(Kind);

enum Kind {
    Glove(Box<GloveCounter>),
    OneChannel(String, Box<WaveformCounter>),
}

impl SensorCounter {
    /// A counter for lines like this one: a glove's if it [is a glove's line](Line::is_glove); else
    /// one for its channel with a [breathing name](BREATHING_NAMES), or for its first channel.
    pub fn new(plan: Plan, like: &Line) -> Self {
        if like.is_glove() {
            return Self(Kind::Glove(Box::new(GloveCounter::new(plan))));
        }
        let named = BREATHING_NAMES.iter().copied().find(|name| like.get(name).is_some());
        let channel = named.or(like.channels.first().map(|(name, _)| name.as_str())).unwrap_or_default();
        Self(Kind::OneChannel(channel.to_owned(), Box::new(WaveformCounter::new(plan))))
    }

    /// Takes the next sample. One that lacks this counter's channels is ignored.
    pub fn push(&mut self, sample: &Sample) {
        match &mut self.0 {
            Kind::Glove(glove) => sample.line.glove_sample(sample.time_s).map(|sample| glove.push(sample)),
            Kind::OneChannel(name, counter) => {
                sample.line.get(name).map(|value| counter.push(sample.time_s, value))
            }
        };
    }

    /// The glove's counter, if this is a glove.
    pub fn glove(&self) -> Option<&GloveCounter> {
        match &self.0 {
            Kind::Glove(glove) => Some(glove),
            Kind::OneChannel(..) => None,
        }
    }

    /// The answer, once the count has ended by itself.
    pub fn outcome(&self) -> Option<Outcome> {
        match &self.0 {
            Kind::Glove(glove) => glove.outcome(),
            Kind::OneChannel(_, counter) => counter.progress().outcome,
        }
    }

    /// Ends the count on what there is, if it has not ended by itself.
    pub fn finish(&mut self) -> Outcome {
        match &mut self.0 {
            Kind::Glove(glove) => glove.finish(),
            Kind::OneChannel(_, counter) => counter.finish(),
        }
    }

    /// A copy of the count so far.
    pub fn progress(&self) -> Progress {
        match &self.0 {
            Kind::Glove(glove) => glove.progress(),
            Kind::OneChannel(_, counter) => counter.progress().clone(),
        }
    }
}

impl Line {
    /// Whether it has a glove's channels: `impedance`, `ax`, `ay` and `az`.
    pub fn is_glove(&self) -> bool {
        self.glove_sample(0.0).is_some()
    }

    fn glove_sample(&self, time_s: f64) -> Option<GloveSample> {
        let acceleration = [self.get("ax")?, self.get("ay")?, self.get("az")?];
        let acceleration = Some(acceleration).filter(|axes| axes.iter().all(|axis| axis.is_finite()));
        Some(GloveSample { time_s, impedance: self.get("impedance")?, acceleration })
    }
}
