//! The history: the summary of what the filter keeps, and the records, newest first.

mod row;
mod summary;
mod visit;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::summary::Summary;
use pumzi_records::{Entry, Shelf};
use pumzi_web::ui::{Button, Screen, afresh};
use pumzi_web::{store, t};

use crate::parts::{failure, info};
use crate::shelf::{self, trouble, unreadable_notice};
use crate::{filter, navigation};

/// Records drawn at first, and added at each "show more": a few screenfuls.
const PAGE: u32 = 20;

pub fn screen() -> AnyView {
    let (held, loaded, filter) = (RwSignal::new(Shelf::default()), RwSignal::new(None), filter::current());
    let (limit, shown) = (RwSignal::new(PAGE as usize), RwSignal::new(Vec::<Entry>::new()));
    spawn_local(async move {
        // The first screenful does not wait for the rest, which only the summary and the filter need.
        let load = async {
            let newest = shelf::newest(PAGE).await?;
            let Some(filter) = filter.try_get_untracked() else { return Ok(()) };
            shown.try_set(newest.entries().iter().filter(|entry| filter.keeps(entry)).cloned().collect());
            held.try_set(store::outlines().await?);
            Ok(())
        };
        loaded.try_set(Some(load.await.map_err(trouble)));
    });

    let figures = Memo::new(move |_| {
        loaded.get()?.ok()?;
        let (filter, held) = (filter.read(), held.read());
        let kept: Vec<&Entry> = held.entries().iter().filter(|entry| filter.keeps(entry)).collect();
        let first: Vec<Entry> = kept.iter().take(limit.get()).copied().cloned().collect();
        Some((kept.len(), first, Summary::of(kept)))
    });
    let first = move || figures.try_with(|figures| Some(figures.as_ref()?.1.clone())).flatten();
    Effect::new(move || {
        let Some(outlines) = first() else { return };
        spawn_local(async move {
            let mut entries = Vec::new();
            for outline in &outlines {
                entries.push(shelf::whole(outline.clone()).await);
            }
            // The filter may have changed meanwhile.
            if untrack(first) == Some(outlines) {
                shown.try_set(entries);
            }
        });
    });
    let summary = Memo::new(move |_| Some(figures.read().as_ref()?.2.clone()));
    let kept = move || figures.read().as_ref().map(|figures| figures.0);
    let on_deleted = Callback::new(move |name: String| {
        shown.write().retain(|entry| entry.name() != name);
        held.write().remove(&name);
    });
    let trouble = afresh(move || match loaded.get() {
        Some(Err(text)) => failure(text),
        _ => unreadable_notice(held.read().unreadable.len()).into_any(),
    });
    let nothing = afresh(move || (kept() == Some(0)).then(|| info(t::supervisor::no_records())).into_any());
    let more = move || view! { <Button label=t::supervisor::show_more() icon="plus" on_press=move || *limit.write() += PAGE as usize /> };

    view! {
        <Screen title=t::supervisor::history() back=navigation::back()>
            {trouble}
            {filter::form(held)}
            {filter::more()}
            {filter::notice()}
            {summary::card(summary)}
            {nothing}
            <For each=move || shown.get() key=Entry::to_json children=move |entry| row::row(entry, on_deleted) />
            {move || (kept() > Some(limit.get())).then(more)}
        </Screen>
    }
    .into_any()
}
