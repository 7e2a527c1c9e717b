//! Why a file cannot be read, and where.

use std::fmt;

use crate::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_LINE_BYTES, MAX_RECORD_BYTES, TimeOffer};

/// A file that cannot be read.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    /// The file at fault, where a recording is made of several.
    pub file: Option<String>,
    /// The line at fault, counted from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: Cause,
}

/// What is wrong with a file. Each message says how to mend it, where that is not plain.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Cause {
    #[error("the file is empty")]
    Empty,
    #[error("the file could not be opened")]
    Unavailable,
    #[error("larger than the limit of {} MB", MAX_FILE_BYTES / 1_000_000)]
    TooLarge,
    #[error(
        "larger than the limit of {} GB for a record, or of {} MB for its one channel",
        MAX_RECORD_BYTES / 1_000_000_000,
        MAX_FILE_BYTES / 1_000_000
    )]
    RecordTooLarge,
    #[error("longer than the limit of {} kB for a line (or a quote is never closed)", MAX_LINE_BYTES / 1_000)]
    LineTooLong,
    #[error("more than the limit of {MAX_COLUMNS} columns")]
    TooManyColumns,
    #[error(
        "this is not a text file, or is UTF-16 with no byte-order mark; save or export it as CSV in UTF-8"
    )]
    NotText,
    #[error("this is a spreadsheet's own format; save or export it as CSV")]
    Spreadsheet,
    #[error("this is JSON; export it as CSV")]
    Json,
    #[error("the zip cannot be unpacked: it is damaged, locked or packed in an unusual way")]
    BadZip,
    #[error("there are no rows of numbers")]
    NoRows,
    #[error("a quote is never closed")]
    OpenQuote,
    #[error(
        "{found} cells, but the table has {expected} columns; \
         numbers with decimal commas need semicolons or tabs between them"
    )]
    TooManyCells { found: usize, expected: usize },
    #[error("no column is named {wanted:?}; the columns are {found}")]
    MissingColumn { wanted: String, found: String },
    #[error("two columns are named {0:?}; rename or remove one")]
    RepeatedColumn(String),
    #[error("{text:?} in {column} is not a number")]
    NotANumber { text: String, column: String },
    #[error("{text:?} in {column} could hold a decimal mark or a thousands mark; remove thousands marks")]
    AmbiguousNumber { text: String, column: String },
    #[error("{text:?} in {column} is not a time")]
    NotATime { text: String, column: String },
    #[error("no column holds the time; add one named \"time (s)\", or give the sample rate")]
    NoTime,
    #[error("the unit of time in {column} cannot be told; {}give the unit or the sample rate", likely(.offers))]
    AmbiguousTime { column: String, offers: Vec<TimeOffer> },
    #[error("the time goes back; a file must hold one recording, oldest row first")]
    TimeGoesBack,
    #[error("the time does not advance from row to row; save it with seconds and their fractions")]
    TimeStandsStill,
    #[error(
        "the unit of {0} cannot be told; put it in the name, in a UTF-8 file, as in \"gx (rad/s)\" or \"ax (m/s^2)\""
    )]
    AmbiguousUnit(String),
    #[error("the sensor behind {0} cannot be told; add the unit to the names, as in \"x (rad/s)\"")]
    AmbiguousSensor(String),
    #[error("any of {0} could be the breathing; choose one")]
    AmbiguousSignal(String),
    #[error("the sensor in {0} lacks one of its three axes")]
    MissingAxis(String),
    #[error("there is no motion or breathing signal beside the time")]
    NoSignal,
    #[error("these files are not parts of one recording; open them one at a time")]
    SeveralRecordings,
    #[error("{0} holds sample numbers, not times; give the sample rate at which they count")]
    SampleNumbers(String),
    #[error("the file itself gives its times in {0}, which is not the unit given")]
    OtherTimeUnit(&'static str),
    #[error(
        "this video has no frame times; give the frame rate at which it was filmed, most often 30 or 25, as the \
         sample rate"
    )]
    UntimedVideo,
    #[error("it holds only summaries, with under one value a second, and no waveform: {0}")]
    OnlySummaries(String),
    #[error("the file itself says {0} samples a second, which is not the sample rate given")]
    OtherSampleRate(String),
    #[error(
        "this was filmed at {filmed} frames a second and plays at {played}, which may or may not be slow \
         motion; give the frames in a second of real time as the sample rate"
    )]
    DoubtfulSpeed { filmed: String, played: String },
    #[error("it was marked at another speed than its tag or its sample rate gives; mark it again")]
    OtherSpeed,
    #[error("a sample rate must be from 1 to 100,000 a second")]
    BadSampleRate,
    #[error("nothing here is named as breathing: there is {0}; choose one to count it all the same")]
    NotBreathing(String),
    #[error(
        "this log mixes lines of several forms; print each sample on one line, as in \"ms=1520 belt=512\""
    )]
    MixedLines,
    #[error("the {format} header is damaged: {field} cannot be read")]
    BadHeader { format: &'static str, field: &'static str },
    #[error("{0} cannot be read; convert the recording to EDF or CSV")]
    Unsupported(String),
    #[error("it needs the file {0:?} beside it")]
    MissingFile(String),
    #[error("the workbook cannot be read: {0}")]
    BadWorkbook(String),
    #[error("the sheets {0} could each be meant; save the right one by itself")]
    SeveralSheets(String),
    #[error("more than the limit of {0} rows")]
    TooManyRows(usize),
    #[error("{text:?} in {column} {problem}")]
    BadValue { text: String, column: String, problem: String },
    #[error(
        "this row may be a summary or a child; label a summary \"Total\" or \"Mean\", or remove it, and number a \
         child as the others are, or move her row up"
    )]
    DoubtfulRow,
    #[error("which column holds the {role} rate cannot be told; the columns are {found}")]
    AmbiguousRate { role: &'static str, found: String },
    #[error("there is no block {wanted}: the file has {found}")]
    MissingBlock { wanted: usize, found: usize },
}

/// What a file leaves open, and a [`Reader`](crate::Reader) can be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Which column or channel holds the breathing.
    Column,
    /// How many samples there are in a second, or else the unit of its times.
    SampleRate,
}

impl Cause {
    /// The question whose answer would let the file be read.
    pub fn question(&self) -> Option<Question> {
        match self {
            Self::AmbiguousSignal(_) | Self::NotBreathing(_) => Some(Question::Column),
            Self::NoTime
            | Self::AmbiguousTime { .. }
            | Self::SampleNumbers(_)
            | Self::UntimedVideo
            | Self::DoubtfulSpeed { .. }
            | Self::TimeStandsStill => Some(Question::SampleRate),
            _ => None,
        }
    }

    pub(crate) fn at(self, line: usize) -> Error {
        Error { file: None, line: Some(line), cause: self }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { file: None, line: None, cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

fn likely(offers: &[TimeOffer]) -> String {
    let said = |(place, TimeOffer { unit, sample_hz }): (usize, &TimeOffer)| {
        let lead = if place == 0 { "most likely" } else { "or" };
        format!("{lead} {unit}, which gives {sample_hz:.1} samples a second; ")
    };
    offers.iter().enumerate().map(said).collect()
}

/// Names with commas between them: enough for every channel of a sleep study.
pub fn list(names: impl IntoIterator<Item = String>) -> String {
    const MOST_LISTED: usize = 64;
    let mut names = names.into_iter();
    let listed = names.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

/// As much of a file's own text as a message should quote, with nothing that a terminal would obey.
pub(crate) fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    let mut characters = text.chars().filter(|character| !character.is_control());
    let mut short: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    short.extend(characters.next().map(|_| '…'));
    short
}
