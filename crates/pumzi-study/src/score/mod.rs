//! Measures a study's answers against its references.

mod bland_altman;
mod case;
mod figures;
mod report;
mod results;
mod text;

pub use case::{Case, Counted};
pub use results::Scores;
