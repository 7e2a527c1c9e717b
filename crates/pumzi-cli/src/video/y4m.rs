//! Reads the brightness of each frame of a YUV4MPEG2 stream.

use std::io::{BufRead, Cursor, Read};

use anyhow::{Context, anyhow, ensure};
use image::GrayImage;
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

impl<R: BufRead> Video<R> {
    /// Reads and checks the header.
    pub fn open(mut reader: R) -> anyhow::Result<Self> {
        let mut header = Vec::new();
        reader.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut header)?;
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
        use y4m::Colorspace::*;
        let planes = match self.decoder.get_colorspace() {
            Cmono | Cmono12 => 1.0,
            C422 | C422p10 | C422p12 => 2.0,
            C444 | C444p10 | C444p12 => 3.0,
            _ => 1.5,
        };
        let plane =
            self.decoder.get_width() * self.decoder.get_height() * self.decoder.get_bytes_per_sample();
        self.frame_s * (bytes as f64 / (planes * plane as f64 + b"FRAME\n".len() as f64)).floor()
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
        let mut pixels =
            if spare_bits == 0 { plane.to_vec() } else { plane.as_chunks().0.iter().map(top_bits).collect() };
        if !self.is_full_range {
            pixels.iter_mut().for_each(|level| *level = stretched(*level));
        }
        let time_s = f64::from(self.frames_read) * self.frame_s;
        self.frames_read += 1;
        Ok(GrayImage::from_raw(width, height, pixels).map(|image| (time_s, image)))
    }
}

/// From 16 to 235 over 0 to 255, rounded. Unlike a table, this is done for many levels at once.
fn stretched(level: u8) -> u8 {
    let level = level.saturating_sub(16);
    level.saturating_add(((u32::from(level + 3) * 10_774) >> 16) as u8)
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_level_is_stretched_as_by_division() {
        for level in 0..=u8::MAX {
            assert_eq!(super::stretched(level), ((f32::from(level) - 16.0) * 255.0 / 219.0).round() as u8);
        }
    }
}
