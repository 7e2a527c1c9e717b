//! Counting with the phone on the belly: where to lay it, then the count or its example.

mod example;
mod live;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::Method;
use pumzi_web::device::motion::request_permission;
use pumzi_web::flow::Flow;
use pumzi_web::screens::StartScreen;
use pumzi_web::ui::{Notice, Picture, Tone};
use pumzi_web::{device, t};

pub use example::screen as example;
pub use live::screen as live;

/// `permission` gets the browser's answer, which can be asked for only within the touch on Start.
pub fn start(flow: Flow, permission: RwSignal<Option<bool>>) -> AnyView {
    let on_start = move || {
        permission.set(None);
        let answer = request_permission();
        spawn_local(async move {
            let is_allowed = answer.await;
            // Most browsers answer at once, within the task that is drawing the screen.
            device::soon(move || permission.set(Some(is_allowed)));
        });
    };
    let heavy = || view! { <Notice text=t::motion::heavy_for_newborn() tone=Tone::Warning /> };
    view! {
        <StartScreen flow method=Method::Motion on_start has_example=true>
            {flow.age().is_young_infant().then(heavy)}
            <figure class="positions">
                <div><Picture name="safety-belly" /><Picture name="safety-lap" /></div>
                <figcaption>{t::motion::place()}</figcaption>
            </figure>
        </StartScreen>
    }
    .into_any()
}
