//! A validation study, for the study page and the command alike. It knows no browser or file system, and counts nothing.
//!
//! ```text
//! Folder (names, manifests, marks) -> Study (an Entry for each recording, with its Panel of reviewers)
//!     -> the caller counts each entry -> Case -> Scores (the figures, and the report)
//! ```

pub mod agreement;
pub mod folder;
mod manifest;
pub mod marks;
pub mod pairs;
pub mod panel;
pub mod plot;
mod request;
pub mod score;
mod study;

pub use manifest::Entry;
pub use request::Request;
pub use study::{LeftOut, Study};
