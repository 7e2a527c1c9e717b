//! A count in progress: the ring, what is going on, and the latest breaths.

use leptos::prelude::*;
use pumzi_core::{Advice, Phase, Progress};

use super::trace_plot::following_trace;
use super::{Button, Picture, Ring};
use crate::t;

/// The same view for every method that has a trace. It shows no rate until the count stands behind one.
#[component]
pub fn LiveCount(
    /// The count so far.
    #[prop(into)]
    progress: Signal<Progress>,
    /// The name of a [`Picture`] of what to do until the count settles.
    #[prop(default = "sensor-wait")]
    settling: &'static str,
) -> AnyView {
    let state = Memo::new(move |_| match progress.with(|progress| (progress.advice, progress.phase)) {
        (Some(Advice::LayFlat), _) => ("advice-lay-flat", t::motion::lay_flat()),
        (Some(Advice::StopPatting), _) => ("advice-stop-patting", t::motion::stop_patting()),
        (Some(Advice::HoldStill), _) | (_, Phase::Disturbed) => ("advice-hold-still", t::common::disturbed()),
        (_, Phase::Settling) => (settling, t::common::settling()),
        (_, Phase::Counting) => ("one-breath", t::common::counting()),
    });
    view! {
        <div class="live-count" data-advice=move || progress.read().advice.map(Advice::name)>
            <Ring fraction=Signal::derive(move || progress.with(|progress| progress.fraction))>
                {move || view! { <Picture name=state.get().0 /> }}
            </Ring>
            <p class="lead" role="status" prop:textContent=move || state.get().1></p>
            <div class="card">{following_trace(progress)}</div>
        </div>
    }
    .into_any()
}

/// Ends the count of a restless child, once the class is beyond doubt. Until then it keeps its place unseen, so
/// that nothing moves when it appears.
pub fn finish_now(progress: RwSignal<Progress>, finish: impl Fn() + Send + Sync + 'static) -> AnyView {
    let disabled = Signal::derive(move || !progress.read().may_finish);
    view! { <Button label=t::common::finish_now() icon="stop" hook="finish-now" disabled on_press=finish /> }
        .into_any()
}
