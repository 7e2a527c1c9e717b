//! What a phone's sensors would report, rounded as Chromium rounds them.

use std::f64::consts::TAU;

use super::noise::{Noise, Wander};
use super::{Breathing, LENGTH_S};
use crate::motion::MotionSample;

/// Where the phone is, and what else goes on. The breaths tip it by 0.15 to 2 degrees, and a heartbeat by
/// up to 0.05.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    /// On a calm child.
    Calm,
    /// Bursts of movement, each leaving the phone at a new angle with a new breathing axis.
    Wriggle,
    /// Bursts of movement about the breathing axis alone.
    Rolling,
    /// The child lies on an adult whose breathing is up to as large.
    Carer,
    /// In a moving vehicle.
    Vehicle,
    /// An accelerometer and nothing else.
    NoGyroscope,
    /// An accelerometer and orientation events.
    OrientationOnly,
    /// 10 to 30 samples a second, with jitter and gaps of up to a second.
    PoorTiming,
    /// On a table: no breathing.
    Table,
    /// In a still hand, which moves a little with its owner's breathing.
    InHand,
    /// Rocked by 5 to 16 degrees.
    Rocked,
    /// Carried by someone walking.
    Walking,
    /// Across the lap of a carer who sways, and whose breathing is up to five times as large.
    Lap,
    /// The same, and she pats in bouts, 60 to 110 times a minute.
    Patted,
    /// A jolt about the breathing axis every few seconds.
    Hiccups,
    /// A gyroscope that reports 0 for turns under 1 or 2 degrees a second.
    DeadBand,
    /// An accelerometer alone, which each heartbeat pushes by up to 0.1 m/s².
    Pulse,
}

type Movement = Box<dyn Fn(f64) -> [f64; 3]>;

/// [`LENGTH_S`] of samples, starting with the phone being put down.
pub fn motion(breathing: &Breathing, scene: Scene, seed: u64) -> Vec<MotionSample> {
    record(breathing, scene, seed, |movements, noise| movements.disturb(scene, seed, noise))
}

/// [`Scene::Calm`], without the code of the other scenes.
pub fn calm_motion(breathing: &Breathing, seed: u64) -> Vec<MotionSample> {
    record(breathing, Scene::Calm, seed, |_, _| {})
}

fn record(
    breathing: &Breathing,
    scene: Scene,
    seed: u64,
    disturb: impl Fn(&mut Movements, &mut Noise),
) -> Vec<MotionSample> {
    let mut noise = Noise::new(seed, 3);
    let mut movements = Movements::new(&mut noise);
    disturb(&mut movements, &mut noise);
    if !matches!(scene, Scene::Table | Scene::InHand | Scene::Walking) {
        movements.breathe(breathing.clone(), &mut noise);
    }
    let Movements { turns, lifts, .. } = movements;
    let sum = |parts: &[Movement], time_s: f64| {
        parts.iter().map(|part| part(time_s)).fold([0.0; 3], |a, b| [a[0] + b[0], a[1] + b[1], a[2] + b[2]])
    };
    let resting = [noise.between(-20.0, 20.0), noise.between(-20.0, 20.0)];
    let gravity = if noise.chance(0.5) { 9.81 } else { -9.81 };
    let bias = [(); 3].map(|()| noise.between(-0.5, 0.5));
    let (gyroscope_noise, accelerometer_noise) = (noise.between(0.03, 0.12), noise.between(0.01, 0.04));
    let hz = if scene == Scene::PoorTiming { noise.between(10.0, 30.0) } else { 60.0 };
    let dead_band = if scene == Scene::DeadBand { noise.between(1.0, 2.0) } else { 0.0 };

    let (mut samples, mut tick_s) = (Vec::new(), 0.0);
    while tick_s < LENGTH_S {
        let time_s = if tick_s > 0.0 { tick_s + noise.between(0.0, 0.25) / hz } else { 0.0 };
        let (angle, later, lift) = (sum(&turns, time_s), sum(&turns, time_s + 0.004), sum(&lifts, time_s));
        let orientation = [resting[0] + angle[0], resting[1] + angle[1]];
        let [beta, gamma] = orientation.map(f64::to_radians);
        let up = [-beta.cos() * gamma.sin(), beta.sin(), beta.cos() * gamma.cos()];
        let mut read = |value: f64, spread: f64| ((value + spread * noise.normal()) * 10.0).round() / 10.0;
        let acceleration = [0, 1, 2].map(|axis| read(gravity * up[axis] + lift[axis], accelerometer_noise));
        let rotation =
            [0, 1, 2].map(|axis| read((later[axis] - angle[axis]) / 0.004 + bias[axis], gyroscope_noise));
        let rotation = rotation.map(|speed| if speed.abs() < dead_band { 0.0 } else { speed });
        samples.push(MotionSample {
            time_s,
            acceleration: Some(acceleration),
            rotation: (!matches!(scene, Scene::NoGyroscope | Scene::OrientationOnly | Scene::Pulse))
                .then_some(rotation),
            orientation: (scene == Scene::OrientationOnly)
                .then(|| orientation.map(|angle| read(angle, 0.04))),
        });
        let stalls = scene == Scene::PoorTiming && noise.chance(0.15 / hz);
        tick_s += 1.0 / hz + if stalls { noise.scale(0.15, 1.0) } else { 0.0 };
    }
    samples
}

struct Movements {
    /// What turns the phone, in degrees, and what accelerates it, in m/s².
    turns: Vec<Movement>,
    lifts: Vec<Movement>,
    /// How far a breath tips it, and the rate of any adult there.
    tilt: f64,
    adult_rate: f64,
    /// From each time on, the axis of that tipping, times its size.
    placements: Vec<(f64, [f64; 3])>,
}

impl Movements {
    fn new(noise: &mut Noise) -> Self {
        let turns = vec![burst(noise, -0.5, 2.0)];
        let (tilt, adult_rate) = (noise.scale(0.15, 2.0), noise.between(12.0, 20.0));
        let placements = vec![(f64::MIN, noise.axis().map(|part| part * tilt))];
        Self { turns, lifts: Vec::new(), tilt, adult_rate, placements }
    }

    fn breathe(&mut self, breathing: Breathing, noise: &mut Noise) {
        let (heart_hz, axis) = (noise.between(80.0, 180.0) / 60.0, noise.axis());
        self.turns.push(about(axis, noise.between(0.01, 0.05), move |time_s| {
            (0.5 + 0.5 * (TAU * heart_hz * time_s).sin()).powi(3)
        }));
        let placements = std::mem::take(&mut self.placements);
        self.turns.push(Box::new(move |time_s| {
            let (_, axis) = placements[placements.partition_point(|&(from_s, _)| from_s <= time_s) - 1];
            axis.map(|part| part * breathing.depth(time_s))
        }));
    }

    fn disturb(&mut self, scene: Scene, seed: u64, noise: &mut Noise) {
        let (tilt, adult) = (self.tilt, Breathing::new(self.adult_rate, !seed));
        let Self { turns, lifts, placements, .. } = self;
        match scene {
            Scene::Wriggle => {
                let mut start_s = noise.between(3.0, 15.0);
                while start_s < LENGTH_S {
                    let (length_s, deeper) = (noise.between(1.0, 4.0), noise.scale(0.6, 1.6));
                    turns.push(burst(noise, start_s, length_s));
                    placements
                        .push((start_s + length_s / 2.0, noise.axis().map(|part| part * tilt * deeper)));
                    start_s += length_s + noise.between(6.0, 25.0);
                }
            }
            Scene::Rolling => {
                let mut start_s = noise.between(3.0, 15.0);
                while start_s < LENGTH_S {
                    let length_s = noise.between(1.0, 4.0);
                    let burst = burst(noise, start_s, length_s);
                    turns.push(about(placements[0].1, 1.0 / tilt, move |time_s| burst(time_s)[0]));
                    start_s += length_s + noise.between(10.0, 30.0);
                }
            }
            Scene::Carer => turns
                .push(about(noise.axis(), tilt * noise.between(0.3, 1.0), move |time_s| adult.depth(time_s))),
            Scene::Lap | Scene::Patted => {
                let size = noise.between(0.4, 1.5).min(5.0 * tilt);
                turns.push(about(noise.axis(), size, move |time_s| adult.depth(time_s)));
                turns.push(shake(noise.between(0.1, 0.3), noise, 0.01, 0.15));
                turns.push(shake(noise.between(0.01, 0.04), noise, 0.15, 1.0));
                if scene == Scene::Patted {
                    let (interval_s, bouts) =
                        (60.0 / noise.between(60.0, 110.0), Wander::new(noise, 0.03, 0.1));
                    let pats = jolts(noise, interval_s, 0.04, 0.2);
                    let pats = move |time_s| (2.0 + 3.0 * bouts.at(time_s)).clamp(0.0, 1.0) * pats(time_s);
                    turns.push(about(noise.axis(), noise.between(0.4, 0.9), pats));
                }
            }
            Scene::Hiccups => {
                let interval_s = noise.between(3.0, 6.0);
                turns.push(about(
                    placements[0].1,
                    noise.between(2.0, 5.0),
                    jolts(noise, interval_s, 0.25, 0.4),
                ));
            }
            Scene::Pulse => {
                let interval_s = 60.0 / noise.between(100.0, 150.0);
                lifts.push(about(
                    noise.axis(),
                    noise.between(0.04, 0.1),
                    jolts(noise, interval_s, 0.02, 0.2),
                ));
            }
            Scene::Vehicle => {
                turns.push(shake(noise.scale(0.03, 0.5), noise, 0.1, 3.0));
                lifts.push(shake(noise.between(0.1, 0.6), noise, 0.5, 12.0));
            }
            Scene::InHand => {
                turns.push(shake(noise.between(0.2, 0.8), noise, 0.05, 1.0));
                turns.push(shake(noise.between(0.02, 0.08), noise, 1.5, 10.0));
                turns.push(about(noise.axis(), noise.between(0.0, 0.8), move |time_s| adult.depth(time_s)));
            }
            Scene::Rocked | Scene::Walking => {
                let (speed, wander) = (TAU * noise.between(0.4, 1.0), Wander::new(noise, 0.01, 0.1));
                let phase = std::rc::Rc::new(move |time_s: f64| speed * time_s + 0.4 * wander.at(time_s));
                let (swing, steps) = (phase.clone(), if scene == Scene::Walking { 2.0 } else { 1.0 });
                turns.push(about(noise.axis(), noise.between(2.5, 8.0), move |time_s| swing(time_s).sin()));
                turns.push(shake(if scene == Scene::Walking { 1.5 } else { 0.15 }, noise, 0.1, 3.0));
                let bounce = if scene == Scene::Walking {
                    noise.between(0.8, 2.5)
                } else {
                    noise.between(0.01, 0.04) * speed * speed
                };
                lifts.push(about([0.0, 0.0, 1.0], bounce, move |time_s| (steps * phase(time_s)).sin()));
            }
            _ => {}
        }
    }
}

fn about(axis: [f64; 3], size: f64, wave: impl Fn(f64) -> f64 + 'static) -> Movement {
    Box::new(move |time_s| {
        let value = size * wave(time_s);
        axis.map(|part| part * value)
    })
}

/// Bumps of height 1 and this length, at intervals that vary by the share `unevenness`.
fn jolts(noise: &mut Noise, interval_s: f64, unevenness: f64, length_s: f64) -> impl Fn(f64) -> f64 + use<> {
    let next = |start_s: &f64| Some(start_s + interval_s * (unevenness * noise.normal()).exp());
    let starts: Vec<f64> =
        std::iter::successors(Some(0.0), next).take_while(|&start_s| start_s < LENGTH_S).collect();
    move |time_s| {
        let start_s = starts[starts.partition_point(|&start_s| start_s <= time_s).saturating_sub(1)];
        0.5 - 0.5 * (TAU * ((time_s - start_s) / length_s).min(1.0)).cos()
    }
}

fn shake(size: f64, noise: &mut Noise, low_hz: f64, high_hz: f64) -> Movement {
    let wanders = [(); 3].map(|()| Wander::new(noise, low_hz, high_hz));
    Box::new(move |time_s| wanders.each_ref().map(|wander| size * wander.at(time_s)))
}

/// Shaking that swells and dies away, and leaves the phone at a new angle.
fn burst(noise: &mut Noise, start_s: f64, length_s: f64) -> Movement {
    let (shake, shift) =
        (shake(noise.scale(0.7, 4.0), noise, 0.5, 4.0), [(); 3].map(|()| 3.0 * noise.normal()));
    Box::new(move |time_s| {
        let done = ((time_s - start_s) / length_s).clamp(0.0, 1.0);
        let (swell, moved) = (4.0 * done * (1.0 - done), done * done * (3.0 - 2.0 * done));
        let shaken = if swell > 0.0 { shake(time_s) } else { [0.0; 3] };
        [0, 1, 2].map(|axis| swell * shaken[axis] + moved * shift[axis])
    })
}
