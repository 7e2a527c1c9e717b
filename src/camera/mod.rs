//! Counting from the camera: how to aim, then the count or its example.

mod example;
mod live;
mod viewfinder;

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_web::flow::Flow;
use pumzi_web::screens::{StartScreen, figure};
use pumzi_web::t;

pub use example::screen as example;
pub use live::screen as live;

pub fn start(flow: Flow) -> AnyView {
    view! {
        <StartScreen flow method=Method::Camera has_example=true>
            <div class="how">{figure("method-camera", t::camera::aim())}</div>
        </StartScreen>
    }
    .into_any()
}
