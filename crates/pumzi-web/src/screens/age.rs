//! The child's age: as pictures, or from a birth date for a child who is near the edge of a band.

use leptos::prelude::*;
use pumzi_core::Age;
use pumzi_core::who::AgeBand;
use pumzi_visit::Event;

use super::frame::VisitScreen;
use super::parts::{age_picture, button, signs_button, speak_button};
use crate::flow::Flow;
use crate::ui::{Button, Look, Notice, Picture, Tile, Tone, afresh};
use crate::{records, t, words};

/// The choice of age, and the danger signs for a child who cannot wait for it.
pub fn ages(flow: Flow) -> AnyView {
    let tile = |age| view! { <Tile label=words::age(age) picture=age_picture(age) on_press=flow.sender(Event::ChooseAge(age)) /> };
    let ages = AgeBand::ALL.iter().copied().map(Age::Band).chain([Age::Unknown]);
    view! {
        <div class="grid ages">{ages.map(tile).collect_view()}</div>
        <div class="row">
            {signs_button(flow, Look::Plain)}
            {button(flow, t::age::birth_date(), "calendar", Look::Plain, Event::AskBirthDate)}
        </div>
    }
    .into_any()
}

pub(super) fn screen(flow: Flow) -> AnyView {
    view! { <VisitScreen flow title=t::age::question() tool=Some(speak_button(flow))>{ages(flow)}</VisitScreen> }.into_any()
}

/// The date never leaves this screen.
pub(super) fn birth_date(flow: Flow) -> AnyView {
    let typed = RwSignal::new(String::new());
    let age = move || records::now().months_since_birth(&typed.read()).map(Age::Months);
    let found = afresh(move || {
        match age() {
        Some(age) => {
            view! { <section class="message" role="status"><Picture name=age_picture(age) /><h2>{words::age(age)}</h2><p>{words::exact_age(age)}</p></section> }.into_any()
        }
        // A year that is still being typed is no mistake yet.
        None => (*typed.read() > records::now().local_date())
            .then(|| view! { <Notice text=t::age::bad_date() tone=Tone::Warning /> })
            .into_any(),
    }
    });
    let on_press = move || untrack(age).map_or((), |age| flow.send(Event::ChooseAge(age)));
    let footer = view! { <Button label=t::common::next() icon="next" look=Look::Primary disabled=Signal::derive(move || age().is_none()) on_press /> }.into_any();
    view! {
        <VisitScreen flow title=t::age::birth_date() class="birth-date" tool=Some(speak_button(flow)) footer>
            <input type="date" aria-label=t::age::birth_date() autocomplete="off" max=records::now().local_date()
                on:input=move |event| typed.set(event_target_value(&event)) />
            <p class="muted">{t::age::date_not_kept()}</p>
            {found}
        </VisitScreen>
    }.into_any()
}
