//! The columns of the two CSV exports. Names and meanings are promised: add at the end, change none.

use pumzi_core::who::{AgeBand, DangerSign, Repeat};
use pumzi_core::{Age, Warning};

use super::sheet::{self, Cell, Dialect};
use crate::{Count, Kind, Record, Spirometry};

type Column<Body> = (&'static str, fn(&Body) -> Cell);

const SHARED_NAMES: [&str; 5] = ["id", "time", "local_time", "code", "app_version"];

const COUNT: &[Column<Count>] = &[
    ("visit", |count| Cell::Plain(format!("v{:x}", count.visit))),
    ("age_months", |count| {
        Cell::number(if let Age::Months(months) = count.age { Some(months) } else { None })
    }),
    ("age_band", |count| Cell::plain(count.age.band().map(AgeBand::name))),
    ("method", |count| Cell::Plain(count.method.name().into())),
    ("rate", |count| Cell::number(count.rate().map(|rate| rate.0))),
    ("refusal", |count| Cell::plain(count.refusal().map(|reason| reason.name()))),
    ("verdict", |count| Cell::Plain(count.verdict.name().into())),
    ("first_rate", |count| Cell::number(count.first_rate.map(|rate| rate.0))),
    ("repeat", |count| Cell::plain(repeat_name(count.repeat))),
    ("danger_signs", |count| Cell::plain(count.signs.as_deref().map(sign_names))),
    ("matches_child", |count| Cell::plain(count.matches_child.map(yes_or_no))),
    ("reference", |count| Cell::number(count.reference.map(|rate| rate.0))),
    ("rate_unrounded", |count| Cell::number(count.outcome.reading().map(|reading| reading.rate))),
    ("from_s", |count| Cell::number(count.outcome.reading().map(|reading| reading.from_s))),
    ("seconds", |count| Cell::Number(count.length_s())),
    ("full_minute", |count| Cell::Plain(yes_or_no(count.full_minute).into())),
    ("breath_times_s", |count| Cell::Plain(spaced(count.breaths.iter().map(f64::to_string)))),
];

/// These follow, and need more of the record than its body.
const COUNT_QUALITY: &[Column<Record<Count>>] = &[
    ("margin", |record| Cell::number(record.margin)),
    ("warning", |record| Cell::plain(record.body.warning().map(Warning::name))),
];

const SPIROMETRY: &[Column<Spirometry>] = &[
    ("age_years", |test| Cell::Number(test.age_years)),
    ("sex", |test| Cell::Text(test.sex.clone())),
    ("height_cm", |test| Cell::Number(test.height_cm)),
    ("weight_kg", |test| Cell::number(test.weight_kg)),
    ("smoking", |test| Cell::Text(test.smoking.clone())),
    ("site", |test| Cell::Text(test.site.clone())),
    ("temperature_c", |test| Cell::Number(test.temperature_c)),
    ("pressure_hpa", |test| Cell::Number(test.pressure_hpa)),
    ("humidity_percent", |test| Cell::Number(test.humidity_percent)),
    ("blows", |test| Cell::Number(test.blows.into())),
    ("fev1_l", |test| Cell::number(test.fev1_l)),
    ("fvc_l", |test| Cell::number(test.fvc_l)),
    ("fev1_fvc", |test| Cell::number(test.fev1_fvc)),
    ("pef_l_s", |test| Cell::number(test.pef_l_s)),
    ("fef2575_l_s", |test| Cell::number(test.fef2575_l_s)),
    ("fev1_z", |test| Cell::number(test.fev1_z)),
    ("fvc_z", |test| Cell::number(test.fvc_z)),
    ("fev1_fvc_z", |test| Cell::number(test.fev1_fvc_z)),
    ("fev1_grade", |test| Cell::Text(test.fev1_grade.clone())),
    ("fvc_grade", |test| Cell::Text(test.fvc_grade.clone())),
    ("reading", |test| Cell::Text(test.reading.clone())),
];

/// A row for each count, refusals included. `pumzi agree` reads this file as it is.
pub fn counts<'a>(records: impl IntoIterator<Item = &'a Record<Count>>, dialect: Dialect) -> String {
    sheet::write(dialect, count_header(), records.into_iter().map(count_row))
}

/// A row for each spirometry test.
pub fn spirometry<'a>(records: impl IntoIterator<Item = &'a Record<Spirometry>>, dialect: Dialect) -> String {
    let row = |record: &Record<_>| {
        [row(SPIROMETRY, record), vec![Cell::Plain(yes_or_no(record.from_file).into())]].concat()
    };
    sheet::write(dialect, header(SPIROMETRY).chain(["from_file"]), records.into_iter().map(row))
}

pub(super) fn count_header() -> impl Iterator<Item = &'static str> {
    header(COUNT).chain(COUNT_QUALITY.iter().map(|&(name, _)| name))
}

pub(super) fn count_row(record: &Record<Count>) -> Vec<Cell> {
    row(COUNT, record).into_iter().chain(COUNT_QUALITY.iter().map(|(_, cell)| cell(record))).collect()
}

fn header<Body>(columns: &[Column<Body>]) -> impl Iterator<Item = &'static str> {
    SHARED_NAMES.into_iter().chain(columns.iter().map(|&(name, _)| name))
}

fn row<Body>(columns: &[Column<Body>], record: &Record<Body>) -> Vec<Cell> {
    let shared: [Cell; SHARED_NAMES.len()] = [
        Cell::Plain(record.id.clone()),
        Cell::Plain(record.time.to_string()),
        Cell::Plain(record.time.local()),
        record.code.as_ref().map_or(Cell::Empty, |code| Cell::Text(code.as_str().into())),
        Cell::Plain(record.app.clone()),
    ];
    shared.into_iter().chain(columns.iter().map(|(_, cell)| cell(&record.body))).collect()
}

fn repeat_name(repeat: Repeat) -> Option<&'static str> {
    match repeat {
        Repeat::NotTaken => None,
        Repeat::Counted(_) => Some("counted"),
        Repeat::Impossible => Some("impossible"),
        Repeat::Waived => Some("waived"),
    }
}

/// "Looked and saw none" must differ from the empty cell of "did not look".
pub(super) fn sign_names(signs: &[DangerSign]) -> String {
    if signs.is_empty() { "none".into() } else { spaced(signs.iter().map(|sign| sign.name().into())) }
}

fn spaced(words: impl Iterator<Item = String>) -> String {
    words.collect::<Vec<_>>().join(" ")
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
