//! Everything in Pumzi that can be decided without a browser: no clock, file or storage.
//!
//! Each source ([`motion`], [`camera`], [`waveform`], [`sensor`]) has a counter. Push timestamped samples as they
//! arrive, show its [`Progress`], and take its [`Outcome`]: a rate, or a [`Refusal`] with the reason. Counts made by
//! a person are in [`manual`], and the cut-offs are in [`who`].
//!
//! ```
//! use pumzi_core::motion::MotionCounter;
//! use pumzi_core::simulate::{self, Breathing, Scene};
//! use pumzi_core::{Age, Plan};
//!
//! let mut counter = MotionCounter::new(Plan::new(Age::Months(6)));
//! for sample in simulate::motion(&Breathing::new(62.0, 1), Scene::Calm, 1) {
//!     counter.push(sample);
//! }
//! let reading = counter.finish().reading().expect("a calm child gets a rate");
//! assert!((reading.rate - 62.0).abs() < 4.0);
//! assert!(reading.to_s < 25.0, "the count stops once it is clear of the cut-off");
//! ```

#[macro_use]
mod named;
#[macro_use]
mod signal;

pub mod camera;
mod count;
pub mod manual;
pub mod motion;
mod outcome;
pub mod sensor;
pub mod simulate;
pub mod waveform;
pub mod who;

pub use count::{Advice, Counting, Length, Phase, Plan, Progress, Trace, judge, recount};
pub use outcome::{BreathsPerMinute, CLOSE, Method, Outcome, Reading, Refusal};
pub use signal::stats::median;
pub use who::{Age, Verdict, Warning};
