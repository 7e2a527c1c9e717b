//! The columns of the CSV exports. Names and meanings are promised: add at the end, change none.

use pumzi_core::who::{AgeBand, Repeat};
use pumzi_core::{BreathsPerMinute, Refusal, Verdict, Warning};

use super::sheet::{self, Cell, Dialect};
use crate::row::sign_names;
use crate::visit::name;
use crate::{Action, Attempt, Code, Exam, Moment, Row, Spirometry, SpirometryRecord, Visit};

type Column<Body> = (&'static str, fn(&Body) -> Cell);
type CountColumn = (&'static str, fn(Row, &Attempt) -> Cell);

const SHARED_NAMES: [&str; 5] = ["id", "time", "local_time", "code", "app_version"];

const COUNT: &[CountColumn] = &[
    ("visit", |row, _| Cell::Plain(row.visit.name())),
    ("age_months", |row, _| months(row.visit)),
    ("age_band", |row, _| band(row.visit)),
    ("method", |_, count| Cell::Plain(count.method.name().into())),
    ("rate", |_, count| rate(count.rate())),
    ("refusal", |_, count| Cell::plain(count.refusal().map(Refusal::name))),
    ("verdict", |_, count| Cell::Plain(count.verdict.name().into())),
    ("first_rate", |_, count| rate(count.first_rate)),
    ("repeat", |_, count| Cell::plain(repeat_name(count.repeat))),
    ("danger_signs", |row, _| Cell::plain(row.signs().map(sign_names))),
    ("matches_child", |_, count| Cell::plain(count.matches_child.map(yes_or_no))),
    ("reference", |_, count| rate(count.reference)),
    ("rate_unrounded", |_, count| Cell::number(count.outcome.reading().map(|reading| reading.rate))),
    ("from_s", |_, count| Cell::number(count.outcome.reading().map(|reading| reading.from_s))),
    ("seconds", |_, count| Cell::Number(count.length_s())),
    ("full_minute", |_, count| Cell::Plain(yes_or_no(count.full_minute).into())),
    ("breath_times_s", |_, count| {
        Cell::Plain(count.breaths.iter().map(f64::to_string).collect::<Vec<_>>().join(" "))
    }),
    ("margin", |_, count| Cell::number(count.margin)),
    ("warning", |row, _| Cell::plain(row.warning().map(Warning::name))),
];

const VISIT: &[Column<Visit>] = &[
    ("visit", |visit| Cell::Plain(visit.name())),
    ("child", |visit| Cell::Plain(name(visit.child()))),
    ("short_code", |visit| Cell::Number(visit.short_code().into())),
    ("worker", |visit| text(visit.worker.as_ref())),
    ("age_months", months),
    ("age_band", band),
    ("counts", |visit| Cell::Number(visit.counts.len() as f64)),
    ("deciding_count", |visit| Cell::plain(visit.deciding().map(|count| &count.id))),
    ("method", |visit| Cell::plain(visit.deciding().map(|count| count.method.name()))),
    ("rate", |visit| rate(visit.rate())),
    ("verdict", |visit| Cell::plain(visit.verdict().map(Verdict::name))),
    ("warning", |visit| {
        let warning = || visit.warning(visit.deciding()?).map(Warning::name);
        Cell::plain(visit.emergency().map(Refusal::name).or_else(warning))
    }),
    ("danger_signs", |visit| Cell::plain(visit.checked_signs().map(sign_names))),
    ("action", |visit| Cell::plain(visit.action().map(Action::name))),
    ("follows", |visit| Cell::plain(visit.follows.map(|earlier| name(earlier.visit)))),
    ("due", |visit| Cell::plain(visit.due().map(Moment::local_date))),
    ("unit", |visit| text(visit.unit.as_ref())),
    ("phone", |visit| text(visit.phone.as_ref())),
];

const EXAM: &[Column<Exam>] = &[
    ("id", |exam| Cell::Plain(exam.id.clone())),
    ("local_time", |exam| Cell::Plain(exam.time.local())),
    ("worker", |exam| text(Some(&exam.worker))),
    ("unit", |exam| text(exam.unit.as_ref())),
    ("cases", |exam| Cell::Number(exam.answers.len() as f64)),
    ("right", |exam| Cell::Number(exam.score() as f64)),
    ("pass_mark", |exam| Cell::Number(exam.pass_mark.into())),
    ("passed", |exam| Cell::Plain(yes_or_no(exam.is_passed()).into())),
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
pub fn counts<'a>(visits: impl IntoIterator<Item = &'a Visit>, dialect: Dialect) -> String {
    let rows = Row::in_order(visits.into_iter().flat_map(Visit::rows).collect());
    sheet::write(dialect, count_header(), rows.into_iter().filter_map(count_cells))
}

/// A row for each visit, counted or not.
pub fn visits<'a>(visits: impl IntoIterator<Item = &'a Visit>, dialect: Dialect) -> String {
    let cells = |visit: &Visit| {
        let shared = shared(&visit.id, visit.time, visit.code.as_ref(), &visit.app);
        shared.chain(VISIT.iter().map(|(_, cell)| cell(visit))).collect()
    };
    sheet::write(dialect, header(VISIT), visits.into_iter().map(cells))
}

/// A row for each spirometry test.
pub fn spirometry<'a>(tests: impl IntoIterator<Item = &'a SpirometryRecord>, dialect: Dialect) -> String {
    let cells = |test: &SpirometryRecord| {
        let shared = shared(&test.id, test.time, test.code.as_ref(), &test.app);
        let from_file = Cell::Plain(yes_or_no(test.from_file).into());
        shared.chain(SPIROMETRY.iter().map(|(_, cell)| cell(&test.body))).chain([from_file]).collect()
    };
    sheet::write(dialect, header(SPIROMETRY).chain(["from_file"]), tests.into_iter().map(cells))
}

/// A row for each worker's test.
pub fn exams<'a>(exams: impl IntoIterator<Item = &'a Exam>, dialect: Dialect) -> String {
    let cells = |exam: &Exam| EXAM.iter().map(|(_, cell)| cell(exam)).collect();
    sheet::write(dialect, EXAM.iter().map(|&(name, _)| name), exams.into_iter().map(cells))
}

pub(super) fn count_header() -> impl Iterator<Item = &'static str> {
    header(COUNT)
}

/// `None` for a visit with no count.
pub(super) fn count_cells(row: Row) -> Option<Vec<Cell>> {
    let (count, shared) = (row.count?, shared(row.id(), row.time(), row.code(), row.app()));
    Some(shared.chain(COUNT.iter().map(|(_, cell)| cell(row, count))).collect())
}

fn header<T>(columns: &[(&'static str, T)]) -> impl Iterator<Item = &'static str> {
    SHARED_NAMES.into_iter().chain(columns.iter().map(|&(name, _)| name))
}

fn shared(id: &str, time: Moment, code: Option<&Code>, app: &str) -> impl Iterator<Item = Cell> + use<> {
    let cells: [Cell; SHARED_NAMES.len()] = [
        Cell::Plain(id.into()),
        Cell::Plain(time.to_string()),
        Cell::Plain(time.local()),
        text(code),
        Cell::Plain(app.into()),
    ];
    cells.into_iter()
}

fn text(code: Option<&Code>) -> Cell {
    code.map_or(Cell::Empty, |code| Cell::Text(code.as_str().into()))
}

fn months(visit: &Visit) -> Cell {
    Cell::number(visit.age.months())
}

fn band(visit: &Visit) -> Cell {
    Cell::plain(visit.age.band().map(AgeBand::name))
}

fn rate(rate: Option<BreathsPerMinute>) -> Cell {
    Cell::number(rate.map(|rate| rate.0))
}

fn repeat_name(repeat: Repeat) -> Option<&'static str> {
    match repeat {
        Repeat::NotTaken => None,
        Repeat::Counted(_) => Some("counted"),
        Repeat::Impossible => Some("impossible"),
        Repeat::Waived => Some("waived"),
    }
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
