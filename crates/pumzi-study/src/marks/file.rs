//! The two files of marks.
//!
//! A `.breaths` file has the time of each counted breath on a line, and nothing else, so that any script can read it.
//! A `.marks` file is a table of `mark,from_s,to_s` with everything that was marked.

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
        if !text.to_lowercase().contains("from_s") {
            return within_limit(of_times(&text)?);
        }
        let table = Table::parse_list(bytes, "mark")?;
        Self::of_rows(&Columns::of(&table)?, 0..table.row_count())
    }

    /// The text of a `.breaths` file.
    pub fn to_breaths_file(&self) -> String {
        self.counted().iter().map(|time_s| format!("{time_s:.3}\n")).collect()
    }

    /// The text of a `.marks` file.
    pub fn to_marks_file(&self) -> String {
        self.rows().iter().fold("mark,from_s,to_s\n".to_owned(), |text, row| text + &row.join(",") + "\n")
    }

    /// The cells under `mark,from_s,to_s`.
    pub(crate) fn rows(&self) -> Vec<[String; 3]> {
        let row = |name: &str, from_s: f64, to_s: Option<f64>| {
            [
                name.to_owned(),
                format!("{from_s:.3}"),
                to_s.map(|to_s| format!("{to_s:.3}")).unwrap_or_default(),
            ]
        };
        let breaths = self.breaths().iter().map(|&Breath { time_s, is_certain }| {
            row(if is_certain { "certain" } else { "uncertain" }, time_s, None)
        });
        let stretches = self.stretches().iter().map(|&Stretch { from_s, to_s, spoiler }| {
            row(
                SPOILERS.iter().find(|(_, known)| *known == spoiler).map_or("", |(name, _)| name),
                from_s,
                Some(to_s),
            )
        });
        [row("recording", self.span.0, Some(self.span.1))]
            .into_iter()
            .chain(breaths)
            .chain(stretches)
            .collect()
    }

    /// The marks in some rows of a table. A mark that is there twice is one mark.
    pub(crate) fn of_rows(columns: &Columns, rows: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let (mut span, mut breaths, mut stretches) = (None, Vec::new(), Vec::new());
        for row in rows {
            let (name, line) = (columns.names[row].to_lowercase(), columns.table.line(row));
            let from_s = checked(columns.starts[row], line)?;
            let to_s = || {
                checked(columns.ends[row], line)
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
        within_limit(Self::new(span.ok_or(Error::NoLength)?, breaths, stretches))
    }
}

/// A table's `mark`, `from_s` and `to_s`.
pub(crate) struct Columns<'a> {
    table: &'a Table,
    names: Vec<String>,
    starts: Vec<Option<f64>>,
    ends: Vec<Option<f64>>,
}

impl<'a> Columns<'a> {
    pub(crate) fn of(table: &'a Table) -> Result<Self, Error> {
        Ok(Self {
            table,
            names: table.texts(table.require(&["mark"])?),
            starts: table.numbers(table.require(&["from", "from_s"])?)?,
            ends: table.numbers(table.require(&["to", "to_s"])?)?,
        })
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
    breaths.dedup();
    let span = match breaths[..] {
        [first, .., last] => {
            let half_s = (last.time_s - first.time_s) / (breaths.len() - 1) as f64 / 2.0;
            (first.time_s - half_s, last.time_s + half_s)
        }
        _ => (0.0, 0.0),
    };
    Ok(Marks::new(span, breaths, Vec::new()))
}

fn within_limit(marks: Marks) -> Result<Marks, Error> {
    if marks.breaths().len() + marks.stretches().len() > MAX_MARKS { Err(Error::TooLarge) } else { Ok(marks) }
}

fn checked(time_s: Option<f64>, line: usize) -> Result<f64, Error> {
    time_s.filter(|time_s| time_s.abs() <= LATEST_S).ok_or(Error::NotATime(line))
}
