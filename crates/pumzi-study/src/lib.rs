//! A validation study, for the study page and the command alike. It knows no browser, file system or detector.

pub mod agreement;
pub mod marks;
pub mod pairs;
