//! A count that keeps going: a rate each minute, each added to the one visit.

use leptos::prelude::*;
use pumzi_core::sensor::{Counter, Minute, SensorCounter, SensorSample, Trend};
use pumzi_core::{Length, Method, Outcome, Plan, Progress};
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
    let (age, live, glove) = (flow.age(), Live::default(), GloveSignals::new());
    page.minutes.set(Minutes { of: Some(Subject::Visit(flow.visit().number)), outcomes: Vec::new() });
    let trend = StoredValue::new(Trend::<SensorCounter>::live(age));
    // It only draws the breaths as they come, and starts afresh whenever it ends.
    let shown = StoredValue::new(None::<SensorCounter>);
    let take = move |sample: SensorSample| {
        let mut ended = trend.write_value().push(sample);
        ended.extend(trend.read_value().stop().cloned());
        let mut shown = shown.write_value();
        if shown.as_mut().is_none_or(|counter| counter.feed(&sample)) {
            let plan = Plan { age, length: Length::FullMinute };
            *shown = Some(SensorCounter::start(plan, &sample, shown.as_ref()));
        }
        ended.iter().all(|minute| add(flow, page, minute))
    };
    follow_board(page, chosen, take, move || {
        let shown = shown.read_value();
        let progress = shown.as_ref().map(SensorCounter::progress).unwrap_or_default();
        // In steps, so that the screen is not drawn at every tick.
        let fraction = (120.0 * trend.read_value().fraction()).floor() / 120.0;
        live.follow(flow, &Progress { fraction, ..progress });
        shown.as_ref().and_then(SensorCounter::glove).inspect(|counter| glove.follow(counter));
    });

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
        {chart(page.minutes, age)}
    }
    .into_any()
}

/// Saves a minute, and says whether the count goes on. An alarm ends it, as it ends any other.
fn add(flow: Flow, page: Page, minute: &Minute) -> bool {
    page.minutes.write().outcomes.push(minute.outcome);
    flow.send(Event::Minute(Measurement::automatic(Method::Sensor, minute.outcome, &minute.progress)));
    if page.minutes.read_untracked().outcomes.len() >= MOST_MINUTES {
        flow.send(Event::Enough);
    }
    matches!(flow.read(|round| round.step()), Step::Counting(..))
}
