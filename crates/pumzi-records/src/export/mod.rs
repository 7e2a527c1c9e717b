//! Files for other programs: spreadsheets, REDCap, and `pumzi` itself.

mod archive;
mod redcap;
pub mod redcap_records;
mod replay;
mod sheet;
mod tables;

pub use redcap::{redcap, redcap_instrument, redcap_version};
pub use replay::ReplaySet;
pub use sheet::{Cell, Dialect, write as sheet};
pub use tables::{counts, exams, spirometry, visits};
