//! The simulated camera's lens, which may hunt for focus.

use std::f64::consts::TAU;

use crate::simulate::noise::{Noise, Wander};

/// A lens that keeps going out of focus and back, at a rate that could pass for breathing.
pub struct Hunting {
    hz: f64,
    wander: Wander,
    /// The share by which the picture grows as the focus shifts.
    zoom: f64,
    /// How far the picture goes towards a blur of about two pixels.
    blur: f64,
}

impl Hunting {
    pub fn new(noise: &mut Noise, blurs: bool) -> Self {
        Self {
            hz: noise.between(0.45, 1.2),
            wander: Wander::new(noise, 0.02, 0.2),
            zoom: noise.scale(0.002, 0.02),
            blur: if blurs { noise.between(0.4, 1.0) } else { 0.0 },
        }
    }

    pub fn zoom(&self, time_s: f64) -> f32 {
        (self.zoom * self.shift(time_s)) as f32
    }

    /// Blurs `levels`, a frame of this `width`.
    pub fn blur(&self, levels: &mut [f32], width: usize, time_s: f64) {
        blur(levels, &[1, width, 2, 2 * width], (self.blur * self.shift(time_s)) as f32);
    }

    fn shift(&self, time_s: f64) -> f64 {
        0.5 - 0.5 * (TAU * self.hz * time_s + 0.5 * self.wander.at(time_s)).cos()
    }
}

/// Moves each level this share of the way to the mean of itself and its neighbours, once at each of these distances.
pub fn blur(levels: &mut [f32], strides: &[usize], share: f32) {
    for &stride in strides {
        let sharp = levels.to_vec();
        let around = sharp.iter().zip(&sharp[2 * stride..]);
        for (level, (before, after)) in levels[stride..].iter_mut().zip(around) {
            *level += share / 3.0 * (before + after - 2.0 * *level);
        }
    }
}
