//! What tests add to the stage: carers, limbs, and things that swing. The app's example needs none of it.

use std::f64::consts::{PI, TAU};

use super::layer::Layer;
use super::stage::{Moving, Stage, direction, moved, surface};
use super::{Scene, Trouble};
use crate::camera::flow::Vector;
use crate::simulate::Breathing;
use crate::simulate::noise::{Noise, Wander};

impl Stage {
    pub fn furnish(&mut self, scene: Scene, noise: &mut Noise) {
        let Self { chest, half, .. } = *self;
        match scene {
            Scene::Carer => {
                let way = direction(noise) * self.breath * noise.between(0.5, 2.0) as f32;
                self.add_carer(way, noise.chance(0.5), noise);
            }
            Scene::Limb => {
                let centre = chest.centre + direction(noise) * chest.radii.1;
                let limb =
                    Layer { centre, radii: Vector(45.0, 16.0), nearness: chest.nearness, ..surface(noise) };
                let (every_s, lasts_s) = (noise.between(7.0, 16.0), noise.between(1.0, 3.0));
                let waving = [(); 2].map(|()| Wander::new(noise, 0.3, 1.5));
                self.in_front.push(Box::new(move |time_s| {
                    let through = ((time_s + every_s / 2.0) % every_s / lasts_s).min(1.0);
                    let reach = 25.0 * (PI * through).sin();
                    let [across, down] = waving.each_ref().map(|way| (reach * way.at(time_s)) as f32);
                    Layer { shift: Vector(across, down), ..limb }
                }));
            }
            Scene::Fan | Scene::FanOnly => {
                let way = direction(noise);
                let centre = Vector(way.0 * half.0, way.1 * half.1) * 0.85;
                let blade = Layer { centre, radii: Vector(17.0, 17.0), ..surface(noise) };
                let hz = noise.scale(0.3, 6.0);
                for third in [0.0, 1.0, 2.0] {
                    self.in_front.push(Box::new(move |time_s| {
                        let (sine, cosine) = (TAU * (hz * time_s + third) / 3.0).sin_cos();
                        Layer { shift: Vector(cosine as f32, sine as f32) * 24.0, ..blade }
                    }));
                }
            }
            Scene::Curtain | Scene::CurtainOnly => self.in_front.push(cloth(half.0, noise)),
            _ => {}
        }
    }

    pub fn add(&mut self, trouble: Trouble, noise: &mut Noise) {
        let (chest, half_width) = (&mut self.chest, f64::from(self.half.0));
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
            Trouble::Wriggling => self.stirrings.push(Box::new(wriggles(noise))),
            Trouble::Lap => {
                self.add_carer(direction(noise) * breath * noise.between(0.5, 2.0) as f32, true, noise);
                let sways = [(); 2].map(|()| Wander::new(noise, 0.02, 0.3));
                self.stirrings.push(Box::new(move |time_s| {
                    Vector(sways[0].at(time_s) as f32, sways[1].at(time_s) as f32) * 0.5
                }));
            }
            Trouble::Pendulums => self.in_front.extend([(); 2].map(|()| {
                let mut between = |low, high| noise.between(low, high) as f32;
                let centre = Vector(between(-0.8 * half_width, 0.8 * half_width), between(-90.0, 90.0));
                let radii = Vector(between(12.0, 35.0), between(12.0, 35.0));
                let shift = Vector(noise.scale(1.5, 25.0) as f32, 0.0);
                swinging(
                    Layer { centre, radii, shift, ..surface(noise) },
                    noise.between(0.45, 1.1),
                    0.0,
                    noise,
                )
            })),
            Trouble::Cloth => self.behind.push(cloth(noise.between(-half_width, half_width) as f32, noise)),
            Trouble::FocusHunting | Trouble::ZoomPulse => {}
        }
    }

    /// A child who lies on her rides on her breathing.
    fn add_carer(&mut self, way: Vector, on_her: bool, noise: &mut Noise) {
        let centre = self.chest.centre + Vector(0.0, if on_her { 20.0 } else { self.chest.radii.1 + 70.0 });
        let radii = Vector(170.0, if on_her { 120.0 } else { 80.0 });
        let body = Layer { centre, radii, shift: way * 0.5, rise: way * 0.5, ..surface(noise) };
        let breathing = Breathing::new(noise.between(10.0, 22.0), noise.between(0.0, 1e9) as u64);
        if on_her {
            let breathing = breathing.clone();
            self.stirrings.push(Box::new(move |time_s| way * breathing.depth(time_s) as f32));
        }
        self.behind.push(Box::new(move |time_s| moved(body, breathing.depth(time_s))));
    }
}

/// To and fro, by the layer's movement.
fn swinging(layer: Layer, hz: f64, gustiness: f64, noise: &mut Noise) -> Moving<Layer> {
    let gusts = Wander::new(noise, 0.02, 0.2);
    Box::new(move |time_s| {
        let gust = |time_s| gustiness * gusts.at(time_s);
        moved(layer, (TAU * hz * time_s + gust(time_s)).sin() * (1.0 + 0.3 * gust(-time_s)))
    })
}

/// A tall cloth that sways in gusts, this far across from the middle.
fn cloth(across: f32, noise: &mut Noise) -> Moving<Layer> {
    let shift = Vector(noise.scale(1.0, 8.0) as f32, 0.0);
    let layer = Layer { centre: Vector(across, 0.0), radii: Vector(50.0, 300.0), shift, ..surface(noise) };
    swinging(layer, noise.between(0.3, 1.2), 1.0, noise)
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
