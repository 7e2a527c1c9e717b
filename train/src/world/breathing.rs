//! Someone's breathing, from a ventilator's to a preterm infant's, with every breath known.

use std::f32::consts::{PI, TAU};

use super::dice::Dice;
use super::{LENGTH, Series, series, time_s};

/// Breaths in order. The default is none at all.
#[derive(Default)]
pub struct Breathing {
    breaths: Vec<Breath>,
    outline: Outline,
    /// The rate that its breaths vary around.
    pub rate: f32,
}

#[derive(Clone, Copy)]
struct Breath {
    start_s: f32,
    length_s: f32,
    pause_s: f32,
    depth: f32,
    /// The share of it that is the breath in.
    rise: f32,
}

/// What the breaths' shapes have in common.
#[derive(Default)]
struct Outline {
    /// The share of the breath out that is rest, and how fast it empties.
    rest: f32,
    recoil: f32,
    /// The share of the breath in that is held at the top, as in paced breathing.
    hold: f32,
    /// The depth and the place of a notch.
    notch: (f32, f32),
}

/// How evenly someone breathes.
#[derive(Clone, Copy, PartialEq)]
pub enum Temper {
    /// A manikin or a ventilator.
    Machine,
    /// Quiet sleep, or sedation.
    Steady,
    /// Awake, or in an infant's active sleep: the pace drifts, jumps and pauses.
    Changeable,
    /// The same, and the pace may nearly double or halve, as in one minute in fifteen of a preterm infant's.
    Erratic,
}

impl Breathing {
    pub fn new(dice: &mut Dice, rate: f32, temper: Temper) -> Self {
        let count = (2.4 * rate) as usize + 8;
        let (jitter, drift) = match temper {
            Temper::Machine => (dice.scale(0.0005, 0.02), dice.scale(0.0005, 0.02)),
            Temper::Steady => (dice.between(0.02, 0.11), dice.scale(0.005, 0.03)),
            // In real infants, how uneven 20 s look says little of how far the rest of the minute drifts.
            _ => (dice.scale(0.04, 0.22), dice.between(0.035, 0.11)),
        };
        let is_changeable = matches!(temper, Temper::Changeable | Temper::Erratic);
        let memories = [
            if is_changeable { dice.between(0.1, 0.7) } else { dice.between(-0.15, 0.2) },
            (-60.0 / rate / dice.scale(4.0, 30.0)).exp(),
            if is_changeable { dice.between(0.2, 0.9) } else { dice.between(-0.1, 0.4) },
            0.0,
        ];
        let [quick, slow, deep, lean] = memories.map(|memory| dice.walk(count, memory));
        let (coupling, depths) = match temper {
            Temper::Machine => (0.0, dice.scale(0.001, 0.05)),
            Temper::Steady => (dice.between(-0.3, 0.6).max(0.0), dice.between(0.04, 0.22)),
            _ => (dice.between(0.2, 1.3), (jitter + 0.04) * dice.between(0.4, 1.8)),
        };
        let is_sine = temper == Temper::Machine && dice.chance(0.8) || dice.chance(0.05);
        let rise = if is_sine { 0.5 } else { dice.between(0.22, 0.54) };
        let breath = |at: usize| {
            let longer = jitter * quick[at] + drift * slow[at];
            Breath {
                start_s: 0.0,
                length_s: (60.0 / rate * longer.exp()).max(0.38_f32.min(54.0 / rate)),
                pause_s: 0.0,
                depth: (coupling * longer + depths * deep[at]).exp(),
                rise: (rise * (f32::from(is_changeable) * jitter * lean[at]).exp()).min(0.7),
            }
        };
        let mut breaths: Vec<Breath> = (0..count).map(breath).collect();
        if temper != Temper::Machine {
            disturb(&mut breaths, dice, rate, is_changeable);
        }
        if temper == Temper::Erratic && rate > 25.0 && dice.chance(0.1) {
            change_pace(&mut breaths, dice, rate);
        }
        let mut start_s = -dice.between(1.0, 2.0) * breaths[0].length_s - breaths[0].pause_s;
        for breath in &mut breaths {
            breath.start_s = start_s;
            start_s += breath.length_s + breath.pause_s;
        }
        let outline = Outline {
            rest: dice.between(-0.45, 0.55).max(0.0),
            hold: if rate < 40.0 && dice.chance(0.3) { dice.between(0.1, 0.7) } else { 0.0 },
            recoil: dice.between(-1.0, 2.5).max(0.0),
            notch: (if dice.chance(0.15) { dice.between(0.1, 0.8) } else { 0.0 }, dice.between(-0.05, 0.12)),
        };
        Self { breaths, outline: if is_sine { Outline::default() } else { outline }, rate }
    }

    /// An adult at rest.
    pub fn of_adult(dice: &mut Dice) -> Self {
        let (rate, temper) =
            (dice.between(9.0, 22.0), dice.pick([(1.0, Temper::Steady), (1.0, Temper::Changeable)]));
        Self::new(dice, rate, temper)
    }

    /// No breath starts in this stretch.
    pub fn stop(&mut self, from_s: f32, to_s: f32) {
        self.breaths.retain(|breath| !(from_s..to_s).contains(&breath.start_s));
    }

    /// How far the chest has risen: 0 at rest, about 1 at the top of a usual breath.
    pub fn volume(&self) -> Series {
        let Outline { rest, recoil, hold, notch } = self.outline;
        self.drawn(|breath, phase| {
            let out = ((phase - breath.rise) / ((1.0 - breath.rise) * (1.0 - rest))).min(1.0);
            let height = if phase < breath.rise {
                0.5 - 0.5 * (PI * (phase / breath.rise / (1.0 - hold)).min(1.0)).cos()
            } else {
                (0.5 + 0.5 * (PI * out).cos()) * (-recoil * out).exp()
            };
            breath.depth * height * (1.0 - notch.0 * (-((phase - breath.rise - notch.1) / 0.1).powi(2)).exp())
        })
    }

    /// Carbon dioxide at the mouth: none while breathing in, then a plateau that the heart may ripple.
    pub fn capnogram(&self, dice: &mut Dice) -> Series {
        let (fall_s, climb_s, slope) =
            (dice.scale(0.03, 0.2), dice.scale(0.04, 0.35), dice.between(0.0, 0.3));
        let (ripple, heart_hz) = (dice.between(-0.5, 0.5).max(0.0), dice.between(1.0, 2.2));
        self.drawn(|breath, phase| {
            let out = ((phase - breath.rise) / (1.0 - breath.rise)).min(1.0);
            let beat = 0.5 + 0.5 * (TAU * heart_hz * (breath.start_s + phase * breath.length_s)).sin();
            if out < 0.0 {
                (-phase * breath.length_s / fall_s).exp()
            } else {
                let climbed = 1.0 - (-(phase - breath.rise) * breath.length_s / climb_s).exp();
                climbed
                    * (1.0 - slope * (1.0 - out))
                    * (1.0 - ripple * out * out * beat)
                    * breath.depth.powf(0.1)
            }
        })
    }

    fn drawn(&self, height: impl Fn(&Breath, f32) -> f32) -> Series {
        let mut next = 0;
        series(|at| {
            next += self.breaths[next..].iter().take_while(|breath| breath.start_s <= time_s(at)).count();
            let latest = self.breaths[..next].last();
            latest.map_or(0.0, |breath| height(breath, (time_s(at) - breath.start_s) / breath.length_s))
        })
    }

    /// When each breath is at its top.
    pub fn times(&self) -> Vec<f32> {
        let tops = self.breaths.iter().map(|breath| breath.start_s + breath.rise * breath.length_s);
        tops.filter(|at_s| (0.0..time_s(LENGTH)).contains(at_s)).collect()
    }
}

/// Adds sighs, pauses, runs of quick or shallow breaths, and changes of pace.
fn disturb(breaths: &mut [Breath], dice: &mut Dice, rate: f32, is_changeable: bool) {
    let mut often = |steady: f32, changeable: f32, low: f32, high: f32| {
        if dice.chance(if is_changeable { changeable } else { steady }) {
            dice.between(low, high) / rate
        } else {
            0.0
        }
    };
    let [sighs, pauses, runs] =
        [often(0.5, 0.45, 0.3, 1.5), often(0.0, 0.25, 0.5, 3.0), often(0.0, 0.3, 0.7, 3.5)];
    let mut run = (0, 1.0_f32, 1.0);
    for breath in breaths.iter_mut() {
        if dice.chance(runs) {
            let quicker = dice.between(0.45, 0.85);
            run = (dice.scale(1.0, 7.0) as usize, quicker, quicker.powf(dice.between(0.5, 2.2)));
        }
        if run.0 > 0 {
            (breath.length_s, breath.depth) = ((breath.length_s * run.1).max(0.38), breath.depth * run.2);
            run.0 -= 1;
        } else if dice.chance(sighs) {
            breath.depth *= dice.between(1.8, 3.2);
            breath.length_s *= dice.between(1.2, if is_changeable { 2.0 } else { 1.5 });
            breath.pause_s = f32::from(is_changeable) * dice.between(0.0, breath.length_s);
        } else if dice.chance(pauses) {
            breath.pause_s = dice.scale(0.8, 8.0);
        }
    }
    if dice.chance(0.09) {
        // Periodic breathing.
        let mut at = place(dice, rate, 2.0, 13.0);
        while let Some(breath) = breaths.get_mut(at) {
            breath.pause_s = dice.between(3.0, 7.5);
            at += place(dice, rate, 6.0, 15.0);
        }
    }
    if dice.chance(0.1) {
        let (from, length, depth) =
            (place(dice, rate, 0.0, 45.0), place(dice, rate, 6.0, 45.0), dice.between(0.17, 0.6));
        breaths.iter_mut().skip(from).take(length).for_each(|breath| breath.depth *= depth);
    }
    if is_changeable && dice.chance(0.2) {
        let (from, longer) = (place(dice, rate, 5.0, 55.0), (0.11 * dice.normal()).exp());
        breaths.iter_mut().skip(from).for_each(|breath| breath.length_s *= longer);
    }
}

fn change_pace(breaths: &mut [Breath], dice: &mut Dice, rate: f32) {
    let [from, over] = [(10.0, 50.0), (1.0, 15.0)].map(|(low_s, high_s)| place(dice, rate, low_s, high_s));
    let change = dice.between(0.35, 0.8) * if dice.chance(0.5) { 1.0 } else { -1.0 };
    for (at, breath) in breaths.iter_mut().enumerate() {
        let longer = change * ((at.saturating_sub(from) as f32 / over as f32).min(1.0) - 0.5);
        breath.length_s = (breath.length_s * longer.exp()).max(0.38);
        breath.depth *= (0.5 * longer).exp();
    }
}

/// How many breaths fill a time between these two.
fn place(dice: &mut Dice, rate: f32, low_s: f32, high_s: f32) -> usize {
    (dice.between(low_s, high_s) * rate / 60.0) as usize + 1
}
