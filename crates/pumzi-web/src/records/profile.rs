//! Where a phone keeps its set-up. The set-up page writes it, and every round reads it.

use pumzi_core::Method;
use pumzi_records::{Code, Protocol};
use pumzi_visit::Profile;

use super::random;
use crate::device::setting;

/// The worker's code.
pub const WORKER: &str = "pumzi-worker";
/// Her unit.
pub const UNIT: &str = "pumzi-unit";
/// See [`Profile::earlier_phones`].
pub const EARLIER_PHONES: &str = "pumzi-earlier-phones";
/// See [`Profile::gathered`].
pub const GATHERED: &str = "pumzi-gathered";
/// The names of the methods that did badly in the phone's check, with spaces between.
pub const WEAK_METHODS: &str = "pumzi-weak-methods";
/// The programme that a supervisor has loaded here.
pub const LOADED_PROGRAMME: &str = "pumzi-programme";
/// The host's programme.
pub const HOSTED_PROGRAMME: &str = "pumzi-hosted-programme";
/// Why the host's latest file was refused.
pub const HOSTED_FAULT: &str = "pumzi-hosted-fault";
const PHONE: &str = "pumzi-phone";

/// The phone's set-up as it is now.
pub fn read() -> Profile {
    let text = |name| setting::get(name).unwrap_or_default();
    phone();
    Profile {
        worker: Code::new(&text(WORKER)),
        unit: Code::new(&text(UNIT)),
        // Digits that could not be kept would make strangers of this phone's own children tomorrow.
        phone: Code::new(&text(PHONE)),
        earlier_phones: text(EARLIER_PHONES),
        gathered: text(GATHERED),
        weak_methods: text(WEAK_METHODS).split(' ').filter_map(Method::from_name).collect(),
        protocol: Protocol::from_stored(&programme()).unwrap_or_default(),
    }
}

/// The programme in force, as it is stored: one that was loaded here, or else the host's, or else nothing.
pub fn programme() -> String {
    setting::get(LOADED_PROGRAMME).or_else(|| setting::get(HOSTED_PROGRAMME)).unwrap_or_default()
}

/// Six random digits that stay with this phone. They are in its visits and in the names of its files.
pub fn phone() -> String {
    setting::get(PHONE).unwrap_or_else(|| {
        let digits = (100_000 + random() % 900_000).to_string();
        setting::set(PHONE, &digits);
        digits
    })
}
