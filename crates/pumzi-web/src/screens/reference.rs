//! The paired count: the supervisor gives her number before she can see the app's.

use leptos::prelude::*;
use pumzi_core::BreathsPerMinute;
use pumzi_visit::Event;

use super::parts::speak_button;
use crate::flow::Flow;
use crate::t;
use crate::ui::{Button, Keypad, Look, Picture, Screen};

pub(super) fn screen(flow: Flow) -> AnyView {
    let answer = move |rate: Option<u16>| flow.send(Event::Reference(rate.map(BreathsPerMinute)));
    let value = RwSignal::new(None);
    let disabled = Signal::derive(move || value.get().unwrap_or(0) == 0);
    let footer = move || {
        view! {
            <div class="row">
                <Button label=t::records::no_reference() icon="no" on_press=move || answer(None) />
                <Button label=t::common::done() icon="yes" look=Look::Primary disabled on_press=move || answer(value.get_untracked()) />
            </div>
        }
        .into_any()
    };
    let tools = move || (speak_button(flow), view! { <Picture name="supervisor-paired" /> });
    view! {
        <Screen title=t::records::reference() class="reference after-taps" tools footer>
            <p class="question">{t::records::reference_question()}</p>
            <Keypad value />
        </Screen>
    }
    .into_any()
}
