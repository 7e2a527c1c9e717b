//! Films a set: the hand or stand under the camera, the light, the lens, the sensor's noise and the video's compression.

use std::f32::consts::TAU;

use image::GrayImage;
use pumzi_core::camera::simulate::{Layer, Pose, Texture, Vector, blur};

use super::breathing::Breathing;
use super::dice::Dice;
use super::{Series, add, at_time, product, series, time_s};

/// How many values of sensor noise are drawn for a film. Each row reads them from a new place.
const GRAINS: usize = 1 << 13;
/// The side of the squares that compression keeps or renews.
const BLOCK: usize = 8;

/// One way in which a thing moves: by this much for each 1 of its wave.
#[derive(Clone)]
pub struct Drive {
    pub wave: Series,
    pub shift: Vector,
    pub rise: Vector,
    pub swell: f32,
}

impl Drive {
    /// As one piece.
    pub fn slide(wave: Series, shift: Vector) -> Self {
        Self { wave, shift, rise: Vector::default(), swell: 0.0 }
    }
}

/// A thing in view. Lengths are in the pixels that the flow works in, of which a picture is 160 long.
pub struct Prop {
    pub layer: Layer,
    pub drives: Vec<Drive>,
}

impl Prop {
    fn at(&self, at_s: f32) -> Layer {
        self.drives.iter().fold(self.layer, |layer, drive| {
            let level = at_time(&drive.wave, at_s);
            Layer {
                shift: layer.shift + drive.shift * level,
                rise: layer.rise + drive.rise * level,
                swell: layer.swell + drive.swell * level,
                ..layer
            }
        })
    }
}

/// How the camera moves: its aim across and down, its travel across and down, its roll and its approach.
pub struct Mount(pub [Series; 6]);

impl Mount {
    pub fn stand(dice: &mut Dice) -> Self {
        let mut mount = Self([(); 6].map(|()| series(|_| 0.0)));
        if dice.chance(0.25) {
            let (hz, size) = (dice.scale(0.5, 4.0), dice.scale(0.005, 0.1));
            mount.push(dice, |dice| dice.ringing(hz, 2.0), size);
        }
        mount
    }

    /// A hand wanders, trembles, and rides on its owner's breathing.
    pub fn hand(dice: &mut Dice) -> Self {
        let (mut mount, unsteadiness, top_hz) =
            (Self::stand(dice), dice.scale(0.1, 2.5), dice.scale(0.2, 1.2));
        let tremor = dice.scale(0.03, 0.25);
        for (part, share) in mount.0.iter_mut().zip([1.0, 1.0, 0.7, 0.7, 0.35, 0.3]) {
            add(part, &dice.noise(0.02, top_hz), unsteadiness * share * dice.scale(0.5, 1.5));
            add(part, &dice.noise(0.6, 8.0), unsteadiness * share * share * tremor);
        }
        let (holder, heave) = (Breathing::of_adult(dice).volume(), dice.scale(0.1, 3.5));
        mount.push(dice, |_| holder.clone(), heave);
        if dice.chance(0.12) {
            let (hz, pace, size) = (dice.scale(0.35, 2.0), dice.scale(0.003, 0.1), dice.scale(0.2, 4.0));
            let rock = dice.swing(hz, pace, 0.2).0;
            mount.push(dice, |_| rock.clone(), size);
        }
        mount
    }

    fn push(&mut self, dice: &mut Dice, wave: impl Fn(&mut Dice) -> Series, size: f32) {
        for (part, share) in self.0.iter_mut().zip([0.5, 0.5, 0.6, 0.8, 0.2, 0.35]) {
            add(part, &wave(dice), size * share * dice.normal());
        }
    }

    /// Roll and approach are drawn as the pixels that they move a point 60 from the middle.
    fn pose(&self, at_s: f32, zoom: f32) -> Pose {
        let [a, b, c, d, roll, approach] = self.0.each_ref().map(|part| at_time(part, at_s));
        Pose { aim: Vector(a, b), travel: Vector(c, d), roll: roll / 60.0, approach: approach / 60.0, zoom }
    }
}

/// Frames and their times, each drawn when it is asked for.
pub struct Film {
    size: (usize, usize),
    props: Vec<Prop>,
    mount: Mount,
    texture: Texture,
    dice: Dice,
    exposure: Series,
    /// A lamp's depth of flicker, its beat with the frames, and its bands down the picture.
    flicker: (f32, f32, f32),
    /// How far the focus is out, and how much that zooms and blurs.
    focus: (Series, f32, f32),
    grain: Vec<f32>,
    /// Compression renews a block once it has changed by this many levels, and all of them every so many frames.
    compression: (f32, usize),
    shown: Vec<f32>,
    frame_s: f32,
    frames: usize,
}

impl Film {
    pub fn new(dice: &mut Dice, size: (usize, usize), props: Vec<Prop>, mount: Mount) -> Self {
        let light = if dice.chance(0.2) { dice.scale(0.2, 0.6) } else { 1.0 };
        let (hunting, depth) = (dice.noise(0.03, 0.6), dice.scale(0.002, 0.06));
        let (jump_s, jump) = (dice.between(1.0, 9.0), if dice.chance(0.06) { 0.2 } else { 0.0 });
        let (focus_hz, pace, hunts) = (dice.scale(0.3, 1.4), dice.scale(0.005, 0.2), dice.chance(0.08));
        let focus = product(&dice.swing(focus_hz, pace, 0.0).0, &series(|_| 0.5));
        let (noise, frame_s) = (dice.scale(0.2, 2.5), 1.0 / dice.pick([(0.85, 10.0), (0.15, 15.0)]));
        Self {
            size,
            props,
            mount,
            texture: Texture::new(dice.seed()),
            exposure: series(|at| {
                light * (depth * hunting[at]).exp() * (1.0 - jump * ((time_s(at) / jump_s).floor() % 2.0))
            }),
            flicker: (
                if dice.chance(0.1) { dice.scale(0.01, 0.15) } else { 0.0 },
                dice.scale(0.3, 2.0),
                dice.between(0.0, 3.5),
            ),
            focus: (
                focus,
                f32::from(hunts) * dice.scale(0.001, 0.02),
                f32::from(hunts) * dice.between(-0.3, 0.6).max(0.0),
            ),
            grain: (0..GRAINS + size.0).map(|_| noise * dice.normal()).collect(),
            compression: (
                if dice.chance(0.5) { noise * dice.between(0.9, 1.8) + dice.scale(0.05, 1.2) } else { 0.0 },
                (dice.scale(0.4, 12.0) / frame_s) as usize,
            ),
            dice: Dice::new(dice.seed()),
            shown: vec![0.0; size.0 * size.1],
            frame_s,
            frames: 0,
        }
    }

    fn draw(&mut self, at_s: f32) -> Vec<f32> {
        let ((width, height), focus) = (self.size, 0.5 + at_time(&self.focus.0, at_s));
        let (mut levels, pose) = (vec![0.0; width * height], self.mount.pose(at_s, self.focus.1 * focus));
        for prop in &self.props {
            prop.at(at_s).paint(&mut levels, width, &self.texture, &pose);
        }
        if self.focus.2 > 0.0 {
            blur(&mut levels, &[1, width], self.focus.2 * focus);
        }
        let (exposure, (depth, hz, bands)) = (at_time(&self.exposure, at_s), self.flicker);
        for (y, row) in levels.chunks_mut(width).enumerate() {
            let gain =
                exposure * (1.0 + depth * (TAU * (hz * at_s + bands * y as f32 / height as f32)).sin());
            let grain = &self.grain[self.dice.between(0.0, GRAINS as f32) as usize..];
            row.iter_mut().zip(grain).for_each(|(level, grain)| *level = *level * gain + grain);
        }
        levels
    }

    fn compress(&mut self, levels: Vec<f32>) {
        let ((least, every), width) = (self.compression, self.size.0);
        if least == 0.0 || self.frames.is_multiple_of(every) {
            self.shown = levels;
            return;
        }
        for (shown, levels) in self.shown.chunks_mut(BLOCK * width).zip(levels.chunks(BLOCK * width)) {
            let mut changes = vec![0.0; width];
            for (shown, levels) in shown.chunks(width).zip(levels.chunks(width)) {
                changes.iter_mut().zip(shown).zip(levels).for_each(|((sum, a), b)| *sum += (a - b).abs());
            }
            let is_new: Vec<bool> = changes
                .chunks(BLOCK)
                .map(|sums| sums.iter().sum::<f32>() > least * (BLOCK * BLOCK) as f32)
                .collect();
            let blocks = shown.as_chunks_mut::<BLOCK>().0.iter_mut().zip(levels.as_chunks::<BLOCK>().0);
            for ((shown, levels), _) in blocks.zip(is_new.iter().cycle()).filter(|&(_, &is_new)| is_new) {
                *shown = *levels;
            }
        }
    }
}

impl Iterator for Film {
    type Item = (f64, GrayImage);

    /// The counter halves each frame first, so each pixel is drawn once and given four times.
    fn next(&mut self) -> Option<Self::Item> {
        let at_s = self.frames as f32 * self.frame_s;
        let levels = self.draw(at_s);
        self.compress(levels);
        self.frames += 1;
        let mut bytes = Vec::with_capacity(4 * self.shown.len());
        for row in self.shown.chunks(self.size.0) {
            // Adding 2²³ leaves the rounded level in the lowest byte, many at a time.
            let twice = |level: &f32| [(level.clamp(0.0, 255.0) + 8_388_608.0).to_bits() as u8; 2];
            bytes.extend_from_slice(row.iter().map(twice).collect::<Vec<_>>().as_flattened());
            bytes.extend_from_within(bytes.len() - 2 * row.len()..);
        }
        Some((f64::from(at_s), GrayImage::from_raw(2 * self.size.0 as u32, 2 * self.size.1 as u32, bytes)?))
    }
}
