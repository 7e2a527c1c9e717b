//! Voice packs: Pumzi's sentences, recorded by someone who speaks the worker's language.
//!
//! A pack holds IMA ADPCM that this crate makes and decodes, so it sounds the same on every phone, whichever
//! recorded it.
//!
//! ```
//! use pumzi_voice::{Clip, Line, Pack, Prompt};
//!
//! // Half a second of a note, between silences.
//! let note = |index: u16| if (8000..16_000).contains(&index) { (f32::from(index) * 0.2).sin() / 8.0 } else { 0.0 };
//! let heard: Vec<f32> = (0..24_000).map(note).collect();
//!
//! let mut pack = Pack::default();
//! pack.set(Prompt::Line(Line::Fast), Clip::from_take(&heard, 16_000.0)?);
//! assert_eq!(Pack::read(pack.write().as_bytes())?, pack);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clip;
mod pack;
mod script;
mod take;

pub use clip::{Clip, decode};
pub use pack::{MAX_BYTES, MAX_NAME_CHARS, Pack, Refused};
pub use script::{Line, Prompt, RATES, script};
pub use take::{BadTake, LONGEST_S, SAMPLE_RATE};
