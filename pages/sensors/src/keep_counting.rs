//! A count that keeps going: a rate each minute, each added to the one visit.

use leptos::prelude::*;
use pumzi_core::{Method, Outcome, Progress};
use pumzi_detector::{News, Work};
use pumzi_files::board::Chosen;
use pumzi_visit::{Event, Measurement, Step};
use pumzi_web::flow::Flow;
use pumzi_web::screens::Live;
use pumzi_web::ui::{Button, Ring, live_trace};
use pumzi_web::{language, t};

use crate::chart::{Minutes, Subject, chart};
use crate::feed::follow_board;
use crate::glove::GloveSignals;
use crate::page::Page;

/// Two hours. Every minute is a count of the visit, which is saved whole each time.
const MOST_MINUTES: usize = 120;

pub fn content(flow: Flow, page: Page, chosen: Chosen) -> AnyView {
    let glove = GloveSignals::new();
    page.minutes.set(Minutes { of: Some(Subject::Visit(flow.visit().number)), ..Minutes::default() });
    let hear = move |news| match news {
        News::Glove(contact, parts) => glove.follow(contact, *parts),
        News::Minute(outcome, progress) => add(flow, page, outcome, progress),
        _ => {}
    };
    let live = Live::start(flow, Work::LiveMinutes, Box::new(hear));
    follow_board(page, chosen, live);

    let last = Memo::new(move |_| page.minutes.read().outcomes.last().copied());
    let rate = move || last.get().and_then(Outcome::reading).map(|reading| language::digits(reading.shown()));
    let words = move || match last.get() {
        _ if glove.is_lost() => t::sensors::lost_contact(),
        None => t::common::counting(),
        Some(Outcome::Counted(_)) => t::trend::last_minute(),
        Some(Outcome::Refused(_)) => t::sensors::no_rate(),
    };
    view! {
        <div class="keeping">
            <Ring fraction=Signal::derive(move || live.progress.read().fraction)>
                <b data-testid="minute-rate">{move || rate().unwrap_or("–".to_owned())}</b>
            </Ring>
            <p class="lead" role="status" prop:textContent=words></p>
        </div>
        <div class="card">{move || live_trace(&live.progress.read())}</div>
        <Button
            label=t::common::finish_now()
            icon="stop"
            hook="finish-now"
            disabled=Signal::derive(move || last.get().is_none())
            on_press=flow.sender(Event::Enough)
        />
        {chart(page.minutes, flow.age())}
    }
    .into_any()
}

/// Saves a minute, unless the one before has ended the count, as an alarm does.
fn add(flow: Flow, page: Page, outcome: Outcome, progress: Progress) {
    if !matches!(flow.read(|round| round.step()), Step::Counting(..)) {
        return;
    }
    page.minutes.write().outcomes.push(outcome);
    flow.send(Event::Minute(Measurement::automatic(Method::Sensor, outcome, progress)));
    if page.minutes.read_untracked().outcomes.len() >= MOST_MINUTES {
        flow.send(Event::Enough);
    }
}
