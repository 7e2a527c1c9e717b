//! The count as the worker sees it: the picture with its outline and tint, one piece of advice, and the trace.

use std::fmt::Write;

use leptos::ev::MouseEvent;
use leptos::html::{self, Div};
use leptos::prelude::*;
use pumzi_core::camera::{View, frame_size};
use pumzi_core::{Advice, Method};
use pumzi_detector::{News, Request, Work};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::device::camera::Canvas;
use pumzi_web::flow::Flow;
use pumzi_web::screens::Live;
use pumzi_web::t;
use pumzi_web::ui::{LiveCount, Picture, afresh};

/// How long the picture says that it can be touched.
const INVITING_S: f64 = 5.0;

/// A count of the camera or of the example, with signals of what it shows.
#[derive(Clone, Copy)]
pub(super) struct Viewfinder {
    pub live: Live,
    /// Where the example's frames are drawn.
    pub example: NodeRef<html::Canvas>,
    scene: RwSignal<Scene>,
}

struct Scene {
    size: (u32, u32),
    view: View,
}

impl Viewfinder {
    pub fn new(flow: Flow, origin: Origin) -> Self {
        let scene = RwSignal::new(Scene { size: frame_size(4, 3), view: View::default() });
        let example = NodeRef::<html::Canvas>::new();
        let hear = move |news| match news {
            News::View(size, view) => scene.set(Scene { size, view }),
            News::Picture(width, greys) => {
                example.get_untracked().and_then(Canvas::on).inspect(|canvas| canvas.show(width, &greys));
            }
            News::Ended(outcome, progress) => {
                flow.send(Event::Counted(origin, Measurement::automatic(Method::Camera, outcome, progress)))
            }
            _ => {}
        };
        let work = if origin == Origin::Example { Work::CameraExample } else { Work::Frames };
        Self { live: Live::start(flow, work, Box::new(hear)), example, scene }
    }

    /// Lays the outline, the tint and the advice over `picture`, with the ring and the trace beneath.
    pub fn around(self, picture: AnyView) -> AnyView {
        let progress = self.live.progress;
        let help = Memo::new(move |_| match self.scene.read().view.advice {
            Some(Advice::MoreLight) => Some(("hint-more-light", t::camera::more_light())),
            Some(Advice::Closer) => Some(("hint-closer", t::camera::closer())),
            Some(Advice::BareTheBelly) => Some(("hint-bare-belly", t::camera::bare_belly())),
            Some(Advice::HoldStill) => Some(("hint-hold-still", t::camera::hold_still())),
            Some(Advice::LayFlat | Advice::StopPatting) | None => {
                (progress.read().trace.end_s() < INVITING_S).then(|| ("hint-touch", t::camera::touch_child()))
            }
        });
        let advice =
            move || help.get().map(|(name, words)| view! { <p><Picture name />{words}</p> }).into_any();
        // The outline moves to where she touched: these are its centre, in shares of the square.
        let (square, touched) = (NodeRef::<Div>::new(), RwSignal::new(None));
        let aim = move |event: MouseEvent| {
            let Some(area) = square.get_untracked().map(|square| square.get_bounding_client_rect()) else {
                return;
            };
            let across = ((f64::from(event.client_x()) - area.left()) / area.width()) as f32;
            let down = ((f64::from(event.client_y()) - area.top()) / area.height()) as f32;
            touched.set(Some((across, down)));
            let (across, down) = self.scene.read_untracked().in_frame(across, down);
            self.live.send(Request::Aim(across, down));
        };
        let percent = move |part: fn((f32, f32)) -> f32| {
            move || touched.get().map(|at| format!("{}%", (100.0 * part(at)) as i32))
        };
        let view_box = move || {
            let (width, height) = self.scene.read().size;
            format!("0 0 {width} {height}")
        };
        view! {
            <div class="viewfinder" node_ref=square on:click=aim>
                {picture}
                <svg viewBox=view_box preserveAspectRatio="xMidYMid slice" role="img" aria-label=t::camera::preview()>
                    <path class="tint" d=move || self.scene.read().tint() />
                </svg>
                <div class="outline" class:touched=move || touched.get().is_some() style:left=percent(|at| at.0) style:top=percent(|at| at.1)></div>
                <div class="advice" role="status">{afresh(advice)}</div>
            </div>
            <LiveCount progress />
            {self.live.finish_button()}
        }
        .into_any()
    }
}

impl Scene {
    /// From shares of the square on the screen to shares of the frame, whose longer side the square crops.
    fn in_frame(&self, across: f32, down: f32) -> (f32, f32) {
        let side = self.size.0.min(self.size.1) as f32;
        (0.5 + (across - 0.5) * side / self.size.0 as f32, 0.5 + (down - 0.5) * side / self.size.1 as f32)
    }

    /// The region being followed, as an SVG path in the frame's pixels.
    fn tint(&self) -> String {
        let mut path = String::new();
        for tile in &self.view.region {
            let pixels = |share: f32, side: u32| (share * side as f32).round() as u32;
            let (left, width) = (pixels(tile.left, self.size.0), pixels(tile.width, self.size.0));
            let (top, height) = (pixels(tile.top, self.size.1), pixels(tile.height, self.size.1));
            _ = write!(path, "M{left} {top}h{width}v{height}h-{width}z");
        }
        path
    }
}
