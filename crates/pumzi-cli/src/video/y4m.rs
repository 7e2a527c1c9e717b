//! Reads the brightness of each frame of a YUV4MPEG2 stream.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use pumzi_core::camera::luma_frame;
use y4m::{Decoder, Error};

use super::Frame;

/// How every such stream starts.
pub const SIGNATURE: &[u8] = b"YUV4MPEG2";
/// 8K video. It bounds the memory that a header can ask for.
const LONGEST_SIDE: usize = 8192;
/// Far more than any writer's header.
const LONGEST_HEADER: u64 = 256;

/// A stream, after its header.
pub struct Video<R: Read> {
    decoder: Decoder<std::io::Chain<Cursor<Vec<u8>>, R>>,
    frame_s: f64,
    frames_read: u32,
    is_full_range: bool,
}

impl Video<BufReader<File>> {
    /// A file, from the frame that is on show at `from_s`.
    pub fn open_at(path: &Path, from_s: f64) -> anyhow::Result<Self> {
        let mut file = BufReader::new(File::open(path)?);
        let header = header(&mut file)?;
        let start = Video::after(header.clone(), &[][..])?;
        let frames_read = (from_s / start.frame_s) as u32;
        file.seek(SeekFrom::Start(header.len() as u64 + u64::from(frames_read) * start.frame_bytes()))?;
        Ok(Self { frames_read, ..Self::after(header, file)? })
    }
}

fn header(reader: impl BufRead) -> std::io::Result<Vec<u8>> {
    let mut header = Vec::new();
    reader.take(LONGEST_HEADER).read_until(b'\n', &mut header)?;
    Ok(header)
}

impl<R: BufRead> Video<R> {
    /// Reads and checks the header.
    pub fn open(mut reader: R) -> anyhow::Result<Self> {
        Self::after(header(&mut reader)?, reader)
    }

    fn after(header: Vec<u8>, reader: R) -> anyhow::Result<Self> {
        // The decoder sets a frame's memory aside as it reads the header, so the size is checked first.
        let text = String::from_utf8_lossy(&header).into_owned();
        for side in text.split_whitespace().filter_map(|field| field.strip_prefix(['W', 'H'])) {
            let fits = side.parse().is_ok_and(|side: usize| (1..=LONGEST_SIDE).contains(&side));
            ensure!(fits, "the y4m header must give a width and a height from 1 to {LONGEST_SIDE}");
        }
        ensure!(header.ends_with(b"\n"), "the y4m header has no end");
        let decoder =
            Decoder::new(Cursor::new(header).chain(reader)).map_err(explain).context("the y4m header")?;
        let rate = decoder.get_framerate();
        let has_rate = text.contains(" F") && rate.num > 0 && rate.den > 0;
        ensure!(has_rate, "the y4m header gives no frame rate");

        // Colour video puts black at 16 and white at 235, unless it says otherwise.
        let is_full_range =
            text.contains("XCOLORRANGE=FULL") || text.contains(" Cmono") && !text.contains("=LIMITED");
        Ok(Self { decoder, frame_s: rate.den as f64 / rate.num as f64, frames_read: 0, is_full_range })
    }

    /// Frames a second.
    pub fn fps(&self) -> f64 {
        1.0 / self.frame_s
    }

    /// How long a file of this many bytes plays.
    pub fn length_s(&self, bytes: u64) -> f64 {
        self.frame_s * (bytes / self.frame_bytes()) as f64
    }

    /// With the line before it, if that says nothing of the frame, as is usual.
    fn frame_bytes(&self) -> u64 {
        use y4m::Colorspace::*;
        let (width, height) = (self.decoder.get_width(), self.decoder.get_height());
        let colour = match self.decoder.get_colorspace() {
            Cmono | Cmono12 => 0,
            C422 | C422p10 | C422p12 => width.div_ceil(2) * height,
            C444 | C444p10 | C444p12 => width * height,
            _ => width.div_ceil(2) * height.div_ceil(2),
        };
        ((width * height + 2 * colour) * self.decoder.get_bytes_per_sample() + b"FRAME\n".len()) as u64
    }

    /// `None` at the end. A last frame that was cut short is left out.
    pub fn next_frame(&mut self) -> anyhow::Result<Option<Frame>> {
        let (width, height) = (self.decoder.get_width() as u32, self.decoder.get_height() as u32);
        let spare_bits = self.decoder.get_bit_depth() - 8;
        let frame = match self.decoder.read_frame() {
            Err(Error::EOF) => return Ok(None),
            frame => frame.map_err(explain).with_context(|| format!("frame {}", self.frames_read + 1))?,
        };
        let plane = frame.get_y_plane();
        let top_bits = |&pair: &[u8; 2]| (u16::from_le_bytes(pair) >> spare_bits) as u8;
        let levels: Cow<[u8]> =
            if spare_bits == 0 { plane.into() } else { plane.as_chunks().0.iter().map(top_bits).collect() };
        let time_s = f64::from(self.frames_read) * self.frame_s;
        self.frames_read += 1;
        Ok(luma_frame(width, height, &levels, self.is_full_range).map(|image| (time_s, image)))
    }
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::IoError(error) => error.into(),
        Error::UnknownColorspace => {
            anyhow!("its colour layout is not one that can be read; convert it to yuv420p")
        }
        _ => anyhow!("it is damaged"),
    }
}
