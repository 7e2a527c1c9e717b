//! Seeded, made-up video of a breathing child, for the app's example and for tests. Nothing here is a recording.

mod figure;
mod hand;
mod layer;
mod lens;
mod props;
mod stage;

use std::f64::consts::TAU;

use image::GrayImage;

pub use super::flow::Vector;
use crate::simulate::noise::{Noise, Wander};
use crate::simulate::{Breathing, LENGTH_S};
use hand::Hand;
pub use hand::Pose;
pub use layer::{Layer, Texture};
use lens::Hunting;
pub use lens::blur;
use stage::Stage;

named! {
    /// What happens in a clip. The camera is in a hand unless it says otherwise.
    pub enum Scene {
        /// A well lit child, seen from a steady hand: the app's example.
        Example = "example",
        /// The camera is on a stand.
        Propped = "propped",
        /// The camera shakes, and moves with its holder's breathing, with parallax.
        HandHeld = "hand-held",
        /// The frame is upright.
        Portrait = "portrait",
        /// The chest fills the frame. Half of these are on a stand.
        Close = "close",
        /// A dark, noisy picture at 10 frames a second.
        Dim = "dim",
        /// A lamp flickers in bands, and the exposure hunts and jumps.
        Flicker = "flicker",
        /// 10 to 30 frames a second, uneven, with gaps.
        Drops = "drops",
        /// A limb crosses the chest now and then.
        Limb = "limb",
        /// The child lies on or beside someone whose breathing is up to twice as large.
        Carer = "carer",
        /// A curtain sways at the side of the picture.
        Curtain = "curtain",
        /// A fan turns near the child. Its blades seem to move slowly, as wheels do on film.
        Fan = "fan",
        /// The child's shape lies still, so all that breathes is the holder.
        HolderOnly = "holder-only",
        /// Nothing breathes, and the holder rocks or walks on the spot.
        Rocked = "rocked",
        /// Nothing breathes, under a flickering lamp.
        FlickerOnly = "flicker-only",
        /// Nothing breathes, beside a swaying curtain.
        CurtainOnly = "curtain-only",
        /// Nothing breathes, beside a turning fan.
        FanOnly = "fan-only",
    }
}

impl Scene {
    /// Whether there is a child's breathing to find. If not, any rate is false.
    pub fn has_breathing(self) -> bool {
        !matches!(
            self,
            Self::HolderOnly | Self::Rocked | Self::FlickerOnly | Self::CurtainOnly | Self::FanOnly
        )
    }
}

/// What can be added to any [`Scene`], with [`Clip::with`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Bare skin, with hardly any pattern, which swells more than it shifts.
    PlainSkin,
    /// The chest is drawn in as the belly rises.
    SeeSaw,
    /// The child wriggles for a third of the time, and settles in a new place.
    Wriggling,
    /// The child lies across the lap of a carer who breathes and sways.
    Lap,
    /// The lens blurs and zooms in a rhythm.
    FocusHunting,
    /// The lens zooms in a rhythm, by up to 2%.
    ZoomPulse,
    /// Two things swing on strings, anywhere in the picture.
    Pendulums,
    /// A cloth sways behind the child, anywhere in the picture.
    Cloth,
}

/// The frames of one clip with their times in seconds, each drawn when it is asked for.
pub struct Clip {
    stage: Stage,
    texture: Texture,
    hand: Hand,
    light: Light,
    hunting: Option<Hunting>,
    noise: Noise,
    /// Sensor noise, drawn once and read from a new place for each row.
    grain: Vec<f32>,
    size: (u32, u32),
    frame_s: f64,
    uneven: bool,
    time_s: f64,
}

/// How many values of sensor noise are drawn: enough that no two rows of a frame are likely to share a start.
const GRAINS: usize = 1 << 16;

impl Clip {
    /// A clip of [`LENGTH_S`], in which each breath moves the chest by 0.5 to 3 pixels.
    pub fn new(breathing: &Breathing, scene: Scene, seed: u64) -> Self {
        Self::furnished(breathing, scene, seed, |stage, noise| stage.furnish(scene, noise))
    }

    /// [`Scene::Example`], without the code of the other scenes.
    pub fn example(breathing: &Breathing, seed: u64) -> Self {
        Self::furnished(breathing, Scene::Example, seed, |_, _| {})
    }

    fn furnished(
        breathing: &Breathing,
        scene: Scene,
        seed: u64,
        furnish: impl Fn(&mut Stage, &mut Noise),
    ) -> Self {
        let mut noise = Noise::new(seed, 20);
        let size = if scene == Scene::Portrait { (240, 320) } else { (320, 240) };
        let (frames_a_second, grain) = match scene {
            Scene::Dim => (10.0, noise.between(2.0, 5.0)),
            Scene::Drops => (noise.between(10.0, 30.0), 2.0),
            _ => (15.0, noise.between(1.0, 2.5)),
        };
        let mut stage = Stage::new(breathing, scene, size, &mut noise);
        furnish(&mut stage, &mut noise);
        Self {
            stage,
            texture: Texture::drawn(&mut noise),
            hand: Hand::new(scene, &mut noise),
            light: Light::new(scene, &mut noise),
            grain: (0..GRAINS + size.0 as usize).map(|_| (grain * noise.normal()) as f32).collect(),
            hunting: None,
            noise,
            size,
            frame_s: 1.0 / frames_a_second,
            uneven: scene == Scene::Drops,
            time_s: 0.0,
        }
    }

    /// The same clip with one more trouble.
    pub fn with(mut self, trouble: Trouble) -> Self {
        match trouble {
            Trouble::FocusHunting | Trouble::ZoomPulse => {
                self.hunting = Some(Hunting::new(&mut self.noise, trouble == Trouble::FocusHunting));
            }
            _ => self.stage.add(trouble, &mut self.noise),
        }
        self
    }

    fn draw(&mut self, time_s: f64) -> GrayImage {
        let (width, height) = self.size;
        let mut levels = vec![0.0; (width * height) as usize];
        let zoom = self.hunting.as_ref().map_or(0.0, |hunting| hunting.zoom(time_s));
        self.stage.paint(&mut levels, &self.texture, time_s, &Pose { zoom, ..self.hand.pose(time_s) });
        if let Some(hunting) = &self.hunting {
            hunting.blur(&mut levels, width as usize, time_s);
        }
        let exposure = self.light.exposure(time_s);
        let mut frame = GrayImage::new(width, height);
        for (y, (row, lit)) in frame.chunks_mut(width as usize).zip(levels.chunks(width as usize)).enumerate()
        {
            let gain = (exposure * self.light.band(time_s, y as f64 / f64::from(height))) as f32;
            let grain = &self.grain[self.noise.between(0.0, GRAINS as f64) as usize..];
            row.iter_mut()
                .zip(lit)
                .zip(grain)
                .for_each(|((pixel, level), grain)| *pixel = (level * gain + grain) as u8);
        }
        frame
    }
}

impl Iterator for Clip {
    type Item = (f64, GrayImage);

    fn next(&mut self) -> Option<Self::Item> {
        let time_s = self.time_s;
        self.time_s += self.frame_s;
        if self.uneven {
            self.time_s += self.frame_s * self.noise.between(-0.3, 0.3);
            if self.noise.chance(0.1) {
                self.time_s += self.frame_s;
            }
            if self.noise.chance(self.frame_s / 10.0) {
                self.time_s += self.noise.between(0.2, 1.0);
            }
        }
        (time_s < LENGTH_S).then(|| (time_s, self.draw(time_s)))
    }
}

/// The lamp and the camera's exposure control.
struct Light {
    level: f64,
    hunting: Wander,
    hunting_depth: f64,
    /// The exposure jumps by a fifth this often.
    jump_every_s: f64,
    flicker_depth: f64,
    /// The beat between the mains and the frame rate, put where it could pass for breathing.
    flicker_hz: f64,
    /// How many bands a rolling shutter draws down the frame.
    bands: f64,
}

impl Light {
    fn new(scene: Scene, noise: &mut Noise) -> Self {
        let flickers = matches!(scene, Scene::Flicker | Scene::FlickerOnly);
        Self {
            level: if scene == Scene::Dim { noise.between(0.25, 0.45) } else { 1.0 },
            hunting: Wander::new(noise, 0.03, 0.5),
            hunting_depth: if flickers { 0.1 } else { 0.02 },
            jump_every_s: if flickers { noise.between(2.0, 9.0) } else { f64::INFINITY },
            flicker_depth: if flickers { noise.between(0.03, 0.15) } else { 0.0 },
            flicker_hz: noise.between(0.4, 1.6),
            bands: noise.between(0.0, 3.5),
        }
    }

    fn exposure(&self, time_s: f64) -> f64 {
        let jump = 1.0 - 0.2 * ((time_s / self.jump_every_s).floor() % 2.0);
        self.level * jump * (self.hunting_depth * self.hunting.at(time_s)).exp()
    }

    fn band(&self, time_s: f64, share_down: f64) -> f64 {
        1.0 + self.flicker_depth * (TAU * (self.flicker_hz * time_s + self.bands * share_down)).sin()
    }
}
