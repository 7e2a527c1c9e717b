//! A count from the phone's own sensors, from the browser's permission on.

use leptos::prelude::*;
use pumzi_core::motion::MotionSample;
use pumzi_core::{Method, Refusal};
use pumzi_detector::{News, Request, Sample, Work};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_voice::Line;
use pumzi_web::device::motion::{Gatekeeper, MotionSensor};
use pumzi_web::flow::{Flow, Obstacle};
use pumzi_web::screens::{CountingScreen, Live, tap_instead_button};
use pumzi_web::ui::{LiveCount, Look, Notice, Picture, Tone, afresh, set_if_changed};
use pumzi_web::{device, t, words};

/// How often the gathered samples go to the detector.
pub const TICK_MS: u32 = 100;
/// A working sensor reports ten times a second or more, so 2.5 s of nothing means that there is none. It is
/// counted in ticks, so that a page that was itself held up does not blame the sensor.
const SILENT_TICKS: u32 = 25;

pub fn screen(flow: Flow, permission: RwSignal<Option<bool>>) -> AnyView {
    Effect::new(move || {
        if permission.get() == Some(false) {
            flow.block(denied());
        }
    });
    let content = afresh(move || match permission.get() {
        Some(true) => untrack(|| counting(flow)),
        _ => view! { <div class="message"><Picture name="method-motion" /></div> }.into_any(),
    });
    view! { <CountingScreen flow title=words::age(flow.age())>{content}</CountingScreen> }.into_any()
}

fn counting(flow: Flow) -> AnyView {
    let (sensor, sent) = (MotionSensor::listen(), StoredValue::new(Vec::new()));
    let hear = move |news| {
        if let News::Ended(outcome, progress) = news {
            let measured = Measurement::automatic(Method::Motion, outcome, progress);
            flow.send(Event::Counted(Origin::Live, Measurement { samples: sent.get_value(), ..measured }));
        }
    };
    let live = Live::start(flow, Work::Samples, Box::new(hear));
    let is_coarse = RwSignal::new(false);
    let mut silent_ticks = 0;
    device::every(TICK_MS, move || {
        let samples = sensor.take();
        silent_ticks = if samples.is_empty() { silent_ticks + 1 } else { 0 };
        match silent_ticks {
            0 => live.send(Request::Samples(samples.iter().copied().map(Sample::Motion).collect())),
            SILENT_TICKS if sent.read_value().is_empty() => flow.block(silent()),
            SILENT_TICKS => live.send(Request::Refuse(Refusal::SensorStopped)),
            _ => {}
        }
        sent.write_value().extend(samples);
        set_if_changed(is_coarse, has_only_accelerometer(&sent.read_value()));
    });
    let coarse_warning = afresh(move || {
        let warning = || view! { <Notice text=t::motion::coarse() tone=Tone::Warning />{tap_instead_button(flow, Look::Plain)} };
        is_coarse.get().then(warning).into_any()
    });
    (progress(live), coarse_warning).into_any()
}

pub fn progress(live: Live) -> AnyView {
    view! { <LiveCount progress=live.progress settling="method-motion" />{live.finish_button()} }.into_any()
}

/// Whether a second has gone by with neither a gyroscope nor orientation, which leaves only coarse steps.
fn has_only_accelerometer(samples: &[MotionSample]) -> bool {
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else { return false };
    let is_coarse = |sample: &MotionSample| sample.rotation.is_none() && sample.orientation.is_none();
    last.time_s - first.time_s > 1.0 && samples.iter().all(is_coarse)
}

fn denied() -> Obstacle {
    let advice = match Gatekeeper::here() {
        Gatekeeper::Ios => Line::MotionDeniedOnIphone,
        Gatekeeper::Brave => Line::MotionDeniedInBrave,
        Gatekeeper::Settings => Line::MotionDeniedAdvice,
    };
    Obstacle::new("permission-motion", Line::MotionDenied, advice)
}

fn silent() -> Obstacle {
    let advice = match Gatekeeper::here() {
        _ if !window().is_secure_context() => Line::MotionInsecure,
        Gatekeeper::Brave => return denied(),
        _ => Line::NoMotionAdvice,
    };
    Obstacle::new("no-sensor", Line::NoMotion, advice)
}
