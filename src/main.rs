//! The breath counter: its first screen, the screens off the worker's path, and counting by motion, camera and timer.
//! The visit's other screens are in `pumzi-web`.

mod about;
mod camera;
mod guide;
mod home;
mod more;
mod motion;
mod picker;
mod timer;

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_visit::{Aside, Origin, Round, Step};
use pumzi_web::flow::Flow;
use pumzi_web::{mount_page, offline, screens};

/// Best first.
const METHODS: &[Method] = &[Method::Motion, Method::Camera, Method::Tap, Method::Timer];

fn main() {
    mount_page(|| {
        let flow =
            Flow::open(METHODS, if guide::is_unseen() { Step::Aside(Aside::Guide(0)) } else { Step::Home });
        offline::update_when(move || flow.read(Round::is_idle));
        let permission = RwSignal::new(None);
        let own = move |step| match step {
            Step::Aside(Aside::Guide(page)) => guide::screen(flow, page),
            Step::Aside(Aside::Language) => picker::screen(flow),
            Step::Aside(Aside::More) => more::screen(flow),
            Step::Aside(Aside::About) => about::screen(flow),
            Step::Start(Method::Motion) => motion::start(flow, permission),
            Step::Counting(Method::Motion, Origin::Live) => motion::live(flow, permission),
            Step::Counting(Method::Motion, _) => motion::example(flow),
            Step::Start(Method::Camera) => camera::start(flow),
            Step::Counting(Method::Camera, Origin::Live) => camera::live(flow),
            Step::Counting(Method::Camera, _) => camera::example(flow),
            Step::Start(Method::Timer) => timer::start(flow),
            Step::Counting(Method::Timer, _) => timer::running(flow),
            _ => home::screen(flow),
        };
        screens::round(flow, own, || None)
    });
}
