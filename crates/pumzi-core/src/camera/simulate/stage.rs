//! What stands before the simulated camera: a bed, a child, and whatever else the scene asks for.

use std::f64::consts::{PI, TAU};

use super::hand::Pose;
use super::layer::{Layer, Texture};
use super::{Scene, Trouble, figure};
use crate::camera::flow::Vector;
use crate::simulate::Breathing;
use crate::simulate::noise::{Noise, Wander};

/// The things in view, and how they move.
pub struct Stage {
    texture: Texture,
    width: usize,
    bed: Layer,
    /// The parts of the child that do not breathe: under the chest, and over it.
    parts: [Vec<Layer>; 2],
    /// The chest at the top of a usual breath.
    chest: Layer,
    breathing: Option<Breathing>,
    extra: Extra,
    swinging: Vec<Swinging>,
    /// The whole child's movement, across and down.
    stirring: Option<Box<dyn Fn(f64) -> Vector + Send + Sync>>,
}

/// A thing that swings to and fro, by its layer's movement.
struct Swinging {
    layer: Layer,
    hz: f64,
    gusts: Wander,
    gustiness: f64,
    is_behind: bool,
}

impl Swinging {
    fn at(&self, time_s: f64) -> Layer {
        let gust = |time_s| self.gustiness * self.gusts.at(time_s);
        moved(self.layer, (TAU * self.hz * time_s + gust(time_s)).sin() * (1.0 + 0.3 * gust(-time_s)))
    }
}

enum Extra {
    None,
    /// The share of the carer's movement that the child rides on is 0 beside her, and 1 on her.
    Carer {
        body: Layer,
        breathing: Breathing,
        ridden: f32,
    },
    Limb {
        limb: Layer,
        every_s: f64,
        lasts_s: f64,
        waving: [Wander; 2],
    },
    Fan {
        blade: Layer,
        hz: f64,
    },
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
        let extra = Extra::new(scene, &chest, breath, half, noise);
        let swinging =
            matches!(scene, Scene::Curtain | Scene::CurtainOnly).then(|| cloth(half.0, false, noise));
        Self {
            texture: Texture::new(noise),
            width: width as usize,
            bed,
            parts,
            chest,
            breathing: scene.has_breathing().then(|| breathing.clone()),
            extra,
            swinging: swinging.into_iter().collect(),
            stirring: None,
        }
    }

    pub fn add(&mut self, trouble: Trouble, noise: &mut Noise) {
        let (chest, half_width) = (&mut self.chest, self.width as f64 / 2.0);
        let breath = (chest.shift + chest.rise).length();
        match trouble {
            Trouble::PlainSkin => {
                chest.contrast = chest.level * noise.between(0.01, 0.025) as f32;
                (chest.shift, chest.swell) = (Vector::default(), breath);
            }
            Trouble::SeeSaw => {
                (chest.shift, chest.rise) = (Vector::default(), chest.rise * 0.3);
                (chest.swell, chest.see_saw) = (breath, 2.0);
            }
            Trouble::Wriggling => self.stirring = Some(Box::new(wriggles(noise))),
            Trouble::Lap => {
                self.extra = Extra::carer(
                    chest,
                    direction(noise) * breath * noise.between(0.5, 2.0) as f32,
                    true,
                    noise,
                );
                let sways = [(); 2].map(|()| Wander::new(noise, 0.02, 0.3));
                self.stirring = Some(Box::new(move |time_s| {
                    Vector(sways[0].at(time_s) as f32, sways[1].at(time_s) as f32) * 0.5
                }));
            }
            Trouble::Pendulums => self.swinging.extend([(); 2].map(|()| {
                let mut between = |low, high| noise.between(low, high) as f32;
                let centre = Vector(between(-0.8 * half_width, 0.8 * half_width), between(-90.0, 90.0));
                let radii = Vector(between(12.0, 35.0), between(12.0, 35.0));
                let layer = Layer {
                    centre,
                    radii,
                    shift: Vector(noise.scale(1.5, 25.0) as f32, 0.0),
                    ..surface(noise)
                };
                Swinging {
                    layer,
                    hz: noise.between(0.45, 1.1),
                    gusts: Wander::new(noise, 0.02, 0.2),
                    gustiness: 0.0,
                    is_behind: false,
                }
            })),
            Trouble::Cloth => {
                self.swinging.push(cloth(noise.between(-half_width, half_width) as f32, true, noise))
            }
            Trouble::FocusHunting | Trouble::ZoomPulse => {}
        }
    }

    pub fn paint(&self, levels: &mut [f32], time_s: f64, pose: &Pose) {
        let mut paint = |layer: Layer| layer.paint(levels, self.width, &self.texture, pose);
        let swinging = |behind: bool| self.swinging.iter().filter(move |thing| thing.is_behind == behind);
        let depth = self.breathing.as_ref().map_or(0.0, |breathing| breathing.depth(time_s));
        let mut carried = self.stirring.as_ref().map_or(Vector::default(), |stirring| stirring(time_s));
        paint(self.bed);
        swinging(true).for_each(|thing| paint(thing.at(time_s)));
        if let Extra::Carer { body, breathing, ridden } = &self.extra {
            let body = moved(*body, breathing.depth(time_s));
            carried += (body.shift + body.rise) * *ridden;
            paint(body);
        }
        let [under, over] = &self.parts;
        for part in under.iter().chain([&moved(self.chest, depth)]).chain(over) {
            paint(Layer { shift: part.shift + carried, ..*part });
        }
        swinging(false).for_each(|thing| paint(thing.at(time_s)));
        match &self.extra {
            Extra::Limb { limb, every_s, lasts_s, waving } => {
                let through = ((time_s + every_s / 2.0) % every_s / lasts_s).min(1.0);
                let reach = 25.0 * (PI * through).sin();
                let [across, down] = waving.each_ref().map(|way| (reach * way.at(time_s)) as f32);
                paint(Layer { shift: Vector(across, down), ..*limb });
            }
            Extra::Fan { blade, hz } => {
                for third in [0.0, 1.0, 2.0] {
                    let (sine, cosine) = (TAU * (hz * time_s + third) / 3.0).sin_cos();
                    paint(Layer { shift: Vector(cosine as f32, sine as f32) * 24.0, ..*blade });
                }
            }
            Extra::None | Extra::Carer { .. } => {}
        }
    }
}

impl Extra {
    fn carer(chest: &Layer, way: Vector, on_her: bool, noise: &mut Noise) -> Self {
        let centre = chest.centre + Vector(0.0, if on_her { 20.0 } else { chest.radii.1 + 70.0 });
        let radii = Vector(170.0, if on_her { 120.0 } else { 80.0 });
        let body = Layer { centre, radii, shift: way * 0.5, rise: way * 0.5, ..surface(noise) };
        let breathing = Breathing::new(noise.between(10.0, 22.0), noise.between(0.0, 1e9) as u64);
        Self::Carer { body, breathing, ridden: f32::from(u8::from(on_her)) }
    }

    fn new(scene: Scene, chest: &Layer, breath: f32, half: Vector, noise: &mut Noise) -> Self {
        match scene {
            Scene::Carer => {
                let (way, on_her) =
                    (direction(noise) * breath * noise.between(0.5, 2.0) as f32, noise.chance(0.5));
                Self::carer(chest, way, on_her, noise)
            }
            Scene::Limb => {
                let centre = chest.centre + direction(noise) * chest.radii.1;
                Self::Limb {
                    limb: Layer {
                        centre,
                        radii: Vector(45.0, 16.0),
                        nearness: chest.nearness,
                        ..surface(noise)
                    },
                    every_s: noise.between(7.0, 16.0),
                    lasts_s: noise.between(1.0, 3.0),
                    waving: std::array::from_fn(|_| Wander::new(noise, 0.3, 1.5)),
                }
            }
            Scene::Fan | Scene::FanOnly => {
                let way = direction(noise);
                let centre = Vector(way.0 * half.0, way.1 * half.1) * 0.85;
                let blade = Layer { centre, radii: Vector(17.0, 17.0), ..surface(noise) };
                Self::Fan { blade, hz: noise.scale(0.3, 6.0) }
            }
            _ => Self::None,
        }
    }
}

/// A tall cloth that sways in gusts, this far across from the middle.
fn cloth(across: f32, is_behind: bool, noise: &mut Noise) -> Swinging {
    let shift = Vector(noise.scale(1.0, 8.0) as f32, 0.0);
    let layer = Layer { centre: Vector(across, 0.0), radii: Vector(50.0, 300.0), shift, ..surface(noise) };
    Swinging {
        layer,
        hz: noise.between(0.3, 1.2),
        gusts: Wander::new(noise, 0.02, 0.2),
        gustiness: 1.0,
        is_behind,
    }
}

/// Bursts of 2 to 5 s, each of which leaves the child a few pixels from where she was.
fn wriggles(noise: &mut Noise) -> impl Fn(f64) -> Vector + use<> {
    let (every_s, lasts_s) = (noise.between(10.0, 15.0), noise.between(2.0, 5.0));
    let [shakes, places] =
        [(0.4, 2.0), (0.1, 0.5)].map(|(low, high)| [(); 2].map(|()| Wander::new(noise, low, high)));
    move |time_s| {
        let bursts = time_s / every_s + 0.5;
        let through = (bursts.fract() * every_s / lasts_s).min(1.0);
        let [across, down] = [0, 1].map(|axis| {
            (5.0 * (PI * through).sin() * shakes[axis].at(time_s)
                + 4.0 * places[axis].at(bursts.floor() + through)) as f32
        });
        Vector(across, down)
    }
}

/// From dark to light, and from plain cloth to a bold print.
fn surface(noise: &mut Noise) -> Layer {
    let level = noise.between(45.0, 190.0);
    Layer { level: level as f32, contrast: (level * noise.scale(0.025, 0.25)) as f32, ..Layer::default() }
}

fn direction(noise: &mut Noise) -> Vector {
    let (sine, cosine) = noise.between(0.0, TAU).sin_cos();
    Vector(cosine as f32, sine as f32)
}

/// The layer this far through its movement.
fn moved(layer: Layer, depth: f64) -> Layer {
    let depth = depth as f32;
    Layer { shift: layer.shift * depth, rise: layer.rise * depth, swell: layer.swell * depth, ..layer }
}
