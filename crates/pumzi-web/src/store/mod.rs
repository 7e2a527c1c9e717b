//! The phone's store of records: IndexedDB, holding text under each record's id.
//!
//! Attachments have a table of their own, so that reading the history never loads them. What the database will not take
//! waits as a spare copy, which every reader sees as if it were stored.

pub mod clock;
mod database;
pub mod deleted;
mod index;
mod migration;
mod read;
pub mod sent;
mod spare;
mod write;

pub use database::ask_to_persist;
pub use index::Index;
pub use migration::migrated;
pub use pumzi_visit::{StoreError, Unsaved};
pub use read::{Stored, attached, attachment, outlines, page, stored};
pub use write::{SAVED_EVENT, delete, put, put_all};
