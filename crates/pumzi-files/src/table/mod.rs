//! A table of text, whatever its encoding, separator, decimal mark and surroundings.
//!
//! It knows nothing of breathing: what the columns mean is for its callers to say.

mod ages;
mod clock;
mod column;
mod grid;
mod layout;
pub(crate) mod number;
mod separator;
mod summary;
mod time;

pub use column::Column;
pub(crate) use column::{chosen, letters_and_digits};

use std::borrow::Cow;

use crate::error::{excerpt, list};
use crate::{Cause, Error, TimeOffer, TimeUnit, decode};
use grid::Grid;
pub(crate) use grid::Row;

/// How many rows are looked at to learn a table's form: well over the longest preamble of an export.
const SAMPLE_ROWS: usize = 200;

/// Rows of data under named or unnamed columns. Rows and columns are counted from 0.
#[derive(Clone, Debug)]
pub struct Table {
    grid: Grid,
    columns: Vec<Column>,
    has_header: bool,
    separator: u8,
}

impl Table {
    /// Reads a table with at least one row of data, leaving out titles, comments, empty rows, a row
    /// of totals and a cut-off last line.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        Self::of_text(decode(bytes)?, None)
    }

    /// Reads a table that may hold no numbers at all, such as a list of files. Its header is the first row
    /// with a column of this name.
    pub fn parse_list(bytes: &[u8], name: &str) -> Result<Self, Error> {
        let (text, wanted) = (decode(bytes)?, letters_and_digits(name));
        let header = |separator: u8| {
            let head = Grid::split(&text, separator, SAMPLE_ROWS).ok()?;
            head.rows().enumerate().find_map(|(index, row)| {
                let columns: Vec<Column> =
                    row.cells().enumerate().map(|(index, title)| Column::named(index, title, "")).collect();
                columns.iter().any(|column| column.name == wanted).then_some((separator, index, columns))
            })
        };
        let widest = b"|\t;,".iter().copied().filter_map(header).max_by_key(|(_, _, columns)| columns.len());
        let Some((separator, header_row, columns)) = widest else {
            Grid::split(&text, b',', SAMPLE_ROWS)?;
            let found = excerpt(text.trim_start().lines().next().unwrap_or_default());
            return Err(Cause::MissingColumn { wanted: name.to_owned(), found }.into());
        };
        let mut grid = Grid::split(&text, separator, usize::MAX)?;
        grid.retain(|index, row| index > header_row && !layout::is_aside(row, columns.len()));
        layout::check_widths(&grid, columns.len())?;
        Ok(Self { grid, columns, has_header: true, separator })
    }

    pub(crate) fn of_text(text: Cow<str>, separator: Option<u8>) -> Result<Self, Error> {
        if ["{\"", "[{", "[\n", "{\n", "[\r", "{\r"].iter().any(|start| text.starts_with(start)) {
            return Err(Cause::Json.into());
        }
        let separator = separator.map_or_else(|| separator::find(&text), Ok)?;
        let mut grid = Grid::split(&text, separator, usize::MAX)?;
        let ends_whole = text.ends_with(['\n', '\r']);
        let layout::Layout { columns, has_header } = layout::trim(&mut grid, ends_whole)?;
        Ok(Self { grid, columns, has_header, separator })
    }

    /// Reads rows of tab-separated cells that another reader has taken out of a file of its own kind.
    pub(crate) fn of_rows(rows: String, columns: Vec<Column>) -> Result<Self, Error> {
        let grid = Grid::split(&rows, b'\t', usize::MAX)?;
        if grid.len() == 0 {
            return Err(Cause::NoRows.into());
        }
        Ok(Self { grid, columns, has_header: true, separator: b'\t' })
    }

    /// Gives the columns these titles, if there is one for each.
    pub(crate) fn named(self, titles: &[String]) -> Self {
        if titles.len() != self.columns.len() {
            return self;
        }
        let columns =
            titles.iter().enumerate().map(|(index, title)| Column::named(index, title, "")).collect();
        Self { columns, has_header: true, ..self }
    }

    pub(crate) fn without_header(self) -> Self {
        Self { has_header: false, ..self }
    }

    /// The columns, from left to right.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Whether a header names the columns.
    pub fn has_header(&self) -> bool {
        self.has_header
    }

    /// The line of the file, counted from 1, on which a row starts. Panics if there is no such row.
    pub fn line(&self, row: usize) -> usize {
        self.grid.row(row).line()
    }

    /// The column with the earliest of these names, whatever its letter case, spacing and unit.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        let position = |name: String| self.columns.iter().position(|column| column.name == name);
        names.iter().map(|name| letters_and_digits(name)).find_map(position)
    }

    /// As [`Self::find`], with an error if there is no such column or more than one.
    pub fn require(&self, names: &[&str]) -> Result<usize, Error> {
        let Some(found) = self.find(names) else {
            let wanted = names.first().copied().unwrap_or_default().to_owned();
            return Err(Cause::MissingColumn { wanted, found: self.labels(0..self.columns.len()) }.into());
        };
        let column = &self.columns[found];
        if self.columns[found + 1..].iter().any(|other| other.name == column.name) {
            return Err(Cause::RepeatedColumn(column.title.clone()).into());
        }
        Ok(found)
    }

    /// The one column that a person means by `wanted`: by its title, its name, a word of its title, or its place.
    pub fn chosen(&self, wanted: &str) -> Result<usize, Error> {
        let found = self.labels(0..self.columns.len());
        Ok(chosen(&self.columns, wanted)?.ok_or(Cause::MissingColumn { wanted: excerpt(wanted), found })?)
    }

    /// An optional column of fixed names.
    pub fn names<T: Copy>(
        &self,
        column: &str,
        all: &[T],
        name: fn(T) -> &'static str,
    ) -> Result<Vec<Option<T>>, Error> {
        let Some(column) = self.find(&[column]) else { return Ok(vec![None; self.row_count()]) };
        let read = |(row, text): (usize, &str)| match all
            .iter()
            .find(|&&each| name(each).eq_ignore_ascii_case(text))
        {
            None if !number::is_missing(text) => {
                let known = list(all.iter().map(|&each| name(each).to_owned()));
                Err(self.bad_value(row, column, &format!("is not one of {known}")))
            }
            found => Ok(found.copied()),
        };
        self.cells(column).enumerate().map(read).collect()
    }

    /// The error for a cell that can be read, and cannot be right.
    pub fn bad_value(&self, row: usize, column: usize, problem: &str) -> Error {
        let text = excerpt(self.cells(column).nth(row).unwrap_or_default());
        Cause::BadValue { text, column: self.label(column), problem: problem.to_owned() }.at(self.line(row))
    }

    /// A column's cells as they are written, trimmed, with a plain space for each that does not break.
    pub fn texts(&self, column: usize) -> Vec<String> {
        self.cells(column).map(|cell| cell.replace(['\u{a0}', '\u{202f}', '\u{2007}'], " ")).collect()
    }

    /// A column's finite numbers, with `None` for an empty cell, `NaN`, `n/a` and the like.
    pub fn numbers(&self, column: usize) -> Result<Vec<Option<f64>>, Error> {
        self.check_numbers(column)?;
        Ok(self.values(column).collect())
    }

    /// The numbers of a column that [`Self::check_numbers`] has passed, read as they are needed.
    pub(crate) fn values(&self, column: usize) -> impl Iterator<Item = Option<f64>> + Clone {
        self.cells(column).map(number::value)
    }

    /// Finds the first cell of a column that is neither a sure number nor missing.
    pub(crate) fn check_numbers(&self, column: usize) -> Result<(), Error> {
        let fault = |row: usize, cause: fn(String, String) -> Cause| {
            cause(excerpt(self.grid.row(row).cell(column)), self.label(column)).at(self.line(row))
        };
        // For the point and the comma: the first row that has it, and whether any row proves it a decimal mark.
        let mut marks = [(None, false); 2];
        for (row, cell) in self.cells(column).enumerate() {
            let number = number::parse(cell);
            if number.is_none() && !number::is_missing(cell) {
                return Err(fault(row, |text, column| Cause::NotANumber { text, column }));
            }
            if let Some(number::Number { mark: Some(mark), could_be_thousands, .. }) = number {
                let (first, proven) = &mut marks[usize::from(mark == ',')];
                first.get_or_insert(row);
                *proven |= !could_be_thousands;
            }
        }
        match marks {
            [(Some(row), false), (Some(_), true)] | [(Some(_), _), (Some(row), false)] => Err(row),
            [(None, _), (Some(row), false)] if !self.writes_decimal_commas() => Err(row),
            _ => Ok(()),
        }
        .map_err(|row| fault(row, |text, column| Cause::AmbiguousNumber { text, column }))
    }

    /// The columns in which most of the filled cells near the top are numbers.
    pub fn number_columns(&self) -> impl Iterator<Item = usize> {
        let mut seen = vec![(0, 0); self.columns.len()];
        // A slow channel beside a fast one fills few rows.
        for row in self.rows().take(time::PACE_ROWS) {
            for ((filled, numbers), cell) in seen.iter_mut().zip(row.cells()) {
                if *filled < SAMPLE_ROWS && !number::is_missing(cell) {
                    *filled += 1;
                    *numbers += usize::from(number::parse(cell).is_some());
                }
            }
            if seen.iter().all(|&(filled, _)| filled == SAMPLE_ROWS) {
                break;
            }
        }
        seen.into_iter()
            .enumerate()
            .filter(|(_, (filled, numbers))| 2 * numbers > *filled)
            .map(|(column, _)| column)
    }

    /// Semicolons are used between cells where commas are used in numbers; else a number must show it.
    fn writes_decimal_commas(&self) -> bool {
        let mut numbers = self.grid.rows().take(SAMPLE_ROWS).flat_map(Row::filled).filter_map(number::parse);
        self.separator == b';' || numbers.any(|number| number.mark == Some(',') && !number.could_be_thousands)
    }

    /// How many rows of data there are.
    pub fn row_count(&self) -> usize {
        self.grid.len()
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.grid.rows()
    }

    /// Keeps the rows whose index passes.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.grid.retain(|index, _| keep(index));
    }

    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.grid.rows().map(move |row| row.cell(column))
    }

    fn column(&self, column: usize) -> Result<&Column, Error> {
        let missing =
            || Cause::MissingColumn { wanted: self.label(column), found: self.labels(0..self.columns.len()) };
        self.columns.get(column).ok_or_else(|| missing().into())
    }

    /// How a message refers to a column.
    pub fn label(&self, column: usize) -> String {
        self.columns.get(column).map_or_else(|| Column::unnamed(column).label(), Column::label)
    }

    /// How a message lists these columns.
    pub fn labels(&self, columns: impl IntoIterator<Item = usize>) -> String {
        list(columns.into_iter().map(|column| self.label(column)))
    }
}

/// Whether a cell is a number or a time.
pub(crate) fn is_value(cell: &str) -> bool {
    number::parse(cell).is_some() || clock::parse(cell).is_some()
}

/// The commonest number of cells in a row; of two as common, the greater.
fn usual_width<'a>(rows: impl Iterator<Item = Row<'a>>) -> usize {
    let widths: Vec<usize> = rows.map(Row::width).collect();
    let how_common = |&width: &usize| (widths.iter().filter(|&&other| other == width).count(), width);
    widths.iter().copied().max_by_key(how_common).unwrap_or(0)
}
