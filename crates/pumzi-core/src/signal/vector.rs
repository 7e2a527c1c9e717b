//! Directions in three dimensions, and the covariance of a cloud of them.

use std::iter::Sum;
use std::ops::{Add, Mul};

/// x, y and z.
pub type Triple = [f32; 3];

/// The dot product.
pub fn dot(a: Triple, b: Triple) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `a` less `b`.
pub fn minus(a: Triple, b: Triple) -> Triple {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// The length.
pub fn norm(a: Triple) -> f32 {
    dot(a, a).sqrt()
}

/// The same direction at length 1, or zero.
pub fn unit(a: Triple) -> Triple {
    let length = norm(a).max(f32::MIN_POSITIVE);
    a.map(|part| part / length)
}

/// The mean of a cloud.
pub fn centroid(cloud: &[Triple]) -> Triple {
    let sum = cloud.iter().fold([0.0; 3], |sum, v| [sum[0] + v[0], sum[1] + v[1], sum[2] + v[2]]);
    sum.map(|part| part / cloud.len().max(1) as f32)
}

/// A covariance matrix: xx, yy, zz, xy, xz and yz.
#[derive(Clone, Copy, Debug, Default)]
pub struct Covariance([f32; 6]);

impl Covariance {
    /// The same variance of 1 in every direction.
    pub const IDENTITY: Self = Self([1.0, 1.0, 1.0, 0.0, 0.0, 0.0]);

    /// About the cloud's own mean.
    pub fn of(cloud: &[Triple]) -> Self {
        let centre = centroid(cloud);
        cloud.iter().map(|&point| Self::outer(minus(point, centre))).sum::<Self>()
            * (1.0 / cloud.len().max(1) as f32)
    }

    /// The outer product of a vector with itself.
    pub fn outer([x, y, z]: Triple) -> Self {
        Self([x * x, y * y, z * z, x * y, x * z, y * z])
    }

    /// The variance in all directions together.
    pub fn trace(self) -> f32 {
        self.0[0] + self.0[1] + self.0[2]
    }

    /// The variance along a direction of length 1.
    pub fn along(self, direction: Triple) -> f32 {
        dot(direction, self.rows().map(|row| dot(row, direction))).max(0.0)
    }

    /// The direction of most variance.
    pub fn principal_axis(self) -> Triple {
        self.axis_against(Self::IDENTITY)
    }

    /// The direction with the most of this variance for each unit of `noise`'s: the first generalised eigenvector.
    /// `noise` must have some variance in every direction.
    pub fn axis_against(self, noise: Self) -> Triple {
        let [xx, yy, zz, xy, xz, yz] = noise.normalised().0;
        let [xx, yy, zz, xy, xz, yz] = [
            yy * zz - yz * yz,
            xx * zz - xz * xz,
            xx * yy - xy * xy,
            xz * yz - xy * zz,
            xy * yz - xz * yy,
            xy * xz - xx * yz,
        ];
        // Columns of the adjugate of `noise` times this. Squaring that five times leaves only its first eigenvector.
        let mut columns = product(Self([xx, yy, zz, xy, xz, yz]).rows(), self.normalised().rows());
        for _ in 0..5 {
            let scale = 1.0 / (columns[0][0] + columns[1][1] + columns[2][2]).max(f32::MIN_POSITIVE);
            columns = columns.map(|column| column.map(|part| part * scale));
            columns = product(columns, columns);
        }
        unit(columns.into_iter().max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b))).unwrap_or_default())
    }

    /// The variances along the three principal axes, largest first.
    pub fn eigenvalues(self) -> [f32; 3] {
        let axis = self.principal_axis();
        let rest = self + Self::outer(axis) * -self.along(axis);
        let second = rest.along(rest.principal_axis());
        [self.along(axis), second, (rest.trace() - second).max(0.0)]
    }

    fn normalised(self) -> Self {
        self * (1.0 / self.trace().max(f32::MIN_POSITIVE))
    }

    fn rows(self) -> [Triple; 3] {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
    }
}

/// Of two matrices given by their columns.
fn product(a: [Triple; 3], b: [Triple; 3]) -> [Triple; 3] {
    b.map(|[x, y, z]| std::array::from_fn(|row| a[0][row] * x + a[1][row] * y + a[2][row] * z))
}

impl Add for Covariance {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }
}

impl Mul<f32> for Covariance {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|part| part * factor))
    }
}

impl Sum for Covariance {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn principal_axes_of_a_tilted_cloud() {
        let half = [[3.0, 3.0, 0.0], [0.0, 0.0, 3.0], [1.0, -1.0, 0.0]];
        let covariance = Covariance::of(&[half, half.map(|point| minus([0.0; 3], point))].concat());
        assert!(dot(covariance.principal_axis(), unit([1.0, 1.0, 0.0])).abs() > 0.999);
        for (found, expected) in covariance.eigenvalues().into_iter().zip([6.0, 3.0, 2.0 / 3.0]) {
            assert!((found - expected).abs() < 1e-3, "{found} for {expected}");
        }
    }

    #[test]
    fn the_axis_against_a_strong_noise_is_square_to_that_noise() {
        let (breath, sway) = (unit([1.0, 0.2, 0.0]), unit([1.0, 1.0, 0.0]));
        let noise = Covariance::outer(sway) * 100.0 + Covariance::IDENTITY * 0.05;
        let axis = Covariance::outer(breath).axis_against(noise);
        assert!(dot(axis, sway).abs() < 0.01 && dot(axis, breath).abs() > 0.5, "{axis:?}");
    }
}
