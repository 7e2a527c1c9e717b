//! The first screen, in order of need, and the list of the others.

use leptos::prelude::*;
use pumzi_web::ui::{Screen, Tile};
use pumzi_web::{offline, site, t};

use crate::parts::hosted_fault;
use crate::{agreement, backup, exam, export, history, month, navigation, practice, sending, settings, team};

type Title = fn() -> &'static str;
/// Its name, which is also its picture's, its title, and where it leads.
type Place = (&'static str, Title, To);

#[derive(Clone, Copy)]
enum To {
    Screen(fn() -> AnyView),
    /// Another page, and the screen of it.
    Page(&'static str, &'static str),
}

const GROUPS: [(Option<Title>, &[Place]); 4] = [
    (
        None,
        &[
            ("team", t::team::title, To::Screen(team::screen)),
            ("month", t::report::title, To::Screen(month::screen)),
            ("paired", t::supervisor::paired, To::Screen(settings::screen)),
            ("test", t::test::title, To::Screen(exam::screen)),
        ],
    ),
    (
        Some(t::setup::title),
        &[
            ("phones", t::setup::phones, To::Page("setup/", "#phones")),
            ("check", t::check::title, To::Page("setup/", "#check")),
            ("programme", t::programme::title, To::Page("setup/", "#programme")),
            ("voice", t::voice::title, To::Page("voice/", "")),
            ("practice", t::supervisor::practice, To::Screen(practice::screen)),
        ],
    ),
    (
        Some(t::supervisor::records),
        &[
            ("history", t::supervisor::history, To::Screen(history::screen)),
            ("backup", t::supervisor::backup, To::Screen(backup::screen)),
            ("export", t::supervisor::export, To::Screen(export::screen)),
            ("send", t::send::title, To::Page("send/", "")),
        ],
    ),
    (
        Some(t::supervisor::research),
        &[
            ("agreement", t::supervisor::agreement, To::Screen(agreement::screen)),
            ("marking", t::study::title, To::Page("study/", "")),
        ],
    ),
];

/// The screen of this name, or else the first.
pub fn named(name: &str) -> AnyView {
    match GROUPS.iter().flat_map(|(_, places)| *places).find(|place| place.0 == name) {
        Some((.., To::Screen(screen))) => screen(),
        _ => screen(),
    }
}

fn screen() -> AnyView {
    let tile = |&(name, title, to): &Place| {
        let tile = |on_press: Callback<()>| view! { <Tile label=title() picture=["supervisor-", name].concat() on_press /> };
        match to {
            To::Screen(_) => tile(navigation::open(name)).into_any(),
            To::Page(page, screen) => offline::marked(
                page,
                tile((move || _ = location().assign(&(site::page(page) + screen))).into()).into_any(),
            ),
        }
    };
    let group = move |(heading, places): (Option<Title>, &[Place])| {
        view! { {heading.map(|heading| view! { <h2>{heading()}</h2> })}<div class="grid places">{places.iter().map(tile).collect_view()}</div> }
    };
    view! {
        <Screen title=t::about::for_supervisors() back=|| _ = location().assign(&site::page(""))>
            {sending::unsent()}
            {hosted_fault()}
            {GROUPS.into_iter().map(group).collect_view()}
            {offline::fetch_all()}
        </Screen>
    }
    .into_any()
}
