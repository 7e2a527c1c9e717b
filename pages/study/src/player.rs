//! Plays a video or a trace, and tells the place in it in seconds of real time.

use std::time::Duration;

use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::Trace;
use pumzi_web::ui::set_if_changed;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlVideoElement};

use crate::subject::{Media, Subject};

const TICK: Duration = Duration::from_millis(40);
/// Browsers refuse to play faster or slower than this many times.
const MOST_SPEED: f64 = 16.0;

#[derive(Clone, Copy)]
pub struct Player {
    pub time_s: RwSignal<f64>,
    pub is_playing: RwSignal<bool>,
    pub speed: RwSignal<f64>,
    video: StoredValue<Option<HtmlVideoElement>, LocalStorage>,
    slowdown: f64,
    frame_s: f64,
    length_s: f64,
}

impl Player {
    /// It stops when its screen is left.
    pub fn new(subject: &Subject) -> Self {
        let (video, slowdown, frame_s) = match &subject.media {
            Media::Video(video, slowdown) => {
                video.element.set_controls(false);
                (Some(video.element.clone()), *slowdown, 1.0 / (video.fps() * slowdown))
            }
            _ => (None, 1.0, 1.0 / Trace::HZ),
        };
        let player = Self {
            time_s: RwSignal::new(0.0),
            is_playing: RwSignal::new(false),
            speed: RwSignal::new(1.0),
            video: StoredValue::new_local(video),
            slowdown,
            frame_s,
            length_s: subject.length_s,
        };
        player.set_speed(1.0);
        player.seek(0.0);
        let timer = set_interval_with_handle(move || player.tick(), TICK);
        let timer = timer.ok();
        on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
        player
    }

    /// The place at this instant, which the signal follows a tick behind.
    pub fn now(self) -> f64 {
        self.video
            .get_value()
            .map_or(self.time_s.get_untracked(), |video| video.current_time() / self.slowdown)
    }

    pub fn toggle(self) {
        if self.is_playing.get_untracked() {
            return self.pause();
        }
        if self.now() >= self.length_s {
            self.seek(0.0);
        }
        self.is_playing.set(true);
        if let Some(Ok(started)) = self.video.get_value().map(|video| video.play()) {
            // It fails when a pause comes first, and the next tick shows that.
            spawn_local(async { _ = JsFuture::from(started).await });
        }
    }

    /// Stops, and moves by so many frames.
    pub fn step(self, frames: f64) {
        self.pause();
        self.seek(self.now() + frames * self.frame_s);
    }

    pub fn seek(self, time_s: f64) {
        let time_s = time_s.min(self.length_s).max(0.0);
        self.video.get_value().inspect(|video| video.set_current_time(time_s * self.slowdown));
        self.time_s.set(time_s);
    }

    /// 1 is the speed of life.
    pub fn set_speed(self, speed: f64) {
        self.speed.set(speed);
        let rate = (speed * self.slowdown).clamp(1.0 / MOST_SPEED, MOST_SPEED);
        self.video.get_value().inspect(|video| video.set_playback_rate(rate));
    }

    fn pause(self) {
        self.video.get_value().inspect(|video| _ = video.pause());
        self.is_playing.set(false);
    }

    fn tick(self) {
        let (time_s, is_playing) = match self.video.try_get_value() {
            Some(Some(video)) => (self.now(), !video.paused()),
            Some(None) if self.is_playing.get_untracked() => {
                let time_s = self.length_s.min(self.now() + self.speed.get_untracked() * TICK.as_secs_f64());
                (time_s, time_s < self.length_s)
            }
            _ => return,
        };
        set_if_changed(self.time_s, time_s);
        set_if_changed(self.is_playing, is_playing);
    }
}

/// Shows a video that was loaded before its screen was drawn. A browser pauses it once it leaves the page.
pub fn holder(video: Element) -> AnyView {
    let place = NodeRef::<Div>::new();
    Effect::new(move || _ = place.get().map(|place| place.append_child(&video)));
    view! { <div class="film" node_ref=place></div> }.into_any()
}
