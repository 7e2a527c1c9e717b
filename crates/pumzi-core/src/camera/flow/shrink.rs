//! Halves and softens a frame. This touches every pixel, and old phones' browsers have no SIMD, so it works on four
//! 16-bit sums in each 64-bit word.

use std::borrow::Cow;

/// The frame is halved with the weights 1, 3, 3, 1 each way, since a plain 2 by 2 mean lets fine weave through as moiré,
/// which slides at its own speed when the camera moves. It is then blurred with the weights 1, 4, 1: a line as thin as a
/// pixel, such as a zip, is a staircase whose steps run along it as the camera moves; blurred, it is a line again.
///
/// Both sides must be 2 or more.
pub fn halved_and_softened(levels: &[u8], width: usize, height: usize) -> Vec<f32> {
    let words = width.div_ceil(8);
    let mut soft = softened(&halved(&padded(levels, width, height), words, height), words);
    if !width.is_multiple_of(8) {
        soft = soft.chunks(4 * words).map(|row| &row[..width / 2]).collect::<Vec<_>>().concat();
    }
    soft
}

/// With the last column repeated, until each row is of whole words.
fn padded(levels: &[u8], width: usize, height: usize) -> Cow<'_, [u8]> {
    if width.is_multiple_of(8) {
        return Cow::Borrowed(levels);
    }
    let mut padded = Vec::with_capacity((width + 8) * height);
    for row in levels.chunks(width).take(height) {
        padded.extend_from_slice(row);
        padded.resize(padded.len().next_multiple_of(8), row[width - 1]);
    }
    Cow::Owned(padded)
}

/// In 64ths of a level.
fn halved(levels: &[u8], words: usize, height: usize) -> Vec<u64> {
    const LOW_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    let row = |y: usize| &levels.as_chunks::<8>().0[y.min(height - 1) * words..][..words];
    let mut halved = vec![0; words * (height / 2)];
    for (y, out) in halved.chunks_exact_mut(words).enumerate() {
        let (a, b, c, d) = (row((2 * y).saturating_sub(1)), row(2 * y), row(2 * y + 1), row(2 * y + 2));
        // A word's sum lacks the first column of the next word, and is written once that is known.
        let (mut lacking, mut last) =
            (0, (u64::from(a[0][0]) + u64::from(d[0][0])) + 3 * (u64::from(b[0][0]) + u64::from(c[0][0])));
        for at in 0..words {
            let (a, b) = (u64::from_le_bytes(a[at]), u64::from_le_bytes(b[at]));
            let (c, d) = (u64::from_le_bytes(c[at]), u64::from_le_bytes(d[at]));
            let even = (a & LOW_BYTES) + (d & LOW_BYTES) + 3 * ((b & LOW_BYTES) + (c & LOW_BYTES));
            let odd = (a >> 8 & LOW_BYTES)
                + (d >> 8 & LOW_BYTES)
                + 3 * ((b >> 8 & LOW_BYTES) + (c >> 8 & LOW_BYTES));
            out[at.saturating_sub(1)] = lacking + (even << 48);
            (lacking, last) = ((odd << 16 | last) + 3 * (even + odd) + (even >> 16), odd >> 48);
        }
        out[words - 1] = lacking + (last << 48);
    }
    halved
}

/// Low bits are dropped to keep each sum within 16, which costs under a fortieth of a level.
fn softened(sharp: &[u64], words: usize) -> Vec<f32> {
    const LOW_15: u64 = 0x7fff_7fff_7fff_7fff;
    const LOW_14: u64 = 0x3fff_3fff_3fff_3fff;
    let blur = |before: u64, middle: u64, after: u64| ((before + after) >> 1 & LOW_15) + 2 * middle;
    let row = |y: usize| &sharp[(y * words).min(sharp.len() - words)..][..words];
    let mut soft = vec![[0.0; 4]; sharp.len()];
    for (y, out) in soft.chunks_exact_mut(words).enumerate() {
        let (a, b, c) = (row(y.saturating_sub(1)), row(y), row(y + 1));
        let mut next = blur(a[0], b[0], c[0]) >> 2 & LOW_14;
        let mut last = next & 0xffff;
        for (at, out) in (1..).zip(out) {
            let word = next;
            next = if at < words { blur(a[at], b[at], c[at]) >> 2 & LOW_14 } else { word >> 48 };
            let sums = blur(word << 16 | last, word, word >> 16 | next << 48);
            unrolled!(lane in [0, 1, 2, 3] { out[lane] = f32::from((sums >> (16 * lane)) as u16) * (1.0 / 144.0) });
            last = word >> 48;
        }
    }
    soft.into_flattened()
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
                let fast = halved_and_softened(&levels, width, height);
                assert_eq!(fast.len(), width / 2 * (height / 2));
                for (index, level) in fast.into_iter().enumerate() {
                    let mut plain = 0.0;
                    for (y, down) in taps(index / (width / 2), height, height / 2) {
                        for (x, across) in taps(index % (width / 2), width, 4 * width.div_ceil(8)) {
                            plain += down * across * f32::from(levels[y * width + x]);
                        }
                    }
                    assert!((level - plain).abs() < 0.025, "{level} for {plain}");
                }
            }
        }
    }
}
