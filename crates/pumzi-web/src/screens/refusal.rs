//! No rate: why not, as a picture, and the next thing to try.

use leptos::prelude::*;
use pumzi_core::{Method, Refusal};
use pumzi_records::Attempt;
use pumzi_visit::{Event, Origin, Round, narration};
use pumzi_voice::Line;

use super::frame::VisitScreen;
use super::panel::{panel, record_notices, way_back};
use super::parts::{
    button, cannot_repeat_button, correct_button, evidence_plot, signs_button, speak_button, standing_result,
    tap_instead_button,
};
use crate::flow::{Flow, Obstacle};
use crate::ui::{Look, Picture, Tile};
use crate::{t, words};

pub(super) fn screen(flow: Flow, count: &Attempt, reason: Refusal, evidence: Option<AnyView>) -> AnyView {
    let (visit, method, is_urgent) = (flow.visit(), count.method, reason.is_urgent());
    let lines = flow.read(|round| {
        narration::refusal(reason, round.advice()).map(|line| narration::allowed(line, round.protocol()))
    });
    let picture = match lines[0] {
        Line::NotFlat => "advice-lay-flat".into(),
        Line::Patted => "advice-stop-patting".into(),
        _ => ["refusal-", reason.name()].concat(),
    };
    let (footer, other_ways) = ways_on(flow, method);
    let (title, class) =
        if is_urgent { (t::refusal::look_at_child(), "urgent") } else { (t::refusal::title(), "") };
    let trace = evidence_plot(count).filter(|_| is_urgent && count.trace.is_some());
    let correct = correct_button(flow, visit.counts.len() - 1, count).filter(|_| is_urgent);
    view! {
        <VisitScreen flow title class tool=Some(speak_button(flow)) footer>
            {standing_result(flow).filter(|_| !is_urgent)}
            {explanation(picture, words::line(lines[0]), words::line(lines[1]), reason.name())}
            {trace}
            {(flow.read(Round::origin) == Origin::Live).then(|| record_notices(flow))}
            {standing_result(flow).filter(|_| is_urgent)}
            {way_back(flow)}
            {evidence}
            {other_ways}
            {correct}
            {cannot_repeat_button(flow)}
            {panel(flow)}
        </VisitScreen>
    }
    .into_any()
}

/// A rate that may be the carer's. It is not shown, so that her taps are not led by it.
pub(super) fn adult_pace(flow: Flow) -> AnyView {
    let footer = match flow.read(|round| round.visit().is_in_danger()) {
        true => ways_on(flow, Method::Tap).0,
        false => tap_instead_button(flow, Look::Primary),
    };
    view! {
        <VisitScreen flow title=t::refusal::title() tool=Some(speak_button(flow)) footer>
            {standing_result(flow)}
            <section class="message" role="alert" data-testid="warning" data-warning="adult-pace">
                <Picture name="warning-adult-pace" />
                <h2>{t::result::adult_pace()}</h2>
                <p>{t::camera::missing_advice()}</p>
            </section>
            {signs_button(flow, Look::Plain)}
        </VisitScreen>
    }
    .into_any()
}

/// A count that could not run, such as when a permission is denied.
pub(super) fn obstacle(flow: Flow, method: Method) -> AnyView {
    let Obstacle { picture, title, advice, .. } = flow.obstacle();
    let (footer, other_ways) = ways_on(flow, method);
    view! {
        <VisitScreen flow title=t::refusal::title() tool=Some(speak_button(flow)) footer>
            {standing_result(flow)}
            {explanation(picture.into(), title, advice, picture)}
            {other_ways}
        </VisitScreen>
    }
    .into_any()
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

/// The footer's ways on, and the others. For a child in danger the main one is never another count.
fn ways_on(flow: Flow, method: Method) -> (AnyView, AnyView) {
    let (must_refer, is_emergency) =
        flow.read(|round| (round.visit().must_refer(), round.visit().emergency().is_some()));
    let (footer, rest) = match (must_refer, is_emergency) {
        (true, _) => (
            button(flow, t::signs::refer_now(), "warning", Look::Danger, Event::OpenSummary),
            counts(flow, method, Look::Plain),
        ),
        (_, true) => (signs_button(flow, Look::Danger), counts(flow, method, Look::Plain)),
        _ => (counts(flow, method, Look::Primary), signs_button(flow, Look::Plain)),
    };
    (footer, (other_methods(flow, method), rest).into_any())
}

/// The same method again, or taps, which need no sensor.
fn counts(flow: Flow, method: Method, best: Look) -> AnyView {
    let again = |look, event| button(flow, t::common::try_again(), "again", look, event);
    if method == Method::Tap {
        return again(best, Event::TapInstead);
    }
    view! { <div class="row">{again(Look::Plain, Event::ChooseMethod(method))}{tap_instead_button(flow, best)}</div> }.into_any()
}

/// The methods that [`counts`] leaves out.
fn other_methods(flow: Flow, failed: Method) -> AnyView {
    let tile = |method: Method| {
        view! { <Tile label=words::method(method) picture=["method-", method.name()].concat() on_press=flow.sender(Event::ChooseMethod(method)) /> }
    };
    let others =
        flow.read(Round::methods).into_iter().filter(|method| ![failed, Method::Tap].contains(method));
    view! { <nav class="methods" aria-label=t::method::title()>{others.map(tile).collect_view()}</nav> }
        .into_any()
}
