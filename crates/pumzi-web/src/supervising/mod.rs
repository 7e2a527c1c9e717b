//! What the supervisor's page and the marking page share. No other page carries it.

pub mod drafts;
pub mod files;
pub mod parts;
pub mod shelf;
