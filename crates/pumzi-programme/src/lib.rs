//! What a programme needs to run Pumzi for many workers. The counter carries none of it, and it knows no browser, clock
//! or store.
//!
//! ```
//! use pumzi_programme::Programme;
//!
//! let programme = Programme::read("name = 'Child health'\nfollow_up_days = 2")?;
//! assert_eq!(programme.protocol.follow_up_days, Some(2));
//!
//! let fault = Programme::read("name = 'Child health'\nsigns = ['stridor']").unwrap_err();
//! assert_eq!(fault.line, 2);
//! # Ok::<(), pumzi_programme::Fault>(())
//! ```

pub mod cases;
pub mod check;
mod file;
mod link;
pub mod report;
mod roster;
pub mod team;

pub use file::{Fault, MAX_FILE_BYTES, PICTURES, Programme};
pub use link::SetUpLink;
pub use roster::Roster;
