//! Tells a table's data from what surrounds it: titles, the header, units, totals, a cut-off line.

use super::column::{Column, is_unit};
use super::grid::{Grid, Row};
use super::{SAMPLE_ROWS, is_value, number, usual_width};
use crate::{Cause, Error};

/// The columns of a grid that [`trim`] has cut down to its data.
pub struct Layout {
    pub columns: Vec<Column>,
    pub has_header: bool,
}

/// Leaves only the rows of data in `grid`. `ends_whole` says that the text ends with a line end.
pub fn trim(grid: &mut Grid, ends_whole: bool) -> Result<Layout, Error> {
    let width = usual_width(grid.rows().filter(|row| row.filled().any(is_value)).take(SAMPLE_ROWS));
    let clean = first_clean_row(grid, width).ok_or(Cause::NoRows)?;
    let header = find_header(grid, clean, width);
    let first = header.as_ref().map_or(clean, |header| header.first_data_row);
    let has_header = header.is_some();
    let columns = header.map_or_else(|| (0..width).map(Column::unnamed).collect(), |header| header.columns);

    let is_cut = !ends_whole && grid.len() > first + 1 && last_row_is_cut(grid, width);
    let footer = grid.rows_back().skip(usize::from(is_cut)).take_while(|&row| is_footer(row)).count();
    let data = first..grid.len() - usize::from(is_cut) - footer;
    grid.retain(|index, row| data.contains(&index) && !is_comment(row, width));

    check_widths(grid, columns.len())?;
    if grid.len() == 0 { Err(Cause::NoRows.into()) } else { Ok(Layout { columns, has_header }) }
}

/// Finds a row with more cells than there are columns.
pub fn check_widths(grid: &Grid, expected: usize) -> Result<(), Error> {
    let too_wide = grid.rows().find(|row| row.filled_width() > expected);
    too_wide
        .map_or(Ok(()), |row| Err(Cause::TooManyCells { found: row.filled_width(), expected }.at(row.line())))
}

/// Whether a row under the header is no data.
pub fn is_aside(row: Row, width: usize) -> bool {
    is_comment(row, width) || is_footer(row)
}

/// The first row that has a value, or nothing, wherever most rows have a value.
fn first_clean_row(grid: &Grid, width: usize) -> Option<usize> {
    let is_candidate = |row: &Row| row.width() == width && row.filled().any(is_value);
    let sample: Vec<Row> = grid.rows().filter(is_candidate).take(SAMPLE_ROWS).collect();
    let holds_values =
        |&column: &usize| 2 * sample.iter().filter(|row| is_value(row.cell(column))).count() > sample.len();
    let value_columns: Vec<usize> = (0..width).filter(holds_values).collect();
    let fits = |cell: &str| is_value(cell) || number::is_missing(cell);
    let is_clean = |row: Row| {
        let mut cells = row.cells().enumerate();
        is_candidate(&row)
            && cells.all(|(column, cell)| value_columns.binary_search(&column).is_err() || fits(cell))
    };
    grid.rows().position(is_clean).or_else(|| grid.rows().position(|row| is_candidate(&row)))
}

struct Header {
    columns: Vec<Column>,
    first_data_row: usize,
}

fn find_header(grid: &Grid, clean: usize, width: usize) -> Option<Header> {
    let touches_next = |index: usize| grid.row(index).line() + 1 == grid.row(index + 1).line();
    let is_words = |row: Row| !row.filled().any(is_value);
    // Faulty rows right under a header are data, so that their faults are reported.
    let faulty =
        (0..clean).rev().take_while(|&index| touches_next(index) && !is_words(grid.row(index))).count();
    let first_data_row = clean - faulty;
    let mut above = (0..first_data_row).rev().filter(|&index| !is_comment(grid.row(index), width));
    let nearest = above.next()?;
    let could_name = |&index: &usize| {
        let row = grid.row(index);
        is_words(row) && row.filled().count() >= width.min(2) && (row.width() >= width || touches_next(index))
    };
    let holds_units = |row: Row| {
        is_words(row) && 2 * row.filled().filter(|cell| is_unit(cell)).count() >= row.filled().count()
    };
    let (names, units) = match above.next().filter(could_name) {
        Some(names) if holds_units(grid.row(nearest)) => (grid.row(names), Some(grid.row(nearest))),
        _ => (grid.row(Some(nearest).filter(could_name)?), None),
    };
    let column = |index| Column::named(index, names.cell(index), units.map_or("", |row| row.cell(index)));
    Some(Header { columns: (0..names.width()).map(column).collect(), first_data_row })
}

fn is_comment(row: Row, width: usize) -> bool {
    row.cell(0).starts_with('#') && (row.width() != width || (width == 1 && !number::is_missing(row.cell(0))))
}

/// A spreadsheet's summary, or the fence around text copied from a chat.
fn is_footer(row: Row) -> bool {
    const STARTS: [&str; 6] = ["total", "totals", "sum", "mean", "average", "```"];
    let first = row.filled().next().unwrap_or_default().trim_end_matches(':');
    STARTS.iter().any(|start| first.eq_ignore_ascii_case(start))
}

/// Whether a last row with no line end stops short of the rows before it.
fn last_row_is_cut(grid: &Grid, width: usize) -> bool {
    /// So many numbers in a row with the same count of decimals were written by a machine.
    const ALIKE_ROWS: usize = 20;
    let last = grid.row(grid.len() - 1);
    if last.width() != width {
        return last.width() < width;
    }
    let cell = last.cell(width - 1);
    let before = grid.rows_back().skip(1).take(ALIKE_ROWS).map(|row| row.cell(width - 1));
    let decimals = |cell: &str| cell.rfind(['.', ',']).map_or(0, |mark| cell.len() - mark);
    let usual = decimals(grid.row(grid.len() - 2).cell(width - 1));
    let lost_decimals =
        decimals(cell) < usual && before.clone().filter(|cell| decimals(cell) == usual).count() == ALIKE_ROWS;
    let lost_digits =
        cell.ends_with(['-', '+', 'e', 'E']) && is_value(&format!("{cell}0")) && before.take(1).all(is_value);
    lost_decimals || lost_digits
}
