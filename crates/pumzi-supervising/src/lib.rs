//! What the pages for supervisors and studies share. The counter carries none of it.

pub mod drafts;
pub mod files;
pub mod parts;
pub mod sending;
pub mod shelf;
