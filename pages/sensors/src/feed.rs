//! Brings a board's chosen channel to a running count.

use std::mem::take;

use leptos::prelude::*;
use pumzi_detector::{Request, Sample};
use pumzi_files::board::Chosen;
use pumzi_web::screens::Live;
use pumzi_web::{device, t};

use crate::page::Page;

/// A board's lines come one by one, and go to the detector together.
const TICK_MS: u32 = 100;

pub fn follow_board(page: Page, chosen: Chosen, live: Live) {
    let waiting = StoredValue::new(Vec::new());
    page.sensor.listen(move |lines| {
        let samples = lines.iter().filter_map(|line| chosen.of(line)).map(Sample::Sensor);
        waiting.try_update_value(|waiting| waiting.extend(samples));
    });
    device::every(TICK_MS, move || {
        let samples = take(&mut *waiting.write_value());
        if !samples.is_empty() {
            live.send(Request::Samples(samples));
        }
    });
}

/// Says which channel is counted.
pub fn channel_name(name: &str) -> AnyView {
    view! { <p class="channel" data-testid="channel">{t::recording::breathing()}": "<b><bdi>{name.to_owned()}</bdi></b></p> }.into_any()
}
