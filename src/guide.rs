//! The picture guide: shown on the first run, skipped in one touch, and found again behind the question mark.

use leptos::prelude::*;
use pumzi_visit::narration::GUIDE;
use pumzi_visit::{Aside, Event};
use pumzi_web::device::setting;
use pumzi_web::flow::Flow;
use pumzi_web::screens::speak_button;
use pumzi_web::ui::{Button, Look, Picture, Screen};
use pumzi_web::{t, words};

use crate::picker;

const SEEN_SETTING: &str = "pumzi-guide-seen";
const PICTURES: [&str; GUIDE.len()] =
    ["calm-child", "guide-age", "guide-count", "guide-result", "guide-signs"];

pub fn is_unseen() -> bool {
    setting::get(SEEN_SETTING).is_none()
}

pub fn screen(flow: Flow, page: usize) -> AnyView {
    let last = GUIDE.len() - 1;
    let (picture, [heading, detail]) = (PICTURES[page.min(last)], GUIDE[page.min(last)].map(words::line));
    let leave = move || {
        setting::set(SEEN_SETTING, "yes");
        flow.send(Event::NextChild);
    };
    let footer = move || {
        let (skip, on) = if page < last {
            let next = flow.sender(Event::Open(Aside::Guide(page + 1)));
            (
                Some(view! { <Button label=t::guide::skip() icon="close" on_press=leave /> }),
                view! { <Button label=t::common::next() icon="next" look=Look::Primary on_press=next /> },
            )
        } else {
            (None, view! { <Button label=t::common::done() icon="yes" look=Look::Primary on_press=leave /> })
        };
        view! { <div class="row">{skip}{on}</div> }
    };
    let back = move || if page == 0 { leave() } else { flow.send(Event::Back) };
    let tools = move || (speak_button(flow), picker::button(flow));
    let dots = (0..=last)
        .map(|dot| view! { <span class=if dot == page { "current" } else { "" }></span> })
        .collect_view();
    view! {
        <Screen title=t::guide::title() class="guide" back tools footer>
            <section class="message"><Picture name=picture /><h2>{heading}</h2><p>{detail}</p></section>
            <div class="dots" role="img" aria-label=t::guide::page(page + 1, last + 1)>{dots}</div>
        </Screen>
    }
    .into_any()
}
