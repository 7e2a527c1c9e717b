//! Working with no signal: whether the app is cached, how to install it, and when to take up a new build.
//!
//! The caching is done by `web/worker/`. `web/boot/` reports on it through attributes of `<html>`, which is all
//! that this module knows of it.

mod install;
mod pages;
mod status;

pub use install::InstallHelp;
pub use pages::{fetch_all, marked};
pub use status::OfflineStatus;

use leptos::prelude::*;

const STATUS: &str = "data-offline";
/// The paths of the pages that are not on the phone, with spaces between.
const MISSING: &str = "data-missing";
/// Fired on the window when one of the attributes changes.
const CHANGE_EVENT: &str = "pumzi-offline";
/// Fired on the window every second while a newer build is cached. Cancelling it asks for a reload.
const OUTDATED_EVENT: &str = "pumzi-outdated";

/// Takes up a newer build whenever `is_idle` says that a reload would lose nothing, since an installed app may never
/// be closed. A page that does not call this gets the new build when it is next opened.
pub fn update_when(is_idle: impl Fn() -> bool + 'static) {
    window_event_listener_untyped(OUTDATED_EVENT, move |event| {
        if is_idle() {
            event.prevent_default();
        }
    });
}

/// Follows an attribute of `<html>` until the current screen is left.
fn watch_attribute(name: &'static str) -> ReadSignal<Option<String>> {
    let (value, set_value) = signal(page_attribute(name));
    let listener = window_event_listener_untyped(CHANGE_EVENT, move |_| set_value.set(page_attribute(name)));
    on_cleanup(move || listener.remove());
    value
}

/// Asks `web/boot/` for something. The screen shows what comes of it.
fn ask_for(event: &str) {
    _ = web_sys::Event::new(event).and_then(|event| window().dispatch_event(&event));
}

fn user_agent() -> String {
    window().navigator().user_agent().unwrap_or_default()
}

fn page_attribute(name: &str) -> Option<String> {
    document().document_element()?.get_attribute(name)
}
