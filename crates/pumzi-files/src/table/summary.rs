//! Finds the rows of a table that sum up other rows.
//!
//! Only a plain label, such as `Total`, leaves a row out. One that merely looks like a summary may be a child's, so it
//! is refused by its line.

use crate::table::{Row, number};
use crate::{Cause, Column, Error, Table, median};

const WORDS: &str = "total totals totale totaux subtotal mean average avg median sd std stdev stddev deviation variance \
    minimum maximum overall bias iqr percentile quartile moyenne médiane écart somme promedio média mediana \
    desviación desvio jumla wastani summe mittelwert";
/// Words that may stand beside those.
const FILLERS: &str = "grand standard dev type of the all rate rates difference";
/// These are names or initials too, so they are plain only beside another summary.
const SHORT_WORDS: &str = "sum suma soma media min max sem se n count range";
/// Summaries with no plain label are looked for in this many last rows.
const LAST_ROWS: usize = 20;

impl Table {
    /// The rows that sum up others, in order. `rates` are the two columns of rates.
    pub fn summary_rows(&self, rates: [usize; 2]) -> Result<Vec<usize>, Error> {
        rows(self, rates)
    }
}

fn rows(table: &Table, rates: [usize; 2]) -> Result<Vec<usize>, Error> {
    let before = rates[0].min(rates[1]);
    // After the rates, only a column of numbers or codes holds labels: "average" among remarks is a remark.
    let is_numbered = |column| table.cells(column).take(3).all(|cell| cell.contains(char::is_numeric));
    let holds_labels = |column| column < before || (!rates.contains(&column) && is_numbered(column));
    let holds_labels: Vec<bool> = (0..table.columns().len()).map(holds_labels).collect();
    let labels = |row: Row| -> Vec<Column> {
        let cells = row.cells().zip(&holds_labels).filter_map(|(cell, &is_label)| is_label.then_some(cell));
        let words = cells.filter(|cell| cell.contains(char::is_alphabetic));
        words.map(|cell| Column::named(0, cell, "")).collect()
    };
    let is_plain = |label: &Column| {
        let is_known =
            |word: &String| [WORDS, FILLERS].iter().any(|list| list.split(' ').any(|each| each == word));
        label.says(WORDS) && label.words().iter().all(is_known)
    };
    let mut is_summary: Vec<bool> = table.rows().map(|row| labels(row).iter().any(is_plain)).collect();
    let tail = table.row_count().saturating_sub(LAST_ROWS);
    let is_short = |row: Row| labels(row).iter().any(|label| label.is_named(SHORT_WORDS));
    let closing = table.rows().enumerate().skip(tail).collect::<Vec<_>>();
    let block = closing.iter().rev().take_while(|&&(index, row)| is_summary[index] || is_short(row)).count();
    let block = table.row_count() - block;
    if is_summary[block..].contains(&true) && !table.rows().take(block).any(is_short) {
        is_summary[block..].fill(true);
    }

    let children = Children::of(table, before);
    let values = rates.map(|column| table.values(column).collect::<Vec<_>>());
    for (index, row) in table.rows().enumerate().filter(|&(index, _)| !is_summary[index]) {
        let says_so = labels(row).iter().any(|label| label.says(WORDS) && label.words().len() <= 3);
        let sums_up = || {
            let above = values.each_ref().map(|values| {
                (0..index).filter(|&row| !is_summary[row]).filter_map(|row| values[row]).collect::<Vec<_>>()
            });
            let is_set_apart = row.line() > table.line(index - 1) + 1 || is_summary[index - 1];
            let is_odd = children.is_odd(row) || is_short(row) || (is_set_apart && !children.are_numbered);
            let is_last = index + 1 == table.row_count() && children.column.is_some();
            is_statistic(above, rates.map(|column| row.cell(column)), is_odd, is_last)
        };
        if says_so || (index >= tail.max(3) && !children.is_surely_one(row) && sums_up()) {
            return Err(Cause::DoubtfulRow.at(row.line()));
        }
    }
    Ok((0..is_summary.len()).filter(|&row| is_summary[row]).collect())
}

/// How the children are labelled.
struct Children {
    column: Option<usize>,
    are_numbered: bool,
    are_plain_numbers: bool,
}

impl Children {
    fn of(table: &Table, before: usize) -> Self {
        let column = (0..before).find(|&column| table.cells(column).take(3).all(|cell| !cell.is_empty()));
        let all = |test: fn(&str) -> bool| column.is_some_and(|column| table.cells(column).take(3).all(test));
        Self {
            column,
            are_numbered: all(|label| label.contains(char::is_numeric)),
            are_plain_numbers: all(|label| number::parse(label).is_some()),
        }
    }

    fn is_surely_one(&self, row: Row) -> bool {
        let label = self.column.map_or("", |column| row.cell(column));
        self.are_numbered
            && label.contains(char::is_numeric)
            && (!self.are_plain_numbers || number::parse(label).is_some())
    }

    fn is_odd(&self, row: Row) -> bool {
        self.are_numbered || self.column.is_some_and(|column| row.cell(column).is_empty())
    }
}

/// Whether both cells are the same statistic of the values above them, to the decimals that they show.
///
/// A child's whole rates may be the mean, median, least or most by chance. So those count only in a row that
/// `is_odd`, and the mean in the last of rows with labels.
fn is_statistic(above: [Vec<f64>; 2], cells: [&str; 2], is_odd: bool, is_last: bool) -> bool {
    let statistics = above.map(|mut values| {
        let (n, sum) = (values.len() as f64, values.iter().sum::<f64>());
        let squares: f64 = values.iter().map(|value| (value - sum / n).powi(2)).sum();
        let sd = (squares / (n - 1.0)).sqrt();
        let [least, most] = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
        [
            sum,
            sd,
            (squares / n).sqrt(),
            sd / n.sqrt(),
            sum / n,
            n,
            median(&mut values).unwrap_or(f64::NAN),
            least,
            most,
        ]
    });
    let decimals =
        cells.map(|cell| cell.rfind(['.', ',']).map_or(0, |mark| cell.len() - mark - 1).min(6) as i32);
    let shows = |which: usize| {
        (0..2).all(|side| {
            let off = number::value(cells[side]).map(|value| (statistics[side][which] - value).abs());
            off.is_some_and(|off| off <= 0.5001 * 0.1_f64.powi(decimals[side]))
        })
    };
    let telling = if is_odd { statistics[0].len() } else { 4 + usize::from(is_last || decimals != [0, 0]) };
    (0..telling).any(shows)
}
