//! The frame of every running count.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_visit::{Event, Round, Step};

use super::frame::VisitScreen;
use crate::flow::Flow;
use crate::ui::{Button, Look, afresh, screen_may_sleep};
use crate::{device, t};

/// How long "stop the count?" stays up. A stray touch raises it, and it goes away by itself.
const ASKING_MS: u32 = 4000;

/// A screen whose way back asks first, and which says at once if the phone will not stay awake.
#[component]
pub fn CountingScreen(
    /// The flow.
    flow: Flow,
    /// Its heading.
    title: &'static str,
    /// More classes.
    #[prop(optional)]
    class: &'static str,
    /// What stands beside the heading.
    #[prop(optional_no_strip)]
    tool: Option<AnyView>,
    /// The content.
    children: Children,
) -> AnyView {
    view! {
        <VisitScreen flow title class=["counting ", class].concat() tool>
            {stop_question(flow)}
            {screen_may_sleep()}
            {children()}
        </VisitScreen>
    }
    .into_any()
}

/// Nothing, until leaving would drop a count. It then lies over the heading, away from the pad and from both ways out.
pub(super) fn stop_question(flow: Flow) -> AnyView {
    let is_timer = matches!(flow.read(Round::step), Step::Counting(Method::Timer, _));
    let label = if is_timer { t::timer::stop() } else { t::common::stop_count() };
    let is_asking = flow.watch(Round::is_asking_to_stop);
    afresh(move || {
        if !is_asking.get() {
            return ().into_any();
        }
        device::hold(Timeout::new(ASKING_MS, move || flow.send(Event::Stop(false))));
        let on_press = flow.sender(Event::Stop(true));
        view! { <div class="stop-question" role="alert"><Button label icon="close" look=Look::Danger on_press /></div> }.into_any()
    })
}
