//! "Try an example": the real camera detector, watching the simulator's video.

use leptos::html;
use leptos::prelude::*;
use pumzi_core::camera::simulate::Clip;
use pumzi_core::simulate::Breathing;
use pumzi_core::{Outcome, Refusal};
use pumzi_visit::Origin;
use pumzi_web::device::camera::Canvas;
use pumzi_web::flow::Flow;
use pumzi_web::screens::CountingScreen;
use pumzi_web::{device, t};

use super::viewfinder::Viewfinder;
use crate::motion::rate_for;

/// The clip's own pace, 15 frames a second. One frame is drawn a tick, so a slow phone plays it slower, never jerkily.
const FRAME_MS: u32 = 66;
/// A fixed seed lets a trainer show the same example twice.
const SEED: u64 = 3;

pub fn screen(flow: Flow) -> AnyView {
    let mut clip = Clip::example(&Breathing::new(rate_for(flow.age()), SEED), SEED);
    let (viewfinder, element) = (Viewfinder::new(flow, Origin::Example), NodeRef::<html::Canvas>::new());
    device::every(FRAME_MS, move || {
        let Some((time_s, frame)) = clip.next() else {
            return viewfinder.end(Outcome::Refused(Refusal::TooShort));
        };
        if let Some(canvas) = element.get_untracked().and_then(Canvas::on) {
            canvas.show(&frame);
        }
        viewfinder.feed(time_s, &frame);
    });
    view! {
        <CountingScreen flow title=t::motion::example_title() class="camera">
            {viewfinder.around(view! { <canvas node_ref=element aria-hidden="true"></canvas> }.into_any())}
        </CountingScreen>
    }
    .into_any()
}
