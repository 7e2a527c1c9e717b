//! The frame of every running count.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use pumzi_core::{Method, Progress};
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

/// What a screen shows of an automatic counter.
#[derive(Clone, Copy, Default)]
pub struct Live {
    /// The count so far.
    pub progress: RwSignal<Progress>,
}

impl Live {
    /// Takes up the counter's state, and says whether its progress has changed.
    pub fn follow(self, flow: Flow, progress: &Progress) -> bool {
        if progress.may_finish && flow.read(|round| round.protocol().full_minute) {
            return self.follow(flow, &Progress { may_finish: false, ..progress.clone() });
        }
        let has_changed = *self.progress.read_untracked() != *progress;
        if has_changed {
            if self.progress.read_untracked().breaths.is_empty() && !progress.breaths.is_empty() {
                flow.send(Event::Breath);
            }
            self.progress.set(progress.clone());
        }
        has_changed
    }
}
