//! What stands before every simulated camera: a bed and a child.

use std::f64::consts::TAU;

use super::hand::Pose;
use super::layer::{Layer, Texture};
use super::{Scene, figure};
use crate::camera::flow::Vector;
use crate::simulate::Breathing;
use crate::simulate::noise::Noise;

/// Something that changes with the time in seconds.
pub type Moving<T> = Box<dyn Fn(f64) -> T + Send + Sync>;

/// The things in view, and how they move.
pub struct Stage {
    bed: Layer,
    /// The parts of the child that do not breathe: under the chest, and over it.
    parts: [Vec<Layer>; 2],
    /// The chest at the top of a usual breath, and how far that moves it.
    pub chest: Layer,
    pub breath: f32,
    breathing: Option<Breathing>,
    /// From the middle of the picture to its corner.
    pub half: Vector,
    /// Other things, behind the child and in front of her.
    pub behind: Vec<Moving<Layer>>,
    pub in_front: Vec<Moving<Layer>>,
    /// What moves the whole child, across and down.
    pub stirrings: Vec<Moving<Vector>>,
}

impl Stage {
    pub fn new(breathing: &Breathing, scene: Scene, (width, height): (u32, u32), noise: &mut Noise) -> Self {
        let half = Vector(width as f32, height as f32) * 0.5;
        let mut bed =
            Layer { radii: Vector(400.0, 400.0), bulge: noise.between(0.0, 0.3) as f32, ..surface(noise) };
        let (breath, growth) = (noise.scale(0.5, 3.0) as f32, if scene == Scene::Close { 3.0 } else { 1.0 });
        let (way, nearness) = (direction(noise) * breath, noise.between(0.03, 0.3) as f32);
        let mut between = |low: f64, high: f64| noise.between(low, high) as f32;
        let whole = between(0.0, 0.6);
        let mut chest = Layer {
            centre: Vector(half.0 * between(-0.35, 0.35), half.1 * between(-0.3, 0.3)),
            radii: Vector(between(50.0, 100.0).min(0.7 * half.0), between(40.0, 75.0)) * growth,
            nearness,
            bulge: nearness / 3.0,
            shift: way * whole,
            rise: way * (1.0 - whole),
            swell: breath * between(0.0, 0.4),
            ..surface(noise)
        };
        if scene == Scene::Example {
            (bed.level, bed.contrast) = (190.0, 12.0);
            chest = figure::chest(chest);
            (chest.shift, chest.rise, chest.swell) = (Vector(0.0, -0.4), Vector(0.0, -1.5), 1.5);
        }
        let head = Layer {
            centre: chest.centre - Vector(chest.radii.0 + 0.55 * chest.radii.1, 0.0),
            radii: Vector(0.7, 0.65) * chest.radii.1,
            level: chest.level,
            contrast: chest.contrast,
            nearness,
            ..Layer::default()
        };
        let parts = if scene == Scene::Example { figure::parts(nearness) } else { [vec![head], Vec::new()] };
        let breathing = scene.has_breathing().then(|| breathing.clone());
        let (behind, in_front, stirrings) = Default::default();
        Self { bed, parts, chest, breath, breathing, half, behind, in_front, stirrings }
    }

    pub fn paint(&self, levels: &mut [f32], texture: &Texture, time_s: f64, pose: &Pose) {
        let mut paint = |layer: Layer| layer.paint(levels, 2 * self.half.0 as usize, texture, pose);
        let depth = self.breathing.as_ref().map_or(0.0, |breathing| breathing.depth(time_s));
        let carried = self.stirrings.iter().fold(Vector::default(), |sum, stirring| sum + stirring(time_s));
        paint(self.bed);
        self.behind.iter().for_each(|thing| paint(thing(time_s)));
        let [under, over] = &self.parts;
        for part in under.iter().chain([&moved(self.chest, depth)]).chain(over) {
            paint(Layer { shift: part.shift + carried, ..*part });
        }
        self.in_front.iter().for_each(|thing| paint(thing(time_s)));
    }
}

/// From dark to light, and from plain cloth to a bold print.
pub fn surface(noise: &mut Noise) -> Layer {
    let level = noise.between(45.0, 190.0);
    Layer { level: level as f32, contrast: (level * noise.scale(0.025, 0.25)) as f32, ..Layer::default() }
}

pub fn direction(noise: &mut Noise) -> Vector {
    let (sine, cosine) = noise.between(0.0, TAU).sin_cos();
    Vector(cosine as f32, sine as f32)
}

/// The layer this far through its movement.
pub fn moved(layer: Layer, depth: f64) -> Layer {
    let depth = depth as f32;
    Layer { shift: layer.shift * depth, rise: layer.rise * depth, swell: layer.swell * depth, ..layer }
}
