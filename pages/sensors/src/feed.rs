//! Brings a board's chosen channel to a running count.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use leptos::prelude::*;
use pumzi_core::sensor::SensorSample;
use pumzi_files::board::Chosen;
use pumzi_web::{device, t};

use crate::page::Page;

const TICK_MS: u32 = 100;
/// Readings can come in a burst. A tick works this long at most, and leaves the rest to the next.
const LONGEST_WORK_S: f64 = 0.025;

/// Hands `take` each sample for as long as it asks for more, and calls `show` at every tick.
pub fn follow_board(
    page: Page,
    chosen: Chosen,
    take: impl Fn(SensorSample) -> bool + 'static,
    show: impl Fn() + 'static,
) {
    let waiting: Rc<RefCell<VecDeque<SensorSample>>> = Rc::default();
    let (arriving, mut wants_more) = (waiting.clone(), true);
    page.sensor
        .listen(move |lines| arriving.borrow_mut().extend(lines.iter().filter_map(|line| chosen.of(line))));
    device::every(TICK_MS, move || {
        let until_s = device::now_s() + LONGEST_WORK_S;
        while wants_more && device::now_s() <= until_s {
            let Some(sample) = waiting.borrow_mut().pop_front() else { break };
            wants_more = take(sample);
        }
        show();
    });
}

/// Says which channel is counted.
pub fn channel_name(name: &str) -> AnyView {
    view! { <p class="channel" data-testid="channel">{t::recording::breathing()}": "<b><bdi>{name.to_owned()}</bdi></b></p> }.into_any()
}
