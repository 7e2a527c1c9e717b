//! Small choices that outlive the page. Where storage is blocked or full they are simply forgotten.

use leptos::prelude::window;

/// The value last set.
pub fn get(name: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(name).ok()?
}

/// Remembers a value, if the phone allows it.
pub fn set(name: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        _ = storage.set_item(name, value);
    }
}

/// Forgets a value.
pub fn remove(name: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        _ = storage.remove_item(name);
    }
}

/// The name of every value.
pub fn names() -> Vec<String> {
    let Ok(Some(storage)) = window().local_storage() else { return Vec::new() };
    (0..).map_while(|index| storage.key(index).ok()?).collect()
}
