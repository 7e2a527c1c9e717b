//! A drawn baby that breathes at a given rate, to hold beside the child or to practise on.
//!
//! The drawing animates itself (SVG's `animate`), so the browser's clock sets the pace: a dropped
//! frame costs no time, and there is no timer to release. The movement is the information, so it
//! goes on when the phone asks for reduced motion.

use leptos::prelude::*;
use pumzi_show::baby::drawing;

/// A baby lying on its back, whose belly rises and falls once a breath. It shows no number.
#[component]
pub fn BreathingBaby(
    /// Breaths a minute. The baby lies still unless this is above zero.
    #[prop(into)]
    rate: Signal<f64>,
    /// What a screen reader says in place of the drawing.
    #[prop(into)]
    label: Signal<String>,
) -> impl IntoView {
    // New markup restarts the breath, so it is made only when the rate really changes.
    let markup = Memo::new(move |_| drawing(rate.get()));
    view! { <div class="baby" role="img" aria-label=move || label.get() inner_html=move || markup.get()></div> }
}
