//! Feeds a live sensor's readings to the core, and shows the count as it runs.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_core::sensor::{Fault, Line, Sample, SensorCounter};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::device::{self, sound};
use pumzi_web::flow::{Flow, Obstacle};
use pumzi_web::screens::{CountingScreen, Live};
use pumzi_web::sensor::{Status, Trouble};
use pumzi_web::ui::{LiveCount, finish_now};

use crate::glove::{self, GloveSignals};
use crate::page::{Page, Source};

const TICK_MS: u32 = 100;
/// Readings can come in a burst. A tick works this long at most, and leaves the rest to the next.
const LONGEST_WORK_S: f64 = 0.025;

pub fn screen(flow: Flow, page: Page) -> AnyView {
    let source = page.source.get_untracked().unwrap_or(Source::Mask);
    // With a channel missing, a glove would be counted with no check of its contact.
    let line = page.sensor.latest().filter(|line| source != Source::Glove || line.is_glove());
    let has_line = line.is_some();
    Effect::new(move || match page.sensor.status() {
        Status::Failed(trouble) => give_up(flow, trouble),
        _ if !has_line => give_up(flow, Trouble::NoReadings(Fault::Garbage)),
        _ => {}
    });
    page.glove_parts.set_value(None);
    let content = line.map(|line| counting(flow, page, &line));
    view! { <CountingScreen flow title=source.name()>{content}</CountingScreen> }.into_any()
}

fn give_up(flow: Flow, trouble: Trouble) {
    // The worker is watching the child, and waiting for a sound.
    sound::alert();
    let (title, advice) = trouble.words();
    flow.block(Obstacle { picture: trouble.picture(), title, advice, lines: None });
}

fn counting(flow: Flow, page: Page, line: &Line) -> AnyView {
    let counter = StoredValue::new(SensorCounter::new(flow.plan(), line));
    let live @ Live { progress } = Live::default();
    let glove_signals = counter.read_value().glove().map(|_| GloveSignals::new());

    let waiting: Rc<RefCell<VecDeque<Sample>>> = Rc::default();
    let arriving = waiting.clone();
    page.sensor.listen(move |samples| arriving.borrow_mut().extend(samples.iter().cloned()));
    device::every(TICK_MS, move || {
        let mut counter = counter.write_value();
        let until_s = device::now_s() + LONGEST_WORK_S;
        while let Some(sample) = waiting.borrow_mut().pop_front() {
            counter.push(&sample);
            if counter.outcome().is_some() || device::now_s() > until_s {
                break;
            }
        }
        live.follow(flow, &counter.progress());
        if let Some((signals, glove)) = glove_signals.zip(counter.glove()) {
            signals.follow(glove);
        }
        if let Some(outcome) = counter.outcome() {
            page.glove_parts.set_value(counter.glove().map(|glove| (flow.visit().number, glove.parts())));
            let measured = Measurement::automatic(Method::Sensor, outcome, &counter.progress());
            flow.send(Event::Counted(Origin::Live, measured));
        }
    });
    let content = match glove_signals {
        Some(signals) => glove::live(progress, signals),
        None => view! { <LiveCount progress /> }.into_any(),
    };
    (content, finish_now(progress, move || _ = counter.write_value().finish())).into_any()
}
