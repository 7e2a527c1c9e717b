//! The two files of marks.
//!
//! A `.breaths` file has the time of each counted breath on a line, and nothing else, so that any script can read it.
//! A `.marks` file is a table of `mark,from_s,to_s` with everything that was marked.

use std::fmt::Write;

use pumzi_files::{Table, decode};

use super::rates::{Breath, MAX_MARKS, Marks, Spoiler, Stretch};

/// The largest file of marks that is read: 100 bytes for each of the most marks.
pub const MAX_FILE_BYTES: usize = 100 * MAX_MARKS;

/// A week. A later time is a date, or is not in seconds.
const LATEST_S: f64 = 604_800.0;
const SPOILERS: [(&str, Spoiler); 3] =
    [("movement", Spoiler::Movement), ("crying", Spoiler::Crying), ("skipped", Spoiler::Skipped)];

/// Why a file holds no marks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    #[error(transparent)]
    Table(#[from] pumzi_files::Error),
    #[error("larger than the limit of {MAX_MARKS} marks, or 1 MB")]
    TooLarge,
    #[error("line {0}: expected a time in seconds from the start of the recording")]
    NotATime(usize),
    #[error("line {0}: the times must rise")]
    OutOfOrder(usize),
    #[error("line {0}: a mark must be recording, certain, uncertain, movement, crying or skipped")]
    UnknownMark(usize),
    #[error("no row of \"recording\" says how long the recording is")]
    NoLength,
}

impl Marks {
    /// Reads either kind of file.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Error::TooLarge);
        }
        let text = match decode(bytes) {
            Err(error) if error.cause == pumzi_files::Cause::Empty => return Ok(Self::default()),
            text => text?,
        };
        let marks = if text.to_lowercase().contains("from_s") { of_table(bytes) } else { of_times(&text) }?;
        if marks.breaths().len() + marks.stretches().len() > MAX_MARKS {
            Err(Error::TooLarge)
        } else {
            Ok(marks)
        }
    }

    /// The text of a `.breaths` file.
    pub fn to_breaths_file(&self) -> String {
        self.counted().iter().map(|time_s| format!("{time_s:.3}\n")).collect()
    }

    /// The text of a `.marks` file.
    pub fn to_marks_file(&self) -> String {
        let mut text = format!("mark,from_s,to_s\nrecording,{:.3},{:.3}\n", self.span.0, self.span.1);
        // Writing to a string cannot fail.
        for Breath { time_s, is_certain } in self.breaths() {
            _ = writeln!(text, "{},{time_s:.3},", if *is_certain { "certain" } else { "uncertain" });
        }
        for Stretch { from_s, to_s, spoiler } in self.stretches() {
            let name = SPOILERS.iter().find(|(_, known)| known == spoiler).map_or("", |(name, _)| name);
            _ = writeln!(text, "{name},{from_s:.3},{to_s:.3}");
        }
        text
    }
}

/// Such a file does not say how long the recording is. Half a breath on either side makes the rate that of its cycles.
fn of_times(text: &str) -> Result<Marks, Error> {
    let mut breaths: Vec<Breath> = Vec::new();
    for (row, line) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        for word in row.split('#').next().unwrap_or_default().split_whitespace() {
            let time_s = checked(word.trim_matches('"').replace(',', ".").parse().ok(), line)?;
            if breaths.last().is_some_and(|last| last.time_s > time_s) {
                return Err(Error::OutOfOrder(line));
            }
            breaths.push(Breath { time_s, is_certain: true });
        }
    }
    let span = match breaths[..] {
        [first, .., last] => {
            let half_s = (last.time_s - first.time_s) / (breaths.len() - 1) as f64 / 2.0;
            (first.time_s - half_s, last.time_s + half_s)
        }
        _ => (0.0, 0.0),
    };
    Ok(Marks::new(span, breaths, Vec::new()))
}

fn of_table(bytes: &[u8]) -> Result<Marks, Error> {
    let table = Table::parse_list(bytes, "mark")?;
    let starts = table.numbers(table.require(&["from", "from_s"])?)?;
    let ends = table.numbers(table.require(&["to", "to_s"])?)?;
    let (mut span, mut breaths, mut stretches) = (None, Vec::new(), Vec::new());
    for (row, name) in table.texts(table.require(&["mark"])?).iter().enumerate() {
        let (name, line) = (name.to_lowercase(), table.line(row));
        let from_s = checked(starts[row], line)?;
        let to_s = || {
            checked(ends[row], line)
                .and_then(|to_s| if to_s < from_s { Err(Error::OutOfOrder(line)) } else { Ok(to_s) })
        };
        match (name.as_str(), SPOILERS.iter().find(|(known, _)| *known == name)) {
            ("recording", _) => span = Some((from_s, to_s()?)),
            ("certain" | "uncertain", _) => {
                breaths.push(Breath { time_s: from_s, is_certain: name == "certain" })
            }
            (_, Some(&(_, spoiler))) => stretches.push(Stretch { from_s, to_s: to_s()?, spoiler }),
            _ => return Err(Error::UnknownMark(line)),
        }
    }
    Ok(Marks::new(span.ok_or(Error::NoLength)?, breaths, stretches))
}

fn checked(time_s: Option<f64>, line: usize) -> Result<f64, Error> {
    time_s.filter(|time_s| time_s.abs() <= LATEST_S).ok_or(Error::NotATime(line))
}
