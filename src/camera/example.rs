//! "Try an example": the real camera detector, watching the simulator's video.

use leptos::prelude::*;
use pumzi_detector::Request;
use pumzi_visit::Origin;
use pumzi_web::flow::Flow;
use pumzi_web::screens::CountingScreen;
use pumzi_web::{device, t};

use super::viewfinder::Viewfinder;

/// The clip's own pace, 15 frames a second. One frame is drawn a tick, so a slow phone plays it slower, never jerkily.
const FRAME_MS: u32 = 66;

pub fn screen(flow: Flow) -> AnyView {
    let viewfinder = Viewfinder::new(flow, Origin::Example);
    device::every(FRAME_MS, move || {
        if viewfinder.live.has_room() {
            viewfinder.live.send(Request::PlayFrame);
        }
    });
    view! {
        <CountingScreen flow title=t::motion::example_title() class="camera">
            {viewfinder.around(view! { <canvas node_ref=viewfinder.example aria-hidden="true"></canvas> }.into_any())}
        </CountingScreen>
    }
    .into_any()
}
