//! No rate: why not, as a picture, and the next thing to try.

use leptos::prelude::*;
use pumzi_core::{Method, Refusal};
use pumzi_visit::{Event, Measurement, Origin, Visit, narration};
use pumzi_voice::Line;

use super::panel::{panel, record_notices};
use super::parts::{cannot_repeat_button, origin_mark, signs_button, speak_button, tap_instead_button};
use crate::flow::{Flow, Obstacle};
use crate::ui::{Button, Look, Picture, Screen, Tile, trace_plot};
use crate::{t, words};

pub(super) fn screen(
    flow: Flow,
    measured: Measurement,
    reason: Refusal,
    evidence: Option<AnyView>,
) -> AnyView {
    let (method, origin, is_urgent) = (measured.method, flow.child().origin, reason.is_urgent());
    let lines = narration::refusal(reason, measured.advice);
    let (title, advice) = (words::line(lines[0]), words::line(lines[1]));
    let picture = match lines[0] {
        Line::NotFlat => "advice-lay-flat".into(),
        Line::Patted => "advice-stop-patting".into(),
        _ => ["refusal-", reason.name()].concat(),
    };
    let footer = move || {
        if is_urgent { signs_button(flow, Look::Danger) } else { ways_on(flow, method, Look::Primary) }
    };
    let other_way =
        if is_urgent { ways_on(flow, method, Look::Plain) } else { signs_button(flow, Look::Quiet) };
    let (heading, class) = match (is_urgent, method) {
        (true, _) => (t::refusal::look_at_child(), "urgent after-taps"),
        (false, Method::Tap | Method::Timer) => (t::refusal::title(), "after-taps"),
        (false, _) => (t::refusal::title(), "guarded"),
    };
    let trace = (!measured.trace.values.is_empty() && is_urgent)
        .then(|| trace_plot(&measured.trace, &measured.breaths));
    view! {
        <Screen title=heading class back=flow.sender(Event::Back) tools=move || speak_button(flow) footer>
            {origin_mark(origin)}
            {explanation(picture, title, advice, reason.name())}
            {trace}
            {(origin == Origin::Live).then(|| record_notices(flow))}
            {evidence}
            {other_methods(flow, method)}
            <div class="stack">{other_way}</div>
            {cannot_repeat_button(flow)}
            {panel(flow)}
        </Screen>
    }
    .into_any()
}

/// A count that could not run, such as when a permission is denied.
pub(super) fn obstacle(flow: Flow, method: Method) -> AnyView {
    let Obstacle { picture, title, advice, .. } = flow.obstacle();
    let tools = move || speak_button(flow);
    view! {
        <Screen title=t::refusal::title() back=flow.sender(Event::Back) tools footer=move || ways_on(flow, method, Look::Primary)>
            {explanation(picture.into(), title, advice, picture)}
            {other_methods(flow, method)}
        </Screen>
    }.into_any()
}

fn explanation(picture: String, title: &'static str, advice: &'static str, reason: &'static str) -> AnyView {
    view! {
        <section class="message" role="alert" data-testid="refusal" data-reason=reason>
            <Picture name=picture />
            <h2>{title}</h2>
            <p>{advice}</p>
        </section>
    }
    .into_any()
}

/// The same method again, or taps, which need no sensor.
fn ways_on(flow: Flow, method: Method, best: Look) -> AnyView {
    let again = |look, event| view! { <Button label=t::common::try_again() icon="again" look on_press=flow.sender(event) /> };
    if method == Method::Tap {
        return again(best, Event::TapInstead).into_any();
    }
    (again(Look::Plain, Event::ChooseMethod(method)), tap_instead_button(flow, best)).into_any()
}

/// The methods that [`ways_on`] leaves out.
fn other_methods(flow: Flow, failed: Method) -> AnyView {
    let tile = |method: Method| {
        view! { <Tile label=words::method(method) picture=["method-", method.name()].concat() on_press=flow.sender(Event::ChooseMethod(method)) /> }
    };
    let others =
        flow.read(Visit::methods).into_iter().filter(|method| ![failed, Method::Tap].contains(method));
    view! { <nav class="methods" aria-label=t::method::title()>{others.map(tile).collect_view()}</nav> }
        .into_any()
}
