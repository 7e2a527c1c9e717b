//! Each row of a visit as a REDCap record of its own, named by the row's id.
//!
//! The fields never vary, no two phones or exports can claim one row, and a second import changes nothing. Every
//! count has a row, so that a rate which is turned down after it was imported can be taken back.

use pumzi_core::who::AgeBand;
use pumzi_core::{Refusal, Verdict, Warning};

use super::redcap::{self, Field, TAPS, TIME, plain_code, tap_string};
use super::sheet::{self, Cell, Dialect};
use crate::row::sign_names;
use crate::{Action, Row};

const INSTRUMENT: &str = "pumzi";

/// Stands in a file for a value that has been taken back. R and pandas read it as missing, and it is on REDCap's list
/// of missing data codes.
const NO_VALUE: &str = "NA";

/// The fields after `record_id`, in the order of [`fields`]'s values. None that can hold [`NO_VALUE`] is validated.
const FIELDS: [Field; 16] = [
    ["pumzi_code", "Child code", ""],
    ["rrate_rate", "Respiratory rate (breaths/min)", ""],
    TIME,
    TAPS,
    ["pumzi_outcome", "Counted, turned down, or the reason for no rate", ""],
    ["pumzi_verdict", "Verdict", ""],
    ["pumzi_warning", "Warning", ""],
    ["pumzi_danger_signs", "Danger signs", ""],
    ["pumzi_age_band", "Age band", ""],
    ["pumzi_method", "Method", ""],
    ["pumzi_visit", "Visit", ""],
    ["pumzi_standing", "Part of the count in its visit", ""],
    ["pumzi_age_months", "Age in months", ""],
    ["pumzi_action", "Referred, treated or home care", ""],
    ["pumzi_worker", "Worker's code", ""],
    ["pumzi_unit", "Worker's unit", ""],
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
    let values: [String; 1 + FIELDS.len()] = [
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
        visit.worker.as_ref().map_or("", |code| code.as_str()).into(),
        visit.unit.as_ref().map_or("", |code| code.as_str()).into(),
    ];
    names().zip(values)
}

/// A file for REDCap's Data Import Tool. That ignores an empty cell, so none is empty that an earlier file may have filled.
pub fn csv<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let cells = |row| {
        let cell = |(name, value): (&str, String)| {
            Cell::Plain(if value.is_empty() && may_have_had(row, name) { NO_VALUE.into() } else { value })
        };
        fields(row).map(cell).collect()
    };
    sheet::write(Dialect::Comma, names(), rows.into_iter().map(cells))
}

fn may_have_had(row: Row, field: &str) -> bool {
    match field {
        "rrate_rate" => row.count.is_some_and(|count| count.rate().is_some()),
        "pumzi_code" => row.visit.changed.get("code") > 0,
        "pumzi_verdict" | "pumzi_warning" | "pumzi_danger_signs" => true,
        "pumzi_age_band" | "pumzi_age_months" | "pumzi_action" => true,
        _ => false,
    }
}

/// The instrument that makes a project ready for these records, from a file or by the API.
pub fn instrument() -> Vec<u8> {
    redcap::instrument(INSTRUMENT, &FIELDS)
}

fn names<'a>() -> impl Iterator<Item = &'a str> {
    ["record_id"].into_iter().chain(FIELDS.iter().map(|&[name, ..]| name))
}
