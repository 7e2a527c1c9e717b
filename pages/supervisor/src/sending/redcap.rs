//! The files for REDCap's Data Import Tool, each with the instrument that a project needs for it.

use std::collections::HashSet;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::export::{self, redcap_records};
use pumzi_records::{Row, Shelf, Visit};
use pumzi_send::Mark;
use pumzi_send::outbox::Store;
use pumzi_supervising::sending::{Phone, faults};
use pumzi_web::t;
use pumzi_web::ui::afresh;

use crate::files::{Made, maker};
use crate::parts::tick_box;

/// In marks, the place of a rate that has left the phone in an RRate-style file.
pub const RRATE_FILE: &str = "rrate";

/// The button for a record of each count. `load` gives the records to export.
pub fn records<Load>(load: impl Fn() -> Load + Copy + Send + Sync + 'static) -> AnyView
where
    Load: Future<Output = Result<(Shelf, Made), String>> + 'static,
{
    maker(t::send::make_records(), move || async move {
        let (shelf, mut made) = load().await?;
        let rows = rows(&shelf);
        if !rows.is_empty() {
            made.add("redcap-records", "csv", redcap_records::csv(rows))?;
        }
        made.add("redcap-records-instrument", "zip", redcap_records::instrument())?;
        made.warning = Some(t::send::instrument().into());
        Ok(made)
    })
}

/// The button for the RRate-style file. Each of its rows becomes a new instance, so it leaves out what has gone before.
pub fn rrate<Load>(load: impl Fn() -> Load + Copy + Send + Sync + 'static) -> AnyView
where
    Load: Future<Output = Result<(Shelf, Made), String>> + 'static,
{
    let repeats = RwSignal::new(false);
    let button = afresh(move || {
        let repeats = repeats.get();
        maker(t::supervisor::make_redcap(), move || async move {
            let (shelf, made) = load().await?;
            rrate_files(&shelf, made, repeats).await
        })
    });
    (tick_box(t::send::rrate_again(), repeats, drop), button).into_any()
}

async fn rrate_files(shelf: &Shelf, mut made: Made, repeats: bool) -> Result<Made, String> {
    let marks = Phone.marks("", "~").await.map_err(|fault| faults::words(fault.cause))?;
    let gone: HashSet<String> = marks.iter().filter(|_| !repeats).map(Mark::to_string).collect();
    let marked = |row: Row| Some(Mark::new(row.id(), RRATE_FILE, &export::redcap_version(row)?));
    let rates = rows(shelf).into_iter().filter_map(|row| Some((row, marked(row)?)));
    let (old, new): (Vec<_>, Vec<_>) = rates.partition(|(_, mark)| gone.contains(&mark.to_string()));
    let (rows, marks): (Vec<Row>, Vec<Mark>) = new.into_iter().unzip();
    if !rows.is_empty() {
        made.add("redcap", "csv", export::redcap(rows))?;
    }
    made.add("redcap-instrument", "zip", export::redcap_instrument())?;
    let left_out = if old.is_empty() { String::new() } else { t::send::rrate_left_out(old.len()) + " " };
    made.warning = Some(left_out + t::send::instrument());
    made.on_taken = Some(std::rc::Rc::new(move |name| {
        if name.ends_with(".csv") {
            let marks = marks.clone();
            spawn_local(async move { _ = Phone.mark(&marks).await });
        }
    }));
    Ok(made)
}

fn rows(shelf: &Shelf) -> Vec<Row<'_>> {
    shelf.visits().into_iter().flat_map(Visit::rows).collect()
}
