//! A live board: from the bytes that it sends to timed readings, and which of them is the breathing.
//!
//! Its lines and channels are understood by the same code as those of its saved log.
//!
//! ```
//! use pumzi_files::board::Stream;
//!
//! let mut stream = Stream::new(0.0);
//! assert!(stream.push(b"Ready\r\npulse=96 thorax=", 1.0).is_empty());
//! let samples = stream.push(b"30\r\n", 1.5);
//! let channel = stream.channels().choose(None).expect("one is named as breathing");
//! assert_eq!((channel.name(), samples[0].get("thorax")), (Some("thorax"), Some(30.0)));
//! ```

mod channels;
mod line;
mod readings;
mod stream;

pub use channels::{Channels, Chosen};
pub(crate) use line::{Line, Said};
pub use readings::Sample;
pub use stream::{Fault, Stream};

/// A form on fewer than one line in this many is a message, such as a battery's level.
pub(crate) const RARE: usize = 10;
