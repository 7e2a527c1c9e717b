//! The page for plug-in breath sensors and for recordings. It only makes counts: the age before them and
//! the answer after them are the screens of every visit.

mod chart;
mod counting;
mod feed;
mod glove;
mod keep_counting;
mod live;
mod page;
mod recording;

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_visit::{Origin, Step};
use pumzi_web::flow::Flow;
use pumzi_web::screens::{self, VisitScreen, ages, cards, record_notices};
use pumzi_web::ui::{Screen, Tile, afresh};
use pumzi_web::{mount_page, site, t};

use chart::{Subject, chart};
use page::{Page, Source};

fn main() {
    mount_page(|| {
        let (flow, page) = (Flow::open(&[Method::Sensor], Step::Home), Page::new());
        let own = move |step| match step {
            Step::Start(_) => afresh(move || match page.source.get() {
                None => choice(flow, page),
                Some(Source::Recording) => recording::screen(flow, page),
                Some(source) => live::screen(flow, page, source),
            }),
            Step::Counting(_, Origin::File) => recording::counting(flow, page),
            Step::Counting(..) => counting::screen(flow, page),
            _ => first_screen(flow),
        };
        screens::round(flow, own, move || evidence(flow, page))
    });
}

/// What stands beneath an answer: the minutes that it is one of, or the glove's two sides.
fn evidence(flow: Flow, page: Page) -> Option<AnyView> {
    let (origin, visit) = flow.read(|round| (round.origin(), round.visit().clone()));
    let is_sensed = origin == Origin::Live && visit.latest()?.method == Method::Sensor;
    let has_minutes = match page.minutes.read_untracked().of {
        Some(Subject::Recording(_)) => origin == Origin::File,
        Some(Subject::Visit(number)) => is_sensed && number == visit.number,
        None => false,
    };
    if has_minutes {
        return chart(page.minutes, visit.age);
    }
    let parts = page.glove_parts.read_value();
    parts
        .as_ref()
        .filter(|(number, _)| is_sensed && *number == visit.number)
        .map(|(_, parts)| glove::evidence(parts))
}

fn first_screen(flow: Flow) -> AnyView {
    let back = || _ = location().assign(&site::page(""));
    view! { <Screen title=t::about::sensors() back>{record_notices(flow)}{cards(flow)}<h2 class="question">{t::age::question()}</h2>{ages(flow)}</Screen> }.into_any()
}

fn choice(flow: Flow, page: Page) -> AnyView {
    let tile = move |source: Source| view! { <Tile label=source.name() picture=source.picture() on_press=move || page.choose(source) /> };
    view! {
        <VisitScreen flow title=t::sensors::title()>
            <div class="grid sources">{[Source::Mask, Source::Glove, Source::Recording].map(tile)}</div>
        </VisitScreen>
    }
    .into_any()
}
