//! Plug-in breath sensors, and counting any source for longer than a minute.

mod channel;
mod contact;
mod counter;
mod fusion;
mod glove;
mod trend;
mod wrap;

pub use contact::Contact;
pub use counter::{Counter, SensorCounter, SensorSample, replay};
pub use glove::{GloveCounter, GloveSample};
pub use trend::{Minute, Trend, minutes};
