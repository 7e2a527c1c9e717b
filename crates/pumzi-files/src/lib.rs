//! Reads recordings, and other tables, as people and sensor apps really save them. Bytes go in: the
//! crate knows no file system, so the app and the command share it.
//!
//! ```
//! use pumzi_core::Plan;
//! use pumzi_files::{File, Reader};
//!
//! // A belt that rises and falls every 2 s.
//! let row = |step: u32| format!("{};{:.3}\n", 100 * step, (f64::from(step) * 0.314).sin());
//! let text = "Time (ms);Belt\n".to_owned() + &(0..600).map(row).collect::<String>();
//! let opened = Reader::default().open(&[File { name: "belt.csv", bytes: text.as_bytes() }])?;
//! assert_eq!(opened.columns()[0].to_string(), "Time (ms) = time in ms");
//! let (outcome, _) = opened.count(Plan::default());
//! assert_eq!(outcome.reading().map(|reading| reading.shown().0), Some(30));
//! # Ok::<(), pumzi_files::Error>(())
//! ```
//!
//! A [`Reader`] can be told what a file leaves open:
//!
//! ```
//! use pumzi_files::{File, Question, Reader};
//!
//! let files = [File { name: "log.txt", bytes: b"512,300\n533,320\n551,290\n498,310\n" }];
//! let reader = Reader::default().sample_rate(25.0);
//! assert_eq!(reader.open(&files).unwrap_err().cause.question(), Some(Question::Column));
//! assert_eq!(reader.channels(&files), ["column 1", "column 2"]);
//! let (outcome, _) = reader.column("column 2").open(&files)?.count(Default::default());
//! assert_eq!(outcome.reading(), None, "four samples are too few");
//! # Ok::<(), pumzi_files::Error>(())
//! ```
//!
//! [`Table`] is the layer below, for any other table:
//!
//! ```
//! let table = pumzi_files::Table::parse(b"Ward 3\n\nTime (ms);Flow\n0;0,5\n20;1,25\n")?;
//! assert_eq!(table.seconds(table.require(&["time"])?)?, [0.0, 0.02]);
//! assert_eq!(table.numbers(table.require(&["flow"])?)?, [Some(0.5), Some(1.25)]);
//! # Ok::<(), pumzi_files::Error>(())
//! ```

mod archive;
pub mod board;
mod channel;
mod error;
mod file;
mod filming;
mod lab;
mod limits;
mod recording;
mod table;
mod text;
mod unit;
#[cfg(feature = "xlsx")]
mod workbook;

pub use error::{Cause, Error, Question, list};
pub use file::File;
pub use filming::Filming;
pub use lab::SAMPLE_RATES;
pub use limits::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_LINE_BYTES, MAX_RECORD_BYTES};
pub use pumzi_core::median;
pub use recording::{
    ColumnUse, Gathering, HEAD_BYTES, Opened, Quantity, Reader, Samples, companions, is_part_of_export,
};
pub use table::number::{ascii_digit, large_number};
pub use table::{Column, Table};
pub use text::decode;
pub use unit::{TimeOffer, TimeUnit};
