//! "Try an example": the real motion detector, fed by the simulator at the pace of life.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_detector::{News, Request, Work};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::flow::Flow;
use pumzi_web::screens::{CountingScreen, Live};
use pumzi_web::{device, t};

use super::live::{TICK_MS, progress};

pub fn screen(flow: Flow) -> AnyView {
    let hear = move |news| {
        if let News::Ended(outcome, progress) = news {
            flow.send(Event::Counted(
                Origin::Example,
                Measurement::automatic(Method::Motion, outcome, progress),
            ));
        }
    };
    let live = Live::start(flow, Work::MotionExample, Box::new(hear));
    let start_s = device::now_s();
    device::every(TICK_MS, move || live.send(Request::PlayUntil(device::now_s() - start_s)));
    view! { <CountingScreen flow title=t::motion::example_title()>{progress(live)}</CountingScreen> }
        .into_any()
}
