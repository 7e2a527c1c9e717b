//! Eight numbers at a time, on whatever vectors the processor has.
//!
//! The width is fixed and no multiplication is fused with an addition, so every processor gives the same bits. What works
//! on [`Lanes`] must be `#[inline(always)]` and no closure, or it would be compiled without those vectors.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::f32x8;
pub use fearless_simd::prelude::*;

/// Runs the body with the best vectors that there are: the processor's own in the command, and the build's in a browser.
macro_rules! vectorised {
    (|$simd:ident| $body:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $body)
    };
}

/// How many numbers are worked on together.
pub const LANES: usize = 8;

/// That many, in a register...
pub type Lanes<S> = f32x8<S>;
/// ...and in memory.
pub type Eight = [f32; LANES];

/// `N` of the values, from `at` on. It costs one comparison, where a range costs two.
#[inline(always)]
pub fn run<T, const N: usize>(values: &[T], at: usize) -> &[T; N] {
    assert!(values.len() >= N && at <= values.len() - N);
    values[at..].first_chunk().expect("it was checked")
}

/// The values from `at` on.
#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f32], at: usize) -> Lanes<S> {
    Lanes::simd_from(simd, *run(values, at))
}

/// Overwrites the values from `at` on.
#[inline(always)]
pub fn store<S: Simd>(lanes: Lanes<S>, values: &mut [f32], at: usize) {
    lanes.store_slice(&mut values[at..at + LANES]);
}

/// 1 in the first `count` lanes, and 0 in the rest.
#[inline(always)]
pub fn first<S: Simd>(simd: S, count: usize) -> Lanes<S> {
    load(simd, [[1.0; LANES], [0.0; LANES]].as_flattened(), LANES.saturating_sub(count))
}

/// One number or [`Lanes`] of them, so that a formula is written once for both.
pub trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    /// `value`, as this kind of number.
    fn like(self, value: f32) -> Self;
    /// The square root.
    fn root(self) -> Self;
    /// The larger of the two, or `floor` for NaN. Processors' own `max` differ in that.
    fn at_least(self, floor: Self) -> Self;
}

impl Number for f32 {
    #[inline(always)]
    fn like(self, value: f32) -> Self {
        value
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        if self > floor { self } else { floor }
    }
}

impl<S: Simd> Number for Lanes<S> {
    #[inline(always)]
    fn like(self, value: f32) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        self.simd_gt(floor).select(self, floor)
    }
}
