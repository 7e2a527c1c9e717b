//! A live sensor before its count: connect it, and put it in place.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_web::flow::Flow;
use pumzi_web::screens::{StartScreen, VisitScreen, tap_instead_button};
use pumzi_web::sensor::Connect;
use pumzi_web::t;
use pumzi_web::ui::{Button, Look, Notice, Picture, afresh};

use crate::page::{Page, Source};

pub fn screen(flow: Flow, page: Page, source: Source) -> AnyView {
    let is_live = Memo::new(move |_| page.sensor.is_live());
    afresh(move || if is_live.get() { placing(flow, page, source) } else { connecting(flow, page, source) })
}

fn connecting(flow: Flow, page: Page, source: Source) -> AnyView {
    view! {
        <VisitScreen flow title=source.name() back=move || page.choose_again()>
            <Connect sensor=page.sensor />
            {tap_instead_button(flow, Look::Quiet)}
        </VisitScreen>
    }
    .into_any()
}

fn placing(flow: Flow, page: Page, source: Source) -> AnyView {
    let how = if source == Source::Glove { t::sensors::glove_how() } else { t::sensors::mask_how() };
    view! {
        <StartScreen flow method=Method::Sensor>
            <Notice text=t::sensors::connected() />
            <div class="how"><figure><Picture name=source.picture() /><figcaption>{how}</figcaption></figure></div>
            <Button label=t::sensors::another() look=Look::Quiet on_press=move || page.choose_again() />
        </StartScreen>
    }
    .into_any()
}
