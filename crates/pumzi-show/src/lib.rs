//! What the pages work out for their screens. It needs no browser, so its tests need no native build of Leptos.

pub mod baby;
pub mod lens;
pub mod text;
pub mod trace;
pub mod trend;
