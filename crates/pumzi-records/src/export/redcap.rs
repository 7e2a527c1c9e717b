//! REDCap files with RRate's field names, so that a study's project takes them as it is.

use std::collections::HashMap;

use pumzi_core::Method;

use super::sheet::{self, Cell, Dialect};
use crate::{Code, Row};

const INSTRUMENT: &str = "rrate";

/// Name, instrument, label and validation. REDCap wants the record's id first, in an instrument of its own
/// if the next is to repeat.
const FIELDS: [[&str; 4]; 4] = [
    ["record_id", "child", "Child code", ""],
    ["rrate_rate", INSTRUMENT, "Respiratory rate (breaths/min)", "integer"],
    ["rrate_time", INSTRUMENT, "Local time of the count", "datetime_seconds_ymd"],
    ["rrate_taps", INSTRUMENT, "Time of the first tap, then seconds to each later tap", ""],
];

/// REDCap's own column names, in its order.
const DICTIONARY_HEADER: &str = "Variable / Field Name|Form Name|Section Header|Field Type|Field Label|\
    Choices, Calculations, OR Slider Labels|Field Note|Text Validation Type OR Show Slider Number|\
    Text Validation Min|Text Validation Max|Identifier?|Branching Logic (Show field only if...)|\
    Required Field?|Custom Alignment|Question Number (surveys only)|Matrix Group Name|Matrix Ranking?|\
    Field Annotation";

/// An import file with a row for each accepted rate, oldest first.
///
/// `record_id` is the child's code, or the count's id where there is none. If any code comes twice, the rows
/// are numbered as instances of a repeating instrument, since a second row would otherwise replace the first.
pub fn redcap<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let mut rates: Vec<Row> = rows.into_iter().filter(|row| row.verdict().is_some()).collect();
    rates.sort_by_key(|row| row.id());
    // REDCap does not tell ids apart by case.
    let mut seen: HashMap<String, u32> = HashMap::new();
    let mut rows = Vec::new();
    for row in rates {
        let code = plain_code(row);
        let id = code.as_ref().map_or(row.id(), Code::as_str);
        let instance = *seen.entry(id.to_lowercase()).and_modify(|times| *times += 1).or_insert(1);
        rows.push(vec![
            Cell::Plain(id.into()),
            Cell::plain(row.accepted_rate()),
            Cell::Plain(row.time().local()),
            Cell::plain(tap_string(row)),
            Cell::Plain(INSTRUMENT.into()),
            Cell::Number(instance.into()),
        ]);
    }
    let mut header: Vec<&str> = FIELDS.iter().map(|[name, ..]| *name).collect();
    if seen.len() < rows.len() {
        header.extend(["redcap_repeat_instrument", "redcap_repeat_instance"]);
    }
    rows.iter_mut().for_each(|row| row.truncate(header.len()));
    sheet::write(Dialect::Comma, header, rows)
}

/// The data dictionary that makes a new project ready for [`redcap`]'s file.
pub fn redcap_dictionary() -> String {
    dictionary(&FIELDS)
}

/// A data dictionary of text fields, each given as its name, instrument, label and validation.
pub(super) fn dictionary(fields: &[[&str; 4]]) -> String {
    let header = DICTIONARY_HEADER.split('|');
    let width = header.clone().count();
    let rows = fields.iter().map(|&[name, instrument, label, validation]| {
        let given = [name, instrument, "", "text", label, "", "", validation];
        let mut row: Vec<Cell> = given.map(|text| Cell::Plain(text.into())).into();
        row.resize(width, Cell::Empty);
        row
    });
    sheet::write(Dialect::Comma, header, rows)
}

/// A typed code in format 1 may be in the keyboard's own digits.
pub(super) fn plain_code(row: Row) -> Option<Code> {
    let code = row.code()?;
    if row.is_linked() { Some(code.clone()) } else { Code::typed(code.as_str()) }
}

/// The first tap's local time, then the seconds from it to each later tap. Breaths that a sensor found are not taps.
pub(super) fn tap_string(row: Row) -> Option<String> {
    let count = row.count.filter(|count| matches!(count.method, Method::Tap | Method::Timer))?;
    let (first, later) = count.breaths.split_first()?;
    let start = count.time.after(*first);
    let mut text = format!("{}.{:03}0", start.local(), start.unix_ms() % 1000);
    text.extend(later.iter().map(|tap| format!(";{:.4}", tap - first)));
    Some(text)
}
