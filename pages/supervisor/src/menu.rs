//! The first screen, and the list of the others.

use leptos::prelude::*;
use pumzi_web::ui::{Screen, Tile};
use pumzi_web::{offline, site, t};

use crate::{agreement, backup, export, history, navigation, practice, sending, settings};

struct Place {
    name: &'static str,
    title: fn() -> &'static str,
    /// `None` for a page of its own, served under this name.
    screen: Option<fn() -> AnyView>,
}

const PLACES: [Place; 9] = [
    Place { name: "history", title: t::supervisor::history, screen: Some(history::screen) },
    Place { name: "export", title: t::supervisor::export, screen: Some(export::screen) },
    Place { name: "send", title: t::send::title, screen: None },
    Place { name: "backup", title: t::supervisor::backup, screen: Some(backup::screen) },
    Place { name: "practice", title: t::supervisor::practice, screen: Some(practice::screen) },
    Place { name: "paired", title: t::supervisor::paired, screen: Some(settings::screen) },
    Place { name: "marking", title: t::marking::title, screen: None },
    Place { name: "agreement", title: t::supervisor::agreement, screen: Some(agreement::screen) },
    Place { name: "voice", title: t::voice::title, screen: None },
];

/// The screen of this name, or else the first.
pub fn named(name: &str) -> AnyView {
    PLACES.iter().find(|place| place.name == name).and_then(|place| place.screen).unwrap_or(screen)()
}

fn screen() -> AnyView {
    let tile = |place: &Place| {
        let name = place.name;
        let leave = move || _ = location().assign(&site::page(&[name, "/"].concat()));
        let on_press = place.screen.map_or_else(|| leave.into(), |_| navigation::open(name));
        let tile = view! { <Tile label=(place.title)() picture=["supervisor-", name].concat() on_press /> };
        offline::marked(&[name, "/"].concat(), tile.into_any())
    };
    view! {
        <Screen title=t::about::for_supervisors() back=|| _ = location().assign(&site::page(""))>
            {sending::unsent()}
            <div class="grid">{PLACES.iter().map(tile).collect_view()}</div>
            {offline::fetch_all()}
        </Screen>
    }
    .into_any()
}
