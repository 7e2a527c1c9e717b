//! REDCap files with RRate's field names, so that a study's project takes them as it is.

use pumzi_core::Method;

use super::archive::Archive;
use super::sheet::{self, Cell, Dialect};
use crate::{Code, Row, fingerprint};

const INSTRUMENT: &str = "rrate";

/// A text field's name, label and validation.
pub(super) type Field = [&'static str; 3];

pub(super) const TIME: Field = ["rrate_time", "Local time of the count", "datetime_seconds_ymd"];
pub(super) const TAPS: Field = ["rrate_taps", "Time of the first tap, then seconds to each later tap", ""];
const FIELDS: [Field; 3] = [["rrate_rate", "Respiratory rate (breaths/min)", "integer"], TIME, TAPS];

/// REDCap's own column names, in its order.
const DICTIONARY_HEADER: &str = "Variable / Field Name|Form Name|Section Header|Field Type|Field Label|\
    Choices, Calculations, OR Slider Labels|Field Note|Text Validation Type OR Show Slider Number|\
    Text Validation Min|Text Validation Max|Identifier?|Branching Logic (Show field only if...)|\
    Required Field?|Custom Alignment|Question Number (surveys only)|Matrix Group Name|Matrix Ranking?|\
    Field Annotation";

/// An import file with a row for each accepted rate, oldest first.
///
/// `record_id` is the child's code, or the count's id where there is none. Each row is a `new` instance, since only
/// REDCap knows which numbers other files and phones have taken. So a row must be imported once: see [`redcap_version`].
pub fn redcap<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let rows = Row::in_order(rows.into_iter().collect());
    let names = FIELDS.iter().map(|[name, ..]| *name);
    let header =
        ["record_id"].into_iter().chain(names).chain(["redcap_repeat_instrument", "redcap_repeat_instance"]);
    sheet::write(
        Dialect::Comma,
        header,
        rows.into_iter().filter_map(values).map(|row| row.map(Cell::Plain).into()),
    )
}

/// What differs whenever the row's line in [`redcap`]'s file does. `None` if it has no line there.
pub fn redcap_version(row: Row) -> Option<String> {
    Some(fingerprint(&values(row)?.join("\n")))
}

fn values(row: Row) -> Option<[String; 6]> {
    let rate = row.verdict().and(row.accepted_rate())?;
    let id = plain_code(row).map_or(row.id().into(), |code| code.as_str().into());
    Some([
        id,
        rate.to_string(),
        row.time().local(),
        tap_string(row).unwrap_or_default(),
        INSTRUMENT.into(),
        "new".into(),
    ])
}

/// The instrument that makes a project ready for [`redcap`]'s file.
pub fn redcap_instrument() -> Vec<u8> {
    instrument(INSTRUMENT, &FIELDS)
}

/// A zip for the Online Designer, which adds it to a project. A data dictionary would replace every instrument there.
pub(super) fn instrument(name: &str, fields: &[Field]) -> Vec<u8> {
    let header = DICTIONARY_HEADER.split('|');
    let width = header.clone().count();
    let rows = fields.iter().map(|&[field, label, validation]| {
        let given = [field, name, "", "text", label, "", "", validation];
        let mut row: Vec<Cell> = given.map(|text| Cell::Plain(text.into())).into();
        row.resize(width, Cell::Empty);
        row
    });
    let mut zip = Archive::default();
    zip.add("instrument.csv", &sheet::write(Dialect::Comma, header, rows));
    zip.finish()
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
