//! What Pumzi keeps of a visit or a spirometry test, and the forms in which it is handed on.
//!
//! This crate turns values into text and back. It knows no browser, clock or store.
//!
//! ```
//! use pumzi_core::{Age, Method, Outcome, Reading, Verdict};
//! use pumzi_records::{Change, Attempt, Moment, Visit};
//!
//! let time = Moment::new(1_772_438_400_000, 180);
//! let outcome = Outcome::Counted(Reading { rate: 52.3, from_s: 2.0, to_s: 20.0 });
//! let mut visit = Visit::new(time, 7, "0.1.0");
//! visit.change(Change::Age(Age::Months(6)), time);
//! visit.change(Change::Add(Box::new(Attempt::new(time, 8, "0.1.0", Method::Motion, outcome))), time);
//!
//! assert_eq!(visit.verdict(), Some(Verdict::Fast));
//! assert_eq!(Visit::read(&visit.to_json()), Ok(visit));
//! ```

mod attempt;
mod code;
mod exam;
pub mod fhir;
mod format;
pub mod link;
mod moment;
mod protocol;
pub mod raw;
mod row;
mod shelf;
mod sketch;
mod spirometry;
mod stamps;
mod visit;

#[cfg(feature = "supervisor")]
pub mod backup;
#[cfg(feature = "supervisor")]
pub mod export;
#[cfg(feature = "supervisor")]
pub mod filter;
#[cfg(feature = "supervisor")]
pub mod summary;

pub use attempt::{Attempt, Standing};
pub use code::{Code, plain_text};
pub use exam::{Answer, Exam, Manner};
pub use format::{FORMAT, Unreadable, fingerprint, id_ms, record_id};
pub use moment::Moment;
pub use protocol::{OwnAdvice, Protocol};
pub use row::Row;
pub use shelf::{Entry, Shelf};
pub use sketch::Sketch;
pub use spirometry::{Spirometry, SpirometryRecord};
pub use visit::{Action, Change, Earlier, FOLLOW_UP_DAYS, Trend, Visit, is_format_1_count};
