//! What this page keeps outside the records, where no backup or export looks.
//!
//! The outbox's token lasts until it is removed. A health record's lasts as long as the tab.

use leptos::prelude::window;
use pumzi_send::smart::{Pending, Session};
use pumzi_send::{Cause, Destination, Fault, Server};
use pumzi_web::device::setting;
use pumzi_web::records::launched;
use pumzi_web::site;
use pumzi_web::store::sent;
use web_sys::Storage;

const DESTINATION: &str = "pumzi-send-to";
/// `web/boot/sender.ts` reads this too.
const BY_ITSELF: &str = "pumzi-send-by-itself";
const PENDING: &str = "pumzi-sign-in";
const SESSION: &str = "pumzi-session";

/// The servers that the host has listed.
pub fn listed() -> Vec<Server> {
    Server::list(&site::servers())
}

pub fn destination() -> Option<Result<Destination, Fault>> {
    Some(Destination::read(&setting::get(DESTINATION)?, &listed()))
}

pub fn set_destination(destination: &Destination) -> Result<(), Fault> {
    let json = destination.to_json();
    setting::set(DESTINATION, &json);
    if setting::get(DESTINATION) != Some(json) {
        return Err(Cause::StoreBlocked.into());
    }
    setting::set(sent::PLACE, &destination.place());
    Ok(())
}

pub fn remove_destination() {
    [DESTINATION, BY_ITSELF, sent::PLACE].into_iter().for_each(setting::remove);
}

pub fn is_by_itself() -> bool {
    setting::get(BY_ITSELF).is_some()
}

pub fn set_by_itself(is_on: bool) {
    if is_on { setting::set(BY_ITSELF, "on") } else { setting::remove(BY_ITSELF) }
}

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
