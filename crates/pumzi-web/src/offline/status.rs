//! The line on the first screen that says whether Pumzi will open with no signal.

use leptos::prelude::*;

use super::{MISSING, STATUS, user_agent, watch_attribute};
use crate::t;
use crate::ui::{Icon, Notice, Tone};

/// What Android's web view, Facebook, Instagram, Line and WeChat put in their user agent. Such a browser may cache
/// the app, but it cannot install it, may block the camera, and is hard to find again.
const IN_APP_MARKS: [&str; 6] = ["; wv)", "FBAN/", "FBAV/", "Instagram", " Line/", "MicroMessenger"];

/// Says that the counter, or the whole app, is cached, only once it is, or else how to get to a browser that can cache it.
#[component]
pub fn OfflineStatus() -> impl IntoView {
    let [status, missing] = [STATUS, MISSING].map(watch_attribute);
    let in_app = is_in_app(&user_agent());
    let shown = move || match status.get().as_deref() {
        _ if in_app => wrong_browser().into_any(),
        Some("unavailable") => wrong_browser().into_any(),
        Some("insecure") => line("download", t::offline::insecure()),
        Some("ready") if missing.read().as_deref() == Some("") => line("offline", t::offline::ready()),
        Some("ready") => line("offline", t::offline::counting_ready()),
        _ => line("download", t::offline::preparing()),
    };
    view! { <div class="offline-status" role="status">{shown}</div> }
}

pub(super) fn line(icon: &'static str, text: &'static str) -> AnyView {
    view! { <p class="muted"><Icon name=icon />{text}</p> }.into_any()
}

/// The link is a field, since a long press copies from one even where the clipboard is closed to scripts.
fn wrong_browser() -> impl IntoView {
    view! {
        <Notice text=t::offline::open_in_browser() tone=Tone::Warning />
        <input
            readonly
            dir="ltr"
            aria-label=t::offline::link()
            value=location().href().ok()
            on:focus:target=|event| event.target().select()
        />
    }
}

fn is_in_app(user_agent: &str) -> bool {
    IN_APP_MARKS.iter().any(|mark| user_agent.contains(mark))
}
