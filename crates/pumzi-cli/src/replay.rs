//! Counts a recording as the app would have.

use std::path::Path;

use anyhow::Context;
use pumzi_core::camera::{CameraCounter, first_needed_s};
use pumzi_core::sensor::replay;
use pumzi_core::{Length, Method, Plan, Progress};
use pumzi_files::{Reader, TimeUnit};

use crate::answer::Answer;
use crate::recording::Recording;

/// With this much left, the count may say little of the recording.
const MUCH_LEFT_S: f64 = 60.0;

/// How to count a recording, and what its user has said about it.
#[derive(Default)]
pub struct Request {
    pub plan: Plan,
    pub column: Option<String>,
    pub sample_hz: Option<f64>,
    pub time_unit: Option<TimeUnit>,
    pub block: Option<usize>,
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

/// A counted recording.
pub struct Replay {
    pub answer: Answer,
    pub progress: Progress,
    /// What each column was taken to be.
    pub columns: Vec<String>,
    /// What was left out, and any advice.
    pub note: Option<String>,
}

impl Replay {
    /// With nothing to remark on.
    pub fn new(answer: Answer, progress: Progress) -> Self {
        Self { answer, progress, columns: Vec::new(), note: None }
    }

    /// Counts a file of any kind, or a folder that holds an unpacked export.
    pub fn of_path(path: &Path, request: &Request) -> anyhow::Result<Self> {
        Self::of(Recording::of_path(path, request)?, request.plan).with_context(|| path.display().to_string())
    }

    pub fn of(recording: Recording, plan: Plan) -> anyhow::Result<Self> {
        let (columns, mut notes) = (recording.columns(), recording.notes());
        let ((outcome, progress), method, length_s) = match recording {
            Recording::Samples(opened) => (opened.count(plan), opened.method(), Some(opened.length_s())),
            Recording::Video(mut video) => {
                let counted = replay::<CameraCounter>(plan, video.skipping_to(first_needed_s(plan)));
                video.check()?;
                (counted, Method::Camera, video.length_s())
            }
        };
        let mut answer = Answer::new(outcome, &progress, plan.age, method);
        if !columns.is_empty() {
            answer = answer.with("columns", columns.clone());
        }
        let end_s = outcome.reading().map_or(progress.trace.end_s(), |reading| reading.to_s);
        if let Some(left_s) = length_s.map(|length_s| (length_s - end_s).max(0.0).round()) {
            answer = answer.with("left_s", left_s);
            if left_s >= MUCH_LEFT_S && !matches!(plan.length, Length::Stretch { .. }) {
                let (minutes, seconds) = ((left_s / 60.0).floor(), left_s % 60.0);
                notes.push(format!(
                    "{minutes} min {seconds} s of the recording are left uncounted; pumzi trend counts every minute."
                ));
            }
        }
        let note = (!notes.is_empty()).then(|| notes.join(" "));
        if let Some(note) = &note {
            answer = answer.with("note", note.as_str());
        }
        Ok(Self { answer, progress, columns, note })
    }
}
