//! What the counter knows of a health record's launch. It lasts as long as the tab.

use leptos::prelude::window;
use pumzi_records::Code;

/// In `sessionStorage`: the patient's id. The sending page writes it.
pub const KEY: &str = "pumzi-launched";

/// Whether this tab is signed in to a health record for this patient.
pub(crate) fn is_for(patient: &Code) -> bool {
    let launched = window().session_storage().ok().flatten().and_then(|tab| tab.get_item(KEY).ok()?);
    launched.as_deref() == Some(patient.as_str())
}
