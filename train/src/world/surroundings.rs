//! All that can move a phone: a breath, a heart, a carer, a hand, a road.

use super::breathing::Breathing;
use super::dice::Dice;
use super::{HZ, LENGTH, Series, add, delayed, lagging, product, series, speed, time_s};

/// A phone's movement about its resting place, along its own three axes.
pub struct Movement {
    /// In degrees.
    pub turn: [Series; 3],
    /// Acceleration besides gravity, in m/s².
    pub push: [Series; 3],
    /// Which way is up.
    pub up: [f32; 3],
}

impl Movement {
    pub fn new(up: [f32; 3]) -> Self {
        let still = || [(); 3].map(|()| vec![0.0; LENGTH]);
        Self { turn: still(), push: still(), up }
    }

    /// A body that tips the phone by `tilt` degrees a breath, about one axis and a little later about another.
    pub fn breathe(&mut self, dice: &mut Dice, volume: &[f32], rate: f32, tilt: f32, axis: [f32; 3]) {
        let reach = dice.pick([(0.65, 0.08), (0.35, 0.4)]);
        self.turn_about(axis, volume, tilt);
        let later = delayed(volume, dice.between(-reach, reach) * 60.0 / rate);
        self.turn_about(dice.direction(0.4), &later, tilt * dice.scale(0.01, 0.8));
        if dice.chance(0.75) {
            let lift = speed(&speed(&lagging(&lagging(volume, 0.03), 0.03)));
            self.push_along(self.up, &lift, dice.scale(0.0003, 0.005));
        }
        // An accelerometer that is out of true shows a push as it tips.
        if dice.chance(0.4) {
            self.push_along(dice.direction(1.0), volume, tilt * dice.scale(0.003, 0.04));
        }
    }

    /// A grown chest also carries the phone along, and moves it in more ways than two.
    pub fn heave(&mut self, dice: &mut Dice, breathing: &Breathing, tilt: f32) {
        let later = delayed(&breathing.volume(), dice.between(-0.25, 0.25) * 60.0 / breathing.rate);
        let travel = speed(&speed(&lagging(&lagging(&later, 0.05), 0.05)));
        self.push_along(dice.direction(1.0), &travel, tilt.sqrt() * dice.scale(0.0004, 0.008));
        self.push_along(dice.direction(1.0), &later, tilt * dice.scale(0.005, 0.12));
        self.turn_about(dice.direction(0.6), &product(&later, &later), tilt * dice.scale(0.01, 0.3));
        let ripple = product(&dice.noise(0.2, 3.0), &later);
        self.turn_about(dice.direction(0.6), &ripple, tilt * dice.scale(0.003, 0.08));
    }

    /// A heart, whose two sounds each turn and push the phone.
    pub fn beat(&mut self, dice: &mut Dice, rate: f32, strength: f32) {
        let unevenness = dice.scale(0.004, 0.06);
        let beats = dice.times(rate, unevenness);
        // The whole body recoils from each beat, more slowly than the chest wall does.
        if dice.chance(0.4) {
            let hz = rate / 60.0 * dice.between(0.6, 2.0);
            let recoil = dice.knocks(&beats, hz, 20.0 / rate);
            self.turn_about(dice.direction(0.4), &recoil, strength * dice.scale(0.005, 0.04));
            self.push_along(dice.direction(1.0), &recoil, strength * dice.scale(0.008, 0.07));
        }
        for lag_s in [0.0, 18.0 / rate] {
            let times: Vec<f32> = beats.iter().map(|at_s| at_s + lag_s).collect();
            let [turn, push] = [(1.5, 10.0), (2.0, 22.0)].map(|(low_hz, high_hz)| {
                let (hz, fade_s) = (dice.scale(low_hz, high_hz), dice.between(0.04, 0.2));
                dice.knocks(&times, hz, fade_s)
            });
            self.turn_about(dice.direction(0.4), &turn, strength * dice.scale(0.003, 0.05));
            self.push_along(dice.direction(1.5), &push, strength * dice.scale(0.005, 0.13));
        }
    }

    /// A lap or a resting hand, which sways by about this many degrees.
    pub fn sway(&mut self, dice: &mut Dice, size: f32, fastest_hz: f32) {
        let (low_hz, high_hz) = (dice.scale(0.02, 0.15), dice.scale(0.25, fastest_hz));
        let fits = dice.noise(0.02, 0.5);
        let unrest = dice.between(-0.5, 0.9).max(0.0);
        let fits = series(|at| (unrest * (fits[at] - unrest)).exp());
        for _ in 0..3 {
            let wave = product(&dice.noise(low_hz, high_hz), &fits);
            self.turn_about(dice.direction(0.8), &wave, size * dice.scale(0.35, 1.2));
            self.push_along(
                dice.direction(1.0),
                &product(&dice.noise(0.3, 6.0), &fits),
                size * dice.scale(0.01, 0.3),
            );
        }
    }

    /// The tremor of a hand or an engine, of about this many degrees.
    pub fn tremble(&mut self, dice: &mut Dice, size: f32) {
        let hz = dice.between(4.0, 13.0);
        for _ in 0..3 {
            self.turn_about(dice.direction(0.8), &dice.ringing(hz, 1.0), size * dice.scale(0.4, 1.2));
            self.push_along(dice.direction(1.0), &dice.ringing(hz, 1.0), size * dice.scale(0.5, 6.0));
        }
    }

    /// Pats in bouts.
    pub fn pat(&mut self, dice: &mut Dice) {
        let [rate, unevenness, hz, fade_s, share] =
            [(45.0, 130.0), (0.02, 0.12), (1.5, 6.0), (0.06, 0.2), (0.3, 0.95)]
                .map(|(low, high)| dice.scale(low, high));
        let times = dice.times(rate, unevenness);
        let pats = product(&dice.knocks(&times, hz, fade_s), &dice.bouts(share, 2.0, 12.0));
        self.turn_about(dice.direction(0.4), &pats, dice.scale(0.08, 1.2));
        self.push_along(dice.direction(1.5), &pats, dice.scale(0.005, 0.4));
    }

    /// Hiccups or coughs about this axis, or knocks on a desk.
    pub fn jolt(&mut self, dice: &mut Dice, size: f32, axis: [f32; 3]) {
        let [rate, hz, fade_s] =
            [(3.0, 25.0), (1.0, 5.0), (0.08, 0.25)].map(|(low, high)| dice.scale(low, high));
        let times = dice.times(rate, 0.3);
        let jolts = dice.knocks(&times, hz, fade_s);
        self.turn_about(axis, &jolts, size);
        self.turn_about(dice.direction(0.4), &jolts, size * dice.between(0.0, 0.5));
        self.push_along(dice.direction(2.0), &jolts, size * dice.scale(0.01, 0.5));
    }

    /// Wriggles while the `gate` is open, each of which leaves the phone at a new angle.
    pub fn wriggle(&mut self, dice: &mut Dice, gate: &[f32], size: f32) {
        let (high_hz, shove, slide) = (dice.scale(0.8, 6.0), dice.scale(0.01, 0.4), dice.scale(0.2, 2.0));
        let fits = dice.noise(0.1, 0.6);
        let gate = series(|at| gate[at] * (0.5 * fits[at]).exp());
        for _ in 0..3 {
            let (mut wave, creep, mut place) =
                (product(&dice.noise(0.2, high_hz), &gate), dice.noise(0.02, 0.4), 0.0);
            for at in 0..LENGTH {
                place += slide * gate[at] * creep[at] / HZ;
                wave[at] += place;
            }
            self.turn_about(dice.direction(0.7), &wave, size * dice.scale(0.3, 1.0));
            self.push_along(dice.direction(1.0), &product(&dice.noise(0.5, 12.0), &gate), size * shove);
        }
    }

    /// The phone is put in place at this time. Until then it is on a table or in a hand.
    pub fn place(&mut self, dice: &mut Dice, from_s: f32) {
        let (mut before, start) = (Self::new(self.up), (from_s * HZ) as usize);
        if from_s > 0.0 && dice.chance(0.5) {
            let (sway, tremor) = (dice.scale(0.2, 2.0), dice.scale(0.01, 0.08));
            before.sway(dice, sway, 4.0);
            before.tremble(dice, tremor);
        }
        for (now, then) in self.turn.iter_mut().zip(before.turn).chain(self.push.iter_mut().zip(before.push))
        {
            now[..start].copy_from_slice(&then[..start]);
        }
        let (length_s, size) = (dice.between(0.8, 4.0), dice.scale(1.0, 8.0));
        let gate =
            |at| (2.0 * (from_s + length_s - time_s(at)).min(time_s(at) - from_s + 0.6)).clamp(0.0, 1.0);
        self.wriggle(dice, &series(gate), size);
    }

    /// A car or a train, which rolls and bounces on its springs and hums.
    pub fn ride(&mut self, dice: &mut Dice) {
        let (size, hz) = (dice.scale(0.03, 0.45), dice.scale(0.6, 2.2));
        let (cycles, pace, swell) = (dice.scale(0.6, 12.0), dice.scale(0.002, 0.04), dice.scale(0.05, 0.6));
        // Rails and wheels keep time, and a road does not.
        let roll = if dice.chance(0.55) { dice.swing(hz, pace, swell).0 } else { dice.ringing(hz, cycles) };
        // The track changes, and a rhythm may come or go with it.
        let (stretches, change) = (dice.noise(0.005, 0.04), dice.between(-1.0, 1.3).max(0.0));
        let roll = product(&roll, &series(|at| (change * (stretches[at] - 0.5)).exp().min(1.5)));
        for _ in 0..2 {
            let [turn, push] = [(); 2].map(|()| delayed(&roll, dice.between(0.0, 1.0 / hz)));
            self.turn_about(dice.direction(0.7), &turn, size * dice.scale(0.3, 1.0));
            self.push_along(dice.direction(1.0), &push, size * dice.scale(0.08, 1.5));
            let other_hz = dice.scale(0.8, 4.0);
            self.push_along(dice.direction(1.5), &dice.ringing(other_hz, 1.0), size * dice.scale(0.04, 1.0));
            self.push_along(dice.direction(0.2), &dice.noise(0.01, 0.2), dice.scale(0.01, 0.3));
        }
        if dice.chance(0.4) {
            // A wheel that is out of round also shakes the carriage at half or twice that rate.
            let other_hz = hz * dice.pick([(1.0, 0.5), (1.0, 2.0)]);
            let beat = dice.swing(other_hz, pace, swell).0;
            self.turn_about(dice.direction(0.7), &beat, size * dice.scale(0.1, 0.6));
            self.push_along(dice.direction(1.0), &beat, size * dice.scale(0.05, 1.0));
        }
        let (sway, hum) = (size * dice.scale(0.04, 0.7), dice.scale(0.001, 0.02));
        self.sway(dice, sway, 3.0);
        self.tremble(dice, hum);
    }

    /// Arms or a cradle that rock, or someone who walks.
    pub fn rock(&mut self, dice: &mut Dice) {
        let is_walk = dice.chance(0.42);
        let hz = if is_walk { dice.between(0.7, 1.1) } else { dice.scale(0.25, 1.5) };
        let (pace, swell) = (dice.scale(0.003, 0.06), dice.scale(0.01, 0.25));
        let (swing, phases) = dice.swing(hz, pace, swell);
        self.turn_about(dice.direction(0.5), &swing, dice.scale(if is_walk { 0.4 } else { 2.0 }, 12.0));
        let way = if dice.chance(0.6) { self.up } else { dice.direction(1.0) };
        let lag = if dice.chance(0.5) { 0.0 } else { dice.between(0.0, 3.0) };
        let reach = dice.scale(0.01, 0.08) * (std::f32::consts::TAU * hz).powi(2);
        self.push_along(way, &series(|at| (phases[at] + lag).sin()), reach);
        if is_walk {
            self.push_along(self.up, &series(|at| (2.0 * phases[at]).sin()), dice.scale(0.3, 3.0));
        }
        let sway = dice.scale(0.03, 0.5) * if is_walk { 5.0 } else { 1.0 };
        self.sway(dice, sway, 3.0);
    }

    pub fn turn_about(&mut self, axis: [f32; 3], wave: &[f32], size: f32) {
        self.turn.iter_mut().zip(axis).for_each(|(sum, part)| add(sum, wave, size * part));
    }

    fn push_along(&mut self, way: [f32; 3], wave: &[f32], size: f32) {
        self.push.iter_mut().zip(way).for_each(|(sum, part)| add(sum, wave, size * part));
    }
}
