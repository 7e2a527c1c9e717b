//! Halves and softens a frame. This touches every pixel, so it works on sixteen 16-bit sums at a time.

use std::borrow::Cow;

use fearless_simd::{f32x16, i32x16, u8x32, u16x16};
use image::GrayImage;

use super::picture::Picture;
use crate::signal::lanes::*;

const SUMS: usize = 2 * LANES;

impl Picture {
    /// The frame at half its size, softened.
    pub fn from_frame(frame: &GrayImage) -> Self {
        let (width, height) = (frame.width() as usize, frame.height() as usize);
        if width < 2 || height < 2 { Self::default() } else { halved_and_softened(frame, width, height) }
    }
}

/// The frame is halved with the weights 1, 3, 3, 1 each way, since a plain 2 by 2 mean lets fine weave through as moiré,
/// which slides at its own speed when the camera moves. It is then blurred with the weights 1, 4, 1: a line as thin as a
/// pixel, such as a zip, is a staircase whose steps run along it as the camera moves; blurred, it is a line again.
///
/// Both sides must be 2 or more.
fn halved_and_softened(levels: &[u8], width: usize, height: usize) -> Picture {
    let stride = (width / 2).next_multiple_of(SUMS);
    softened(&halved(&padded(levels, width, 2 * stride), 2 * stride, height), width / 2, stride)
}

/// With rows of this `length`, cut short or with the last column repeated.
pub fn padded(levels: &[u8], width: usize, length: usize) -> Cow<'_, [u8]> {
    if width == length {
        return Cow::Borrowed(levels);
    }
    let mut padded = Vec::with_capacity(levels.len() / width * length + 1);
    for (y, row) in levels.chunks_exact(width).enumerate() {
        padded.extend_from_slice(row);
        padded.resize((y + 1) * length, row[width - 1]);
    }
    Cow::Owned(padded)
}

/// In 64ths of a level.
fn halved(levels: &[u8], width: usize, height: usize) -> Vec<u16> {
    let stride = width / 2;
    let row = |y: usize| &levels[y.min(height - 1) * width..][..width];
    // The sums down the even columns, and one place later those down the odd ones.
    let (mut halved, mut evens, mut odds) =
        (vec![0; stride * (height / 2)], vec![0; stride + 1], vec![0; stride + 1]);
    vectorised!(|simd| for (y, out) in halved.chunks_exact_mut(stride).enumerate() {
        let (a, b, c, d) = (row((2 * y).saturating_sub(1)), row(2 * y), row(2 * y + 1), row(2 * y + 2));
        for x in (0..stride).step_by(SUMS) {
            let (a, b, c, d) = (pairs(simd, a, x), pairs(simd, b, x), pairs(simd, c, x), pairs(simd, d, x));
            (a[0] + d[0] + (b[0] + c[0]) * 3).store_slice(&mut evens[x..x + SUMS]);
            (a[1] + d[1] + (b[1] + c[1]) * 3).store_slice(&mut odds[x + 1..][..SUMS]);
        }
        (odds[0], evens[stride]) = (evens[0], odds[stride]);
        for x in (0..stride).step_by(SUMS) {
            let inner = sums(simd, &evens, x) + sums(simd, &odds, x + 1);
            (sums(simd, &odds, x) + inner * 3 + sums(simd, &evens, x + 1)).store_slice(&mut out[x..x + SUMS]);
        }
    });
    halved
}

/// Low bits are dropped to keep each sum within 16, which costs under a fortieth of a level.
fn softened(sharp: &[u16], width: usize, stride: usize) -> Picture {
    let (mut soft, mut columns) = (Picture::blank(width, sharp.len() / stride), vec![0; stride + 2]);
    let row = |y: usize| &sharp[(y * stride).min(sharp.len() - stride)..][..stride];
    vectorised!(|simd| for y in 0..soft.height {
        let (a, b, c) = (row(y.saturating_sub(1)), row(y), row(y + 1));
        for x in (0..stride).step_by(SUMS) {
            (blur(sums(simd, a, x), sums(simd, b, x), sums(simd, c, x)) >> 2)
                .store_slice(&mut columns[x + 1..][..SUMS]);
        }
        (columns[0], columns[stride + 1]) = (columns[1], columns[stride]);
        for x in (0..stride).step_by(SUMS) {
            let (left, right) =
                blur(sums(simd, &columns, x), sums(simd, &columns, x + 1), sums(simd, &columns, x + 2))
                    .widen();
            let levels = left.combine(right).bitcast::<i32x16<_>>().to_float::<f32x16<_>>();
            (levels * (1.0 / 144.0)).store_slice(&mut soft.levels[y * width + x..][..SUMS]);
        }
    });
    soft
}

/// The even and the odd levels of a row, from its pair `x` on.
#[inline(always)]
pub fn pairs<S: Simd>(simd: S, row: &[u8], x: usize) -> [u16x16<S>; 2] {
    let pairs: u16x16<S> = u8x32::simd_from(simd, *run(row, 2 * x)).bitcast();
    [pairs & 0xff, pairs >> 8]
}

#[inline(always)]
fn sums<S: Simd>(simd: S, row: &[u16], x: usize) -> u16x16<S> {
    u16x16::simd_from(simd, *run(row, x))
}

#[inline(always)]
fn blur<S: Simd>(before: u16x16<S>, middle: u16x16<S>, after: u16x16<S>) -> u16x16<S> {
    ((before + after) >> 1) + middle + middle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_two_plain_convolutions() {
        let mut random = fastrand::Rng::with_seed(1);
        for (width, height) in [(2, 2), (8, 2), (24, 7), (45, 10), (180, 6)] {
            let noise: Vec<u8> = (0..width * height).map(|_| random.u8(..)).collect();
            for levels in [noise, vec![u8::MAX; width * height]] {
                // The taps of one side. The softening stops at the edge of the padded picture.
                let taps = |at: usize, size: usize, half: usize| {
                    let soft = (0..3).map(move |tap| ((at + tap).clamp(1, half) - 1, [1.0, 4.0, 1.0][tap]));
                    soft.flat_map(move |(at, weight): (usize, f32)| {
                        (0..4).map(move |tap| {
                            ((2 * at + tap).clamp(1, size) - 1, weight * [1.0, 3.0, 3.0, 1.0][tap] / 48.0)
                        })
                    })
                };
                let fast = halved_and_softened(&levels, width, height).pixels().to_vec();
                assert_eq!(fast.len(), width / 2 * (height / 2));
                for (index, level) in fast.into_iter().enumerate() {
                    let mut plain = 0.0;
                    for (y, down) in taps(index / (width / 2), height, height / 2) {
                        for (x, across) in
                            taps(index % (width / 2), width, (width / 2).next_multiple_of(SUMS))
                        {
                            plain += down * across * f32::from(levels[y * width + x]);
                        }
                    }
                    assert!((level - plain).abs() < 0.025, "{level} for {plain}");
                }
            }
        }
    }
}
