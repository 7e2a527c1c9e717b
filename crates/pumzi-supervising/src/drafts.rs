//! Marks that outlive the page. They are kept under the file's size and name; the file itself never is.

use leptos::prelude::window;
use web_sys::Storage;

use pumzi_web::device::setting;

const PREFIX: &str = "pumzi-marks:";

/// The key for something of this name. `identity` tells it from another of the same name, and has no space.
pub fn key(identity: &str, name: &str) -> String {
    [PREFIX, identity, " ", name].concat()
}

/// The name in a key.
pub fn name(key: &str) -> &str {
    key.split_once(' ').map_or(key, |(_, name)| name)
}

/// The key of every set of marks on this phone.
pub fn keys() -> Vec<String> {
    let mut keys = setting::names();
    keys.retain(|key| key.starts_with(PREFIX));
    keys
}

/// The text that is kept under a key.
pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// Says whether the phone allowed it.
pub fn set(key: &str, text: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
}

/// Deletes one set of marks.
pub fn forget(key: &str) {
    _ = storage().map(|storage| storage.remove_item(key));
}

/// Deletes every set of marks on this phone.
pub fn forget_all() {
    keys().iter().for_each(|key| forget(key));
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}
