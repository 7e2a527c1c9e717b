//! The phone check: 20 seconds of its sensors and camera, a sound, and what came of it.

use leptos::html::Video;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::Method;
use pumzi_programme::check::{CHECK_S, Grade, Motion, Sensor, by_rate};
use pumzi_supervising::parts::{decimal, info};
use pumzi_web::device::camera::{Camera, Canvas, Frames};
use pumzi_web::device::motion::{MotionSensor, request_permission};
use pumzi_web::device::{self, Listener, WakeLock, sound};
use pumzi_web::records::profile::{self, WEAK_METHODS};
use pumzi_web::screens::TICK_MS;
use pumzi_web::ui::{Button, Icon, Look, Picture, Ring, Screen, afresh};
use pumzi_web::{store, t, words};

use crate::{keep, leave_for};

/// How long the browser's questions may go unanswered before the check goes on without.
const ASKING_S: f64 = 30.0;

#[derive(Clone)]
enum Stage {
    Ready,
    Running,
    Heard(Found),
    Done(Found, bool),
}

#[derive(Clone)]
struct Found {
    motion: Motion,
    /// Frames a second.
    camera_hz: f64,
}

pub fn screen() -> AnyView {
    let (stage, is_answered) = (RwSignal::new(Stage::Ready), RwSignal::new(false));
    let start = Callback::new(move |()| {
        sound::unlock();
        // An iPhone asks only within a touch.
        let answer = request_permission();
        is_answered.set(false);
        stage.set(Stage::Running);
        spawn_local(async move {
            answer.await;
            is_answered.try_set(true);
        });
    });
    afresh(move || match stage.get() {
        Stage::Ready => {
            let footer = move || view! { <Button label=t::common::start() icon="play" look=Look::Primary hook="start" on_press=start /> };
            view! {
                <Screen title=t::check::title() back=leave_for("supervisor/") footer>
                    <div class="message"><Picture name="supervisor-check" /><p>{t::check::about()}</p></div>
                </Screen>
            }
            .into_any()
        }
        Stage::Running => untrack(|| running(stage, is_answered)),
        Stage::Heard(found) => heard(stage, found),
        Stage::Done(found, was_heard) => done(&found, was_heard, start),
    })
}

fn running(stage: RwSignal<Stage>, is_answered: RwSignal<bool>) -> AnyView {
    let (sensor, video, fraction) = (MotionSensor::listen(), NodeRef::<Video>::new(), RwSignal::new(0.0));
    let (camera, first_frame_s, frames) =
        (StoredValue::new_local(None), StoredValue::new(None), StoredValue::new(0.0));
    let is_camera_settled = StoredValue::new(false);
    let on_frame = move |_, _| {
        first_frame_s.update_value(|first| _ = first.get_or_insert_with(device::now_s));
        *frames.write_value() += 1.0;
    };
    video.on_load(move |video| {
        spawn_local(async move {
            let opened = Camera::open(0).await.ok().zip(Canvas::faithful());
            // If she has left meanwhile, dropping the camera turns it off.
            if is_camera_settled.try_set_value(true).is_none() {
                camera.set_value(opened.map(|(camera, canvas)| {
                    (Frames::play(&camera, video, canvas, Box::new(on_frame)), camera)
                }));
            }
        });
    });
    device::hold(WakeLock::request());
    // A hidden page gets no readings, which is no fault of the phone's.
    device::hold(Listener::new(&document(), "visibilitychange", move |_| stage.set(Stage::Ready)));
    let (asked_s, mut start_s) = (device::now_s(), device::now_s());
    device::every(TICK_MS, move || {
        let now_s = device::now_s();
        // The time runs once the browser's questions are out of the way, since they stop the sensors.
        if !(is_answered.get_untracked() && is_camera_settled.get_value()) && now_s - asked_s < ASKING_S {
            start_s = now_s;
            sensor.take();
        }
        fraction.set(((now_s - start_s) / CHECK_S) as f32);
        if now_s - start_s >= CHECK_S {
            sound::chime();
            let camera_hz = first_frame_s
                .get_value()
                .map_or(0.0, |first_s: f64| frames.get_value() / (now_s - first_s).max(1.0));
            stage.set(Stage::Heard(Found { motion: Motion::of(&sensor.take(), now_s - start_s), camera_hz }));
        }
    });
    view! {
        <Screen title=t::check::title() class="checking" back=move || stage.set(Stage::Ready)>
            <div class="live-count"><Ring fraction><Picture name="supervisor-check" /></Ring></div>
            <p class="lead">{t::check::about()}</p>
            <video node_ref=video autoplay muted playsinline aria-hidden="true"></video>
        </Screen>
    }
    .into_any()
}

fn heard(stage: RwSignal<Stage>, found: Found) -> AnyView {
    let answer = move |was_heard| {
        let found = found.clone();
        move || stage.set(Stage::Done(found.clone(), was_heard))
    };
    let footer = move || {
        view! {
            <div class="row">
                <Button label=t::common::no() icon="no" on_press=answer(false) />
                <Button label=t::common::yes() icon="yes" look=Look::Primary on_press=answer(true) />
            </div>
        }
    };
    view! { <Screen title=t::check::heard() footer><Button label=t::voice::listen() icon="speak" on_press=sound::chime /></Screen> }.into_any()
}

fn done(found: &Found, was_heard: bool, again: Callback<()>) -> AnyView {
    let grades = [(Method::Motion, found.motion.grade()), (Method::Camera, by_rate(found.camera_hz))];
    let weak: Vec<Method> =
        grades.iter().filter(|(_, grade)| *grade != Grade::Works).map(|&(method, _)| method).collect();
    let is_kept =
        keep(WEAK_METHODS, Some(&weak.iter().map(|method| method.name()).collect::<Vec<_>>().join(" ")));
    let protocol = profile::read().protocol;
    let first = Method::ALL.iter().find(|&&method| protocol.allows(method) && !weak.contains(&method));
    let first = first.filter(|_| is_kept).map(|&method| info(t::check::first(words::method(method))));

    let step = |&(sensor, step): &(Sensor, f64)| {
        let (name, unit) = match sensor {
            Sensor::Gyroscope => (t::check::gyroscope(), "°/s"),
            Sensor::Orientation => (t::check::tilt(), "°"),
            Sensor::Accelerometer => (t::check::accelerometer(), "m/s²"),
        };
        t::check::step(
            name,
            format!("{}\u{a0}{unit}", decimal(step.max(0.001), if step < 0.0995 { 3 } else { 1 })),
        )
    };
    let rate = |hz| t::check::rate(decimal(hz, 0));
    let motion = [rate(found.motion.hz)].into_iter().chain(found.motion.steps.iter().map(step)).collect();
    let grade = |works| if works { Grade::Works } else { Grade::Fails };

    let (stores, is_offline) = (RwSignal::new(None), RwSignal::new(is_cached()));
    spawn_local(async move { _ = stores.try_set(Some(is_kept && store::page(None, 1).await.is_ok())) });
    device::hold(Listener::new(&window(), "pumzi-offline", move |_| is_offline.set(is_cached())));
    let footer = move || {
        view! {
            <div class="row">
                <Button label=t::common::try_again() icon="again" on_press=again />
                <Button label=t::common::done() icon="yes" look=Look::Primary on_press=leave_for("") />
            </div>
        }
    };
    let findings = [
        finding(words::method(Method::Motion), grades[0].1, motion),
        finding(words::method(Method::Camera), grades[1].1, vec![rate(found.camera_hz)]),
        finding(t::check::sound(), grade(was_heard), Vec::new()),
        afresh(move || {
            stores.get().map(|works| finding(t::check::storage(), grade(works), Vec::new())).into_any()
        }),
        afresh(move || finding(t::check::offline(), grade(is_offline.get()), Vec::new())),
    ];
    view! { <Screen title=t::check::title() footer>{first}{findings}</Screen> }.into_any()
}

/// By the page hook that says so.
fn is_cached() -> bool {
    document().query_selector("[data-testid=offline-ready]").is_ok_and(|found| found.is_some())
}

fn finding(name: &'static str, grade: Grade, details: Vec<String>) -> AnyView {
    let (class, icon, word) = match grade {
        Grade::Works => ("card finding", "yes", t::check::works()),
        Grade::Weak => ("card finding weak", "warning", t::check::weak()),
        Grade::Fails => ("card finding fails", "no", t::check::fails()),
    };
    let details = details.into_iter().map(|detail| view! { <p class="muted">{detail}</p> }).collect_view();
    view! { <div class=class data-testid="finding"><Icon name=icon /><div><b>{name}": "{word}</b>{details}</div></div> }.into_any()
}
