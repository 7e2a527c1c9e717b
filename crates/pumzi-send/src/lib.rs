//! Sending counts to a programme's server: the outbox, FHIR and REDCap, and the SMART launch.
//!
//! This crate knows no browser, clock or source of chance. A page lends it a [`Network`] and a
//! [`Store`](outbox::Store). Any request may be made twice, since a phone cannot tell a request that was lost from a
//! reply that was.

mod delivery;
mod destination;
mod due;
mod fault;
mod fhir;
mod grant;
mod http;
mod mark;
pub mod outbox;
mod redcap;
mod schedule;
mod servers;
pub mod smart;
mod store;

pub use destination::Destination;
pub use fault::{Cause, Fault};
pub use http::{MAX_REPLY_BYTES, Network, Reply, Request, Token};
pub use mark::Mark;
pub use schedule::Schedule;
pub use servers::{Protocol, Server};
