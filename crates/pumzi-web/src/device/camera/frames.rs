//! Plays a camera in a video element, and hands on each new frame with the time at which it was taken.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use image::GrayImage;
use js_sys::{Function, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlVideoElement;

use super::luma::Luma;
use super::{Camera, Canvas};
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

    type Thenable;
    #[wasm_bindgen(method)]
    fn then(this: &Thenable, kept: &Function, broken: &Function);
}

/// Calls back for each frame, until it is dropped.
pub struct Frames(Rc<Player>);

type Handler = Box<dyn FnMut(f64, &GrayImage)>;

struct Player {
    video: HtmlVideoElement,
    canvas: Canvas,
    /// Where brightness planes are copied to. Once that has failed there is none, and the canvas serves.
    store: RefCell<Option<Uint8Array>>,
    /// The frame that waits to be counted, and its time. Others are skipped meanwhile.
    waiting: RefCell<Option<(f64, Waiting)>>,
    /// Calls [`Player::count`] with its argument, in a task of its own. Frames are offered in the task that paints the
    /// page, and together the two would be long. It is made once, since a future for each frame costs a tenth of all.
    count_later: Function,
    handle: RefCell<Handler>,
    callback: Closure<dyn FnMut(f64, Option<Details>)>,
    /// Whether the video says when it has a new frame. If not, it is read at each of the page's frames.
    announces: bool,
    request: Cell<i32>,
    clock: OnceCell<Clock>,
    latest_s: Cell<f64>,
}

enum Waiting {
    Luma(Luma),
    Drawn(GrayImage),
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
            let (player, counter) = (player.clone(), player.clone());
            let callback = Closure::new(move |now_ms: f64, details: Option<Details>| {
                if let Some(player) = player.upgrade() {
                    player.ask();
                    player.take(now_ms, details.as_ref());
                }
            });
            // This may be called when the player has gone, so it is left to the browser to free.
            let count = Closure::<dyn FnMut(JsValue)>::new(move |planes| {
                counter.upgrade().inspect(|player| player.count(&planes));
            });
            let set_timeout: Function =
                property(&window(), "setTimeout").unwrap_or_default().unchecked_into();
            Player {
                video,
                canvas,
                store: RefCell::new(Some(Uint8Array::new_with_length(0))),
                waiting: RefCell::default(),
                count_later: set_timeout.bind2(&window(), &count.into_js_value(), &0.into()).unchecked_into(),
                handle: RefCell::new(handle),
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
            && self.waiting.borrow().is_none()
        {
            self.waiting.replace(self.read().map(|waiting| (time_s, waiting)));
        }
    }

    fn read(&self) -> Option<Waiting> {
        let (mut store, later) = (self.store.borrow_mut(), &self.count_later);
        if let Some((luma, copied)) = store.as_mut().and_then(|store| Luma::copy(&self.video, store)) {
            copied.unchecked_ref::<Thenable>().then(later, later);
            return Some(Waiting::Luma(luma));
        }
        *store = None;
        let drawn = self.canvas.capture(&self.video)?;
        later.call1(&JsValue::NULL, &JsValue::NULL).ok()?;
        Some(Waiting::Drawn(drawn))
    }

    fn count(&self, planes: &JsValue) {
        let Some((time_s, waiting)) = self.waiting.take() else { return };
        let frame = match waiting {
            Waiting::Luma(luma) => self.store.borrow().as_ref().and_then(|store| luma.read(planes, store)),
            Waiting::Drawn(frame) => Some(frame),
        };
        let Some(frame) = frame else { return drop(self.store.take()) };
        self.latest_s.set(time_s);
        self.handle.borrow_mut()(time_s, &frame);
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
