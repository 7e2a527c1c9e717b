//! The referral note: one slip of pictures, to show, share, print or send as an SMS.

use leptos::html::Section;
use leptos::prelude::*;
use pumzi_core::who::DangerSign;
use pumzi_records::Visit;
use pumzi_visit::{Event, Origin, Round};
use wasm_bindgen::prelude::wasm_bindgen;
use web_sys::Element;

use super::frame::VisitScreen;
use super::panel::way_back;
use super::parts::{age_picture, button, speak_button};
use crate::flow::Flow;
use crate::ui::{Button, LinkButton, Look, Picture};
use crate::{records, t, words};

#[wasm_bindgen]
extern "C" {
    /// Readies the slip as a picture, and returns what shares it with this text: see `web/boot/slip.ts`.
    #[wasm_bindgen(js_name = pumziSlip)]
    fn sharer(slip: &Element, text: &str) -> js_sys::Function;
}

pub(super) fn screen(flow: Flow) -> AnyView {
    let (visit, origin) = (flow.visit(), flow.read(Round::origin));
    let lines = lines(&visit, origin);
    let text = lines.iter().fold(String::from("Pumzi"), |text, (_, line)| [&text, "\n", line].concat());
    // Android reads the text after `?`, and an iPhone after `&`.
    let href = ["sms:?&body=", &String::from(js_sys::encode_uri_component(&text))].concat();
    let (slip, share) = (NodeRef::<Section>::new(), StoredValue::new_local(None));
    Effect::new(move || share.set_value(slip.get().map(|slip| sharer(&slip, &text))));
    let on_share = move || _ = share.get_value().map(|share| share.call0(&share));
    let footer = view! {
        <div class="row ways">
            <Button label=t::supervisor::share_file() icon="share" on_press=on_share />
            <LinkButton label=t::note::sms() href icon="sms" />
            <Button label=t::spiro_report::print() icon="print" on_press=|| _ = window().print() />
        </div>
    }
    .into_any();
    let line = |(picture, text): (String, String)| view! { <div class="line"><Picture name=picture /><p dir="auto">{text}</p></div> };
    let add_age = !visit.has_age() && origin == Origin::Live;
    view! {
        <VisitScreen flow title=t::note::title() class="note" tool=Some(speak_button(flow)) footer>
            <section class="slip" data-testid="note" node_ref=slip>{lines.into_iter().map(line).collect_view()}</section>
            {add_age.then(|| button(flow, t::age::question(), "edit", Look::Plain, Event::AskAge))}
            {way_back(flow)}
        </VisitScreen>
    }.into_any()
}

/// Each line's picture and words.
fn lines(visit: &Visit, origin: Origin) -> Vec<(String, String)> {
    let mut lines = vec![("refer-now".to_owned(), t::signs::refer_now().to_owned())];
    match origin {
        Origin::Live => lines.push(("icon-note".into(), words::codes(visit))),
        Origin::File => lines.push(("icon-file".into(), t::recording::from_file().into())),
        _ => lines.push(("icon-example".into(), t::common::example().into())),
    }
    lines.push((
        "icon-timer".into(),
        records::day_and_time(visit.deciding().map_or(visit.time, |count| count.time)),
    ));
    lines.extend(visit.has_age().then(|| (age_picture(visit.age), words::exact_age(visit.age))));
    let alarm = visit.alarming().filter(|count| count.rate().is_none());
    lines.extend(alarm.map(|count| words::count(visit, count)));
    lines.push(match visit.deciding() {
        Some(count) => {
            let (picture, found) = words::count(visit, count);
            (picture, found.replacen(':', &[" ", t::common::per_minute(), ":"].concat(), 1))
        }
        None => ("one-breath".into(), t::visit::not_counted().into()),
    });
    lines.extend(words::trend(visit).map(|(icon, text)| (["icon-", icon].concat(), text)));
    let sign =
        |&sign: &DangerSign| (["sign-", sign.name()].concat(), words::sign(sign, visit.age).to_owned());
    lines.extend(visit.signs_found().iter().map(sign));
    lines
}
