//! The outbox as the phone keeps it, which the sending page and the supervisor's share. No other page carries it.

pub mod faults;
pub mod kept;
mod phone;

pub use phone::{Phone, store_fault, survey};
