//! The page's side of the detector, which runs in a Web Worker. `web/boot/detector.ts` starts it and watches over it.
//!
//! A count with a screen is a [`Live`](crate::screens::Live). Files are counted here, as fast as the worker can.

mod files;
mod job;

pub use files::{Film, count_minutes, count_recording};
pub use job::Fault;
pub(crate) use job::Job;
