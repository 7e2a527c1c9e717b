//! The answer that `rate` and `taps` share: one JSON object, or one line for people.

use std::fmt;

use pumzi_core::who::{self, Repeat};
use pumzi_core::{Advice, Age, BreathsPerMinute, Method, Outcome, Progress, Refusal, Verdict, Warning};
use serde::Serialize;

use crate::output::{self, Status};

/// The flags of every command that answers with a rate.
#[derive(clap::Args)]
pub struct AnswerArgs {
    /// The child's age in completed months; under 60, the rate is classed by the WHO cut-off
    #[arg(long, value_name = "N")]
    age_months: Option<u16>,
    /// Print JSON instead of a line for people
    #[arg(long)]
    pub json: bool,
}

impl AnswerArgs {
    /// The age given, if any.
    pub fn age(&self) -> Age {
        self.age_months.map_or(Age::Unknown, Age::Months)
    }
}

/// An outcome as the command reports it.
#[derive(Serialize)]
pub struct Answer {
    /// The rate or the refusal.
    #[serde(flatten)]
    pub result: Reported,
    /// How it was counted.
    pub method: Method,
    /// How far the full minute's count may lie from an automatic rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<f64>,
    /// What stands beside the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<Warning>,
    /// What would have saved a refused count.
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<Advice>,
    #[serde(flatten)]
    more: serde_json::Map<String, serde_json::Value>,
}

/// The fields that outside programs rely on.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "outcome", rename_all = "kebab-case")]
pub enum Reported {
    /// A rate, unrounded, counted from `from_s` to `seconds`.
    Rate { rate: f64, from_s: f64, seconds: f64, verdict: Verdict, cut_off: Option<BreathsPerMinute> },
    /// No rate, and why.
    Refused { reason: Refusal },
}

impl Answer {
    /// Classes the outcome as a first count at this age.
    pub fn new(outcome: Outcome, progress: &Progress, age: Age, method: Method) -> Self {
        let result = match outcome {
            Outcome::Counted(reading) => Reported::Rate {
                rate: reading.rate,
                from_s: reading.from_s,
                seconds: reading.to_s,
                verdict: who::classify(age, reading.shown(), Repeat::NotTaken),
                cut_off: age.cut_off(),
            },
            Outcome::Refused(reason) => Reported::Refused { reason },
        };
        let warning = outcome.reading().and_then(|reading| who::warning(age, method, reading.shown()));
        let advice = progress.advice.filter(|_| outcome.reading().is_none());
        Self { result, method, margin: progress.margin, warning, advice, more: serde_json::Map::new() }
    }

    /// Adds a field to the JSON object.
    pub fn with(mut self, field: &str, value: impl Into<serde_json::Value>) -> Self {
        self.more.insert(field.to_owned(), value.into());
        self
    }

    /// Prints the answer, and gives the status to end with.
    pub fn print(&self, json: bool) -> anyhow::Result<Status> {
        if json { output::json(self) } else { output::line(self) }?;
        Ok(self.status())
    }

    /// The status that this answer ends a call with.
    pub fn status(&self) -> Status {
        match self.result {
            Reported::Rate { .. } => Status::Answered,
            Reported::Refused { .. } => Status::Refused,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.result {
            Reported::Rate { rate, from_s, seconds, verdict, cut_off } => {
                let shown = BreathsPerMinute::round(rate);
                write!(f, "{shown} breaths a minute, counted from {from_s:.1} s to {seconds:.1} s")?;
                if let Some(margin) = self.margin {
                    write!(f, ", give or take {:.0}", margin.ceil())?;
                }
                match self.warning {
                    Some(Warning::TooSlow) => return write!(f, ": very slow; look at the child now"),
                    Some(Warning::TooFast) => return write!(f, ": very fast; look at the child now"),
                    Some(_) => write!(f, "; an adult's pace, so check that it is the child's")?,
                    None => {}
                }
                let Some(cut_off) = cut_off else { return Ok(()) };
                let class = match verdict {
                    Verdict::CountAgain => "count again".to_owned(),
                    verdict => verdict.name().replace('-', " "),
                };
                write!(f, ": {class} (fast is {cut_off} or more at this age)")
            }
            Reported::Refused { reason } => write!(f, "No rate ({}): {}.", reason.name(), explain(reason)),
        }
    }
}

fn explain(reason: Refusal) -> &'static str {
    match reason {
        Refusal::TooShort => "the recording ended before enough breaths were seen",
        Refusal::NoBreathing => "no breathing was found",
        Refusal::NotOnChild => "the phone was held, carried or rocked",
        Refusal::TooMuchMovement => "movement spoiled too much of the count",
        Refusal::TooWeak => "the signal is too weak to tell breaths from noise",
        Refusal::CoarseSensor => "the sensor's steps are too coarse for breaths of this size",
        Refusal::LostSamples => "too many samples are missing",
        Refusal::Unclear => "the breaths could be counted in more than one way",
        Refusal::TooSlow => "breathing is slower than can be counted; look at the child now",
        Refusal::TooFast => "breathing is faster than can be counted; look at the child now",
        Refusal::BreathingStopped => "breaths were seen, then none for 20 s; look at the child now",
        Refusal::TooDark => "the picture is too dark",
        Refusal::TooShaky => "the camera shook too much",
        Refusal::FrozenPicture => "the video repeats one picture",
        Refusal::TooFewTaps => "there are too few taps",
        Refusal::UnevenTaps => "the taps never became even",
        Refusal::TapsTooFast => "the taps came faster than anyone breathes",
        Refusal::SlowSampling => {
            "the sensor reports too seldom to be sure of this rate; it should do so 10 times a second"
        }
        Refusal::LostContact => "the glove was not touching the skin",
        Refusal::SensorsDisagree => "the two sensors give different rates",
        Refusal::SensorStopped => "the sensor stopped in mid-count",
        Refusal::Interrupted => "the count was interrupted",
    }
}
