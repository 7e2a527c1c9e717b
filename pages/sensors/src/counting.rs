//! Feeds a live sensor's readings to the core, and shows the count as it runs.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_core::sensor::{Counter, SensorCounter, SensorSample};
use pumzi_files::board::{Chosen, Fault};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::device::sound;
use pumzi_web::flow::{Flow, Obstacle};
use pumzi_web::screens::{CountingScreen, Live};
use pumzi_web::sensor::{Status, Trouble};
use pumzi_web::ui::{LiveCount, finish_now};

use crate::chart::Minutes;
use crate::feed::{channel_name, follow_board};
use crate::glove::{self, GloveSignals};
use crate::keep_counting;
use crate::page::{Page, Source};

pub fn screen(flow: Flow, page: Page) -> AnyView {
    let source = page.source.get_untracked().unwrap_or(Source::Mask);
    // With a channel missing, a glove would be counted with no check of its contact.
    let chosen = page.chosen().filter(|chosen| source != Source::Glove || *chosen == Chosen::Glove);
    let has_line = chosen.is_some();
    Effect::new(move || match page.sensor.status() {
        Status::Failed(trouble) => give_up(flow, trouble),
        _ if !has_line => give_up(flow, Trouble::NoReadings(Fault::Garbage)),
        _ => {}
    });
    page.glove_parts.set_value(None);
    page.minutes.set(Minutes::default());
    let name = chosen.as_ref().and_then(Chosen::name).map(channel_name);
    let keeps_counting = std::mem::take(&mut *page.keeps_counting.write());
    let content = chosen.map(|chosen| {
        if keeps_counting { keep_counting::content(flow, page, chosen) } else { counting(flow, page, chosen) }
    });
    view! { <CountingScreen flow title=source.name()>{content}{name}</CountingScreen> }.into_any()
}

fn give_up(flow: Flow, trouble: Trouble) {
    // The worker is watching the child, and waiting for a sound.
    sound::alert();
    let (title, advice) = trouble.words();
    flow.block(Obstacle { picture: trouble.picture(), title, advice, lines: None });
}

fn counting(flow: Flow, page: Page, chosen: Chosen) -> AnyView {
    let (plan, counter) = (flow.plan(), StoredValue::new(None::<SensorCounter>));
    let live @ Live { progress } = Live::default();
    let glove_signals = (chosen == Chosen::Glove).then(GloveSignals::new);

    let take = move |sample: SensorSample| {
        !counter.write_value().get_or_insert_with(|| SensorCounter::start(plan, &sample, None)).feed(&sample)
    };
    follow_board(page, chosen, take, move || {
        let Some(counter) = &*counter.read_value() else { return };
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
    (content, finish_now(progress, move || _ = counter.write_value().as_mut().map(Counter::end))).into_any()
}
