//! The frame of every method's start screen.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use pumzi_core::{Length, Method};
use pumzi_visit::{Event, Origin, Round};
use pumzi_voice::Line;

use super::frame::VisitScreen;
use super::parts::{figure, standing_result, with_speaker};
use crate::device::{self, WakeLock, sound};
use crate::flow::Flow;
use crate::ui::{Button, Icon, IconButton, Look, Notice, Tile, Tone};
use crate::{t, words};

/// By now the screen is drawn, and she is still looking at its pictures.
const IDLE_MS: u32 = 400;

/// The other methods, the pictures that show what to do, and the one button that starts the count.
#[component]
pub fn StartScreen(
    /// The flow.
    flow: Flow,
    /// The method on show.
    method: Method,
    /// Where its count will come from.
    #[prop(default = Origin::Live)]
    origin: Origin,
    /// Runs inside the `click`, once the count has begun.
    #[prop(optional, into)]
    on_start: Option<Callback<()>>,
    /// Offers an example.
    #[prop(optional)]
    has_example: bool,
    /// What to do, in pictures.
    children: Children,
) -> AnyView {
    device::hold(Timeout::new(IDLE_MS, sound::prepare));
    // A visit that has begun must not look like a fresh one.
    let title = flow.read(|round| match round.visit() {
        visit if visit.awaits_second_count() => t::result::second_count(),
        visit if !visit.counts.is_empty() => t::result::count_again(),
        visit if visit.follows.is_some() => t::visit::follow_up(),
        _ => "",
    });
    let on_press = move || {
        flow.send(Event::Begin(origin));
        on_start.inspect(|on_start| on_start.run(()));
    };
    let (is_allowed, is_always_full) = flow.read(|round| {
        (origin != Origin::Live || round.protocol().allows(method), round.protocol().full_minute)
    });
    let buttons = view! {
        <IconButton label=t::signs::title() icon="warning" on_press=flow.sender(Event::OpenSigns) />
        <Button label=t::common::start() icon="play" look=Look::Primary hook="start" disabled=!is_allowed on_press />
    };
    let footer = with_speaker(flow, buttons.into_any());
    let example = || view! { <Button label=t::common::try_example() look=Look::Quiet on_press=flow.sender(Event::Begin(Origin::Example)) /> };
    // Under 2 months an automatic count always takes its minute.
    let may_stop_early = !is_always_full
        && (method == Method::Tap || (method != Method::Timer && !flow.age().is_young_infant()));
    let extras = view! {
        <div class="row">{may_stop_early.then(|| full_minute_switch(flow))}{has_example.then(example)}</div>
        {WakeLock::is_unreliable().then(|| view! { <Notice text=t::common::keep_screen_on() /> })}
    }
    .into_any();
    let wipe = || view! { <Notice text=t::motion::wipe() picture="safety-wipe" /> };
    view! {
        <VisitScreen flow title class="start" footer>
            {(!is_allowed).then(|| view! { <Notice text=t::method::not_allowed() tone=Tone::Warning /> })}
            {standing_result(flow)}
            {method_tabs(flow, method)}
            {children()}
            {flow.read(|round| round.must_wipe(method)).then(wipe)}
            {cautions(flow, method)}
            {extras}
        </VisitScreen>
    }
    .into_any()
}

/// Those that are due, and the rest folded away.
fn cautions(flow: Flow, method: Method) -> AnyView {
    let due = flow.read(|round| round.cautions(method));
    let pictures = |is_due: bool| {
        let lines = Round::all_cautions(method).iter().filter(|line| due.contains(line) == is_due);
        let figures: Vec<AnyView> =
            lines.map(|&line: &Line| figure(line.picture(), words::line(line))).collect();
        (!figures.is_empty()).then(|| view! { <div class="cautions">{figures}</div> }.into_any())
    };
    let rest = pictures(false)
        .map(|rest| view! { <details><summary>{t::motion::cautions()}</summary>{rest}</details> }.into_any());
    (pictures(true), rest).into_any()
}

fn method_tabs(flow: Flow, current: Method) -> Option<AnyView> {
    let tab = |&method: &Method| {
        let picture = ["method-", method.name()].concat();
        view! { <Tile label=words::method(method) picture pressed=method == current on_press=flow.sender(Event::ChooseMethod(method)) /> }
    };
    let methods = flow.read(Round::methods);
    (methods != [current]).then(|| {
        view! { <nav class="methods" aria-label=t::method::title()>{methods.iter().map(tab).collect_view()}</nav> }.into_any()
    })
}

fn full_minute_switch(flow: Flow) -> AnyView {
    let is_on = flow.watch(|round| round.plan().length == Length::FullMinute);
    view! {
        <button
            type="button"
            class="switch"
            role="switch"
            aria-checked=move || if is_on.get() { "true" } else { "false" }
            on:click=move |_| flow.send(Event::FullMinute(!is_on.get_untracked()))
        >
            <Icon name="timer" />
            <span>{t::common::full_minute()}</span>
        </button>
    }
    .into_any()
}
