//! Takes frames in: sizes them, follows them, and notes which cannot be trusted.

use image::GrayImage;

use super::flow::{Flow, Grid, Picture, Step};
use super::grey::{frame_size, luma_frame};
use super::history::History;
use crate::Refusal;

/// The picture is too dark when under a twentieth of it is brighter than this grey level: skin then differs from
/// its own shadows by less than one level.
const DARK: f32 = 16.0;
/// Below a quarter of the grey scale, a plain chest may be lost in the sensor's noise.
const DIM: f32 = 64.0;
/// Pixels a second (about 20 degrees) beyond which frames blur and skew. A steady hand stays under half of it.
const SHAKY: f32 = 60.0;
/// Frames further apart than this can hide half of the fastest breath.
const LONGEST_GAP_S: f64 = 0.25;
/// A camera may stall while it refocuses, or a browser while it is busy, but not for this long.
const LONGEST_FREEZE_S: f64 = 5.0;

/// The frames so far, reduced to motion. Only the latest picture is kept.
#[derive(Clone, Debug)]
pub struct Frames {
    pub flow: Flow,
    picture: Picture,
    /// When the latest frame came, and the latest that differed from the one before.
    latest_s: f64,
    changed_s: f64,
    pub history: History,
}

/// The frame as the flow wants it.
pub fn prepare(frame: &GrayImage) -> Picture {
    let (width, height) = frame.dimensions();
    let resized =
        (frame_size(width, height) != (width, height)).then(|| luma_frame(width, height, frame, true));
    Picture::from_frame(resized.flatten().as_ref().unwrap_or(frame))
}

impl Frames {
    /// Starts with the picture of `time_s`.
    pub fn new(time_s: f64, picture: Picture) -> Self {
        let (flow, history) = (Flow::new(&picture), History::starting_at(time_s));
        Self { flow, picture, latest_s: time_s, changed_s: time_s, history }
    }

    pub fn grid(&self) -> Grid {
        self.flow.grid
    }

    pub fn latest_s(&self) -> f64 {
        self.latest_s
    }

    /// Whether one picture has been repeated for too long to wait. Darkness is all alike too, but can be mended.
    pub fn has_frozen(&self) -> bool {
        self.latest_s - self.changed_s > LONGEST_FREEZE_S && !is_darker(&self.picture, DARK)
    }

    /// Whether the lack of light may be why nothing is found.
    pub fn is_dim(&self) -> bool {
        is_darker(&self.picture, DIM)
    }

    /// Adds a picture that is later than the last.
    pub fn add(&mut self, time_s: f64, picture: Picture) {
        let since_s = time_s - self.changed_s;
        let dark = is_darker(&picture, DARK).then_some(Refusal::TooDark);
        let repeated = self.latest_s > self.changed_s;
        self.latest_s = time_s;
        if (picture.width, picture.height) != (self.picture.width, self.picture.height) {
            // The phone was turned. Nothing from before can be found again, so the search starts over.
            *self = Self::new(time_s, picture);
            return;
        }
        // A live sensor never gives the same picture twice. A short run of repeats is a slower camera in disguise.
        if picture == self.picture {
            if since_s > LONGEST_GAP_S {
                let rest = Step::rest(self.grid().groups());
                self.history.add(time_s, &rest, dark.or(Some(Refusal::FrozenPicture)));
            }
            return;
        }
        let step = self.flow.step(&picture);
        let speed =
            (step.camera.pair(0).squared() + step.camera.pair(1).squared()).sqrt() / since_s.max(0.03) as f32;
        let shaky = (speed > SHAKY).then_some(Refusal::TooShaky);
        let late = if repeated { Refusal::FrozenPicture } else { Refusal::LostSamples };
        self.history.add(time_s, &step, dark.or(shaky).or((since_s > LONGEST_GAP_S).then_some(late)));
        (self.picture, self.changed_s) = (picture, time_s);
    }
}

fn is_darker(picture: &Picture, than: f32) -> bool {
    picture.pixels().iter().filter(|&&level| level > than).nth(picture.pixels().len() / 20).is_none()
}
