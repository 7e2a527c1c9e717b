//! Vectors in the picture's plane, and the symmetric matrices that weigh them.

use std::ops::{Add, AddAssign, Mul, Sub};

/// A place or a movement: across, then down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector(pub f32, pub f32);

impl Vector {
    /// The scalar product.
    #[inline]
    pub fn dot(self, other: Self) -> f32 {
        self.0 * other.0 + self.1 * other.1
    }

    /// The square of its length.
    #[inline]
    pub fn squared(self) -> f32 {
        self.dot(self)
    }

    /// In pixels.
    pub fn length(self) -> f32 {
        self.squared().sqrt()
    }
}

impl Add for Vector {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl AddAssign for Vector {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f32> for Vector {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// A symmetric 2 by 2 matrix: how much of something there is in each direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tensor {
    pub xx: f32,
    pub xy: f32,
    pub yy: f32,
}

impl Tensor {
    /// Adds the outer product of `vector` with itself.
    #[inline]
    pub fn gather(&mut self, vector: Vector) {
        self.xx += vector.0 * vector.0;
        self.xy += vector.0 * vector.1;
        self.yy += vector.1 * vector.1;
    }

    /// The sum over both directions.
    pub fn total(self) -> f32 {
        self.xx + self.yy
    }

    /// The amount in the direction that has least.
    pub fn least(self) -> f32 {
        (self.total() - Vector(self.xx - self.yy, 2.0 * self.xy).length()) / 2.0
    }

    /// The direction that has most, of unit length.
    pub fn main_direction(self) -> Vector {
        let angle = (2.0 * self.xy).atan2(self.xx - self.yy) / 2.0;
        Vector(angle.cos(), angle.sin())
    }

    /// What is left once `vector`, gathered before, is taken out.
    pub fn without(self, Vector(x, y): Vector) -> Self {
        Self { xx: self.xx - x * x, xy: self.xy - x * y, yy: self.yy - y * y }
    }

    /// The inverse, once `floor` (above zero) is added in every direction so that there is one.
    pub fn inverse_above(self, floor: f32) -> Self {
        let spread = (self.xx * self.yy - self.xy * self.xy).max(0.0);
        let determinant = spread + floor * (self.total() + floor);
        Self { xx: self.yy + floor, xy: -self.xy, yy: self.xx + floor }.scaled(1.0 / determinant)
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { xx: self.xx * factor, xy: self.xy * factor, yy: self.yy * factor }
    }
}

impl Add for Tensor {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { xx: self.xx + other.xx, xy: self.xy + other.xy, yy: self.yy + other.yy }
    }
}

impl Mul<Vector> for Tensor {
    type Output = Vector;
    #[inline]
    fn mul(self, vector: Vector) -> Vector {
        Vector(self.xx * vector.0 + self.xy * vector.1, self.xy * vector.0 + self.yy * vector.1)
    }
}
