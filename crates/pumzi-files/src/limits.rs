//! The sizes past which a file is refused.

/// The largest file that is read whole, and the most that a zip may unpack to: about 40 minutes of the
/// fastest export that we have seen (phyphox, 500 rows a second), where a count needs one.
pub const MAX_FILE_BYTES: usize = 100_000_000;

/// The largest EDF or WFDB record, of which only one channel is kept: several nights of a sleep study.
pub const MAX_RECORD_BYTES: u64 = 4_000_000_000;

/// The longest line that is read. A row of every sensor in a phone takes about 1,000 bytes.
pub const MAX_LINE_BYTES: usize = 100_000;

/// The most columns that a table may have. Sensor apps write fewer than 100.
pub const MAX_COLUMNS: usize = 1_000;
