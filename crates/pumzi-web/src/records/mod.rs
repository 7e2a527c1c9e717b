//! The phone's calendar and store, as a page that makes records meets them.

pub mod launched;
pub mod profile;
pub mod settings;

use js_sys::Date;
use leptos::prelude::*;
use pumzi_records::Moment;

use crate::store::{self, StoreError};
use crate::ui::{Notice, Tone};
use crate::{language, t};

/// The time by the phone's calendar.
pub fn now() -> Moment {
    let date = Date::new_0();
    Moment::new(date.get_time() as i64, -date.get_timezone_offset() as i32)
}

/// A number for an id. It is below 2^53, so that JavaScript holds it exactly.
pub fn random() -> u64 {
    (js_sys::Math::random() * (1_u64 << 53) as f64) as u64
}

/// The day and time, to the minute, on the clock of the phone that measured.
pub fn day_and_time(time: Moment) -> String {
    language::digits(time.local().rsplit_once(':').map_or("", |(minute, _)| minute))
}

/// The id of the last record in the store, and the latest time that this phone's clock is known to have shown.
pub async fn last() -> Result<(String, i64), StoreError> {
    let last = store::page(None, 1).await?.into_iter().next();
    Ok((last.map(|last| last.id).unwrap_or_default(), store::clock::latest_ms()))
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
