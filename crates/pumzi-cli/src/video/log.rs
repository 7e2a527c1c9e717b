//! Reads ffmpeg's log: what it says of the file, each frame's time, and why it failed.

use std::io::{BufRead, Read};

use pumzi_files::Filming;

/// What ffmpeg makes up for a stream that states no frame rate.
const GUESSED_FPS: f64 = 25.0;
/// ffmpeg's names for streams that have no container, apart from those of pictures, which end in `_pipe`.
const BARE_FORMATS: &str = "h261 h263 h264 hevc vvc evc av1 obu m4v mpegvideo mjpeg mjpeg_2000 mpjpeg image2 \
    image2pipe vc1 dirac dnxhd cavsvideo avs2 avs3 ingenient";
/// A longer line is read in pieces, so that none can fill the memory.
const LONGEST_LINE: u64 = 1 << 16;

/// What the log has to tell, in this order.
pub enum News {
    Described(Description),
    /// A frame's time in seconds, or NaN.
    Frame(f64),
    /// The log has ended, and this was its first error.
    Ended(Option<String>),
}

/// What the log has said of the file, before the first frame.
#[derive(Default)]
pub struct Description {
    /// Whether it is pictures one after another, with no container to hold their times.
    pub is_bare: bool,
    pub length_s: Option<f64>,
    played_fps: Option<f64>,
    filmed_fps: Option<f64>,
    /// The rate at which frames enter the filters. Of a bare stream, every version gives this alike.
    filter_fps: Option<f64>,
    has_sound: bool,
}

impl Description {
    pub fn filming(&self) -> Filming {
        Filming::new(self.played_fps.unwrap_or(f64::NAN), self.filmed_fps, self.has_sound)
    }

    /// The frame rate that a bare stream itself states, as some encoders' do.
    pub fn stream_fps(&self) -> Option<f64> {
        self.filter_fps.filter(|&fps| fps != GUESSED_FPS && (1.0..=480.0).contains(&fps))
    }

    fn read(&mut self, line: &str) {
        let is_stream = |kind| line.contains("Stream #0:") && line.contains(kind);
        if let Some(format) = between(line, "[info] Input #0, ", ", from '") {
            self.is_bare = format.ends_with("_pipe") || BARE_FORMATS.split(' ').any(|bare| bare == format);
        } else if let Some(duration) = between(line, "[info]   Duration: ", ",") {
            self.length_s =
                duration.split(':').try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?));
        } else if is_stream(": Video: ") && self.played_fps.is_none() {
            let stated =
                |unit| line.split(", ").find_map(|part| part.trim().strip_suffix(unit)?.parse().ok());
            self.played_fps = Some(stated(" fps").or_else(|| stated(" tbr")).unwrap_or(f64::NAN));
        } else if let Some((_, rate)) =
            line.split_once("config in ").and_then(|(_, rest)| rest.split_once("frame_rate: "))
        {
            let (frames, seconds) = rate.trim().split_once('/').unwrap_or_default();
            self.filter_fps = frames.parse::<f64>().ok().zip(seconds.parse::<f64>().ok()).map(|(a, b)| a / b);
        } else if let Some((_, value)) = line.to_lowercase().split_once(Filming::TAG) {
            self.filmed_fps = self.filmed_fps.or(value.trim_start_matches([' ', ':']).trim().parse().ok());
        }
        self.has_sound |= is_stream(": Audio: ");
    }
}

fn between<'a>(line: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(line.split_once(before)?.1.split_once(after)?.0)
}

/// Tells the news until the log ends, or `tell` says that nobody listens.
pub fn read(mut log: impl BufRead, tell: impl Fn(News) -> bool) {
    let (mut cause, mut description, mut bytes) = (None, Some(Description::default()), Vec::new());
    while log.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes).is_ok_and(|length| length > 0) {
        let line = String::from_utf8_lossy(&bytes);
        if let Some(micros) =
            between(&line, " pts:", " pts_time:").filter(|_| line.contains("Parsed_showinfo"))
        {
            let frame = News::Frame(micros.trim().parse().map_or(f64::NAN, |micros: f64| micros / 1e6));
            if !description.take().map(News::Described).into_iter().chain([frame]).all(&tell) {
                return;
            }
        } else if let Some((_, error)) = line.split_once("[error] ").or_else(|| line.split_once("[fatal] ")) {
            cause.get_or_insert_with(|| error.trim().to_owned());
        } else if let Some(description) = &mut description {
            description.read(&line);
        }
        bytes.clear();
    }
    tell(News::Ended(cause));
}
