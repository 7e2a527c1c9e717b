//! Spirometry for a low-cost pressure spirometer: from sensor readings to a graded test.
//!
//! ```
//! use pumzi_spiro::simulate::{Lungs, Sensor};
//! use pumzi_spiro::{Blow, Calibration, Grade, Person, Reading, Room, Sex, Test};
//!
//! let room = Room::new(24.0, 1013.0, 50.0)?;
//! let mut test = Test::new(Person::new(30.0, Sex::Female, 165.0)?, room);
//! for seed in 0..3 {
//!     let samples = Sensor::FLOW.record(&Lungs::healthy(3.4).blow(None, seed), seed);
//!     test.add(Blow::measure(&samples, &Calibration::FLOW, Some(room))?)?;
//! }
//! let summary = test.summary();
//! assert_eq!(summary.fev1_grade, Grade::A);
//! assert_eq!(summary.reading, Reading::WithinLimits);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Recorder`] follows a live sensor through one blow, and ends in the same [`Blow::measure`] that a file
//! gets. A [`StrokeFinder`] does the like for the syringe, whose strokes make a [`Calibration`].
//!
//! Volumes are in litres, flows in litres a second, and breathing out is positive. "The standard" is ATS/ERS
//! 2019 (Graham et al., Am J Respir Crit Care Med 200:e70). The crate knows no browser, clock or file system.

mod blow;
mod file;
mod gli;
mod person;
mod recorder;
mod refusal;
mod room;
mod sensor;
pub mod simulate;
mod test;

pub use blow::{Blow, Curve, Fault, Indices};
pub use file::{FileError, read_flow};
pub use gli::{Norm, Prediction};
pub use person::{InputError, Person, Sex, Smoking};
pub use recorder::{Live, Phase, Recorder};
pub use refusal::Refusal;
pub use room::Room;
pub use sensor::{
    Calibration, CalibrationError, Clock, SYRINGE_L, Sample, Stroke, StrokeFinder, SyringeCheck,
};
pub use test::{Grade, Judgement, OpenError, Reading, Standing, Summary, Test, TestFull};
