//! What stands before the camera: a bed or a room, whoever breathes there, and all else that moves.

use std::f32::consts::TAU;

use image::GrayImage;
use pumzi_core::Age;
use pumzi_core::camera::simulate::{Layer, Vector};
use pumzi_core::judge::Cause;

use super::breathing::{Breathing, Temper};
use super::dice::Dice;
use super::film::{Drive, Film, Mount, Prop};
use super::{HZ, Series, Subject, Truth, delayed, product, series};

/// A film, and the truth about it.
pub struct Shot {
    pub age: Age,
    pub film: Box<dyn Iterator<Item = (f64, GrayImage)>>,
    pub truth: Truth,
    /// How far the subject's chest has risen. It is flat if nobody is to be counted.
    pub volume: Series,
}

struct Set<'a> {
    dice: &'a mut Dice,
    /// From the middle of the picture to its corner.
    half: Vector,
    props: Vec<Prop>,
}

impl Shot {
    /// The same seed always gives the same film.
    pub fn new(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        let subject = Subject::new(dice, 0.55, Temper::Erratic);
        let size = dice.pick([(0.4, (160, 120)), (0.15, (120, 160)), (0.3, (160, 88)), (0.15, (88, 160))]);
        let in_hand = dice.chance(if subject.is_child { 0.7 } else { 0.4 });
        let mount = if in_hand { Mount::hand(dice) } else { Mount::stand(dice) };
        let mut set = Set { dice, half: Vector(size.0 as f32, size.1 as f32) * 0.5, props: Vec::new() };
        let mut truth = subject.truth();
        set.room();
        let behind = set.props.len();
        if subject.is_present || set.dice.chance(0.55) {
            set.people(&subject, &mut truth);
        }
        for _ in 0..set.dice.pick(if subject.is_present {
            [(7.0, 0), (2.5, 1), (0.5, 2)]
        } else {
            [(2.5, 0), (5.0, 1), (2.5, 2)]
        }) {
            let front = set.props.len();
            set.distraction(&mount);
            if set.dice.chance(0.5) {
                let added = set.props.len() - front;
                set.props[behind..].rotate_right(added);
            }
            if truth.otherwise == Cause::Nothing {
                truth.otherwise = Cause::Carried;
            }
        }
        let Set { props, .. } = set;
        let (age, volume) = (subject.age(dice), subject.breathing.volume());
        Self { age, film: Box::new(Film::new(dice, size, props, mount)), truth, volume }
    }
}

impl Set<'_> {
    /// A bed or a wall, which may slope, and things at other distances.
    fn room(&mut self) {
        let (centre, bulge) = (self.way() * self.dice.between(0.0, 160.0), self.dice.between(-0.3, 0.8));
        let bed = Layer { centre, radii: Vector(330.0, 330.0), bulge, ..self.surface() };
        self.props.push(Prop { layer: bed, drives: Vec::new() });
        for _ in 0..self.dice.pick([(3.0, 0), (1.0, 1), (1.0, 2), (1.0, 4)]) {
            let layer = self.thing(5.0, 45.0);
            self.props.push(Prop { layer, drives: Vec::new() });
        }
    }

    /// The subject or a doll, and perhaps a carer or another child.
    fn people(&mut self, subject: &Subject, truth: &mut Truth) {
        let is_seated = !subject.is_child && subject.breathing.rate < 32.0 && self.dice.chance(0.7);
        let (nearness, depth) = (self.dice.scale(0.03, 0.4), self.dice.scale(0.14, 2.5));
        let growth = self.dice.pick([(0.25, 0.6), (0.57, 1.0), (0.11, 1.7), (0.07, 3.0)]);
        let radii = Vector(self.dice.between(24.0, 52.0), self.dice.between(19.0, 38.0)) * growth;
        let radii = if self.dice.chance(0.35) { Vector(radii.1, radii.0) } else { radii };
        let centre = self.place() * if is_seated { 0.75 } else { 0.4 };
        let chest = Layer {
            centre,
            radii,
            nearness,
            bulge: nearness * self.dice.between(0.1, 0.6),
            ..self.surface()
        };
        let chest = Layer { contrast: chest.contrast.max(self.dice.scale(0.5, 6.0)), ..chest };

        let mut carried = Vec::new();
        if subject.is_child && self.dice.chance(if subject.is_present { 0.27 } else { 0.6 }) {
            carried = self.carer(&chest, depth);
            truth.otherwise = if subject.is_present { Cause::Unclear } else { Cause::Adult };
        }
        if is_seated || self.dice.chance(0.15) {
            let (size, top_hz) = (self.dice.scale(0.01, 0.6), self.dice.scale(0.08, 0.5));
            carried.extend(self.jiggle(0.02, top_hz, size, None));
        }
        if subject.is_present && self.dice.chance(0.28) {
            let (share, size) = (self.dice.between(0.03, 0.4), self.dice.scale(0.4, 4.0));
            let gate = self.dice.bouts(share, 0.7, 5.0);
            carried.extend(self.jiggle(0.2, 2.0, size, Some(&gate)));
            let (mut place, creep) = (0.0, self.dice.noise(0.02, 0.4));
            let places = series(|at| {
                place += gate[at] * creep[at] / HZ;
                place
            });
            carried.push(Drive::slide(places, self.way() * (0.5 * size)));
        }
        let mut drives = self.breath(&subject.breathing, depth, is_seated);
        // The head and the limbs follow a little of the breath.
        for _ in 0..self.dice.pick([(1.0, 0), (2.0, 1), (2.0, 3)]) {
            let (way, part) = (self.way(), self.thing(6.0, 24.0));
            let centre = centre + Vector(way.0 * radii.0, way.1 * radii.1) * 1.2;
            let follows =
                Drive::slide(drives[0].wave.clone(), drives[0].shift * self.dice.between(-0.5, 1.0).max(0.0));
            let mut drives = [&carried[..], &[follows]].concat();
            if subject.is_present && self.dice.chance(0.15) {
                let (gate, size) = (self.dice.bouts(0.2, 0.7, 3.0), self.dice.scale(1.0, 10.0));
                drives.extend(self.jiggle(0.3, 1.5, size, Some(&gate)));
            }
            self.props.push(Prop { layer: Layer { centre, nearness, ..part }, drives });
        }
        if subject.is_present && !subject.is_ideal {
            let beats = self.dice.times(subject.pulse, 0.03);
            let wave = self.dice.knocks(&beats, subject.pulse / 45.0, 0.15);
            drives.push(Drive {
                rise: self.way() * self.dice.scale(0.004, 0.08),
                ..Drive::slide(wave, Vector::default())
            });
        }
        let see_saw = if self.dice.chance(0.3) { self.dice.between(0.5, 2.0) } else { 0.0 };
        self.props.push(Prop { layer: Layer { see_saw, ..chest }, drives: [drives, carried].concat() });
        if subject.is_present && subject.is_child && self.dice.chance(0.06) {
            self.twin(&chest, truth);
        }
    }

    /// A chest slides, rises and swells, and its parts may be out of step. Seated, it mostly slides.
    fn breath(&mut self, breathing: &Breathing, depth: f32, is_seated: bool) -> Vec<Drive> {
        let (way, wave) = (self.way() * depth, breathing.volume());
        let whole =
            if is_seated { self.dice.between(0.2, 1.0) } else { self.dice.between(-0.4, 0.6).max(0.0) };
        let (rise, swell) =
            (self.dice.between(0.1, 1.0), self.dice.between(0.0, if is_seated { 0.4 } else { 1.0 }));
        let reach = self.dice.pick([(0.7, 0.06), (0.3, 0.3)]);
        let later = delayed(&wave, self.dice.between(-reach, reach) * 60.0 / breathing.rate);
        let other = self.way() * (depth * self.dice.scale(0.03, 0.6));
        vec![
            Drive {
                wave,
                shift: way * whole,
                rise: way * (rise * (1.0 - whole)),
                swell: depth * swell * (1.0 - whole),
            },
            Drive { rise: other, ..Drive::slide(later, Vector::default()) },
        ]
    }

    /// Under the child or beside her. It gives the movements that the child rides on. A shawl may hide a lap's own.
    fn carer(&mut self, chest: &Layer, depth: f32) -> Vec<Drive> {
        let (is_under, adult) = (self.dice.chance(0.75), Breathing::of_adult(self.dice));
        let apart = if is_under { 12.0 } else { chest.radii.1 + 45.0 };
        let radii = Vector(self.dice.between(50.0, 110.0), self.dice.between(35.0, 80.0));
        let layer = Layer {
            centre: chest.centre + self.way() * apart,
            radii,
            nearness: chest.nearness / 2.0,
            ..self.surface()
        };
        let (depth, sway) = (depth * self.dice.scale(0.3, 3.0), self.dice.scale(0.02, 1.2));
        let drives = [self.breath(&adult, depth, true), self.jiggle(0.02, 0.4, sway, None)].concat();
        let ridden = if is_under { self.dice.between(0.4, 1.2) } else { 0.0 };
        let ride = |drive: &Drive| Drive::slide(drive.wave.clone(), (drive.shift + drive.rise) * ridden);
        let carried = drives.iter().map(ride).collect();
        if !is_under || self.dice.chance(0.55) {
            self.props.push(Prop { layer, drives });
        }
        carried
    }

    /// Another child, further from the middle. Unless she is well further, neither can be counted.
    fn twin(&mut self, chest: &Layer, truth: &mut Truth) {
        let (rate, depth) = (self.dice.scale(26.0, 90.0), self.dice.scale(0.15, 1.5));
        let breathing = Breathing::new(self.dice, rate, Temper::Steady);
        let away = Vector(-chest.centre.0.signum() * self.dice.between(1.8, 2.4) * chest.radii.0, 0.0);
        let layer = Layer {
            centre: chest.centre + away,
            radii: chest.radii,
            nearness: chest.nearness,
            ..self.surface()
        };
        if layer.centre.length() < chest.centre.length() + 15.0 {
            truth.breaths.clear();
        }
        let drives = self.breath(&breathing, depth, false);
        self.props.push(Prop { layer, drives });
    }

    /// Something that moves and does not breathe.
    fn distraction(&mut self, mount: &Mount) {
        let add: fn(&mut Self) = self.dice.pick([
            (0.26, Self::pendulum as fn(&mut Self)),
            (0.22, Self::cloth),
            (0.1, Self::fan),
            (0.12, Self::leaves),
            (0.3, Self::hand),
        ]);
        add(self);
        if self.dice.chance(0.1) {
            // A finger at the lens goes wherever the camera does.
            let ways = [Vector(-1.0, 0.0), Vector(0.0, -1.0)];
            let drives = mount.0.iter().zip(ways).map(|(aim, way)| Drive::slide(aim.clone(), way)).collect();
            let layer = Layer { nearness: -1.0, bulge: 0.0, ..self.thing(15.0, 50.0) };
            self.props.push(Prop { layer, drives });
        }
    }

    /// It may hang on a rod or a string, of which the far end hardly moves.
    fn pendulum(&mut self) {
        let (hz, pace, fading) =
            (self.dice.scale(0.3, 1.6), self.dice.scale(0.001, 0.02), self.dice.scale(0.01, 0.3));
        let (wave, phases) = self.dice.swing(hz, pace, fading);
        let (way, reach, bob) = (self.upright(), self.dice.scale(0.4, 25.0), self.thing(3.0, 24.0));
        let up = Vector(way.1, -way.0);
        let lift = Drive::slide(series(|at| (2.0 * phases[at]).cos()), up * (reach * reach / 200.0));
        if self.dice.chance(0.4) {
            let radii = Vector(2.0 + 30.0 * up.0.abs(), 2.0 + 30.0 * up.1.abs());
            let layer = Layer { centre: bob.centre + up * 30.0, radii, ..bob };
            self.props.push(Prop { layer, drives: vec![Drive::slide(wave.clone(), way * (0.5 * reach))] });
        }
        self.props.push(Prop { layer: bob, drives: vec![Drive::slide(wave, way * reach), lift] });
    }

    /// It hangs, sways in gusts, and billows a little.
    fn cloth(&mut self) {
        let (hz, pace, gusts) =
            (self.dice.scale(0.25, 1.3), self.dice.scale(0.01, 0.2), self.dice.between(0.15, 0.6));
        let (way, reach) = (self.upright(), self.dice.scale(0.4, 6.0));
        let (width, length) = (self.dice.between(12.0, 45.0), self.dice.scale(70.0, 250.0));
        let radii = if way.0 == 0.0 { Vector(length, width) } else { Vector(width, length) };
        let wave = if self.dice.chance(0.6) {
            self.dice.swing(hz, pace, gusts).0
        } else {
            self.dice.ringing(hz, 3.0)
        };
        let billow = Drive {
            rise: way * (reach * self.dice.scale(0.02, 0.5)),
            ..Drive::slide(delayed(&wave, 0.2 / hz), Vector::default())
        };
        let layer = Layer { radii, ..self.thing(1.0, 1.0) };
        self.props.push(Prop { layer, drives: vec![Drive::slide(wave, way * reach), billow] });
    }

    /// Its blades seem to turn slowly, as wheels do on film.
    fn fan(&mut self) {
        let (hz, blade) = (self.dice.scale(0.1, 2.0), self.thing(3.0, 11.0));
        let (phases, reach) = (self.dice.swing(hz, 0.004, 0.0).1, self.dice.between(5.0, 20.0));
        for third in [0.0, 1.0, 2.0] {
            let turn = |lead: f32| series(|at| (phases[at] + TAU * (third / 3.0 + lead)).sin());
            let drives = vec![
                Drive::slide(turn(0.0), Vector(reach, 0.0)),
                Drive::slide(turn(0.25), Vector(0.0, reach)),
            ];
            self.props.push(Prop { layer: blade, drives });
        }
    }

    fn leaves(&mut self) {
        let (hz, cycles, size) =
            (self.dice.scale(0.4, 2.0), self.dice.scale(0.7, 6.0), self.dice.scale(0.1, 3.0));
        let wind = self.dice.ringing(hz, cycles);
        for _ in 0..4 {
            let (layer, own) = (self.thing(6.0, 30.0), self.dice.ringing(1.2 * hz, cycles));
            let drives = [wind.clone(), own]
                .map(|wave| Drive::slide(wave, self.way() * (size * self.dice.scale(0.3, 1.5))));
            self.props.push(Prop { layer, drives: drives.into() });
        }
    }

    /// A hand that holds something, fidgets, pats or presses keys; or someone who passes.
    fn hand(&mut self) {
        let (size, top_hz, share) =
            (self.dice.scale(0.05, 8.0), self.dice.scale(0.2, 2.5), self.dice.between(0.15, 0.9));
        let gate = self.dice.chance(0.5).then(|| self.dice.bouts(share, 0.7, 8.0));
        let (layer, mut drives) = (self.thing(10.0, 50.0), self.jiggle(0.05, top_hz, size, gate.as_deref()));
        if self.dice.chance(0.45) {
            let (rate, unevenness) = (self.dice.scale(20.0, 130.0), self.dice.scale(0.03, 0.4));
            let (times, fade_s) = (self.dice.times(rate, unevenness), self.dice.between(0.1, 0.3));
            let taps =
                product(&self.dice.knocks(&times, 0.2 / fade_s, fade_s), &self.dice.bouts(share, 2.0, 12.0));
            let reach = self.way() * self.dice.scale(0.6, 8.0);
            drives.push(Drive { rise: reach * self.dice.between(0.0, 0.4), ..Drive::slide(taps, reach) });
        }
        self.props.push(Prop { layer, drives });
    }

    /// Random movement of about this many pixels, while the `gate` is open.
    fn jiggle(&mut self, low_hz: f32, high_hz: f32, size: f32, gate: Option<&[f32]>) -> Vec<Drive> {
        let one = |_| {
            let (wave, shift) = (self.dice.noise(low_hz, high_hz), self.way() * size);
            let wave = gate.map_or_else(|| wave.clone(), |gate| product(&wave, gate));
            Drive { rise: self.way() * (size * self.dice.scale(0.03, 0.6)), ..Drive::slide(wave, shift) }
        };
        (0..2).map(one).collect()
    }

    /// An oval anywhere in the picture, of radii between these.
    fn thing(&mut self, least: f32, most: f32) -> Layer {
        let (radii, nearness) =
            (Vector(self.dice.scale(least, most), self.dice.scale(least, most)), self.dice.scale(0.02, 0.9));
        Layer {
            centre: self.place(),
            radii,
            nearness,
            bulge: nearness * self.dice.between(0.0, 0.4),
            ..self.surface()
        }
    }

    /// From a black T-shirt to a white sheet, and from bare skin to a bold print.
    fn surface(&mut self) -> Layer {
        let level = self.dice.between(14.0, 200.0);
        Layer { level, contrast: level * self.dice.scale(0.008, 0.25), ..Layer::default() }
    }

    fn place(&mut self) -> Vector {
        Vector(self.half.0 * self.dice.between(-1.0, 1.0), self.half.1 * self.dice.between(-1.0, 1.0))
    }

    fn way(&mut self) -> Vector {
        let (sine, cosine) = self.dice.between(0.0, TAU).sin_cos();
        Vector(cosine, sine)
    }

    /// Level with the floor, in a picture that may be on its side.
    fn upright(&mut self) -> Vector {
        self.dice.pick([(0.7, Vector(1.0, 0.0)), (0.3, Vector(0.0, 1.0))])
    }
}
