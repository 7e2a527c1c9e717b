//! Seeded chance, and the random series that scenes are made of.

use std::f32::consts::TAU;

use super::{HZ, LENGTH, Series, series, time_s};

/// A stream of random numbers that is the same on every platform.
pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)))
    }

    /// For other dice.
    pub fn seed(&mut self) -> u64 {
        self.0.u64(..)
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.0.f32()
    }

    /// Evenly spread over the orders of magnitude.
    pub fn scale(&mut self, low: f32, high: f32) -> f32 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub fn chance(&mut self, share: f32) -> bool {
        self.0.f32() < share
    }

    /// One of the choices, each as often as its weight says.
    pub fn pick<T: Copy, const N: usize>(&mut self, choices: [(f32, T); N]) -> T {
        let mut left = self.between(0.0, choices.iter().map(|choice| choice.0).sum());
        let reached = choices.iter().find(|choice| {
            left -= choice.0;
            left < 0.0
        });
        reached.unwrap_or(&choices[0]).1
    }

    /// Nearly normal: the sum of four uniform numbers.
    pub fn normal(&mut self) -> f32 {
        let bits = self.0.u64(..);
        let sum: u64 = (0..4).map(|part| bits >> (16 * part) & 0xFFFF).sum();
        (sum as f32 / 65536.0 - 2.0) * 3.0_f32.sqrt()
    }

    /// A direction, whose z is `upright` times as likely to be large.
    pub fn direction(&mut self, upright: f32) -> [f32; 3] {
        let way = [self.normal(), self.normal(), upright * self.normal()];
        let length = way.iter().map(|part| part * part).sum::<f32>().sqrt().max(1e-6);
        way.map(|part| part / length)
    }

    /// Values of deviation 1, each of which keeps this share of the one before.
    pub fn walk(&mut self, length: usize, memory: f32) -> Vec<f32> {
        let mut level = self.normal();
        let next = |_| {
            level = memory * level + (1.0 - memory * memory).sqrt() * self.normal();
            level
        };
        (0..length).map(next).collect()
    }

    /// Noise of deviation 1 between two frequencies, of any colour from white to brown.
    pub fn noise(&mut self, low_hz: f32, high_hz: f32) -> Series {
        let knee_hz = self.scale(low_hz, high_hz);
        let white = self.between(0.0, 1.0).powi(2) * (knee_hz / high_hz).sqrt();
        let [low, knee, high] = [low_hz, knee_hz, high_hz].map(|hz| 1.0 - (-TAU * hz / HZ).exp());
        let mut held = [0.0; 4];
        self.filtered(|input| {
            held[0] += knee * (input - held[0]);
            held[1] += high * (held[0] + white * input - held[1]);
            held[2] += high * (held[1] - held[2]);
            held[3] += low * (held[2] - held[3]);
            held[2] - held[3]
        })
    }

    /// Noise of deviation 1 through a spring that rings at `hz` for about this many cycles.
    pub fn ringing(&mut self, hz: f32, cycles: f32) -> Series {
        let kept = (-hz / cycles / HZ).exp();
        let (pull, mut held) = (2.0 * kept * (TAU * hz / HZ).cos(), [0.0; 2]);
        self.filtered(|input| {
            held = [pull * held[0] - kept * kept * held[1] + input, held[0]];
            held[0]
        })
    }

    fn filtered(&mut self, mut filter: impl FnMut(f32) -> f32) -> Series {
        let settled = (0..LENGTH + LENGTH / 8).map(|_| filter(self.between(-1.0, 1.0))).collect::<Vec<_>>();
        standardised(&settled[LENGTH / 8..])
    }

    /// A swing of amplitude 1 whose pace and size wander by these shares, and its phase.
    pub fn swing(&mut self, hz: f32, pace: f32, size: f32) -> (Series, Series) {
        let (wander, swell, mut phase) =
            (self.noise(0.02, 0.4), self.noise(0.01, 0.2), self.between(0.0, TAU));
        let phases = series(|at| {
            phase += TAU * hz * (1.0 + pace * wander[at]) / HZ;
            phase
        });
        (series(|at| phases[at].sin() * (size * swell[at]).exp()), phases)
    }

    /// When things happen that come at this rate, this unevenly.
    pub fn times(&mut self, rate: f32, unevenness: f32) -> Vec<f32> {
        let (memory, mut now_s) = (self.between(0.0, 0.8), -self.between(0.0, 60.0 / rate));
        let next = |change: &f32| {
            now_s += 60.0 / rate * (unevenness * change).exp();
            now_s
        };
        self.walk((1.6 * rate) as usize + 3, memory).iter().map(next).collect()
    }

    /// A knock of about height 1 at each time, which rings at `hz` and fades in `fade_s`.
    pub fn knocks(&mut self, times: &[f32], hz: f32, fade_s: f32) -> Series {
        let ring = |at| (-time_s(at) / fade_s).exp() * (TAU * hz * time_s(at)).sin();
        let knock: Vec<f32> = (0..(4.0 * fade_s * HZ) as usize + 2).map(ring).collect();
        let (top, mut out) = (knock.iter().copied().fold(1e-6, f32::max), vec![0.0; LENGTH]);
        for start in times.iter().filter(|&&at_s| at_s >= 0.0).map(|at_s| (at_s * HZ) as usize) {
            let size = (0.15 * self.normal()).exp() / top;
            out.iter_mut().skip(start).zip(&knock).for_each(|(sum, part)| *sum += size * part);
        }
        out
    }

    /// 1 in bouts that fill this share of the time, and 0 between them.
    pub fn bouts(&mut self, share: f32, shortest_s: f32, longest_s: f32) -> Series {
        let (mut gate, edge_s) = (vec![0.0_f32; LENGTH], self.scale(0.08, 0.8));
        while gate.iter().sum::<f32>() < share * LENGTH as f32 {
            let (start_s, length_s) =
                (self.between(-1.0, time_s(LENGTH)), self.between(shortest_s, longest_s));
            for (at, level) in gate.iter_mut().enumerate() {
                let inside_s = (time_s(at) - start_s).min(start_s + length_s - time_s(at));
                *level = level.max((inside_s / edge_s + 0.3).min(1.0));
            }
        }
        gate
    }
}

/// With a mean of 0 and a deviation of 1.
pub fn standardised(values: &[f32]) -> Series {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32;
    let gain = 1.0 / variance.sqrt().max(1e-9);
    values.iter().map(|value| (value - mean) * gain).collect()
}
