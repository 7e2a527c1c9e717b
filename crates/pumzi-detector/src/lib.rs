//! The detectors as a program of their own, which every page runs in a Web Worker.
//!
//! A page sends [`Request`]s and frames to a [`Job`], and each is answered with a list of [`News`]. A page links only
//! these messages. They are never stored, and both ends are of one build, so they may change freely.
//!
//! ```
//! use pumzi_core::{Age, Plan};
//! use pumzi_detector::{Job, News, Request, Work};
//!
//! let mut job = Job::default();
//! job.handle(Request::Start(Plan::new(Age::Months(6)), Work::MotionExample));
//! let Some(News::Ended(outcome, _)) = job.handle(Request::PlayUntil(60.0)).pop() else { panic!() };
//! assert!((outcome.reading().unwrap().rate - 62.0).abs() < 4.0);
//! ```

mod example;
mod job;
mod messages;
mod minutes;
mod samples;

pub use job::Job;
pub use messages::{News, Request, Sample, Work};
