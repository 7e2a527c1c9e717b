//! SMART App Launch as a public client: from a health record's link, or standalone.
//!
//! [`Pending::begin`] gives the address of the sign-in. The browser comes back with a code, which
//! [`Pending::finish`] turns into a [`Session`] for one patient, or [`Pending::finish_for_outbox`] into a
//! [`Destination`](crate::Destination) that renews itself.

mod session;
mod sign_in;

pub use session::{Offer, Session};
pub use sign_in::{Arrival, Callback, Launch, Pending};
