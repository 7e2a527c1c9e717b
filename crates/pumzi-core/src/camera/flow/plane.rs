//! Vectors in the picture's plane, and the symmetric matrices that weigh them: of one patch, or of a group side by side.

use std::ops::{Add, AddAssign, Mul, Sub};

use crate::signal::lanes::*;

/// A place or a movement: across, then down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector<T = f32>(pub T, pub T);

/// The vectors of as many patches as there are lanes.
pub type Group = [Eight; 2];

/// The last group is filled up with zeros.
pub fn grouped(vectors: impl IntoIterator<Item = Vector>) -> Vec<Group> {
    let vectors = vectors.into_iter();
    let mut groups = Vec::with_capacity(vectors.size_hint().0.div_ceil(LANES));
    for (index, vector) in vectors.enumerate() {
        if index % LANES == 0 {
            groups.push(Group::default());
        }
        let [across, down] = &mut groups[index / LANES];
        (across[index % LANES], down[index % LANES]) = (vector.0, vector.1);
    }
    groups
}

impl Vector {
    /// No movement.
    pub const ZERO: Self = Self(0.0, 0.0);
    /// The step of a patch that could not be followed. Any sum with it is unknown too.
    pub const UNKNOWN: Self = Self(f32::NAN, f32::NAN);

    /// One of a group's.
    pub fn of(group: &Group, lane: usize) -> Self {
        Self(group[0][lane], group[1][lane])
    }
}

impl<S: Simd> Vector<Lanes<S>> {
    /// From memory.
    #[inline(always)]
    pub fn load(simd: S, group: &Group) -> Self {
        Self(load(simd, &group[0], 0), load(simd, &group[1], 0))
    }

    /// The same in every lane.
    #[inline(always)]
    pub fn splat(simd: S, vector: Vector) -> Self {
        Self(Lanes::splat(simd, vector.0), Lanes::splat(simd, vector.1))
    }

    /// For memory.
    #[inline(always)]
    pub fn stored(self) -> Group {
        [*self.0, *self.1]
    }

    /// `value` in the lanes where this is known, and 0 in the rest.
    #[inline(always)]
    pub fn if_known(self, value: Lanes<S>) -> Lanes<S> {
        self.0.simd_eq(self.0).select(value, value.like(0.0))
    }

    /// With no movement where it is unknown.
    #[inline(always)]
    pub fn or_rest(self) -> Self {
        Self(self.if_known(self.0), self.if_known(self.1))
    }
}

impl<T: Number> Vector<T> {
    /// The scalar product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        self.0 * other.0 + self.1 * other.1
    }

    /// The square of its length.
    #[inline(always)]
    pub fn squared(self) -> T {
        self.dot(self)
    }

    /// In pixels.
    #[inline(always)]
    pub fn length(self) -> T {
        self.squared().root()
    }
}

impl<T: Number> Add for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<T: Number> AddAssign for Vector<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Number> Sub for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<T: Mul<Factor, Output = T>, Factor: Copy> Mul<Factor> for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Factor) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// A symmetric 2 by 2 matrix: how much of something there is in each direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tensor<T = f32> {
    pub xx: T,
    pub xy: T,
    pub yy: T,
}

impl Tensor {
    /// The direction that has most, of unit length.
    pub fn main_direction(self) -> Vector {
        let angle = (2.0 * self.xy).atan2(self.xx - self.yy) / 2.0;
        Vector(angle.cos(), angle.sin())
    }
}

impl<S: Simd> Tensor<Lanes<S>> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        Self { xx: zero, xy: zero, yy: zero }
    }

    /// Of all the lanes together.
    #[inline(always)]
    pub fn summed(self) -> Tensor {
        Tensor { xx: self.xx.reduce_sum(), xy: self.xy.reduce_sum(), yy: self.yy.reduce_sum() }
    }
}

impl<T: Number> Tensor<T> {
    /// Adds the outer product of a vector with itself.
    #[inline(always)]
    pub fn gather(&mut self, Vector(x, y): Vector<T>) {
        *self = Self { xx: self.xx + x * x, xy: self.xy + x * y, yy: self.yy + y * y };
    }

    /// What is left once a vector, gathered before, is taken out.
    #[inline(always)]
    pub fn without(self, Vector(x, y): Vector<T>) -> Self {
        Self { xx: self.xx - x * x, xy: self.xy - x * y, yy: self.yy - y * y }
    }

    /// The sum over both directions.
    #[inline(always)]
    pub fn total(self) -> T {
        self.xx + self.yy
    }

    /// The amount in the direction that has least.
    #[inline(always)]
    pub fn least(self) -> T {
        (self.total() - Vector(self.xx - self.yy, self.xy * 2.0).length()) * 0.5
    }

    /// The inverse, once `floor` (above zero) is added in every direction so that there is one.
    #[inline(always)]
    pub fn inverse_above(self, floor: T) -> Self {
        let spread = (self.xx * self.yy - self.xy * self.xy).at_least(floor.like(0.0));
        let determinant = spread + floor * (self.total() + floor);
        Self { xx: self.yy + floor, xy: -self.xy, yy: self.xx + floor }.scaled(floor.like(1.0) / determinant)
    }

    #[inline(always)]
    pub fn scaled(self, factor: T) -> Self {
        Self { xx: self.xx * factor, xy: self.xy * factor, yy: self.yy * factor }
    }
}

impl<T: Number> Mul<Vector<T>> for Tensor<T> {
    type Output = Vector<T>;
    #[inline(always)]
    fn mul(self, vector: Vector<T>) -> Vector<T> {
        Vector(self.xx * vector.0 + self.xy * vector.1, self.xy * vector.0 + self.yy * vector.1)
    }
}
