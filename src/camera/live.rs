//! A count from the real camera, from asking for it to letting it go.

use leptos::ev::MouseEvent;
use leptos::html::Video;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::Refusal;
use pumzi_detector::Request;
use pumzi_visit::{Event, Origin};
use pumzi_voice::Line;
use pumzi_web::device::camera::{Camera, Canvas, Failure, Frames};
use pumzi_web::flow::{Flow, Obstacle};
use pumzi_web::screens::{CountingScreen, tap_instead_button};
use pumzi_web::ui::{Button, Icon, Look, Picture, afresh};
use pumzi_web::{device, t, words};

use super::viewfinder::Viewfinder;

/// How often the camera is checked for signs of life. Silence is counted in these ticks, so that a page that was
/// itself held up does not blame the camera.
const TICK_MS: u32 = 500;
/// Even in the dark a camera gives several frames a second, so 3 s with none means that it has frozen.
const FROZEN_TICKS: u32 = 6;
/// A cheap phone can take a few seconds over its first frame, but not ten.
const DEAD_TICKS: u32 = 20;

/// A browser inside a messenger may never ask, and never answer.
const UNANSWERED_MS: u32 = 8000;

type OpenCamera = StoredValue<Option<Camera>, LocalStorage>;

/// Whichever of the phone's cameras is in use. Changing it starts the count afresh.
#[derive(Clone, Copy)]
struct Cameras {
    flow: Flow,
    camera: OpenCamera,
    is_open: RwSignal<bool>,
    /// How many have opened and then given no picture.
    dead: StoredValue<usize>,
}

impl Cameras {
    fn open(self, place: usize) {
        spawn_local(async move {
            match Camera::open(place).await {
                // If the worker has left meanwhile, there is nowhere to keep the camera, and dropping it turns it off.
                _ if self.is_open.is_disposed() => {}
                Ok(opened) => _ = (self.camera.try_set_value(Some(opened)), self.is_open.try_set(true)),
                Err(failure) => self.flow.block(obstacle(failure)),
            }
        });
    }

    fn choices(self) -> usize {
        self.camera.read_value().as_ref().map_or(0, |camera| camera.choices)
    }

    fn switch(self) {
        let Some(place) = self.camera.write_value().take().map(|camera| camera.place) else { return };
        self.is_open.set(false);
        self.open(place + 1);
    }

    fn give_up_on_this_one(self) {
        *self.dead.write_value() += 1;
        if self.dead.get_value() < self.choices() {
            self.switch()
        } else {
            self.flow.block(obstacle(Failure::Busy))
        }
    }
}

pub fn screen(flow: Flow) -> AnyView {
    let (camera, is_open) = (StoredValue::new_local(None), RwSignal::new(false));
    let cameras = Cameras { flow, camera, is_open, dead: StoredValue::new(0) };
    cameras.open(0);
    afresh(move || if is_open.get() { counting(cameras) } else { asking(flow) })
}

/// The browser's question may never be answered, so there is a way on from here too.
fn asking(flow: Flow) -> AnyView {
    let is_overdue = RwSignal::new(false);
    device::every(UNANSWERED_MS, move || is_overdue.set(true));
    let advice = move || {
        if is_overdue.get() {
            [t::camera::no_question(), " ", t::camera::other_browser()].concat()
        } else {
            String::new()
        }
    };
    view! {
        <CountingScreen flow title=words::age(flow.age())>
            <div class="message">
                <Picture name="method-camera" />
                <h2>{t::camera::allow()}</h2>
                <p role="status" prop:textContent=advice></p>
            </div>
            {tap_instead_button(flow, Look::Plain)}
            <Button label=t::common::cancel() icon="close" on_press=flow.sender(Event::Back) />
        </CountingScreen>
    }
    .into_any()
}

fn counting(cameras: Cameras) -> AnyView {
    let Cameras { flow, camera, .. } = cameras;
    let viewfinder = Viewfinder::new(flow, Origin::Live);
    let refuse = move |reason| viewfinder.live.send(Request::Refuse(reason));
    let fail = move |failure| flow.block(obstacle(failure));
    // The ticks since the last frame, and whether there has been one.
    let silence = StoredValue::new((0, false));
    let on_frame = move |time_s, frame| {
        silence.set_value((0, true));
        viewfinder.live.offer(time_s, frame);
    };
    device::every(TICK_MS, move || {
        silence.write_value().0 += 1;
        let has_ended = camera.read_value().as_ref().is_some_and(Camera::has_ended);
        match silence.get_value() {
            _ if has_ended => refuse(Refusal::SensorStopped),
            (FROZEN_TICKS, true) => refuse(Refusal::FrozenPicture),
            (DEAD_TICKS, false) => cameras.give_up_on_this_one(),
            _ => {}
        }
    });

    let (video, frames) = (NodeRef::<Video>::new(), StoredValue::new_local(None));
    video.on_load(move |video| match (&*camera.read_value(), Canvas::faithful()) {
        (Some(camera), Some(canvas)) => {
            frames.set_value(Some(Frames::play(camera, video, canvas, Box::new(on_frame))))
        }
        _ => fail(Failure::Scrambled),
    });
    let picture =
        view! { <video node_ref=video autoplay muted playsinline aria-hidden="true"></video> }.into_any();
    view! {
        <CountingScreen flow title=words::age(flow.age()) class="camera" tool=torch_switch(camera)>
            {viewfinder.around((picture, camera_switch(cameras)).into_any())}
        </CountingScreen>
    }
    .into_any()
}

fn camera_switch(cameras: Cameras) -> Option<AnyView> {
    let switch = move |event: MouseEvent| {
        event.stop_propagation();
        cameras.switch();
    };
    let button = move || {
        view! {
            <button type="button" class="icon-button other-camera" aria-label=t::camera::other_camera() on:click=switch>
                <Icon name="other-camera" />
            </button>
        }
    };
    (cameras.choices() > 1).then(|| button().into_any())
}

fn torch_switch(camera: OpenCamera) -> Option<AnyView> {
    camera.read_value().as_ref().filter(|camera| camera.has_torch())?;
    let is_lit = RwSignal::new(false);
    let switch = move |_| {
        let lit = !is_lit.get_untracked();
        let Some(switched) = camera.read_value().as_ref().map(|camera| camera.set_torch(lit)) else { return };
        spawn_local(async move {
            if switched.await {
                is_lit.try_set(lit);
            }
        });
    };
    let state = move || if is_lit.get() { "true" } else { "false" };
    let button = view! {
        <button type="button" class="icon-button torch" aria-label=t::camera::torch() aria-pressed=state on:click=switch>
            <Icon name="torch" />
        </button>
    };
    Some(button.into_any())
}

fn obstacle(failure: Failure) -> Obstacle {
    let (title, advice) = match failure {
        Failure::Denied => (Line::CameraDenied, Line::CameraDeniedAdvice),
        Failure::Missing => (Line::NoCamera, Line::TapInstead),
        Failure::Unsuitable => (Line::CameraUnsuitable, Line::TapInstead),
        Failure::Busy => (Line::CameraBusy, Line::FrozenPictureAdvice),
        Failure::Aborted => (Line::CameraAborted, Line::SensorStoppedAdvice),
        Failure::Blocked => (Line::CameraBlocked, Line::OtherBrowser),
        Failure::Insecure => (Line::CameraBlocked, Line::CameraInsecure),
        Failure::Scrambled => (Line::CameraScrambled, Line::OtherBrowser),
    };
    let picture = if failure == Failure::Denied { "permission-camera" } else { "no-camera" };
    Obstacle::new(picture, title, advice)
}
