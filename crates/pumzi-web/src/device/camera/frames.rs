//! Plays a camera in a video element, and hands on each new frame with the time at which it was taken.

use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

use js_sys::Function;
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlVideoElement;

use super::{Camera, Canvas, Frame};
use crate::device::property;

/// Frames closer than this add work and nothing else. It lets 30 a second through.
const SHORTEST_GAP_S: f64 = 0.025;

#[wasm_bindgen]
extern "C" {
    type Announcer;
    #[wasm_bindgen(method, js_name = requestVideoFrameCallback)]
    fn request(this: &Announcer, callback: &Function) -> i32;
    #[wasm_bindgen(method, js_name = cancelVideoFrameCallback)]
    fn cancel(this: &Announcer, request: i32);

    type Details;
    #[wasm_bindgen(method, getter, js_name = captureTime)]
    fn capture_ms(this: &Details) -> Option<f64>;
    #[wasm_bindgen(method, getter, js_name = mediaTime)]
    fn media_s(this: &Details) -> Option<f64>;
}

/// Calls back for each frame, until it is dropped.
pub struct Frames(Rc<Player>);

type Handler = Box<dyn Fn(f64, Frame)>;

struct Player {
    video: HtmlVideoElement,
    canvas: Canvas,
    /// Whether frames go through the canvas. Once one has had to, all do.
    is_drawn: Cell<bool>,
    handle: Handler,
    callback: Closure<dyn FnMut(f64, Option<Details>)>,
    /// Whether the video says when it has a new frame. If not, it is read at each of the page's frames.
    announces: bool,
    request: Cell<i32>,
    clock: OnceCell<Clock>,
    latest_s: Cell<f64>,
}

/// One count keeps to one clock, since each starts from its own zero.
#[derive(Clone, Copy)]
enum Clock {
    Capture,
    Media,
    Callback,
}

impl Frames {
    /// Shows `camera` in `video`.
    pub fn play(camera: &Camera, video: HtmlVideoElement, canvas: Canvas, handle: Handler) -> Self {
        // iOS leaves the preview black unless it is muted and plays inline.
        video.set_muted(true);
        video.set_src_object(Some(&camera.stream));
        if let Ok(playing) = video.play() {
            // It is refused if the screen is left first. A video that never plays is noticed by its silence.
            spawn_local(async { _ = JsFuture::from(playing).await });
        }
        let announces = property(&video, "requestVideoFrameCallback").is_some();
        let player = Rc::new_cyclic(|player: &Weak<Player>| {
            let player = player.clone();
            let callback = Closure::new(move |now_ms: f64, details: Option<Details>| {
                if let Some(player) = player.upgrade() {
                    player.ask();
                    player.take(now_ms, details.as_ref());
                }
            });
            Player {
                video,
                canvas,
                is_drawn: Cell::new(false),
                handle,
                callback,
                announces,
                request: Cell::default(),
                clock: OnceCell::new(),
                latest_s: Cell::new(f64::NEG_INFINITY),
            }
        });
        player.ask();
        Self(player)
    }
}

impl Player {
    fn ask(&self) {
        let callback = self.callback.as_ref().unchecked_ref();
        self.request.set(if self.announces {
            self.video.unchecked_ref::<Announcer>().request(callback)
        } else {
            window().request_animation_frame(callback).unwrap_or(0)
        });
    }

    /// Animation frames come whether or not the picture is new. The detector skips the repeats.
    fn take(&self, now_ms: f64, details: Option<&Details>) {
        let running = |time: Option<f64>| time.filter(|&time| time > 0.0);
        let time_on = |clock| match clock {
            Clock::Capture => running(details?.capture_ms()).map(|time_ms| time_ms / 1000.0),
            Clock::Media => running(details?.media_s()),
            Clock::Callback => Some(now_ms / 1000.0),
        };
        // A stream's first frame is at media time 0 whether or not that clock runs, so the choice waits for the next.
        if self.latest_s.get() == f64::NEG_INFINITY {
            return self.latest_s.set(f64::MIN);
        }
        let best = || [Clock::Capture, Clock::Media].into_iter().find(|&clock| time_on(clock).is_some());
        let clock = *self.clock.get_or_init(|| best().unwrap_or(Clock::Callback));
        if let Some(time_s) = time_on(clock).filter(|time_s| time_s - self.latest_s.get() >= SHORTEST_GAP_S)
            && self.video.video_width() > 0
            && let Some(frame) = self.read()
        {
            self.latest_s.set(time_s);
            (self.handle)(time_s, frame);
        }
    }

    fn read(&self) -> Option<Frame> {
        let lent = if self.is_drawn.get() { None } else { Frame::of(&self.video) };
        self.is_drawn.set(lent.is_none());
        lent.or_else(|| self.canvas.capture(&self.video).map(Frame::drawn))
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        let Player { video, announces, request, .. } = &*self.0;
        if *announces {
            video.unchecked_ref::<Announcer>().cancel(request.get());
        } else {
            _ = window().cancel_animation_frame(request.get());
        }
        video.set_src_object(None);
    }
}
