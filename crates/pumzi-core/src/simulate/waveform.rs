//! What a plug-in breath sensor would report.

use std::f64::consts::{PI, TAU};

use super::noise::{Noise, Wander};
use super::{Breathing, LENGTH_S};

/// A kind of sensor, or of signal with no breathing in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensor {
    /// A belt at 50 Hz, with drift and noise.
    Belt,
    /// Chest impedance at 25 Hz, with a heartbeat of up to a third of a breath, often clipped.
    Impedance,
    /// A mask at 2 to 10 Hz in steps of 0.25 C, lagging, and warming up for 20 s.
    Thermal,
    /// The pressure in a nasal cannula at 50 Hz, which goes as the square of the airflow.
    Cannula,
    /// No breathing: noise, from a hiss to a slow rumble.
    Noise,
    /// No breathing: a sensor that warms up and wanders.
    Drift,
    /// A belt whose baseline wanders by 5 to 30 breaths' depth.
    WanderingBelt,
}

/// [`LENGTH_S`] of times and values.
pub fn waveform(breathing: &Breathing, sensor: Sensor, seed: u64) -> Vec<(f64, f64)> {
    let mut noise = Noise::new(seed, 4);
    let hz = match sensor {
        Sensor::Thermal => [2.0, 4.0, 5.0, 10.0][noise.between(0.0, 4.0) as usize],
        Sensor::Belt | Sensor::WanderingBelt | Sensor::Cannula => 50.0,
        _ => 25.0,
    };
    let (drift, hiss) = (Wander::new(&mut noise, 0.003, 0.04), noise.scale(0.005, 0.08));
    let heart_hz =
        (noise.between(2.3, 4.5) * breathing.rate_between(0.0, LENGTH_S)).clamp(65.0, 200.0) / 60.0;
    let (heart, ceiling) = (noise.between(0.0, 0.17), noise.between(0.7, 2.0));
    let (warmth, warm_up, lag_s) =
        (noise.between(0.8, 3.0), noise.between(1.0, 6.0), noise.between(0.2, 0.8));
    let (memory, mut held, mut held_twice) = ((1.0 / hz / noise.scale(0.02, 20.0)).min(1.0), 0.0, 0.0);
    let cycle_s = 60.0 / breathing.rate_between(0.0, LENGTH_S).max(1.0);
    let smooth = noise.chance(0.5);
    let sample = |index: u32| {
        let time_s = f64::from(index) / hz;
        let (depth, warmed) = (breathing.depth(time_s), warm_up * (1.0 - (-time_s / 7.0).exp()));
        let value = match sensor {
            Sensor::Belt => 25.0 + depth + 0.5 * drift.at(time_s) + hiss * noise.normal(),
            Sensor::WanderingBelt => depth + 1.5 * warm_up * drift.at(time_s) + hiss * noise.normal(),
            Sensor::Impedance => {
                (depth + heart * (TAU * heart_hz * time_s).sin() + hiss * noise.normal()).min(ceiling)
            }
            Sensor::Thermal => {
                held += (depth - held) * (1.0 - (-1.0 / hz / lag_s).exp());
                ((27.0 + warmed - warmth * held + 0.04 * noise.normal()) * 4.0).round() / 4.0
            }
            Sensor::Cannula => {
                let flow = (breathing.depth(time_s + 0.01 * cycle_s) - depth) / (0.01 * PI);
                flow * flow.abs() + hiss * noise.normal()
            }
            Sensor::Noise => {
                held += (noise.normal() - held) * memory;
                held_twice += (held - held_twice) * memory;
                if smooth { held_twice } else { held }
            }
            Sensor::Drift => {
                ((warmed + 0.3 * drift.at(time_s) + hiss * noise.normal()) * 16.0).round() / 16.0
            }
        };
        (time_s, value)
    };
    (0..(LENGTH_S * hz) as u32).map(sample).collect()
}
