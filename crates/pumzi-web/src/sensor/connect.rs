//! The buttons that connect a sensor, and what is wrong when that fails.

use leptos::prelude::*;
use pumzi_files::board::Fault;

use super::connection::Link;
use super::{Sensor, Status, Trouble};
use crate::device::{bluetooth, serial};
use crate::ui::{Button, Picture, afresh};
use crate::{language, t};

/// The speeds that Arduino sketches commonly use.
const BAUDS: [u32; 7] = [9_600, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000];

/// Leads to a live sensor, and shows nothing while there is one.
#[component]
pub fn Connect(
    /// The sensor to connect.
    sensor: Sensor,
) -> AnyView {
    afresh(move || match sensor.status() {
        Status::Live => ().into_any(),
        Status::Closed => (message("sensor-plug-in", t::connect::plug_in()), buttons(sensor)).into_any(),
        Status::Opening | Status::Waiting => view! {
            {message("sensor-wait", t::connect::waiting())}
            <Button label=t::common::cancel() icon="close" on_press=move || sensor.close() />
        }
        .into_any(),
        Status::Failed(trouble) => {
            let (title, advice) = trouble.words();
            let may_be_speed = matches!(trouble, Trouble::NoReadings(Fault::WrongBaud | Fault::Garbage));
            view! {
                <section class="message" role="alert" data-testid="sensor-trouble" data-trouble=trouble.name()>
                    <Picture name=trouble.picture() />
                    <h2>{title}</h2>
                    <p>{advice}</p>
                </section>
                {(may_be_speed && serial::is_supported()).then(|| speed(sensor))}
                {buttons(sensor)}
            }
            .into_any()
        }
    })
}

fn message(picture: &'static str, words: &'static str) -> AnyView {
    view! { <section class="message" role="status"><Picture name=picture /><h2>{words}</h2></section> }
        .into_any()
}

/// Bluetooth comes first, since few phones can open a port on a cable.
fn buttons(sensor: Sensor) -> AnyView {
    let button = move |link, label: &'static str, icon, hook| {
        view! { <Button label icon hook on_press=move || sensor.connect(link) /> }
    };
    view! {
        <div class="stack">
            {bluetooth::is_supported().then(|| button(Link::Bluetooth, t::connect::bluetooth(), "bluetooth", "connect-bluetooth"))}
            {serial::is_supported().then(|| button(Link::Serial, t::connect::cable(), "usb", "connect-serial"))}
        </div>
    }
    .into_any()
}

fn speed(sensor: Sensor) -> AnyView {
    let option = |baud: u32| {
        view! { <option value=baud selected=baud == sensor.baud.get_untracked()>{language::digits(baud)}</option> }
    };
    let choose =
        move |event| event_target_value(&event).parse().into_iter().for_each(|baud| sensor.set_baud(baud));
    view! { <label>{t::connect::speed()}<select on:change=choose>{BAUDS.map(option)}</select></label> }
        .into_any()
}
