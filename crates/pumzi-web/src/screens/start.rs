//! The frame of every method's start screen.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use pumzi_core::{Length, Method};
use pumzi_visit::{Event, Origin, Visit};

use super::parts::{age_badge, speak_button};
use crate::device::{self, WakeLock, sound};
use crate::flow::Flow;
use crate::ui::{Button, Icon, IconButton, Look, Notice, Screen, Tile};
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
    let is_second = flow.child().assessment().awaits_second_count();
    let title = if is_second { t::result::second_count() } else { words::age(flow.age()) };
    let on_press = move || {
        flow.send(Event::Begin(origin));
        on_start.inspect(|on_start| on_start.run(()));
    };
    let footer = move || {
        view! { <div class="with-speaker">{speak_button(flow)}<Button label=t::common::start() icon="play" look=Look::Primary hook="start" on_press /></div> }
    };
    let example = || view! { <Button label=t::common::try_example() look=Look::Quiet on_press=flow.sender(Event::Begin(Origin::Example)) /> };
    // Under 2 months an automatic count always takes its minute.
    let may_stop_early = method == Method::Tap || (method != Method::Timer && !flow.age().is_young_infant());
    let extras = view! {
        <div class="row">{may_stop_early.then(|| full_minute_switch(flow))}{has_example.then(example)}</div>
        {WakeLock::is_unreliable().then(|| view! { <Notice text=t::common::keep_screen_on() /> })}
    }
    .into_any();
    let tools = move || {
        (
            view! { <IconButton label=t::signs::title() icon="warning" on_press=flow.sender(Event::OpenSigns) /> },
            age_badge(flow.age()),
        )
    };
    view! {
        <Screen title class="start" back=flow.sender(Event::Back) tools footer>
            {method_tabs(flow, method)}
            {children()}
            {extras}
        </Screen>
    }
    .into_any()
}

fn method_tabs(flow: Flow, current: Method) -> Option<AnyView> {
    let tab = |&method: &Method| {
        let picture = ["method-", method.name()].concat();
        view! { <Tile label=words::method(method) picture pressed=method == current on_press=flow.sender(Event::ChooseMethod(method)) /> }
    };
    let methods = flow.read(Visit::methods);
    (methods != [current]).then(|| {
        view! { <nav class="methods" aria-label=t::method::title()>{methods.iter().map(tab).collect_view()}</nav> }.into_any()
    })
}

fn full_minute_switch(flow: Flow) -> AnyView {
    let is_on = flow.watch(|visit| visit.plan().length == Length::FullMinute);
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
