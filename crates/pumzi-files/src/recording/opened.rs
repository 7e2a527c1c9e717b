//! A recording that has been checked and understood, and is still in the compact form of its file.

use pumzi_core::{Method, Outcome, Plan, Progress, Trace, Warning, who};

use super::join::Joined;
use super::{ColumnUse, Quantity, Samples};
use crate::lab::Channel;
use crate::{Cause, Error, GuessedTime};

/// What a [`Reader`](super::Reader) makes of some files.
#[derive(Debug)]
pub struct Opened {
    pub(super) content: Content,
    pub(super) columns: Vec<ColumnUse>,
    pub(super) notes: Vec<String>,
    pub(super) blocks: usize,
}

#[derive(Debug)]
pub(super) enum Content {
    Tables(Joined),
    Channel(Channel),
    CameraTrace(Trace),
}

impl Opened {
    /// What each column that matters was taken to be.
    pub fn columns(&self) -> &[ColumnUse] {
        &self.columns
    }

    /// What was left out of the file, in English.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The guess about its unit of time, where neither the file nor its user gave one.
    pub fn guessed_time(&self) -> Option<GuessedTime> {
        match &self.content {
            Content::Tables(joined) => joined.guessed_time(),
            _ => None,
        }
    }

    /// How many recordings its file holds one after another, for [`Reader::block`](super::Reader::block).
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// The way of counting that made this recording.
    pub fn method(&self) -> Method {
        self.samples().method()
    }

    /// Whether this holds one motion sensor alone, as each file of a split recording does.
    pub fn is_one_motion_sensor(&self) -> bool {
        let sensors = self.columns.iter().filter(|column| column.quantity != Quantity::Time);
        self.method() == Method::Motion && sensors.count() == 1
    }

    /// Whether there is only acceleration with gravity removed, in which no breath shows.
    pub fn lacks_gravity(&self) -> bool {
        matches!(self.samples(), Samples::GravityRemoved)
    }

    /// Replays the samples as if they were arriving, and stops where the app would.
    ///
    /// Where the file does not state its unit of time, an alarming result is far likelier to be a misreading than a
    /// child in danger. It is given only once the unit or the sample rate has been stated.
    pub fn count(&self, plan: Plan) -> Result<(Outcome, Progress), Error> {
        let counted = self.samples().count(plan);
        let is_alarming = match counted.0 {
            Outcome::Refused(reason) => reason.is_urgent(),
            Outcome::Counted(reading) => {
                matches!(
                    who::warning(plan.age, self.method(), reading.shown()),
                    Some(Warning::TooSlow | Warning::TooFast)
                )
            }
        };
        match self.guessed_time().filter(|_| is_alarming) {
            Some(guess) => Err(Cause::DoubtfulTime(format!("{:?}", guess.title)).into()),
            None => Ok(counted),
        }
    }

    /// The samples, made one at a time.
    pub fn samples(&self) -> Samples<'_> {
        match &self.content {
            Content::Tables(joined) => joined.samples(),
            Content::Channel(channel) => Samples::Waveform(Box::new(channel.samples())),
            Content::CameraTrace(trace) => Samples::CameraTrace(trace),
        }
    }
}
