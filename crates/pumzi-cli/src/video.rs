//! A video's frames in real time: y4m directly, anything else through ffmpeg.
//!
//! Frames are read one at a time, as they are asked for.

mod ffmpeg;
mod log;
mod y4m;

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{anyhow, ensure};
use image::GrayImage;
use pumzi_files::{Cause, Error, Filming};
use pumzi_study::Request;

/// No video has this many frames in a row at one time. Without a limit, a count of such frames would never end.
const MOST_AT_ONE_TIME: u32 = 2_000;

/// A shorter jump would save less than it costs. Half of this is read before the frames that are needed.
const SHORTEST_JUMP_S: f64 = 4.0;

const EXPORT_IT: &str = "if it is a recorder's own file, export it as text, CSV or EDF";

/// A grey frame and its time in seconds.
type Frame = (f64, GrayImage);
type NextFrame = Box<dyn FnMut() -> anyhow::Result<Option<Frame>>>;

/// Whether a file's start is that of y4m, MP4 or QuickTime.
pub fn is_surely_video(head: &[u8]) -> bool {
    head.starts_with(y4m::SIGNATURE) || head.get(4..8) == Some(b"ftyp")
}

/// Gives frames until they end or fail. [`Self::check`] then tells which.
pub struct Video {
    path: PathBuf,
    is_y4m: bool,
    next_frame: NextFrame,
    clock: Clock,
    /// As it plays.
    length_s: Option<f64>,
    frames: u32,
    /// The latest time so far, and the frame that had it.
    latest: (f64, u32),
    error: Option<anyhow::Error>,
}

enum Clock {
    /// The frames' own times, which run this many times slower than life.
    Own { slowdown: f64 },
    /// So many frames a second, for a bare stream.
    Even { fps: f64 },
}

impl Video {
    /// The request's sample rate is the user's word on the frames in a second of real time.
    pub fn open(path: &Path, request: &Request) -> anyhow::Result<Self> {
        let filmed_fps = request.sample_hz;
        let mut file = BufReader::new(File::open(path)?);
        let (size, head) = (file.get_ref().metadata()?.len(), file.fill_buf()?);
        let (is_y4m, is_video) = (head.starts_with(y4m::SIGNATURE), is_surely_video(head));
        let (clock, length_s, next_frame): (_, _, NextFrame) = if is_y4m {
            let mut video = y4m::Video::open(file)?;
            let slowdown = Filming::new(video.fps(), None, false).slowdown(filmed_fps)?;
            (Clock::Own { slowdown }, Some(video.length_s(size)), Box::new(move || video.next_frame()))
        } else {
            let unknown =
                |error| if is_video { error } else { anyhow!("it is no table, and {error}; {EXPORT_IT}") };
            let (mut video, told) = ffmpeg::Video::open(path, 0.0).map_err(unknown)?;
            let clock = if told.is_bare {
                Clock::Even { fps: filmed_fps.or(told.stream_fps()).ok_or(Error::from(Cause::UntimedVideo))? }
            } else {
                Clock::Own { slowdown: told.filming().marked_at(request.slowdown).slowdown(filmed_fps)? }
            };
            (clock, told.length_s.filter(|_| !told.is_bare), Box::new(move || video.next_frame()))
        };
        Ok(Self {
            path: path.into(),
            is_y4m,
            next_frame,
            clock,
            length_s,
            frames: 0,
            latest: (f64::MIN, 0),
            error: None,
        })
    }

    /// Its first frame, and then those from `from_s` after it. Where it cannot jump there, it gives all between too.
    pub fn skipping_to(&mut self, from_s: f64) -> impl Iterator<Item = Frame> {
        let first = self.next();
        if let (Some((first_s, _)), Clock::Own { slowdown }, SHORTEST_JUMP_S..) =
            (&first, &self.clock, from_s)
            && let Some(next_frame) = self.opened_before((first_s + from_s) * slowdown)
        {
            self.next_frame = next_frame;
        }
        first.into_iter().chain(self)
    }

    /// The frames from a little before this time of the file's own. `None` if a jump fails, or lands too late.
    fn opened_before(&self, own_s: f64) -> Option<NextFrame> {
        let from_s = own_s - SHORTEST_JUMP_S / 2.0;
        let mut next_frame: NextFrame = if self.is_y4m {
            let mut video = y4m::Video::open_at(&self.path, from_s).ok()?;
            Box::new(move || video.next_frame())
        } else {
            let (mut video, _) = ffmpeg::Video::open(&self.path, from_s).ok()?;
            Box::new(move || video.next_frame())
        };
        // That frame is not needed, and shows where the jump has landed.
        (next_frame().ok()??.0 < own_s).then_some(next_frame)
    }

    /// In real time, where the file tells.
    pub fn length_s(&self) -> Option<f64> {
        self.length_s.map(|length_s| length_s / self.slowdown())
    }

    /// Says so if it does not play at the speed of life.
    pub fn note(&self) -> Option<String> {
        let seconds = Some(1.0 / self.slowdown()).filter(|&seconds| seconds != 1.0)?;
        Some(format!("Each second of the video was taken as {seconds:.3} s of real time."))
    }

    /// Why the frames stopped, unless it was their end.
    pub fn check(&mut self) -> anyhow::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    fn slowdown(&self) -> f64 {
        if let Clock::Own { slowdown } = self.clock { slowdown } else { 1.0 }
    }

    fn read(&mut self) -> anyhow::Result<Option<Frame>> {
        let Some((own_s, image)) = (self.next_frame)()? else {
            ensure!(self.frames > 0, "the video holds no whole frame");
            return Ok(None);
        };
        let time_s = match self.clock {
            Clock::Own { slowdown } => own_s / slowdown,
            Clock::Even { fps } => f64::from(self.frames) / fps,
        };
        if time_s > self.latest.0 {
            self.latest = (time_s, self.frames);
        }
        ensure!(self.frames - self.latest.1 < MOST_AT_ONE_TIME, "the times of its frames do not advance");
        self.frames += 1;
        Ok(Some((time_s, image)))
    }
}

impl Iterator for Video {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        self.read().unwrap_or_else(|error| {
            self.error = Some(error);
            None
        })
    }
}
