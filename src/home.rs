//! The first screen: the child's age, as pictures, and the danger signs for a child who cannot wait.

use leptos::prelude::*;
use pumzi_visit::{Aside, Event, Origin};
use pumzi_web::flow::Flow;
use pumzi_web::offline::OfflineStatus;
use pumzi_web::screens::{ages, record_notices, signs_button, speak_button};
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
            {ages(flow)}
            {signs_button(flow, Look::Plain)}
            <div class="row">
                <Button label=t::common::try_example() icon="example" look=Look::Quiet on_press=flow.sender(Event::Begin(Origin::Example)) />
                <Button label=t::about::more() icon="more" look=Look::Quiet on_press=flow.sender(Event::Open(Aside::More)) />
            </div>
            <OfflineStatus />
        </Screen>
    }.into_any()
}
