//! What a person does: taps, and the timed minute.
//!
//! ```
//! use pumzi_core::manual::TapCounter;
//!
//! let mut taps = TapCounter::new();
//! for time_s in [0.0, 1.1, 2.2, 3.3, 4.4] {
//!     taps.tap(time_s);
//! }
//! assert_eq!(taps.finish().reading().map(|reading| reading.shown().0), Some(55));
//! ```

mod taps;
mod timer;

pub use taps::{Interval, TapCounter};
pub use timer::{Ending, Timer};

pub use crate::who::MINUTE_S;

/// An interval this many times the usual one is nearer to two breaths than to one.
const MISSED_BREATH: f64 = 1.5;

/// The median of the intervals between these times, or 0 if there is none.
fn median_interval_s(times: &[f64]) -> f64 {
    crate::median(&mut times.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()).unwrap_or(0.0)
}
