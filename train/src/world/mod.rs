//! A wide random world of children, carers, hands, vehicles and sensors, in which the truth is known.
//!
//! The judge learns nothing else, so a new kind of mistake is mended here: add the scene, and train again.

mod breathing;
mod dice;
mod film;
mod line;
mod phone;
mod set;
pub mod staged;
mod surroundings;

use pumzi_core::Age;
use pumzi_core::judge::Cause;

use crate::recording::Recording;
use breathing::{Breathing, Temper};
pub use dice::Dice;
pub use set::Shot;

/// Values a second in every series.
const HZ: f32 = 60.0;
/// Values in every series: time to settle, and a minute.
const LENGTH: usize = 64 * HZ as usize;

type Series = Vec<f32>;

/// One recording, and the truth about it.
pub struct Scene {
    pub age: Age,
    pub recording: Recording,
    pub truth: Truth,
    /// Whether there is nobody to count.
    pub is_empty: bool,
}

/// What is really there.
pub struct Truth {
    /// When each of the subject's breaths came. It is empty if nobody is to be counted.
    pub breaths: Vec<f32>,
    /// The rate that they vary around.
    pub pace: f32,
    /// What to say of a rhythm that is not that breathing.
    pub otherwise: Cause,
}

impl Scene {
    /// The same seed always gives the same scene.
    pub fn new(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        if dice.chance(0.07) {
            return staged::scene(dice, seed);
        }
        let record: fn(&mut Dice, &Subject) -> (Recording, Truth) = dice.pick([
            (0.62, phone::record as fn(&mut Dice, &Subject) -> _),
            (0.26, line::sensor),
            (0.12, line::camera),
        ]);
        // With erratic subjects, the margins of short counts grow too wide for real recordings.
        let subject = Subject::new(dice, 0.7, Temper::Changeable);
        let (recording, truth) = record(dice, &subject);
        Self { age: subject.age(dice), recording, truth, is_empty: !subject.is_present }
    }
}

/// Whoever is meant to be counted.
struct Subject {
    /// Whether a child's age was chosen.
    is_child: bool,
    /// Whether anyone breathes there.
    is_present: bool,
    /// Whether it is a manikin or an emulator, which has no heart and no surroundings.
    is_ideal: bool,
    breathing: Breathing,
    pulse: f32,
}

impl Subject {
    /// Somebody is there this share of the time, and half of those have the `restless` temper.
    fn new(dice: &mut Dice, presence: f32, restless: Temper) -> Self {
        let (is_child, is_present) = (dice.chance(0.64), dice.chance(presence));
        let is_small = is_child || dice.chance(0.35);
        let (slowest, fastest) = match is_small {
            true => dice.pick([
                (0.86, (22.0, 115.0)),
                (0.08, (14.0, 23.0)),
                (0.03, (6.0, 14.0)),
                (0.03, (115.0, 170.0)),
            ]),
            false => dice.pick([(0.75, (10.0, 28.0)), (0.25, (4.3, 12.0))]),
        };
        let changeable = if is_small { 0.52 } else { 0.48 };
        let temper =
            dice.pick([(0.1, Temper::Machine), (0.9 - changeable, Temper::Steady), (changeable, restless)]);
        let rate = dice.scale(slowest, fastest);
        let mut breathing = Breathing::new(dice, rate, temper);
        if !is_present {
            breathing.stop(f32::MIN, f32::MAX);
        } else if dice.chance(if is_child { 0.14 } else { 0.03 }) {
            let from_s = dice.scale(6.0, 36.0);
            breathing.stop(from_s, from_s + if dice.chance(0.7) { 99.0 } else { dice.between(12.0, 40.0) });
        }
        let pulse =
            if is_small { dice.between(85.0, 185.0).max(1.5 * rate) } else { dice.between(48.0, 110.0) };
        let is_ideal = is_present && temper == Temper::Machine && (rate > 35.0 || dice.chance(0.6));
        Self { is_child, is_present, is_ideal, breathing, pulse }
    }

    fn age(&self, dice: &mut Dice) -> Age {
        let age = dice.pick([1, 6, 30].map(|months| (1.0, Age::Months(months))));
        if self.is_child { age } else { Age::Unknown }
    }

    /// With nothing else known to be there.
    fn truth(&self) -> Truth {
        let otherwise = if self.is_present { Cause::Unclear } else { Cause::Nothing };
        Truth { breaths: self.breathing.times(), pace: self.breathing.rate, otherwise }
    }
}

fn time_s(at: usize) -> f32 {
    at as f32 / HZ
}

fn series(value: impl FnMut(usize) -> f32) -> Series {
    (0..LENGTH).map(value).collect()
}

/// Adds `size` times a series to a sum.
fn add(sum: &mut [f32], part: &[f32], size: f32) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += size * part);
}

fn product(a: &[f32], b: &[f32]) -> Series {
    series(|at| a[at] * b[at])
}

/// The value at any time, by linear interpolation.
pub fn at_time(values: &[f32], time_s: f32) -> f32 {
    let place = (time_s * HZ).clamp(0.0, LENGTH as f32 - 1.001);
    values[place as usize] + (values[place as usize + 1] - values[place as usize]) * place.fract()
}

fn delayed(values: &[f32], by_s: f32) -> Series {
    series(|at| at_time(values, time_s(at) - by_s))
}

/// What follows the values with this time constant.
fn lagging(values: &[f32], lag_s: f32) -> Series {
    let (share, mut held) = (1.0 - (-1.0 / HZ / lag_s).exp(), values[0]);
    series(|at| {
        held += share * (values[at] - held);
        held
    })
}

/// The change a second.
fn speed(values: &[f32]) -> Series {
    series(|at| (values[(at + 1).min(LENGTH - 1)] - values[at.saturating_sub(1)]) * HZ / 2.0)
}

/// When a sensor reports: `hz` times a second, and if it is `poor`, unevenly and with gaps.
fn clock(dice: &mut Dice, hz: f32, poor: bool) -> Vec<f32> {
    let next = |&now_s: &f32| {
        let gap_s = if poor && dice.chance(0.15 / hz) { dice.scale(0.15, 2.0) } else { 0.0 };
        let next_s = now_s + gap_s + if poor { dice.between(0.7, 1.3) } else { 1.0 } / hz;
        (next_s < time_s(LENGTH)).then_some(next_s)
    };
    std::iter::successors(Some(0.0), next).collect()
}

/// To the nearest `step`, unless that is 0.
fn rounded(value: f32, step: f32) -> f64 {
    if step > 0.0 { f64::from((value / step).round()) * f64::from(step) } else { f64::from(value) }
}
