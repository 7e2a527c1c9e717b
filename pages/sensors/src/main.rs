//! The page for plug-in breath sensors and for recordings. It only makes counts: the age before them and
//! the answer after them are the screens of every visit.

mod counting;
mod glove;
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
            Step::Counting(..) => counting::screen(flow, page),
            _ => first_screen(flow),
        };
        let evidence = move || {
            let (origin, visit) = flow.read(|round| (round.origin(), round.visit().clone()));
            visit.latest().filter(|count| origin == Origin::Live && count.method == Method::Sensor)?;
            let parts = page.glove_parts.read_value();
            parts
                .as_ref()
                .filter(|(number, _)| *number == visit.number)
                .map(|(_, parts)| glove::evidence(parts))
        };
        screens::round(flow, own, evidence)
    });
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
