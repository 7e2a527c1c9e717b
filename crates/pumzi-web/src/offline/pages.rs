//! The pages that are not yet on the phone: a mark on each, and one touch that fetches them all.

use leptos::prelude::*;

use super::status::line;
use super::{MISSING, STATUS, ask_for, watch_attribute};
use crate::t;
use crate::ui::{Button, Icon, Notice, Tone, afresh};

/// Asks `web/boot/` to have every page cached.
const FETCH_EVENT: &str = "pumzi-fetch-all";

/// A link or tile for the page at `path`, with a mark for as long as that page needs a signal.
pub fn marked(path: &str, way_there: AnyView) -> AnyView {
    let (missing, path) = (watch_attribute(MISSING), path.to_owned());
    let mark = afresh(move || {
        let is_missing = missing.read().as_ref().is_some_and(|paths| paths.split(' ').any(|it| it == path));
        let mark =
            || view! { <p data-testid="needs-signal"><Icon name="download" />{t::offline::not_kept()}</p> };
        is_missing.then(mark).into_any()
    });
    view! { <div class="marked">{way_there}{mark}</div> }.into_any()
}

/// The button, for as long as any page is missing, and then the word that all are there.
pub fn fetch_all() -> AnyView {
    let [status, missing, fetching] = [STATUS, MISSING, "data-fetching"].map(watch_attribute);
    let shown = afresh(move || match (status.get().as_deref(), fetching.get().as_deref()) {
        (Some("ready"), _) if missing.read().as_deref() == Some("") => line("offline", t::offline::ready()),
        (Some("ready" | "preparing"), Some("going")) | (Some("preparing"), _) => {
            line("download", t::offline::preparing())
        }
        (Some("ready"), failure) => view! {
            {failure.map(|_| view! { <Notice text=t::offline::fetch_failed() tone=Tone::Warning /> })}
            <Button label=t::offline::fetch_all() icon="download" on_press=|| ask_for(FETCH_EVENT) />
        }
        .into_any(),
        _ => ().into_any(),
    });
    view! { <div class="offline-status" aria-live="polite">{shown}</div> }.into_any()
}
