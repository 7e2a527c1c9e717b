//! Each count as a REDCap record of its own, named by the count's id.
//!
//! The fields never vary, no two phones or exports can claim one row, and a second import changes nothing. Every
//! count has a row, so that a rate which is turned down after it was imported can be taken back.

use pumzi_core::Warning;
use pumzi_core::who::AgeBand;

use super::redcap::{self, plain_code, tap_string};
use super::sheet::{self, Cell, Dialect};
use super::tables::sign_names;
use crate::{Count, Kind, Record};

const INSTRUMENT: &str = "pumzi";

/// Name, instrument, label and validation, in the order of [`row`]'s values.
const FIELDS: [[&str; 4]; 12] = [
    ["record_id", INSTRUMENT, "Id of the count", ""],
    ["pumzi_code", INSTRUMENT, "Child code", ""],
    ["rrate_rate", INSTRUMENT, "Respiratory rate (breaths/min)", "integer"],
    ["rrate_time", INSTRUMENT, "Local time of the count", "datetime_seconds_ymd"],
    ["rrate_taps", INSTRUMENT, "Time of the first tap, then seconds to each later tap", ""],
    ["pumzi_outcome", INSTRUMENT, "Counted, turned down, or the reason for no rate", ""],
    ["pumzi_verdict", INSTRUMENT, "Verdict", ""],
    ["pumzi_warning", INSTRUMENT, "Warning", ""],
    ["pumzi_danger_signs", INSTRUMENT, "Danger signs", ""],
    ["pumzi_age_band", INSTRUMENT, "Age band", ""],
    ["pumzi_method", INSTRUMENT, "Method", ""],
    ["pumzi_visit", INSTRUMENT, "Visit", ""],
];

/// The count's `record_id`. An id from a backup may start with a hyphen, which a spreadsheet takes for a formula.
pub fn name(record: &Record<Count>) -> String {
    [if record.id.starts_with('-') { "_" } else { "" }, &record.id].concat()
}

/// Each field's name and value. What is not known is empty.
pub fn row(record: &Record<Count>) -> impl Iterator<Item = (&'static str, String)> + use<> {
    let count = &record.body;
    let rate = count.accepted_rate();
    let outcome = match count.refusal() {
        Some(reason) => reason.name(),
        None if rate.is_some() => "counted",
        None => "turned-down",
    };
    let values: [String; FIELDS.len()] = [
        name(record),
        plain_code(record).map(|code| code.as_str().to_owned()).unwrap_or_default(),
        rate.map(|rate| rate.to_string()).unwrap_or_default(),
        record.time.local(),
        tap_string(record).unwrap_or_default(),
        outcome.into(),
        rate.map_or("", |_| count.verdict.name()).into(),
        rate.and(count.warning()).map_or("", Warning::name).into(),
        count.signs.as_deref().map(sign_names).unwrap_or_default(),
        count.age.band().map_or("", AgeBand::name).into(),
        count.method.name().into(),
        format!("v{:x}", count.visit),
    ];
    names().zip(values)
}

/// A file for REDCap's Data Import Tool.
pub fn csv<'a>(records: impl IntoIterator<Item = &'a Record<Count>>) -> String {
    let cells = |record| row(record).map(|(_, value)| Cell::Plain(value)).collect();
    sheet::write(Dialect::Comma, names(), records.into_iter().map(cells))
}

/// The data dictionary that makes a project ready for these records, from a file or by the API.
pub fn dictionary() -> String {
    redcap::dictionary(&FIELDS)
}

fn names<'a>() -> impl Iterator<Item = &'a str> {
    FIELDS.iter().map(|&[name, ..]| name)
}
