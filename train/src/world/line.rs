//! One-channel recordings: plug-in sensors, and the trace of a camera's region.

use pumzi_core::Trace;
use pumzi_core::judge::Cause;

use super::breathing::Breathing;
use super::dice::{Dice, standardised};
use super::{
    LENGTH, Recording, Series, Subject, Truth, add, at_time, clock, delayed, lagging, product, rounded,
    series, speed, time_s,
};

#[derive(Clone, Copy, PartialEq)]
enum Sensor {
    Belt,
    Impedance,
    Airflow,
    Thermal,
    Capnograph,
}

/// A belt, chest impedance, airflow, a thermal mask or a capnograph.
pub fn sensor(dice: &mut Dice, subject: &Subject) -> (Recording, Truth) {
    use Sensor::*;
    let sensor =
        dice.pick([(0.36, Belt), (0.22, Impedance), (0.14, Airflow), (0.14, Thermal), (0.14, Capnograph)]);
    let (mut truth, volume) = (subject.truth(), subject.breathing.volume());
    let mut values = match sensor {
        Belt | Impedance => out_of_step(dice, &subject.breathing),
        Airflow => {
            let (flow, power) = (speed(&lagging(&volume, 0.02)), dice.pick([(1.0, 1.0), (1.0, 2.0)]));
            let usual = subject.breathing.rate / 10.0;
            series(|at| 0.5 * flow[at].signum() * (2.0 * flow[at] / usual).abs().powf(power))
        }
        Thermal => {
            let lag_s = dice.scale(0.15, 2.0);
            lagging(&volume, lag_s)
                .iter()
                .map(|value| value * (lag_s * subject.breathing.rate / 10.0).hypot(1.0))
                .collect()
        }
        Capnograph => lagging(&subject.breathing.capnogram(dice), dice.scale(0.01, 0.08)),
    };
    if !subject.is_present && dice.chance(0.25) {
        let high_hz = dice.scale(0.05, 20.0);
        let low_hz = high_hz / dice.scale(4.0, 100.0);
        add(&mut values, &dice.noise(low_hz, high_hz), 1.0);
        if (0.2..6.0).contains(&high_hz) {
            truth.otherwise = Cause::Carried;
        }
    }
    let is_bare = subject.is_ideal || !subject.is_present && dice.chance(0.25);
    if !is_bare {
        let calm = if sensor == Capnograph { 0.15 } else { 1.0 };
        let (wander_hz, hiss_hz) = (dice.scale(0.02, 0.3), dice.scale(2.0, 25.0));
        let wander = dice.scale(0.01, 0.07 / wander_hz);
        add(&mut values, &dice.noise(0.01, wander_hz), calm * wander);
        add(&mut values, &dice.noise(0.3, hiss_hz), calm * dice.scale(0.002, 0.14));
        if dice.chance(0.08) {
            let (hz, pace) = (dice.scale(0.01, 0.06), dice.between(0.0, 0.3));
            add(&mut values, &dice.swing(hz, pace, 0.2).0, calm * dice.scale(1.0, 15.0));
        }
        if subject.is_present && (sensor == Impedance || dice.chance(0.3)) {
            let beats = dice.times(subject.pulse, 0.03);
            let (hz, fade_s) = (subject.pulse / 60.0 * dice.between(0.8, 2.5), dice.between(0.1, 0.3));
            let most = if sensor == Impedance { 0.6 } else { 0.12 * calm };
            add(&mut values, &dice.knocks(&beats, hz, fade_s), most * dice.scale(0.1, 1.0));
        }
        if dice.chance(0.25) {
            let (share, high_hz) = (dice.scale(0.02, 0.3), dice.scale(0.7, 6.0));
            add(
                &mut values,
                &product(&dice.bouts(share, 0.5, 5.0), &dice.noise(0.2, high_hz)),
                dice.scale(0.2, 6.0),
            );
        }
    }
    if dice.chance(0.12) {
        let mut sorted = values.clone();
        sorted.sort_by(f32::total_cmp);
        let [low, high] = [dice.between(0.0, 0.2), dice.between(0.7, 0.99)]
            .map(|share| sorted[(share * LENGTH as f32) as usize]);
        values.iter_mut().for_each(|value| *value = value.clamp(low, high));
    }
    if sensor == Thermal || !subject.is_present && dice.chance(0.4) {
        let (warm_up_s, rise) =
            (dice.pick([(3.0, 7.0), (1.0, 500.0)]) * dice.scale(0.4, 2.0), dice.scale(0.3, 6.0));
        add(
            &mut values,
            &series(|at| 1.0 - (-time_s(at) / warm_up_s).exp()),
            rise * (warm_up_s / 20.0).max(1.0),
        );
    }
    let is_coarse = sensor == Thermal || dice.chance(if subject.is_present { 0.1 } else { 0.3 });
    let step = if is_coarse {
        dice.scale(0.02, if subject.is_present { 0.4 } else { 1.0 })
    } else {
        dice.scale(1e-5, 0.01)
    };
    if is_bare && !subject.is_present {
        // A steady drift, which a coarse sensor draws as a staircase.
        add(&mut values, &series(time_s), step * dice.scale(0.1, 3.0));
    }
    let hz =
        if sensor == Thermal || dice.chance(0.15) { dice.scale(2.0, 12.0) } else { dice.between(20.0, 60.0) };
    let (sign, poor) = (dice.pick([(1.0, 1.0), (1.0, -1.0)]), dice.chance(0.06));
    let times = clock(dice, hz.max(subject.breathing.rate / 20.0), poor);
    let sample = |&at_s: &f32| (f64::from(at_s), sign * rounded(at_time(&values, at_s), step));
    (Recording::Waveform(times.iter().map(sample).collect()), truth)
}

/// The camera scales its trace by the region's own rhythm, to about 1 from a hand and 4 from a stand.
pub fn camera(dice: &mut Dice, subject: &Subject) -> (Recording, Truth) {
    let (mut values, truth) = (out_of_step(dice, &subject.breathing), subject.truth());
    let (in_hand, sway_hz) = (dice.chance(0.6), dice.scale(0.15, 2.0));
    let calm = if subject.is_ideal { 0.05 } else { 1.0 };
    add(&mut values, &dice.noise(0.01, 0.08), calm * dice.scale(0.02, 1.0));
    add(&mut values, &dice.noise(0.05, sway_hz), calm * dice.scale(0.01, if in_hand { 0.2 } else { 0.1 }));
    add(&mut values, &dice.noise(0.5, 5.0), calm * dice.scale(0.005, 0.12));
    if subject.is_present && subject.breathing.rate > 25.0 && dice.chance(0.3) {
        let adult = Breathing::of_adult(dice);
        add(&mut values, &adult.volume(), dice.scale(0.05, 1.0));
    }
    let share = if dice.chance(0.3) { dice.between(0.02, 0.4) } else { 0.0 };
    let wriggles = dice.bouts(share, 0.5, 5.0);
    add(&mut values, &product(&wriggles, &dice.noise(0.2, 2.0)), dice.scale(0.1, 1.5));

    let slow = lagging(&lagging(&values, 0.8), 0.8);
    let swing = standardised(&series(|at| values[at] - slow[at]));
    let spread =
        swing.iter().zip(&values).zip(&slow).map(|((a, b), c)| a * (b - c)).sum::<f32>() / LENGTH as f32;
    let gain = dice.scale(0.9, 2.2) * if in_hand { 1.0 } else { 4.0 } / spread.max(1e-6);
    let (seen_from, values) = (dice.between(0.2, 1.1), lagging(&values, 0.04));
    let times =
        (0..(f64::from(time_s(LENGTH)) * Trace::HZ) as usize).map(|at| (at as f64 / Trace::HZ) as f32);
    let (values, usable) =
        times.map(|at_s| (gain * at_time(&values, at_s), at_time(&wriggles, at_s) < seen_from)).unzip();
    (Recording::Camera(Trace { start_s: 0.0, values, usable }), truth)
}

/// The volume, or at times the sum of a chest and a belly that move out of step.
fn out_of_step(dice: &mut Dice, breathing: &Breathing) -> Series {
    let mut volume = breathing.volume();
    if dice.chance(0.2) {
        let later = delayed(&volume, dice.between(0.05, 0.3) * 60.0 / breathing.rate);
        add(&mut volume, &later, dice.between(-0.6, 0.5));
    }
    volume
}
