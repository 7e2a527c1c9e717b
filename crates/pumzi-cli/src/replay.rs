//! Counts a recording as the app would have.

use std::path::Path;

use anyhow::Context;
use pumzi_core::camera::{CameraCounter, first_needed_s};
use pumzi_core::sensor::replay;
use pumzi_core::{Length, Method, Plan, Progress};
use pumzi_study::Request;

use crate::answer::Answer;
use crate::recording::Recording;

/// With this much left, the count may say little of the recording.
const MUCH_LEFT_S: f64 = 60.0;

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
