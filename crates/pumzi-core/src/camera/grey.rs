//! Makes the small grey frames that the counter takes, from what a camera gives.

use std::borrow::Cow;

use fearless_simd::{u8x16, u8x64, u16x16, u32x16};
use image::GrayImage;

use super::flow::{padded, pairs};
use crate::signal::lanes::*;

/// So many levels are made at once.
const RUN: usize = 16;
/// The long side of a frame, in pixels. A breath moves the chest 0.5 to 3 of them, and more add only work.
const FRAME_SIDE: u32 = 320;

/// The size, in the same shape, at which a frame needs no more scaling.
///
/// ```
/// assert_eq!(pumzi_core::camera::frame_size(720, 1280), (180, 320));
/// ```
pub fn frame_size(width: u32, height: u32) -> (u32, u32) {
    let scale = f64::from(FRAME_SIDE) / f64::from(width.max(height).max(1));
    let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
    (scaled(width), scaled(height))
}

/// The brightness of a picture whose bytes are red, green, blue and alpha in turn. `None` if there are too few.
///
/// ```
/// let frame = pumzi_core::camera::grey_frame(2, 1, &[90, 90, 90, 255, 255, 0, 0, 255]).unwrap();
/// assert_eq!(frame.into_raw(), [90, 77]);
/// ```
pub fn grey_frame(width: u32, height: u32, colours: &[u8]) -> Option<GrayImage> {
    let count = (width as usize).checked_mul(height as usize).filter(|&count| count > 0)?;
    let mut greys = vec![[0; RUN]; count.min(colours.len()).div_ceil(RUN)];
    let colours = padded(colours.get(..count.checked_mul(4)?)?, 4 * count, 4 * RUN * greys.len());
    vectorised!(|simd| for (at, out) in greys.iter_mut().enumerate() {
        let pixels: u32x16<_> = u8x64::simd_from(simd, *run(&colours, 4 * RUN * at)).bitcast();
        let (red_and_green, blue) = (pixels.split(), (pixels >> 16).split());
        let (red_and_green, blue) = (red_and_green.0.narrow(red_and_green.1), blue.0.narrow(blue.1));
        // The weights of BT.601 in 256ths, which give back the brightness that the camera sent.
        *out = narrowed(
            ((red_and_green & 0xff) * 77 + (red_and_green >> 8) * 150 + (blue & 0xff) * 29 + 128) >> 8,
        );
    });
    GrayImage::from_raw(width, height, greys.as_flattened()[..count].to_vec())
}

/// A frame of [`frame_size`] from the brightness plane of a picture of any size, whose rows have no padding. Unless it
/// `is_full_range`, black is 16 and white is 235. `None` if there are too few `levels`, or no pixels.
///
/// ```
/// use pumzi_core::camera::luma_frame;
///
/// let levels = [[16, 16, 16, 235, 235, 235, 0, 0]; 160].concat();
/// assert_eq!(luma_frame(320, 4, &levels, false).unwrap().as_raw()[2..7], [0, 255, 255, 255, 0]);
/// assert_eq!(luma_frame(640, 2, &levels, true).unwrap().as_raw()[..4], [16, 126, 235, 0]);
/// assert_eq!(luma_frame(320, 5, &levels, true), None);
/// ```
pub fn luma_frame(width: u32, height: u32, levels: &[u8], is_full_range: bool) -> Option<GrayImage> {
    let (size, mut from) = (frame_size(width, height), (width as usize, height as usize));
    let to = (size.0 as usize, size.1 as usize);
    let mut levels = Cow::Borrowed(levels.get(..from.0.checked_mul(from.1).filter(|&count| count > 0)?)?);
    while from.0.max(from.1) >= 2 * FRAME_SIDE as usize && from.0.min(from.1) >= 2 {
        (levels, from) = (Cow::Owned(halved(&levels, from.0)), (from.0 / 2, from.1 / 2));
    }
    if from != to {
        levels = Cow::Owned(resampled(&levels, from, to));
    }
    GrayImage::from_raw(
        size.0,
        size.1,
        if is_full_range { levels.into_owned() } else { stretched(levels.into_owned()) },
    )
}

/// From 16 to 235 over 0 to 255, by the whole numbers of BT.601.
fn stretched(mut levels: Vec<u8>) -> Vec<u8> {
    let count = levels.len();
    levels.resize(count.next_multiple_of(RUN), 0);
    vectorised!(|simd| for run in levels.as_chunks_mut().0 {
        let (left, right) = u8x16::simd_from(simd, *run).max(16).min(235).widen();
        *run = narrowed((left.combine(right) * 298 - (16 * 298 - 128)) >> 8);
    });
    levels.truncate(count);
    levels
}

/// The mean of each two by two. An odd row or column is left out.
fn halved(levels: &[u8], width: usize) -> Vec<u8> {
    let (half, count) = (width / 2, width / 2 * (levels.len() / width / 2));
    let (length, mut greys) = (2 * half.next_multiple_of(RUN), vec![0; count + RUN]);
    let levels = padded(levels, width, length);
    vectorised!(|simd| for (y, rows) in levels.chunks_exact(2 * length).enumerate() {
        let (upper, lower) =
            (rows[..length].as_chunks::<{ 2 * RUN }>().0, rows[length..].as_chunks::<{ 2 * RUN }>().0);
        for ((upper, lower), out) in upper.iter().zip(lower).zip(greys[y * half..].as_chunks_mut().0) {
            let ([a, b], [c, d]) = (pairs(simd, upper, 0), pairs(simd, lower, 0));
            *out = narrowed((a + b + c + d + 2) >> 2);
        }
    });
    greys.truncate(count);
    greys
}

/// Each pixel is the mean of what it covers, which must be under two pixels a side. To enlarge, that is interpolation.
fn resampled(levels: &[u8], from: (usize, usize), to: (usize, usize)) -> Vec<u8> {
    let taps = |at: usize, from: usize, to: usize| {
        let scale = from as f32 / to as f32;
        let length = scale.clamp(1.0, 2.0);
        let start = ((at as f32 + 0.5) * scale - length / 2.0).max(0.0);
        let covered = |tap: usize| ((tap as f32 - start.fract()) / length).clamp(0.0, 1.0);
        [0, 1, 2].map(|tap| ((start as usize + tap).min(from - 1), covered(tap + 1) - covered(tap)))
    };
    let columns: Vec<_> = (0..to.0).map(|x| taps(x, from.0, to.0)).collect();
    let (mut greys, mut row) = (Vec::with_capacity(to.0 * to.1), vec![0.0; from.0]);
    for y in 0..to.1 {
        let [a, b, c] = taps(y, from.1, to.1).map(|(y, share)| (&levels[y * from.0..][..from.0], share));
        for (x, sum) in row.iter_mut().enumerate() {
            *sum = f32::from(a.0[x]) * a.1 + f32::from(b.0[x]) * b.1 + f32::from(c.0[x]) * c.1;
        }
        greys.extend(
            columns.iter().map(|[a, b, c]| (row[a.0] * a.1 + row[b.0] * b.1 + row[c.0] * c.1 + 0.5) as u8),
        );
    }
    greys
}

#[inline(always)]
fn narrowed<S: Simd>(levels: u16x16<S>) -> [u8; RUN] {
    let (left, right) = levels.split();
    *left.relaxed_narrow(right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grey_is_the_plain_weighted_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        let colours: Vec<u8> = [255; 8].into_iter().chain((0..4 * 999).map(|_| random.u8(..))).collect();
        let plain = colours.as_chunks().0.iter().map(|&[red, green, blue, _]| {
            ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue) + 128) >> 8) as u8
        });
        assert_eq!(grey_frame(1001, 1, &colours).unwrap().into_raw(), plain.collect::<Vec<_>>());
    }

    #[test]
    fn a_level_is_stretched_as_by_division() {
        let levels: Vec<u8> = (0..=u8::MAX).chain([7]).collect();
        let greys = stretched(levels.clone());
        assert_eq!((greys.len(), greys[16], greys[235]), (levels.len(), 0, 255));
        for (level, grey) in levels.into_iter().zip(greys) {
            let plain = ((f32::from(level) - 16.0) * 255.0 / 219.0).clamp(0.0, 255.0);
            assert!((f32::from(grey) - plain).abs() < 0.6, "{grey} for {level}");
        }
    }

    #[test]
    fn a_picture_of_any_size_keeps_its_levels_in_their_places() {
        for (width, height) in
            [(1920, 1080), (720, 1280), (641, 479), (352, 288), (176, 144), (5000, 1), (1, 1)]
        {
            let level = |x: u32, y: u32, (width, height): (u32, u32)| {
                let share = |at: u32, side: u32| (at as f32 + 0.5) / side as f32;
                20.0 + 150.0 * share(x, width) + 60.0 * share(y, height)
            };
            let picture =
                GrayImage::from_fn(width, height, |x, y| [level(x, y, (width, height)).round() as u8].into());
            let frame = luma_frame(width, height, &picture, true).unwrap();
            assert_eq!(frame.dimensions(), frame_size(width, height));
            for (x, y, grey) in frame.enumerate_pixels() {
                let expected = if width == 1 { 125.0 } else { level(x, y, frame.dimensions()) };
                assert!((f32::from(grey[0]) - expected).abs() < 1.5, "{x}, {y} of {width} by {height}");
            }
        }
        assert_eq!(luma_frame(0, 4, &[], true), None);
    }
}
