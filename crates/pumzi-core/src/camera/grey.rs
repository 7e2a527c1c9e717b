//! Makes the small grey frames that the counter takes, from what a camera gives.

use image::GrayImage;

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
    // The weights of BT.601 in 256ths, which give back the brightness that the camera sent. One product sums the red
    // and blue of two pixels, and another their green.
    let two_greys = |pixels: [u8; 8]| {
        let word = u64::from_le_bytes(pixels);
        let red_and_blue = (word & 0x00ff_00ff_00ff_00ff).wrapping_mul(77 << 16 | 29);
        let sums = red_and_blue + (word & 0x0000_ff00_0000_ff00) * (150 << 8) + 0x0080_0000_0080_0000;
        [(sums >> 24) as u8, (sums >> 56) as u8]
    };
    let (pairs, rest) = colours.as_chunks();
    let mut greys = pairs.iter().map(|&pair| two_greys(pair)).collect::<Vec<_>>().into_flattened();
    if let &[red, green, blue, _, ..] = rest {
        greys.push(two_greys([red, green, blue, 0, 0, 0, 0, 0])[0]);
    }
    GrayImage::from_raw(width, height, greys)
}

/// A frame of [`frame_size`] from the brightness plane of a YUV picture, whose rows have no padding. Unless it
/// `is_full_range`, black is 16 and white is 235.
///
/// `None` if there are too few `levels`, or the picture is neither of that size nor twice it with rows a
/// multiple of 8 long.
///
/// ```
/// use pumzi_core::camera::luma_frame;
///
/// let levels = [[16, 16, 16, 235, 235, 235, 0, 0]; 160].concat();
/// assert_eq!(luma_frame(320, 4, &levels, false).unwrap().as_raw()[2..7], [0, 255, 255, 255, 0]);
/// assert_eq!(luma_frame(640, 2, &levels, true).unwrap().as_raw()[..4], [16, 126, 235, 0]);
/// assert_eq!(luma_frame(480, 2, &levels, true), None);
/// assert_eq!(luma_frame(320, 5, &levels, true), None);
/// ```
pub fn luma_frame(width: u32, height: u32, levels: &[u8], is_full_range: bool) -> Option<GrayImage> {
    let size = frame_size(width, height);
    let levels = levels.get(..(width as usize).checked_mul(height as usize)?)?;
    let table = &TABLES[usize::from(is_full_range)];
    let greys = if (width, height) == size && is_full_range {
        levels.to_vec()
    } else if (width, height) == size {
        // Four at a time, since a build for size does not unroll loops.
        let mut greys = levels.to_vec();
        let (fours, rest) = greys.as_chunks_mut::<4>();
        for four in fours {
            unrolled!(at in [0, 1, 2, 3] { four[at] = table[usize::from(four[at])] });
        }
        rest.iter_mut().for_each(|grey| *grey = table[usize::from(*grey)]);
        greys
    } else if (width, height) == (2 * size.0, 2 * size.1) && width.is_multiple_of(8) {
        halved(levels, width as usize, table)
    } else {
        return None;
    };
    GrayImage::from_raw(size.0, size.1, greys)
}

/// The grey of each level: with 16 to 235 stretched over 0 to 255 and rounded, and as it is.
static TABLES: [[u8; 256]; 2] = {
    let (mut tables, mut level) = ([[u8::MAX; 256]; 2], 0_usize);
    while level < 256 {
        if level < 235 {
            tables[0][level] = ((level.saturating_sub(16) * 2 * 255 + 219) / (2 * 219)) as u8;
        }
        tables[1][level] = level as u8;
        level += 1;
    }
    tables
};

/// The grey of the mean of each two by two. It works on four 16-bit sums in each 64-bit number, since old phones have
/// no SIMD.
fn halved(levels: &[u8], width: usize, table: &[u8; 256]) -> Vec<u8> {
    const LOW_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    const ROUNDING: u64 = 0x0002_0002_0002_0002;
    let mut greys = vec![0; levels.len() / 4];
    for (rows, out) in levels.chunks_exact(2 * width).zip(greys.chunks_exact_mut(width / 2)) {
        let (upper, lower) = rows.as_chunks().0.split_at(width / 8);
        for ((&upper, &lower), out) in upper.iter().zip(lower).zip(out.as_chunks_mut::<4>().0) {
            let pairs = |word: u64| (word & LOW_BYTES) + (word >> 8 & LOW_BYTES);
            let sums = pairs(u64::from_le_bytes(upper)) + pairs(u64::from_le_bytes(lower)) + ROUNDING;
            unrolled!(at in [0, 1, 2, 3] { out[at] = table[usize::from((sums >> (16 * at + 2)) as u8)] });
        }
    }
    greys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grey_by_twos_is_the_plain_weighted_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        let colours: Vec<u8> = [255; 8].into_iter().chain((0..4 * 999).map(|_| random.u8(..))).collect();
        let plain = colours.as_chunks().0.iter().map(|&[red, green, blue, _]| {
            ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue) + 128) >> 8) as u8
        });
        assert_eq!(grey_frame(1001, 1, &colours).unwrap().into_raw(), plain.collect::<Vec<_>>());
    }
}
