//! Text split into rows of trimmed cells, packed into no more memory than the text itself takes.

use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::{Cause, Error, MAX_COLUMNS, MAX_LINE_BYTES};

/// Stands between cells. Text that holds it is refused before it comes here.
const CELL_END: char = '\0';
/// Stands for each line end of the file, so that a row's place tells its line.
const LINE_END: char = '\u{1}';
/// A row is found by reading on from a bookmark, which is never further back than this.
const BOOKMARK_BYTES: usize = 1024;

/// The rows that hold anything.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    text: String,
    rows: usize,
    line_ends: usize,
    bookmarks: Vec<Bookmark>,
}

#[derive(Clone, Copy, Debug)]
struct Bookmark {
    row: usize,
    line: usize,
    offset: usize,
}

/// One row of a [`Grid`].
#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    line: usize,
}

impl Grid {
    /// Splits at most `most_rows` rows. A space as the separator stands for any run of spaces.
    pub fn split(text: &str, separator: u8, most_rows: usize) -> Result<Self, Error> {
        let mut reader = ReaderBuilder::new().delimiter(separator).build();
        let room = if most_rows == usize::MAX { text.len() } else { 0 };
        let mut grid = Self { text: String::with_capacity(room), ..Self::default() };
        let mut row = String::new();
        let mut cell = vec![0; text.len().min(MAX_LINE_BYTES) + 1];
        let (mut line, mut counted_to, mut at) = (1, 0, 0);
        while at < text.len() && grid.rows < most_rows {
            let start = at + text.as_bytes()[at..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
            line += line_ends(&text.as_bytes()[counted_to..start]);
            counted_to = start;
            row.clear();
            let (mut filled, mut cells) = (0, 0);
            loop {
                let (result, read, written) = reader.read_field(&text.as_bytes()[at..], &mut cell[filled..]);
                (at, filled) = (at + read, filled + written);
                if at.saturating_sub(start) > MAX_LINE_BYTES {
                    return Err(Cause::LineTooLong.at(line));
                }
                match result {
                    ReadFieldResult::InputEmpty
                        if is_open_quote(&text.as_bytes()[start..], &cell[..filled]) =>
                    {
                        return Err(Cause::OpenQuote.at(line));
                    }
                    ReadFieldResult::InputEmpty => {}
                    ReadFieldResult::OutputFull => return Err(Cause::LineTooLong.at(line)),
                    ReadFieldResult::End => break,
                    ReadFieldResult::Field { record_end } => {
                        if filled > 0 || separator != b' ' {
                            row.extend((cells > 0).then_some(CELL_END));
                            push_cell(&mut row, &cell[..std::mem::take(&mut filled)]);
                            cells += 1;
                        }
                        if record_end {
                            break;
                        }
                    }
                }
            }
            if row.len() < cells.max(1) {
                continue;
            }
            if cells > MAX_COLUMNS {
                return Err(Cause::TooManyColumns.at(line));
            }
            grid.push(Row { text: &row, line });
        }
        Ok(grid)
    }

    fn push(&mut self, row: Row) {
        while self.line_ends + 1 < row.line {
            self.text.push(LINE_END);
            self.line_ends += 1;
        }
        Bookmark { row: self.rows, line: row.line, offset: self.text.len() }.add_if_due(&mut self.bookmarks);
        self.text.push_str(row.text);
        self.rows += 1;
    }

    pub fn len(&self) -> usize {
        self.rows
    }

    /// Panics if there is no such row.
    pub fn row(&self, index: usize) -> Row<'_> {
        let from = self.bookmarks[self.bookmarks.partition_point(|mark| mark.row <= index) - 1];
        rows(&self.text[from.offset..], from.line).nth(index - from.row).expect("the row exists")
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        rows(&self.text, 1)
    }

    /// The rows from last to first.
    pub fn rows_back(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let lines = self.text.rsplit(LINE_END).zip((1..=self.line_ends + 1).rev());
        lines.filter(|(text, _)| !text.is_empty()).map(|(text, line)| Row { text, line })
    }

    /// Keeps the rows for which `keep`, given each with its index, is true. It makes no copy of the text.
    pub fn retain(&mut self, keep: impl Fn(usize, Row) -> bool) {
        let verdicts: Vec<bool> = self.rows().enumerate().map(|(index, row)| keep(index, row)).collect();
        let (mut verdicts, mut is_kept) = (verdicts.into_iter(), None);
        self.text.retain(|character| {
            is_kept = if character == LINE_END { None } else { is_kept.or_else(|| verdicts.next()) };
            is_kept != Some(false)
        });
        self.bookmarks.clear();
        let (mut row, mut offset) = (0, 0);
        for (text, line) in self.text.split(LINE_END).zip(1..) {
            if !text.is_empty() {
                Bookmark { row, line, offset }.add_if_due(&mut self.bookmarks);
                row += 1;
            }
            offset += text.len() + LINE_END.len_utf8();
        }
        self.rows = row;
    }
}

impl Bookmark {
    fn add_if_due(self, bookmarks: &mut Vec<Self>) {
        if bookmarks.last().is_none_or(|last| self.offset - last.offset > BOOKMARK_BYTES) {
            bookmarks.push(self);
        }
    }
}

fn rows(text: &str, first_line: usize) -> impl Iterator<Item = Row<'_>> + Clone {
    let lines = text.split(LINE_END).zip(first_line..);
    lines.filter(|(text, _)| !text.is_empty()).map(|(text, line)| Row { text, line })
}

fn push_cell(row: &mut String, bytes: &[u8]) {
    // The reader cuts text only at ASCII signs, so a cell is text too.
    let cell = str::from_utf8(bytes).unwrap_or_default().trim();
    // A space after the separator hides the quotes from the CSV reader.
    let unquoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let cell = unquoted.filter(|_| bytes.starts_with(b" ")).unwrap_or(cell);
    row.extend(cell.chars().map(|character| if character <= LINE_END { '?' } else { character }));
}

impl<'a> Row<'a> {
    pub fn line(self) -> usize {
        self.line
    }

    pub fn width(self) -> usize {
        self.cells().count()
    }

    /// The width without empty cells at the end.
    pub fn filled_width(self) -> usize {
        Self { text: self.text.trim_end_matches(CELL_END), ..self }.width()
    }

    /// The cell's text, which is empty past the end of the row.
    pub fn cell(self, column: usize) -> &'a str {
        // Most of the time in reading a long table is spent here, so it looks at bytes and not characters.
        let ends = self.text.bytes().enumerate().filter(|&(_, byte)| byte == CELL_END as u8);
        let mut ends = ends.map(|(at, _)| at);
        let start = column.checked_sub(1).map_or(Some(0), |before| Some(ends.nth(before)? + 1));
        start.map_or("", |start| &self.text[start..ends.next().unwrap_or(self.text.len())])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        // Cells are a few bytes long, for which a plain scan is quicker than a search for one character.
        self.text.split([CELL_END])
    }

    /// The cells that hold anything.
    pub fn filled(self) -> impl Iterator<Item = &'a str> {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// Counts LF, CRLF and lone CR.
fn line_ends(bytes: &[u8]) -> usize {
    let ends_line =
        |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(|&at| ends_line(at)).count()
}

/// Whether the file's last cell has swallowed later lines.
fn is_open_quote(row: &[u8], cell: &[u8]) -> bool {
    !row.ends_with(b"\"") && line_ends(cell.trim_ascii_end()) > 0
}
