//! The first screen: who waits or is due, and a new child's age.

use leptos::prelude::*;
use pumzi_visit::{Aside, Event, Origin};
use pumzi_web::flow::Flow;
use pumzi_web::offline::OfflineStatus;
use pumzi_web::screens::{ages, cards, record_notices, speak_button};
use pumzi_web::t;
use pumzi_web::ui::{Button, IconButton, Look, Screen};

use crate::picker;

pub fn screen(flow: Flow) -> AnyView {
    let tools = move || {
        view! {
            {speak_button(flow)}
            {picker::button(flow)}
            <IconButton label=t::guide::title() icon="help" on_press=flow.sender(Event::Open(Aside::Guide(0))) />
        }
    };
    view! {
        <Screen title="Pumzi" class="home" tools>
            {record_notices(flow)}
            {cards(flow)}
            <h2 class="question">{t::age::question()}</h2>
            {ages(flow)}
            <div class="row ways">
                <Button label=t::supervisor::history() icon="history" look=Look::Quiet on_press=flow.sender(Event::Open(Aside::History)) />
                <Button label=t::common::try_example() icon="example" look=Look::Quiet on_press=flow.sender(Event::Begin(Origin::Example)) />
                <Button label=t::about::more() icon="more" look=Look::Quiet on_press=flow.sender(Event::Open(Aside::More)) />
            </div>
            <OfflineStatus />
        </Screen>
    }.into_any()
}
