//! Where a phone lies, and what its sensors report of that.

use pumzi_core::judge::Cause;
use pumzi_core::motion::MotionSample;

use super::breathing::Breathing;
use super::dice::Dice;
use super::surroundings::Movement;
use super::{Recording, Subject, Truth, at_time, clock, lagging, product, rounded, series, speed};

/// A phone on the subject, or where there is nobody to count.
pub fn record(dice: &mut Dice, subject: &Subject) -> (Recording, Truth) {
    let steepest =
        dice.pick([(0.55, 22.0), (0.35, 48.0), (if subject.is_child { 0.0 } else { 0.15 }, 90.0_f32)]);
    let (slope, way) = (dice.between(0.0, steepest).to_radians(), dice.direction(0.0));
    let mut movement = Movement::new([way[0] * slope.sin(), way[1] * slope.sin(), slope.cos()]);
    let sensors = Sensors::new(dice, subject.is_ideal);
    let mut truth = match subject.is_present {
        true => on_subject(dice, subject, &mut movement, &sensors),
        false => elsewhere(dice, subject, &mut movement),
    };
    if !subject.is_ideal && dice.chance(0.45) {
        let from_s = if dice.chance(0.15) { dice.between(2.0, 18.0) } else { 0.0 };
        movement.place(dice, from_s);
        truth.breaths.retain(|&at_s| at_s >= from_s);
    }
    (Recording::Motion(sensors.read(dice, &movement)), truth)
}

fn on_subject(dice: &mut Dice, subject: &Subject, movement: &mut Movement, sensors: &Sensors) -> Truth {
    let (mut truth, axis) = (subject.truth(), dice.direction(0.3));
    let is_deliberate = !subject.is_child && dice.chance(0.33);
    // An adult who tries the app breathes on purpose, and far more deeply than a child.
    let tilt = if is_deliberate {
        dice.scale(2.0, (750.0 / subject.breathing.rate).clamp(6.0, 22.0))
    } else {
        dice.scale(if sensors.has_gyroscope { 0.13 } else { 0.17 }, 3.2)
    };
    if subject.is_ideal {
        movement.turn_about(axis, &subject.breathing.volume(), 1.5 * tilt);
        return truth;
    }
    let share = if dice.chance(0.3) { dice.between(0.02, 0.42) } else { 0.0 };
    let (wriggles, volume) = (dice.bouts(share, 0.5, 5.0), subject.breathing.volume());
    if share > 0.0 && dice.chance(0.5) {
        // Each wriggle leaves the phone in the other of two places, which the breath tips differently.
        let mut place = 0.0;
        let places = series(|at| {
            if at > 0 && wriggles[at - 1] < 0.9 && wriggles[at] >= 0.9 {
                place = 1.0 - place;
            }
            place
        });
        let (there, deeper, other) =
            (product(&volume, &lagging(&places, 0.1)), dice.scale(0.5, 1.6), dice.direction(0.3));
        movement.breathe(dice, &series(|at| volume[at] - there[at]), subject.breathing.rate, tilt, axis);
        movement.breathe(dice, &there, subject.breathing.rate, tilt * deeper, other);
    } else {
        movement.breathe(dice, &volume, subject.breathing.rate, tilt, axis);
    }
    let is_adult = (is_deliberate || subject.breathing.rate < 32.0) && !subject.is_child;
    let strength = if is_adult { dice.scale(0.7, 2.5) } else { 1.0 };
    if is_adult {
        movement.heave(dice, &subject.breathing, tilt);
    }
    movement.beat(dice, subject.pulse, strength);
    for _ in 0..2 {
        let hz = dice.scale(0.03, 0.2);
        movement.turn_about(
            dice.direction(0.6),
            &dice.noise(0.01, hz),
            dice.scale(0.005, 0.4) * tilt.min(1.0),
        );
    }
    if !is_adult && dice.chance(if subject.is_child { 0.4 } else { 0.12 }) {
        carer(dice, movement, 10.0 * tilt);
    }
    if dice.chance(if is_adult { 0.35 } else { 0.26 }) {
        let (sway, tremor) = (dice.scale(0.015, 0.22), dice.scale(0.001, 0.025));
        movement.sway(dice, sway, 4.0);
        movement.tremble(dice, tremor);
    }
    if dice.chance(0.09) {
        movement.ride(dice);
    }
    if dice.chance(0.12) {
        let size = tilt * dice.between(0.7, 5.0);
        movement.jolt(dice, size, axis);
    }
    if share > 0.0 {
        let size = dice.scale(0.3, 8.0);
        movement.wriggle(dice, &wriggles, size);
    }
    if tilt < 0.2 || !sensors.has_gyroscope && tilt < 0.45 {
        truth.otherwise = Cause::Faint;
    }
    truth
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Desk,
    Hand,
    Pocket,
    Lap,
    Heart,
    Vehicle,
    Rocked,
}

fn elsewhere(dice: &mut Dice, subject: &Subject, movement: &mut Movement) -> Truth {
    use Place::*;
    // With no age, an adult's breathing is what was asked for.
    let with_adult = f32::from(subject.is_child);
    let place = dice.pick([
        (0.14, Desk),
        (0.2, Hand),
        (0.04 + 0.1 * with_adult, Pocket),
        (0.22 * with_adult, Lap),
        (0.12, Heart),
        (0.24, Vehicle),
        (0.16, Rocked),
    ]);
    let mut truth = Truth { otherwise: Cause::Carried, ..subject.truth() };
    match place {
        Desk => {
            truth.otherwise = Cause::Nothing;
            if dice.chance(0.4) {
                let (size, axis) = (dice.scale(0.001, 0.05), dice.direction(0.3));
                movement.jolt(dice, size, axis);
                movement.tremble(dice, 0.03 * size);
            }
        }
        Hand | Pocket => {
            let [sway, tremor, tilt] = if place == Hand {
                [(0.08, 2.5), (0.004, 0.08), (0.03, 0.8)]
            } else {
                [(0.008, 0.25), (0.0003, 0.005), (0.02, 0.3)]
            }
            .map(|(low, high)| dice.scale(low, high));
            movement.sway(dice, sway, 4.0);
            movement.tremble(dice, tremor);
            movement.beat(dice, subject.pulse.min(110.0), 0.4);
            if subject.is_child || place == Hand && sway > tilt {
                let (adult, axis) = (Breathing::of_adult(dice), dice.direction(0.8));
                movement.breathe(dice, &adult.volume(), adult.rate, tilt, axis);
            }
        }
        Lap => {
            let adult = carer(dice, movement, f32::MAX);
            (truth.pace, truth.otherwise) = (adult.rate, Cause::Adult);
        }
        Heart => {
            let strength = dice.scale(0.7, 2.0);
            movement.beat(dice, subject.pulse, strength);
            movement.turn_about(dice.direction(0.6), &dice.noise(0.01, 0.08), dice.scale(0.003, 0.1));
            truth.otherwise = Cause::Pulse;
        }
        Vehicle => movement.ride(dice),
        Rocked => movement.rock(dice),
    }
    if place != Desk && dice.chance(0.3) {
        let (share, size) = (dice.between(0.02, 0.5), dice.scale(0.3, 10.0));
        let gate = dice.bouts(share, 0.5, 6.0);
        movement.wriggle(dice, &gate, size);
    }
    truth
}

/// A carer's breathing and heart. She may also sway and pat.
fn carer(dice: &mut Dice, movement: &mut Movement, most_tilt: f32) -> Breathing {
    let (adult, tilt, axis) =
        (Breathing::of_adult(dice), dice.scale(0.12, 4.0).min(most_tilt), dice.direction(0.4));
    movement.breathe(dice, &adult.volume(), adult.rate, tilt, axis);
    movement.heave(dice, &adult, tilt);
    let (pulse, strength) = (dice.between(50.0, 100.0), dice.scale(0.3, 2.5));
    movement.beat(dice, pulse, strength);
    if dice.chance(0.6) {
        let size = dice.scale(0.04, 0.35);
        movement.sway(dice, size, 1.5);
        if dice.chance(0.4) {
            movement.pat(dice);
        }
    }
    adult
}

/// What a phone is fitted with.
struct Sensors {
    has_gyroscope: bool,
    has_orientation: bool,
    /// Of acceleration and of rotation.
    steps: [f32; 2],
    noises: [f32; 2],
    hz: f32,
    has_poor_clock: bool,
}

impl Sensors {
    fn new(dice: &mut Dice, is_ideal: bool) -> Self {
        let (has_gyroscope, has_poor_clock) = (dice.chance(0.62), dice.chance(0.1));
        let in_browser = dice.chance(if has_gyroscope { 0.65 } else { 0.5 });
        let noisy = f32::from(!is_ideal || dice.chance(0.4));
        Self {
            has_gyroscope,
            has_orientation: !has_gyroscope && dice.chance(0.12),
            steps: if in_browser { [0.1; 2] } else { [dice.scale(1e-4, 0.04), dice.scale(1e-3, 0.07)] },
            noises: [noisy * dice.scale(0.004, 0.06), noisy * dice.scale(0.015, 0.25)],
            hz: if has_poor_clock {
                dice.between(10.0, 40.0)
            } else {
                dice.pick([(0.7, 60.0), (0.15, 25.0), (0.15, 12.5)])
            },
            has_poor_clock,
        }
    }

    fn read(&self, dice: &mut Dice, Movement { turn, push, up }: &Movement) -> Vec<MotionSample> {
        let (speeds, bias) = (turn.each_ref().map(|turn| speed(turn)), [(); 3].map(|()| 0.3 * dice.normal()));
        let times = clock(dice, self.hz, self.has_poor_clock);
        let sample = |at_s: f32| {
            let [x, y, z] = turn.each_ref().map(|turn| at_time(turn, at_s).to_radians());
            let tipped =
                [up[0] + up[1] * z - up[2] * y, up[1] + up[2] * x - up[0] * z, up[2] + up[0] * y - up[1] * x];
            let length = tipped.iter().map(|part| part * part).sum::<f32>().sqrt();
            let tipped = tipped.map(|part| part / length);
            let mut read = |sensor: usize, value: f32| {
                rounded(value + self.noises[sensor] * dice.normal(), self.steps[sensor])
            };
            let acceleration =
                [0, 1, 2].map(|axis| read(0, 9.81 * tipped[axis] + at_time(&push[axis], at_s)));
            let rotation = self
                .has_gyroscope
                .then(|| [0, 1, 2].map(|axis| read(1, at_time(&speeds[axis], at_s) + bias[axis])));
            let orientation = self.has_orientation.then(|| {
                let angles = [tipped[1].asin(), (-tipped[0]).atan2(tipped[2])];
                angles.map(|angle| rounded(angle.to_degrees() + 1.5 * self.noises[0] * dice.normal(), 0.1))
            });
            MotionSample { time_s: f64::from(at_s), acceleration: Some(acceleration), rotation, orientation }
        };
        times.into_iter().map(sample).collect()
    }
}
