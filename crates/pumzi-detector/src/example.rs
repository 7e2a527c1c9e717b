//! "Try an example": simulated sensors, which feed the real detectors.

use pumzi_core::Age;
use pumzi_core::camera::simulate::Clip;
use pumzi_core::motion::MotionSample;
use pumzi_core::simulate::{self, Breathing};

/// Any seeds will do. Fixed ones let a trainer show the same example twice.
const MOTION_SEED: u64 = 7;
const CAMERA_SEED: u64 = 3;

pub enum Example {
    /// The samples that are left.
    Motion(Vec<MotionSample>),
    Camera(Box<Clip>),
}

impl Example {
    pub fn of_motion(age: Age) -> Self {
        Self::Motion(simulate::calm_motion(&Breathing::new(rate_for(age), MOTION_SEED), MOTION_SEED))
    }

    pub fn of_camera(age: Age) -> Self {
        Self::Camera(Box::new(Clip::example(&Breathing::new(rate_for(age), CAMERA_SEED), CAMERA_SEED)))
    }
}

/// Well clear of the cut-off, so that the example is short, and needs no second count.
fn rate_for(age: Age) -> f64 {
    match age.cut_off() {
        Some(cut_off) if !age.is_young_infant() => f64::from(cut_off.0) + 12.0,
        Some(_) => 45.0,
        None => 24.0,
    }
}
