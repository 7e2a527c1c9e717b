//! Numbers that a person gives: the keypad, the question about an alarming one, and the one about gaps in her taps.

use leptos::prelude::*;
use pumzi_core::BreathsPerMinute;
use pumzi_visit::{Event, Keyed, Round};

use super::counting::stop_question;
use super::frame::VisitScreen;
use super::parts::{button, speak_button};
use crate::flow::Flow;
use crate::ui::{Button, Keypad, Look, Notice, Picture, Tile, Tone};
use crate::{language, t};

/// Asks for a number. In a paired count the supervisor gives hers before she can see the app's.
pub fn keypad(flow: Flow, keyed: Keyed) -> AnyView {
    let value = RwSignal::new(None);
    let is_reference = matches!(keyed, Keyed::Paired | Keyed::Reference(_));
    let disabled = Signal::derive(move || value.get().is_none_or(|number| is_reference && number == 0));
    let on_press = move || {
        value.get_untracked().map_or((), |number| flow.send(Event::Entered(BreathsPerMinute(number))))
    };
    let footer = view! {
        <div class="row">
            {is_reference.then(|| button(flow, t::records::no_reference(), "no", Look::Plain, Event::NoReference))}
            <Button label=t::common::done() icon="yes" look=Look::Primary disabled on_press />
        </div>
    }
    .into_any();
    let (title, class, lead) = match keyed {
        Keyed::Minute => (t::timer::how_many(), "time-up", Some(time_is_up())),
        Keyed::Correction(_) => (t::timer::how_many(), "", None),
        _ => (
            t::records::reference(),
            "reference",
            Some(
                view! { <Notice text=t::records::reference_question() picture="supervisor-paired" /> }
                    .into_any(),
            ),
        ),
    };
    view! {
        <VisitScreen flow title class tool=Some(speak_button(flow)) footer>{stop_question(flow)}{lead}<Keypad value /></VisitScreen>
    }.into_any()
}

fn time_is_up() -> AnyView {
    view! { <Notice text=t::timer::time_is_up() tone=Tone::Warning picture="method-timer" /> }.into_any()
}

/// Asks whether a number that would raise an alarm was meant. "Yes" is away from the keypad's "Done".
pub fn doubt(flow: Flow, breaths: BreathsPerMinute) -> AnyView {
    let is_possible = Round::is_possible(breaths);
    let title = if is_possible { t::timer::is_it_right() } else { t::timer::impossible() };
    let footer = button(flow, t::timer::change(), "edit", Look::Primary, Event::Sure(false));
    view! {
        <VisitScreen flow title class="doubt" tool=Some(speak_button(flow)) footer>
            {stop_question(flow)}
            <section class="message" role="alert">
                <Picture name="look-at-child" />
                <p class="rate"><b>{language::digits(breaths)}</b><small>{t::common::per_minute()}</small></p>
            </section>
            {is_possible.then(|| button(flow, t::common::yes(), "yes", Look::Plain, Event::Sure(true)))}
        </VisitScreen>
    }
    .into_any()
}

pub(super) fn gaps(flow: Flow) -> AnyView {
    let seconds = flow.read(Round::gaps_s).unwrap_or(0.0).round() as u32;
    let tile = move |label, picture: &'static str, has_paused| view! { <Tile label picture on_press=flow.sender(Event::Paused(has_paused)) /> };
    view! {
        <VisitScreen flow title=t::timer::time_is_up() class="time-up" tool=Some(speak_button(flow))>
            {stop_question(flow)}
            <p class="question">{t::timer::gaps(seconds)}</p>
            <div class="grid ages">{tile(t::timer::paused(), "timer-paused", true)}{tile(t::timer::missed(), "timer-missed", false)}</div>
        </VisitScreen>
    }.into_any()
}
