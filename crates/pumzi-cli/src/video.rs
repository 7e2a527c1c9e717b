//! Counts the breaths in a video: y4m directly, anything else through ffmpeg.
//!
//! Frames are read one at a time, and no more once the count has ended.

mod ffmpeg;
mod y4m;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::ensure;
use image::GrayImage;
use pumzi_core::camera::CameraCounter;
use pumzi_core::{Outcome, Plan, Progress};
use pumzi_files::Filming;

/// A grey frame and its time in seconds.
type Frame = (f64, GrayImage);
type NextFrame = Box<dyn FnMut() -> anyhow::Result<Option<Frame>>>;

type Counted = (Outcome, Progress);

/// Replays the video through the camera counter, in real time. `filmed_fps` is the user's word on how fast it was
/// filmed. With the count comes a note, if the video does not play at the speed of life.
pub fn count(path: &Path, plan: Plan, filmed_fps: Option<f64>) -> anyhow::Result<(Counted, Option<String>)> {
    let mut file = BufReader::new(File::open(path)?);
    let (filming, mut next_frame): (Filming, NextFrame) = if file.fill_buf()?.starts_with(y4m::SIGNATURE) {
        let mut video = y4m::Video::open(file)?;
        (Filming::new(video.fps(), None, false), Box::new(move || video.next_frame()))
    } else {
        let mut video = ffmpeg::Video::open(path)?;
        (video.filming(), Box::new(move || video.next_frame()))
    };
    let slowdown = filming.slowdown(filmed_fps)?;
    let counted = replay(|| Ok(next_frame()?.map(|(time_s, frame)| (time_s / slowdown, frame))), plan)?;
    let note = format!("Each second of the video was taken as {:.3} s of real time.", 1.0 / slowdown);
    Ok((counted, (slowdown != 1.0).then_some(note)))
}

fn replay(
    mut next_frame: impl FnMut() -> anyhow::Result<Option<Frame>>,
    plan: Plan,
) -> anyhow::Result<Counted> {
    let mut counter = CameraCounter::new(plan);
    let mut has_frames = false;
    while counter.progress().outcome.is_none()
        && let Some((time_s, frame)) = next_frame()?
    {
        counter.push(time_s, &frame);
        has_frames = true;
    }
    ensure!(has_frames, "the video holds no whole frame");
    Ok((counter.finish(), counter.progress().clone()))
}
