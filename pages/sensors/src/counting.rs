//! Feeds a live sensor's readings to the detector, and shows the count as it runs.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_detector::{News, Work};
use pumzi_files::board::{Chosen, Fault};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::device::sound;
use pumzi_web::flow::{Flow, Obstacle};
use pumzi_web::screens::{CountingScreen, Live};
use pumzi_web::sensor::{Status, Trouble};
use pumzi_web::ui::LiveCount;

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
    let (is_glove, glove_signals) = (chosen == Chosen::Glove, GloveSignals::new());
    let hear = move |news| match news {
        News::Glove(contact, parts) => glove_signals.follow(contact, *parts),
        News::Ended(outcome, progress) => {
            page.glove_parts
                .set_value(is_glove.then(|| (flow.visit().number, glove_signals.parts.get_untracked())));
            flow.send(Event::Counted(Origin::Live, Measurement::automatic(Method::Sensor, outcome, progress)))
        }
        _ => {}
    };
    let live = Live::start(flow, Work::Samples, Box::new(hear));
    let content = match is_glove {
        true => glove::live(live.progress, glove_signals),
        false => view! { <LiveCount progress=live.progress /> }.into_any(),
    };
    follow_board(page, chosen, live);
    (content, live.finish_button()).into_any()
}
