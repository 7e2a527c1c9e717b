//! A live sensor before its count: connect it, and put it in place.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_files::board::Chosen;
use pumzi_web::flow::Flow;
use pumzi_web::screens::{StartScreen, VisitScreen, tap_instead_button};
use pumzi_web::sensor::Connect;
use pumzi_web::t;
use pumzi_web::ui::{Button, Icon, Look, Notice, Picture, afresh};

use crate::feed::channel_name;
use crate::page::{Page, Source};

pub fn screen(flow: Flow, page: Page, source: Source) -> AnyView {
    let is_live = Memo::new(move |_| page.sensor.is_live());
    let is_open = Memo::new(move |_| source != Source::Glove && page.chosen().is_none());
    afresh(move || match (is_live.get(), is_open.get()) {
        (false, _) => connecting(flow, page, source),
        (true, true) => asking(flow, page, source),
        (true, false) => placing(flow, page, source),
    })
}

/// The names leave it open which channel is the breathing.
fn asking(flow: Flow, page: Page, source: Source) -> AnyView {
    view! {
        <VisitScreen flow title=source.name() back=move || page.choose_again()>
            <section class="card stack" data-testid="question">
                <h2 role="alert">{t::recording::which_column()}</h2>
                {channel_buttons(page)}
            </section>
            {tap_instead_button(flow, Look::Quiet)}
        </VisitScreen>
    }
    .into_any()
}

fn channel_buttons(page: Page) -> AnyView {
    let button = move |name: String| view! { <Button label=name.clone() on_press=move || page.channel.set(Some(name.clone())) /> };
    afresh(move || {
        view! { <div class="row">{page.sensor.channels().names().into_iter().map(button).collect_view()}</div> }.into_any()
    })
}

/// The channel that will be counted, and a way to count another.
fn channel(page: Page) -> AnyView {
    let chosen = Memo::new(move |_| page.chosen());
    let has_others = Memo::new(move |_| page.sensor.channels().names().len() > 1);
    afresh(move || {
        let others = || view! { <details><summary>{t::sensors::other_channel()}</summary>{channel_buttons(page)}</details> };
        let chosen = chosen.get();
        chosen
            .as_ref()
            .and_then(Chosen::name)
            .map(|name| (channel_name(name), has_others.get().then(others)))
            .into_any()
    })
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
            {channel(page)}
            <button
                type="button"
                class="switch"
                role="switch"
                aria-checked=move || page.keeps_counting.get().to_string()
                on:click=move |_| page.keeps_counting.update(|is_on| *is_on = !*is_on)
            >
                <Icon name="chart" />
                <span>{t::trend::keep_counting()}</span>
            </button>
            <Button label=t::sensors::another() look=Look::Quiet on_press=move || page.choose_again() />
        </StartScreen>
    }
    .into_any()
}
