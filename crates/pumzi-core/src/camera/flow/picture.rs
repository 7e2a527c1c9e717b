//! Small grey pictures in floating point, and the pyramid that they are shrunk into.

use image::GrayImage;

use super::plane::Vector;
use super::shrink::halved_and_softened;

/// Grey levels from 0 to 255, row by row. Averaging leaves fractions of a level, which sub-pixel flow needs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub levels: Vec<f32>,
}

impl Picture {
    /// The frame at half its size, softened.
    pub fn from_frame(frame: &GrayImage) -> Self {
        let (width, height) = (frame.width() as usize, frame.height() as usize);
        if width < 2 || height < 2 {
            return Self::default();
        }
        Self { width: width / 2, height: height / 2, levels: halved_and_softened(frame, width, height) }
    }

    /// This picture at half its size, with the weights 1, 3, 3, 1 each way.
    pub fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        if width == 0 || height == 0 {
            return Self::default();
        }
        let mut levels = vec![0.0; width * height];
        for (y, out) in levels.chunks_exact_mut(width).enumerate() {
            let (a, b) = (self.row((2 * y).saturating_sub(1)), self.row(2 * y));
            let (c, d) = (self.row(2 * y + 1), self.row(2 * y + 2));
            let (first, last) = (0, self.width - 1);
            let [first, last] = [first, last].map(|x| a[x] + d[x] + 3.0 * (b[x] + c[x]));
            let [a, b, c, d] = [a, b, c, d].map(|row| &row.as_chunks::<2>().0[..width]);
            // A level lacks the column after its own two, and is written once that is known.
            let (mut lacking, mut before) = (0.0, first);
            for x in 0..width {
                let left = a[x][0] + d[x][0] + 3.0 * (b[x][0] + c[x][0]);
                let right = a[x][1] + d[x][1] + 3.0 * (b[x][1] + c[x][1]);
                out[x.saturating_sub(1)] = (lacking + left) * (1.0 / 64.0);
                (lacking, before) = (before + 3.0 * (left + right), right);
            }
            out[width - 1] = (lacking + last) * (1.0 / 64.0);
        }
        Self { width, height, levels }
    }

    /// The logarithm of the brightness of the middle row and of the middle column. A lamp's flicker is drawn in
    /// bands along one of the two, and may leave the brightness of the whole picture as it is.
    pub fn light(&self) -> Vector {
        let row = self.levels.iter().skip(self.height / 2 * self.width).take(self.width);
        let column = self.levels.iter().skip(self.width / 2).step_by(self.width.max(1));
        Vector(row.sum::<f32>().ln_1p(), column.sum::<f32>().ln_1p())
    }

    /// The logarithm of the contrast between neighbouring pixels, in every fourth row. It falls as the focus is lost.
    pub fn sharpness(&self) -> f32 {
        let (mut edges, mut light) = (1.0, 1.0);
        for row in (0..self.height).step_by(4).map(|y| self.row(y)) {
            for (a, b) in row.iter().zip(&row[1..]) {
                (edges, light) = (edges + (a - b) * (a - b), light + a * a);
            }
        }
        0.5 * f32::ln(edges / light)
    }

    /// Past the bottom, the last row is repeated.
    #[inline]
    pub fn row(&self, y: usize) -> &[f32] {
        &self.levels[y.min(self.height - 1) * self.width..][..self.width]
    }

    /// `N` levels along a row, starting at column `x`.
    #[inline]
    pub fn run<const N: usize>(&self, x: usize, y: usize) -> &[f32; N] {
        self.levels[y * self.width + x..].first_chunk().expect("callers stay inside the picture")
    }

    #[inline]
    pub fn at(&self, x: usize, y: usize) -> f32 {
        self.levels[y * self.width + x]
    }
}
