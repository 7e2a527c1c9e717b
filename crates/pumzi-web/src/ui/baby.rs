//! A drawn baby that breathes at a given rate, to hold beside the child or to practise on.
//!
//! The drawing holds its own movement (SVG's `animate`), and is set to the page's clock, so a late frame costs no time.
//! The movement is the information, so it goes on when the phone asks for reduced motion.

use leptos::html::Div;
use leptos::prelude::*;
use pumzi_show::baby::drawing;
use wasm_bindgen::JsValue;

use crate::device;

/// Eight pictures to the fastest breath. Left to itself, the browser would draw nearly four times as many.
const FRAME_MS: u32 = 62;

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
    let (frame, start_s) = (NodeRef::<Div>::new(), device::now_s());
    device::every(FRAME_MS, move || {
        if let Some(drawing) = frame.get_untracked().and_then(|frame| frame.first_element_child()) {
            device::call(&drawing, "pauseAnimations", &JsValue::UNDEFINED);
            device::call(&drawing, "setCurrentTime", &(device::now_s() - start_s).into());
        }
    });
    let markup = Memo::new(move |_| drawing(rate.get()));
    view! { <div class="baby" node_ref=frame role="img" aria-label=move || label.get() inner_html=move || markup.get()></div> }
}
