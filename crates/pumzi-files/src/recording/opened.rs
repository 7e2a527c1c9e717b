//! A recording that has been checked and understood, and is still in the compact form of its file.

use pumzi_core::sensor::Minute;
use pumzi_core::{Age, Method, Outcome, Plan, Progress, Trace};

use super::join::Joined;
use super::{ColumnUse, Quantity, Samples};
use crate::lab::Channel;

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

    /// Seconds from its first sample to its last.
    pub fn length_s(&self) -> f64 {
        match &self.content {
            Content::Tables(joined) => joined.length_s(),
            Content::Channel(channel) => channel.length_s(),
            Content::CameraTrace(trace) => trace.end_s(),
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
    pub fn count(&self, plan: Plan) -> (Outcome, Progress) {
        self.samples().count(plan)
    }

    /// Counts each minute, as it is asked for. `None` for what only one count can be made of.
    pub fn minutes(&self, age: Age) -> Option<Box<dyn Iterator<Item = Minute> + '_>> {
        self.samples().minutes(age)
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
