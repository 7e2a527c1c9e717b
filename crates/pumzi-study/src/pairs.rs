//! A study's table of paired rates, as it comes out of a spreadsheet.

use pumzi_core::{Method, median};
use pumzi_files::{Cause, Column, Error, Table, list};

use crate::agreement::Pair;

/// Far more than any study has. A pair takes many times the bytes of its row.
const MOST_ROWS: usize = 200_000;
/// No one breathes faster. A table of something else, such as peak flow, shows itself by its median.
pub(crate) const FASTEST: f64 = 200.0;
/// Far above any rate, and far below where squares overflow.
const LARGEST: f64 = 1e6;

/// A role, the whole names that say it, and the words of a longer name that do.
type Role = (&'static str, &'static [&'static str], &'static str);

const REFERENCE: Role = (
    "reference",
    &["reference"],
    "ref* réf* manual* manuel* observer observed expert* gold standard truth true panel supervisor clinician nurse doctor",
);
const MEASURED: Role =
    ("measured", &["measured", "rate"], "measure* mesur* medid* device pumzi app auto* phone estimate*");
/// A column with such a word says who or what counted, and not how many.
const NOT_RATES: &str = "id name no number code time date age method version model sign* temp* weight";

/// The pairs in a table, and what was left out of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Pairs {
    /// The rows that have both rates.
    pub pairs: Vec<Pair>,
    /// Those of them whose measured rate the worker did not turn down.
    pub accepted: Vec<Pair>,
    /// How many rows lack a rate, or have a code in its place. Summary rows are not among them.
    pub left_out: usize,
    /// What the reader should be told about how the table was read, in English.
    pub notes: Vec<String>,
}

impl Pairs {
    /// Reads a table. `reference` and `measured` name those columns, where their titles do not tell.
    pub fn read(bytes: &[u8], reference: Option<&str>, measured: Option<&str>) -> Result<Self, Error> {
        let mut table = Table::parse(bytes)?;
        if table.row_count() > MOST_ROWS {
            return Err(Cause::TooManyRows(MOST_ROWS).into());
        }
        let columns = [rate_column(&table, REFERENCE, reference)?, rate_column(&table, MEASURED, measured)?];
        if columns[0] == columns[1] {
            return Err(unclear(&table, MEASURED));
        }
        let mut notes = Vec::new();
        for (column, (role, names, _)) in columns.into_iter().zip([REFERENCE, MEASURED]) {
            if !names.contains(&table.columns()[column].name.as_str()) {
                notes.push(format!("{} is taken as the {role} rate", table.label(column)));
            }
        }
        let summaries = table.summary_rows(columns)?;
        notes.extend(lines_note("left out as a summary", summaries.iter().map(|&row| table.line(row))));
        table.retain(|row| summaries.binary_search(&row).is_err());

        let mut coded = Vec::new();
        let [reference, measured] = columns.map(|column| rates(&table, column, &mut coded));
        let (reference, measured) = (reference?, measured?);
        coded.sort_unstable();
        coded.dedup();
        notes
            .extend(lines_note("left out for a code such as 0 or 999 in place of a rate", coded.into_iter()));
        let ages = table.ages()?;
        notes.extend(table.unused_ages());
        let unreadable = (0..table.columns().len())
            .filter(|&column| table.columns()[column].title.contains(char::REPLACEMENT_CHARACTER));
        notes.extend(unreadable.map(|column| {
            format!(
                "the title {} cannot all be read; if it matters, save the table as UTF-8",
                table.label(column)
            )
        }));
        let methods = table.names("method", Method::ALL, Method::name)?;
        let pair = |row: usize| {
            Some(Pair {
                reference: reference[row]?,
                measured: measured[row]?,
                age: ages[row],
                method: methods[row],
            })
        };
        let pairs: Vec<Pair> = (0..table.row_count()).filter_map(pair).collect();
        let matches = table.find(&["matches_child"]).map(|column| table.texts(column)).unwrap_or_default();
        let is_no = |text: &String| ["no", "false", "0"].iter().any(|no| text.eq_ignore_ascii_case(no));
        let (turned_down, accepted): (Vec<usize>, Vec<usize>) = (0..table.row_count())
            .filter(|&row| pair(row).is_some())
            .partition(|&row| matches.get(row).is_some_and(is_no));
        notes.extend(lines_note(
            "the worker turned the rate down, so the figures are given with and without it",
            turned_down.into_iter().map(|row| table.line(row)),
        ));
        let accepted = accepted.into_iter().filter_map(pair).collect();
        Ok(Self { left_out: table.row_count() - pairs.len(), pairs, accepted, notes })
    }
}

fn rate_column(table: &Table, role @ (_, names, words): Role, wanted: Option<&str>) -> Result<usize, Error> {
    let all = 0..table.columns().len();
    if let Some(wanted) = wanted {
        return table.chosen(wanted);
    }
    if table.find(names).is_some() {
        return table.require(names);
    }
    let numbers: Vec<usize> = table.number_columns().collect();
    let says_so = |column: &Column| column.says(words) && !column.says(NOT_RATES);
    match all
        .filter(|&column| says_so(&table.columns()[column]) && numbers.contains(&column))
        .collect::<Vec<_>>()[..]
    {
        [only] => Ok(only),
        _ => Err(unclear(table, role)),
    }
}

fn unclear(table: &Table, (role, ..): Role) -> Error {
    Cause::AmbiguousRate { role, found: table.labels(0..table.columns().len()) }.into()
}

/// A column's rates, without the codes that forms use for "not counted". Their lines are added to `coded`.
fn rates(table: &Table, column: usize, coded: &mut Vec<usize>) -> Result<Vec<Option<f64>>, Error> {
    let mut values = table.numbers(column)?;
    let is_code =
        |value: f64| value == 0.0 || [777.0, 888.0, 999.0, 999.9, 8888.0, 9999.0, 99_999.0].contains(&value);
    let usual =
        median(&mut values.iter().flatten().copied().filter(|&value| !is_code(value)).collect::<Vec<_>>());
    let most = if usual.is_some_and(|usual| usual > FASTEST) { LARGEST } else { FASTEST };
    for (row, value) in values.iter_mut().enumerate() {
        if value.take_if(|value| is_code(*value)).is_some() {
            coded.push(table.line(row));
        } else if value.is_some_and(|value| !(0.0..=most).contains(&value)) {
            return Err(table.bad_value(
                row,
                column,
                "cannot be a rate; if it means \"not counted\", empty the cell",
            ));
        }
    }
    Ok(values)
}

fn lines_note(what: &str, lines: impl ExactSizeIterator<Item = usize>) -> Option<String> {
    let name = if lines.len() == 1 { "line" } else { "lines" };
    (lines.len() > 0).then(|| format!("{name} {}: {what}", list(lines.map(|line| line.to_string()))))
}
