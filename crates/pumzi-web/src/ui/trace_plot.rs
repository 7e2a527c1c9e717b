//! The breathing trace, with a mark on each breath and shade on what was left out.

use leptos::prelude::*;
use pumzi_core::{Progress, Trace};
use pumzi_show::trace::Shapes;

use crate::t;

/// Draws a whole count. Taps have no trace, and are drawn as marks along a line.
pub fn trace_plot(trace: &Trace, breaths: &[f64]) -> AnyView {
    plot(Signal::stored(Shapes::whole(trace, breaths)))
}

/// The latest breaths of a count in progress.
pub fn live_trace(progress: &Progress) -> AnyView {
    plot(Signal::stored(Shapes::latest(progress)))
}

/// As [`live_trace`], but it follows the count. Only its paths change, which costs a fraction of drawing it afresh.
pub(super) fn following_trace(progress: Signal<Progress>) -> AnyView {
    plot(Memo::new(move |_| progress.with(Shapes::latest)).into())
}

fn plot(shapes: Signal<Shapes>) -> AnyView {
    let path = |part: fn(&Shapes) -> &String| move || shapes.try_with(|shapes| part(shapes).clone());
    view! {
        <svg class="trace" viewBox="-20 0 1040 200" preserveAspectRatio="none" role="img" aria-label=t::common::trace()>
            <path class="spoiled" d=path(|shapes| &shapes.spoiled) />
            <path class="line" d=path(|shapes| &shapes.line) />
            <path class="marks" d=path(|shapes| &shapes.marks) />
        </svg>
    }
    .into_any()
}
