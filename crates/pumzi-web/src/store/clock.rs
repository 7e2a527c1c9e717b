//! What this phone's clock has shown before. The store's records cannot tell: another phone's clock may have dated them.

use pumzi_records::Moment;

use crate::device::setting;

const SETTING: &str = "pumzi-clock";

/// The latest time at which it saved one of its last two records, in milliseconds since 1970.
pub fn latest_ms() -> i64 {
    Moment::latest_in(&setting::get(SETTING).unwrap_or_default())
}

pub(super) fn note(id: &str) {
    let now = Moment::new(js_sys::Date::now() as i64, 0);
    setting::set(SETTING, &now.noted_in(&setting::get(SETTING).unwrap_or_default(), id));
}
