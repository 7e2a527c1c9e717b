//! The history: a filter, the summary of what it keeps, and the records, newest first.

mod filter;
mod row;
mod summary;
mod visit;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::filter::Filter;
use pumzi_records::summary::Summary;
use pumzi_records::{Entry, Shelf};
use pumzi_web::t;
use pumzi_web::ui::{Button, Screen, afresh};

use crate::navigation;
use crate::parts::{failure, info};
use crate::shelf::{self, trouble, unreadable_notice};

/// Records drawn at first, and added at each "show more": a few screenfuls.
const PAGE: u32 = 20;

pub fn screen() -> AnyView {
    let held = RwSignal::new(Shelf::default());
    let loaded = RwSignal::new(None);
    let filter = RwSignal::new(Filter::default());
    let limit = RwSignal::new(PAGE as usize);
    spawn_local(async move {
        // The first screenful does not wait for the rest, which only the summary and the filter need.
        let load = async {
            held.try_set(shelf::newest(PAGE).await?);
            held.try_set(shelf::load().await?);
            Ok(())
        };
        loaded.try_set(Some(load.await.map_err(trouble)));
    });

    let summary = Memo::new(move |_| {
        let filter = filter.read();
        loaded.get()?.ok()?;
        Some(Summary::of(held.read().entries().iter().filter(|entry| filter.keeps(entry))))
    });
    let kept = move || summary.read().as_ref().map(|summary| summary.visits + summary.spirometry);
    let shown = move || {
        let filter = filter.read();
        held.read()
            .entries()
            .iter()
            .filter(|entry| filter.keeps(entry))
            .take(limit.get())
            .cloned()
            .collect::<Vec<_>>()
    };
    let on_deleted = Callback::new(move |name: String| held.write().remove(&name));
    let trouble = afresh(move || match loaded.get() {
        Some(Err(text)) => failure(text),
        _ => unreadable_notice(held.read().unreadable.len()).into_any(),
    });
    let nothing = afresh(move || (kept() == Some(0)).then(|| info(t::supervisor::no_records())).into_any());
    let more = move || view! { <Button label=t::supervisor::show_more() icon="plus" on_press=move || *limit.write() += PAGE as usize /> };

    view! {
        <Screen title=t::supervisor::history() back=navigation::back()>
            {trouble}
            {filter::form(filter)}
            {summary::card(summary)}
            {nothing}
            <For each=shown key=Entry::to_json children=move |entry| row::row(entry, on_deleted) />
            {move || (kept() > Some(limit.get())).then(more)}
        </Screen>
    }
    .into_any()
}
