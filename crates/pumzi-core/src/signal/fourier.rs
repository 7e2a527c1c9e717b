//! The Fourier transform of eight series at once. Libraries take one series at a time, and would need the camera's
//! patches sorted out of their lanes and back.

use std::cell::RefCell;
use std::f64::consts::TAU;

use super::lanes::*;

/// The real and the imaginary parts of one point of each series.
pub type Points = [Eight; 2];

thread_local! {
    /// The sine and cosine of even steps round half a circle, as many as the longest transform so far has needed.
    static TURNS: RefCell<Vec<(f32, f32)>> = const { RefCell::new(Vec::new()) };
}

/// The transform of some series.
pub struct Transform(Vec<Points>);

impl Transform {
    /// Of `points`, padded with zeros to a `size` that is a power of two, and 2 or more.
    pub fn of(mut points: Vec<Points>, size: usize) -> Self {
        points.resize(size, Points::default());
        TURNS.with_borrow_mut(|turns| {
            if turns.len() < size / 2 {
                let turn = |at: usize| (-TAU * at as f64 / size as f64).sin_cos();
                *turns = (0..size / 2).map(turn).map(|(sine, cosine)| (sine as f32, cosine as f32)).collect();
            }
            (0..size.ilog2()).rev().for_each(|stage| butterflies(&mut points, 1 << stage, turns));
        });
        Self(points)
    }

    /// At so many cycles in its whole size. Past the last bin comes the first again.
    #[inline(always)]
    pub fn bin(&self, bin: usize) -> &Points {
        &self.0[bin.reverse_bits() >> (usize::BITS - self.0.len().ilog2())]
    }
}

/// One stage of decimation in frequency, which pairs points that are `half` apart.
fn butterflies(points: &mut [Points], half: usize, turns: &[(f32, f32)]) {
    let stride = turns.len() / half;
    vectorised!(|simd| {
        for block in points.chunks_exact_mut(2 * half) {
            let (early, late) = block.split_at_mut(half);
            for (at, (a, b)) in early.iter_mut().zip(late).enumerate() {
                let (sine, cosine) = turns[at * stride];
                let (a_real, a_imaginary) = (load(simd, &a[0], 0), load(simd, &a[1], 0));
                let (b_real, b_imaginary) = (load(simd, &b[0], 0), load(simd, &b[1], 0));
                let (real, imaginary) = (a_real - b_real, a_imaginary - b_imaginary);
                *a = [*(a_real + b_real), *(a_imaginary + b_imaginary)];
                *b = [*(real * cosine - imaginary * sine), *(real * sine + imaginary * cosine)];
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lane_has_the_plain_sum_of_its_turned_points() {
        let mut random = fastrand::Rng::with_seed(1);
        // A short transform after a long one uses the long one's table.
        for (length, size) in [(2, 2), (100, 256), (13, 16), (0, 4)] {
            let points: Vec<Points> =
                (0..length).map(|_| Points::default().map(|part| part.map(|_| random.f32() - 0.5))).collect();
            let transform = Transform::of(points.clone(), size);
            for (bin, lane) in (0..=size).flat_map(|bin| (0..LANES).map(move |lane| (bin, lane))) {
                let mut plain = [0.0; 2];
                for (at, [real, imaginary]) in points.iter().enumerate() {
                    let (sine, cosine) = (-TAU * (bin * at) as f64 / size as f64).sin_cos();
                    plain[0] += f64::from(real[lane]) * cosine - f64::from(imaginary[lane]) * sine;
                    plain[1] += f64::from(real[lane]) * sine + f64::from(imaginary[lane]) * cosine;
                }
                for (part, plain) in transform.bin(bin).iter().zip(plain) {
                    assert!((f64::from(part[lane]) - plain).abs() < 1e-5, "bin {bin} of {size}");
                }
            }
        }
    }
}
