//! What a recording's user says about it.

use pumzi_core::Plan;
use pumzi_files::{Reader, TimeUnit};

/// How to count a recording, and what its user has said about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Request {
    /// Whom to count, and for how long.
    pub plan: Plan,
    /// The column or channel that holds the breathing.
    pub column: Option<String>,
    /// Its samples, or the frames filmed, in a second.
    pub sample_hz: Option<f64>,
    /// The unit of its times.
    pub time_unit: Option<TimeUnit>,
    /// Its block, counted from 1, where the file has several.
    pub block: Option<usize>,
    /// The seconds of a video that its reviewers took for a second of real time.
    pub slowdown: Option<f64>,
}

impl Request {
    /// A reader that has been told all this.
    pub fn reader(&self) -> Reader {
        let reader =
            self.column.iter().fold(Reader::default().workbooks(), |reader, name| reader.column(name));
        let reader = self.sample_hz.into_iter().fold(reader, Reader::sample_rate);
        let reader = self.time_unit.into_iter().fold(reader, Reader::time_unit);
        self.block.into_iter().fold(reader, Reader::block)
    }
}
