//! Each row of a visit as a REDCap record of its own, named by the row's id.
//!
//! The fields never vary, no two phones or exports can claim one row, and a second import changes nothing. Every
//! count has a row, so that a rate which is turned down after it was imported can be taken back.

use pumzi_core::who::AgeBand;
use pumzi_core::{Refusal, Verdict, Warning};

use super::redcap::{self, plain_code, tap_string};
use super::sheet::{self, Cell, Dialect};
use crate::row::sign_names;
use crate::{Action, Row};

const INSTRUMENT: &str = "pumzi";

/// Name, instrument, label and validation, in the order of [`fields`]'s values.
const FIELDS: [[&str; 4]; 15] = [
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
    ["pumzi_standing", INSTRUMENT, "Part of the count in its visit", ""],
    ["pumzi_age_months", INSTRUMENT, "Age in months", "integer"],
    ["pumzi_action", INSTRUMENT, "Referred, treated or home care", ""],
];

/// The row's `record_id`. An id from a backup may start with a hyphen, which a spreadsheet takes for a formula.
pub fn name(row: Row) -> String {
    [if row.id().starts_with('-') { "_" } else { "" }, row.id()].concat()
}

/// Each field's name and value. What is not known is empty.
pub fn fields(row: Row) -> impl Iterator<Item = (&'static str, String)> + use<> {
    let (visit, rate) = (row.visit, row.accepted_rate());
    let outcome = match (row.count, row.is_withdrawn) {
        (Some(count), false) => count.refusal().map_or("counted", Refusal::name),
        (Some(_), true) => "turned-down",
        (None, false) => "not-counted",
        (None, true) => "counted-later",
    };
    let values: [String; FIELDS.len()] = [
        name(row),
        plain_code(row).map(|code| code.as_str().to_owned()).unwrap_or_default(),
        rate.map(|rate| rate.to_string()).unwrap_or_default(),
        row.time().local(),
        tap_string(row).unwrap_or_default(),
        outcome.into(),
        row.verdict().map_or("", Verdict::name).into(),
        rate.and(row.warning()).map_or("", Warning::name).into(),
        row.signs().map(sign_names).unwrap_or_default(),
        visit.age.band().map_or("", AgeBand::name).into(),
        row.count.map_or("", |count| count.method.name()).into(),
        visit.name(),
        row.count.map_or("", |count| count.standing.into()).into(),
        visit.age.months().map(|months| months.to_string()).unwrap_or_default(),
        visit.action().map_or("", Action::name).into(),
    ];
    names().zip(values)
}

/// A file for REDCap's Data Import Tool.
pub fn csv<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let cells = |row| fields(row).map(|(_, value)| Cell::Plain(value)).collect();
    sheet::write(Dialect::Comma, names(), rows.into_iter().map(cells))
}

/// The data dictionary that makes a project ready for these records, from a file or by the API.
pub fn dictionary() -> String {
    redcap::dictionary(&FIELDS)
}

fn names<'a>() -> impl Iterator<Item = &'a str> {
    FIELDS.iter().map(|&[name, ..]| name)
}
