//! Has ffmpeg decode a video, turn it upright and shrink it.
//!
//! The frames come as y4m, which cannot hold uneven times. So each frame's own time is read from the log of the
//! `showinfo` filter, and ffmpeg is told to pass every frame through, neither dropping nor repeating any.
//!
//! Threads read both pipes, so that no wait for the program is without an end.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail};
use image::GrayImage;
use pumzi_core::camera::frame_size;

use super::log::{self, Description, News};
use super::{Frame, y4m};

/// Far longer than the slowest computer takes over one frame.
const PATIENCE: Duration = Duration::from_secs(20);
/// ffmpeg decodes this many frames ahead, so that it need not wait while the region is searched for.
const FRAMES_AHEAD: usize = 32;
/// The log runs ahead of the pictures by no more frames than ffmpeg and a pipe can hold.
const MOST_NEWS: usize = 100_000;

/// A running ffmpeg. Dropping it stops the program.
pub struct Video {
    child: Child,
    pictures: Receiver<anyhow::Result<GrayImage>>,
    news: Receiver<News>,
    from_s: f64,
}

impl Video {
    /// Starts ffmpeg on the file's first video stream, so many seconds into it.
    pub fn open(path: &Path, from_s: f64) -> anyhow::Result<(Self, Description)> {
        let mut child = command(path, from_s).spawn().map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                anyhow!("video needs ffmpeg, which is not installed; install it, or give a .y4m file")
            }
            _ => anyhow!("ffmpeg could not be started: {error}"),
        })?;
        let (output, log) = child.stdout.take().zip(child.stderr.take()).context("ffmpeg has no output")?;
        let ((show, pictures), (tell, news)) = (sync_channel(FRAMES_AHEAD), sync_channel(MOST_NEWS));
        thread::spawn(move || log::read(BufReader::new(log), |news| tell.send(news).is_ok()));
        thread::spawn(move || read_pictures(output, &show).map_err(|error| _ = show.send(Err(error))));
        let mut video = Self { child, pictures, news, from_s };
        match receive(&video.news)? {
            Some(News::Described(description)) => Ok((video, description)),
            Some(News::Ended(cause)) => {
                video.check(cause).and(Err(anyhow!("ffmpeg finds no whole frame in it")))
            }
            _ => bail!("ffmpeg did not describe the video"),
        }
    }

    /// `None` at the end.
    pub fn next_frame(&mut self) -> anyhow::Result<Option<Frame>> {
        let picture = receive(&self.pictures)?.transpose()?;
        for _ in 0..MOST_NEWS {
            match (receive(&self.news)?, picture.is_some()) {
                (Some(News::Frame(time_s)), true) => {
                    return Ok(picture.map(|picture| (self.from_s + time_s, picture)));
                }
                (Some(News::Ended(cause)), false) => return self.check(cause).map(|()| None),
                (Some(_), false) => {}
                _ => break,
            }
        }
        bail!("ffmpeg's frames and their times do not match")
    }

    /// Waits for the program's end, and says why if it failed.
    fn check(&mut self, cause: Option<String>) -> anyhow::Result<()> {
        let since = Instant::now();
        loop {
            match self.child.try_wait()? {
                Some(status) if status.success() => return Ok(()),
                Some(_) if cause.as_ref().is_some_and(|cause| cause.contains("fps_mode")) => {
                    bail!("this ffmpeg is too old; video needs 5.1 or later")
                }
                Some(status) => {
                    bail!("ffmpeg cannot read it as a video: {}", cause.unwrap_or(status.to_string()))
                }
                None if since.elapsed() > PATIENCE => return Err(stalled()),
                None => thread::sleep(Duration::from_millis(2)),
            }
        }
    }
}

impl Drop for Video {
    fn drop(&mut self) {
        // Either call fails only if the program has already ended.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// `None` once the pipe has ended.
fn receive<T>(receiver: &Receiver<T>) -> anyhow::Result<Option<T>> {
    match receiver.recv_timeout(PATIENCE) {
        Err(RecvTimeoutError::Timeout) => Err(stalled()),
        received => Ok(received.ok()),
    }
}

fn stalled() -> anyhow::Error {
    anyhow!("ffmpeg gave nothing for {} s, and was stopped", PATIENCE.as_secs())
}

fn read_pictures(output: ChildStdout, show: &SyncSender<anyhow::Result<GrayImage>>) -> anyhow::Result<()> {
    let mut output = BufReader::new(output);
    if !output.fill_buf()?.is_empty() {
        let mut frames = y4m::Video::open(output)?;
        while let Some((_, picture)) = frames.next_frame()?
            && show.send(Ok(picture)).is_ok()
        {}
    }
    Ok(())
}

fn command(path: &Path, from_s: f64) -> Command {
    let (side, _) = frame_size(1, 1);
    let scale = format!("scale={side}:{side}:force_original_aspect_ratio=decrease:flags=area");
    // With the prefix and the list, neither a file's name nor a playlist inside it can reach the network.
    let mut input = OsString::from("file:");
    input.push(path);
    let mut command = Command::new("ffmpeg");
    command
        .args([
            "-nostdin",
            "-hide_banner",
            "-nostats",
            "-loglevel",
            "level+info",
            "-protocol_whitelist",
            "file",
        ])
        .args(if from_s > 0.0 { vec!["-ss".into(), format!("{from_s:.6}")] } else { Vec::new() })
        .arg("-i")
        .arg(input)
        .args([
            "-map",
            "0:v:0",
            "-vf",
            &format!("{scale},format=gray,settb=1/1000000,showinfo,settb=1/25,setpts=N"),
        ])
        .args(["-fps_mode", "passthrough", "-f", "yuv4mpegpipe", "-"])
        .env("AV_LOG_FORCE_NOCOLOR", "1")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}
