//! Asks who is marking, so that nobody is shown another's marks.

use leptos::prelude::*;
use pumzi_study::panel::Reviewer;
use pumzi_web::t;
use pumzi_web::ui::{Button, Look, Screen, composed};

use crate::desk::{Desk, Stage};
use crate::kept;
use crate::keys::keyed;
use crate::subject::Subject;

const KEYS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

pub fn screen(desk: Desk, subject: &Subject) -> AnyView {
    let form = form(Vec::new(), Callback::new(move |reviewer| desk.begin(reviewer)));
    view! { <Screen title=subject.name.clone() back=move || desk.back()>{form}</Screen> }.into_any()
}

/// A button for each reviewer who is `known` or has marks in this browser, and a field for another.
pub fn form(mut known: Vec<Reviewer>, on_name: Callback<Reviewer>) -> AnyView {
    known.splice(..0, kept::all().into_iter().map(|draft| draft.reviewer));
    known.sort();
    known.dedup();
    let button = |(place, reviewer): (usize, Reviewer)| {
        let button =
            view! { <Button label=reviewer.to_string() on_press=move || on_name.run(reviewer.clone()) /> };
        match KEYS.get(place) {
            Some(key) => keyed(key, button),
            None => button.into_any(),
        }
    };
    let buttons = known.iter().cloned().enumerate().map(button).collect_view();
    let (known, typed) = (StoredValue::new(known), RwSignal::new(None::<Reviewer>));
    let answer = move || {
        if let Some(typed) = typed.get_untracked() {
            // Her marks are kept under the name as she first spelt it.
            on_name.run(known.get_value().into_iter().find(|known| *known == typed).unwrap_or(typed));
        }
    };
    let field = view! {
        <label>
            {t::study::name()}
            <input type="text" dir="auto" autocomplete="off" spellcheck="false" maxlength=Reviewer::MAX_CHARS.to_string()
                on:input=move |event| typed.set(Reviewer::new(&composed(&event_target_value(&event))))
                on:keydown=move |event| if event.key() == "Enter" && !event.is_composing() { answer() } />
        </label>
    };
    view! {
        <section class="card stack">
            <h2>{t::study::who()}</h2>
            <div class="row">{buttons}</div>
            {keyed("N", field)}
            <Button label=t::common::next() look=Look::Primary disabled=Signal::derive(move || typed.read().is_none()) on_press=answer />
        </section>
    }
    .into_any()
}

pub fn claim(desk: Desk, subject: &Subject, reviewer: Reviewer) -> AnyView {
    view! {
        <Screen title=subject.name.clone() back=move || desk.back()>
            <p>{t::study::reviewer(reviewer)}</p>
            <h2>{t::study::are_yours()}</h2>
            <div class="row">
                {keyed("N", view! { <Button label=t::common::no() icon="no" on_press=move || desk.go(Stage::Marking) /> })}
                {keyed("Y", view! { <Button label=t::common::yes() icon="yes" on_press=move || desk.claim() /> })}
            </div>
        </Screen>
    }
    .into_any()
}
