//! Seeded, made-up breathing, for the app's example and for tests. Nothing here is a recording.

mod breathing;
mod motion;
pub(crate) mod noise;
mod waveform;

pub use breathing::{Breathing, Shape};
pub use motion::{Scene, calm_motion, motion};
pub use waveform::{Sensor, waveform};

/// How long every simulated recording lasts: time to settle, and a full minute.
pub const LENGTH_S: f64 = 70.0;
