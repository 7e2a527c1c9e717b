//! Files for other programs. Each holds every record, and making one deletes nothing.

use std::collections::HashSet;

use leptos::prelude::*;
use pumzi_records::export::{self, Dialect, ReplaySet};
use pumzi_records::{Entry, Row, Shelf, Visit, fhir};
use pumzi_web::ui::{Screen, afresh};
use pumzi_web::{store, t};

use crate::files::{Made, maker, not_made};
use crate::navigation;
use crate::parts::{section, tick_box};
use crate::sending::redcap;
use crate::shelf::{self, trouble};

/// Under a megabyte, which is under what FHIR servers commonly take in one request.
const ROWS_PER_BATCH: usize = 500;

pub fn screen() -> AnyView {
    let has_decimal_comma = RwSignal::new(phone_writes_decimal_commas());
    let csv = afresh(move || {
        let dialect = if has_decimal_comma.get() { Dialect::Semicolon } else { Dialect::Comma };
        maker(t::supervisor::make_csv(), move || csv(dialect))
    });
    let csv = (tick_box(t::supervisor::decimal_comma(), has_decimal_comma, drop), csv).into_any();
    let for_servers = (maker(t::send::make_batch(), batches), redcap::records(start)).into_any();
    view! {
        <Screen title=t::supervisor::export() back=navigation::back()>
            {section(t::supervisor::csv(), t::supervisor::csv_about(), csv)}
            {section(t::send::files(), t::send::files_about(), for_servers)}
            {section("REDCap", t::supervisor::redcap_about(), redcap::rrate(start))}
            {section("FHIR", t::supervisor::fhir_about(), maker(t::supervisor::make_fhir(), bundle))}
            {section(t::supervisor::replay(), t::supervisor::replay_about(), maker(t::supervisor::make_replay(), replay))}
        </Screen>
    }
    .into_any()
}

/// The phone's region is the best guess at the region of the computer that will open the file.
fn phone_writes_decimal_commas() -> bool {
    let format = js_sys::Intl::NumberFormat::new(&js_sys::Array::new(), &js_sys::Object::new()).format();
    format
        .call1(&format, &0.5.into())
        .ok()
        .and_then(|text| text.as_string())
        .is_some_and(|text| text.contains(','))
}

async fn start() -> Result<(Shelf, Made), String> {
    let shelf = shelf::load().await.map_err(trouble)?;
    let made = Made { unreadable: shelf.unreadable.len(), ..Made::default() };
    Ok((shelf, made))
}

/// Every visit's rows, oldest first.
fn rows(shelf: &Shelf) -> Vec<Row<'_>> {
    shelf.visits().into_iter().flat_map(Visit::rows).collect()
}

async fn csv(dialect: Dialect) -> Result<Made, String> {
    let (shelf, mut made) = start().await?;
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
    Ok(made)
}

async fn bundle() -> Result<Made, String> {
    let (shelf, mut made) = start().await?;
    let rows = rows(&shelf);
    if !rows.is_empty() {
        made.add("fhir", "json", fhir::bundle(rows))?;
    }
    Ok(made)
}

async fn batches() -> Result<Made, String> {
    let (shelf, mut made) = start().await?;
    for rows in rows(&shelf).chunks(ROWS_PER_BATCH) {
        made.add("fhir-batch", "json", fhir::batch(rows.iter().copied()))?;
    }
    Ok(made)
}

async fn replay() -> Result<Made, String> {
    let (shelf, mut made) = start().await?;
    let attached: HashSet<String> = store::attached().await.map_err(trouble)?.into_iter().collect();
    let mut set = None;
    for row in rows(&shelf).into_iter().filter(|row| attached.contains(row.id())) {
        let Some(raw) = store::attachment(row.id()).await.map_err(trouble)? else { continue };
        if let Some(full) = set.get_or_insert_with(ReplaySet::default).add(row, &raw).map_err(not_made)? {
            made.add("replay", "zip", full)?;
        }
    }
    if let Some(set) = set {
        made.add("replay", "zip", set.finish().map_err(not_made)?)?;
    }
    Ok(made)
}
