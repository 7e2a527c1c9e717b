//! Files for other programs. Each holds what the filter keeps, and making one deletes nothing.

use std::collections::HashSet;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::export::{self, Dialect, ReplaySet};
use pumzi_records::filter::Filter;
use pumzi_records::{Entry, Row, Shelf, Visit, fhir};
use pumzi_web::ui::{Screen, afresh};
use pumzi_web::{store, t};

use crate::files::{Made, maker};
use crate::parts::{section, tick_box};
use crate::sending::redcap;
use crate::shelf::{self, trouble};
use crate::{filter, navigation};

/// Under a megabyte, which is under what FHIR servers commonly take in one request.
const ROWS_PER_BATCH: usize = 500;

pub fn screen() -> AnyView {
    let (filter, held) = (filter::current(), RwSignal::new(Shelf::default()));
    spawn_local(async move { _ = held.try_set(store::outlines().await.unwrap_or_default()) });
    let has_decimal_comma = RwSignal::new(phone_dialect() == Dialect::Semicolon);
    // A file that was made under another filter must not stay on offer.
    let sections = afresh(move || {
        let chosen = StoredValue::new(filter.get());
        let start = move || start(chosen.get_value());
        let csv = afresh(move || {
            let dialect = if has_decimal_comma.get() { Dialect::Semicolon } else { Dialect::Comma };
            maker(t::supervisor::make_csv(), move || csv(start(), dialect))
        });
        let csv = (tick_box(t::supervisor::decimal_comma(), has_decimal_comma, drop), csv).into_any();
        let for_servers = (maker(t::send::make_batch(), move || batches(start())), redcap::records(start));
        view! {
            {section(t::supervisor::csv(), t::supervisor::csv_about(), csv)}
            {section(t::send::files(), t::send::files_about(), for_servers.into_any())}
            <h2>{t::supervisor::for_studies()}</h2>
            {section("REDCap", t::supervisor::redcap_about(), redcap::rrate(start))}
            {section("FHIR", t::supervisor::fhir_about(), maker(t::supervisor::make_fhir(), move || bundle(start())))}
            {section(t::supervisor::replay(), t::supervisor::replay_about(), maker(t::supervisor::make_replay(), move || replay(start())))}
        }
        .into_any()
    });
    view! {
        <Screen title=t::supervisor::export() back=navigation::back()>
            {filter::form(held)}
            {filter::more()}
            {filter::notice()}
            {sections}
        </Screen>
    }
    .into_any()
}

/// The phone's region is the best guess at the region of the computer that will open the file.
pub fn phone_dialect() -> Dialect {
    let format = js_sys::Intl::NumberFormat::new(&js_sys::Array::new(), &js_sys::Object::new()).format();
    let half = format.call1(&format, &0.5.into()).ok().and_then(|text| text.as_string());
    if half.is_some_and(|text| text.contains(',')) { Dialect::Semicolon } else { Dialect::Comma }
}

/// The records that a file is made of, and what is to be said of it.
trait Start: Future<Output = Result<(Shelf, Made), String>> {}
impl<Work: Future<Output = Result<(Shelf, Made), String>>> Start for Work {}

async fn start(filter: Filter) -> Result<(Shelf, Made), String> {
    let mut shelf = shelf::load().await.map_err(trouble)?;
    let is_filtered = filter != Filter::default();
    if is_filtered {
        shelf.retain(|entry| filter.keeps(entry));
    }
    let made = Made { unreadable: shelf.unreadable.len(), is_filtered, ..Made::default() };
    Ok((shelf, made))
}

/// Every visit's rows, oldest first.
fn rows(shelf: &Shelf) -> Vec<Row<'_>> {
    shelf.visits().into_iter().flat_map(Visit::rows).collect()
}

async fn csv(start: impl Start, dialect: Dialect) -> Result<Made, String> {
    let (shelf, mut made) = start.await?;
    let tests = || shelf.entries().iter().rev().filter_map(Entry::spirometry);
    let visits = shelf.visits();
    if visits.iter().any(|visit| !visit.counts.is_empty()) {
        made.add("counts", "csv", export::counts(visits.clone(), dialect))?;
    }
    if !visits.is_empty() {
        made.add("visits", "csv", export::visits(visits, dialect))?;
    }
    if tests().next().is_some() {
        made.add("spirometry", "csv", export::spirometry(tests(), dialect))?;
    }
    let exams = || shelf.entries().iter().rev().filter_map(Entry::exam);
    if exams().next().is_some() {
        made.add("worker-tests", "csv", export::exams(exams(), dialect))?;
    }
    Ok(made)
}

async fn bundle(start: impl Start) -> Result<Made, String> {
    let (shelf, mut made) = start.await?;
    let rows = rows(&shelf);
    if !rows.is_empty() {
        made.add("fhir", "json", fhir::bundle(rows))?;
    }
    Ok(made)
}

async fn batches(start: impl Start) -> Result<Made, String> {
    let (shelf, mut made) = start.await?;
    for rows in rows(&shelf).chunks(ROWS_PER_BATCH) {
        made.add("fhir-batch", "json", fhir::batch(rows.iter().copied()))?;
    }
    Ok(made)
}

async fn replay(start: impl Start) -> Result<Made, String> {
    let (shelf, mut made) = start.await?;
    let attached: HashSet<String> = store::attached().await.map_err(trouble)?.into_iter().collect();
    let mut set = None;
    for row in rows(&shelf).into_iter().filter(|row| attached.contains(row.id())) {
        let Some(raw) = store::attachment(row.id()).await.map_err(trouble)? else { continue };
        if let Some(full) = set.get_or_insert_with(ReplaySet::default).add(row, &raw) {
            made.add("replay", "zip", full)?;
        }
    }
    if let Some(set) = set {
        made.add("replay", "zip", set.finish())?;
    }
    Ok(made)
}
