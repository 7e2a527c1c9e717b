//! The phone's calendar and store, as a page that makes records meets them.

pub mod launched;
pub mod settings;

use js_sys::{Date, JSON};
use leptos::prelude::*;
use pumzi_records::Moment;

use crate::device::storage::{self, StoreError};
use crate::ui::{Notice, Tone};
use crate::{device, language, t};

/// The time by the phone's calendar.
pub fn now() -> Moment {
    let (unix_ms, minutes_east) = calendar();
    Moment::new(unix_ms, minutes_east)
}

/// Milliseconds since 1970, and minutes east of UTC.
pub(crate) fn calendar() -> (i64, i32) {
    let date = Date::new_0();
    (date.get_time() as i64, -date.get_timezone_offset() as i32)
}

/// A number for an id. It is below 2^53, so that JavaScript holds it exactly.
pub fn random() -> u64 {
    (js_sys::Math::random() * (1_u64 << 53) as f64) as u64
}

/// The id of the last record in the store, and its time in milliseconds since 1970.
pub async fn last() -> Option<(String, i64)> {
    let row = storage::page(None, 1).await.ok()?.pop()?;
    // The browser's own parser, since the counter's download holds none.
    let time = JSON::parse(&row.text).ok().and_then(|record| device::property(&record, "time")?.as_string());
    Some((row.id, time.map_or(0, |time| Date::parse(&time) as i64)))
}

/// Says that a record was not saved, and why.
pub fn save_failed(error: StoreError) -> AnyView {
    let text = match error {
        StoreError::Full => t::records::full(),
        StoreError::Blocked => t::records::blocked(),
    };
    view! { <Notice text tone=Tone::Danger picture="storage-full" /> }.into_any()
}

/// Says that the phone's date seems wrong.
pub fn clock_behind() -> AnyView {
    let text = t::records::clock_behind(language::digits(now().local_date()));
    view! { <div data-testid="clock-behind"><Notice text tone=Tone::Warning /></div> }.into_any()
}
