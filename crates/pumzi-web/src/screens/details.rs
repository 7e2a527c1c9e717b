//! Putting a visit right: its age, its code, a keyed number or a reference. It shows which count decides.

use leptos::prelude::*;
use pumzi_records::{Attempt, Visit};
use pumzi_visit::{Event, Keyed};

use super::frame::VisitScreen;
use super::panel::code_field;
use super::parts::{age_picture, button, correct_button, speak_button};
use crate::flow::Flow;
use crate::ui::{Button, Look, Picture};
use crate::{language, t, words};

pub(super) fn screen(flow: Flow) -> AnyView {
    let visit = flow.visit();
    let age = if visit.has_age() { words::exact_age(visit.age) } else { t::age::question().to_owned() };
    let counts = visit.counts.iter().enumerate().rev().map(|(place, count)| card(flow, &visit, place, count));
    let counts = counts.collect_view();
    let footer = button(flow, t::common::done(), "yes", Look::Primary, Event::Back);
    view! {
        <VisitScreen flow title=t::visit::put_right() class="details" tool=Some(speak_button(flow)) footer>
            <Button label=age picture=age_picture(visit.age) icon="edit" hook="change-age" on_press=flow.sender(Event::AskAge) />
            <div class="records">{code_field(flow)}</div>
            {counts}
        </VisitScreen>
    }.into_any()
}

fn card(flow: Flow, visit: &Visit, place: usize, count: &Attempt) -> AnyView {
    let ((picture, found), standing): (_, &str) = (words::count(visit, count), count.standing.into());
    let corrected = count.corrected_from.map(t::visit::corrected);
    let notes = [Some(words::method(count.method)), words::standing(count.standing), corrected.as_deref()];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(". ");
    let reference = count.is_reference_answered().then(|| {
        let label =
            [t::records::reference(), ": ", &count.reference.map_or("–".to_owned(), language::digits)]
                .concat();
        view! { <Button label icon="edit" on_press=flow.sender(Event::Key(Keyed::Reference(place))) /> }
    });
    view! {
        <section class="card stack" data-testid="count" data-standing=standing>
            <div class="line"><Picture name=picture /><p><b>{found}</b><small>{notes}</small></p></div>
            {correct_button(flow, place, count)}
            {reference}
        </section>
    }
    .into_any()
}
