//! What lasts only as long as the tab: a sign-in under way, and a health record's token.

use leptos::prelude::window;
use pumzi_send::smart::{Pending, Session};
use pumzi_send::{Cause, Fault};
use pumzi_supervising::sending::kept::listed;
use pumzi_web::records::launched;
use web_sys::Storage;

const PENDING: &str = "pumzi-sign-in";
const SESSION: &str = "pumzi-session";

pub fn set_pending(pending: &Pending) -> Result<(), Fault> {
    set_in_tab(PENDING, &serde_json::to_string(pending).unwrap_or_default())
}

/// A sign-in can be finished only once.
pub fn take_pending() -> Option<Pending> {
    let json = tab()?.get_item(PENDING).ok()??;
    tab()?.remove_item(PENDING).ok()?;
    serde_json::from_str(&json).ok()
}

pub fn session() -> Option<Session> {
    let session: Session = serde_json::from_str(&tab()?.get_item(SESSION).ok()??).ok()?;
    listed().contains(session.server()).then_some(session)
}

pub fn set_session(session: &Session) -> Result<(), Fault> {
    set_in_tab(SESSION, &serde_json::to_string(session).unwrap_or_default())?;
    set_in_tab(launched::KEY, session.patient())
}

pub fn remove_session() {
    for name in [SESSION, launched::KEY] {
        _ = tab().map(|tab| tab.remove_item(name));
    }
}

fn tab() -> Option<Storage> {
    window().session_storage().ok()?
}

fn set_in_tab(name: &str, value: &str) -> Result<(), Fault> {
    tab().and_then(|tab| tab.set_item(name, value).ok()).ok_or(Cause::StoreBlocked.into())
}
