//! Everything that is off the worker's path.

use leptos::prelude::*;
use pumzi_visit::{Aside, Event};
use pumzi_web::flow::Flow;
use pumzi_web::ui::{Button, LinkButton, Screen};
use pumzi_web::{offline, site, t};

pub fn screen(flow: Flow) -> AnyView {
    let link = |label, path, picture| {
        offline::marked(path, view! { <LinkButton label href=site::page(path) picture /> }.into_any())
    };
    view! {
        <Screen title=t::about::more() class="menu" back=flow.sender(Event::Back)>
            <h2>{t::about::more_ways()}</h2>
            {link(t::about::sensors(), "sensors/", "method-sensor")}
            {link(t::about::spirometry(), "spirometry/", "method-spirometer")}
            <h2>{t::about::for_supervisors()}</h2>
            {link(t::about::supervisor(), "supervisor/", "supervisor")}
            {offline::fetch_all()}
            <Button label=t::about::title() icon="info" on_press=flow.sender(Event::Open(Aside::About)) />
        </Screen>
    }
    .into_any()
}
