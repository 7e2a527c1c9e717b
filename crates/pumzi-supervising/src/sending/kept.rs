//! The outbox's settings. They lie outside the records, where no backup or export looks, until they are removed.

use leptos::prelude::window;
use pumzi_send::{Cause, Destination, Fault, Server};

use pumzi_web::device::setting;
use pumzi_web::site;

const DESTINATION: &str = "pumzi-send-to";
/// `web/boot/sender.ts` reads this too.
const BY_ITSELF: &str = "pumzi-send-by-itself";
const FAULT: &str = "pumzi-send-fault";

/// Fired on the window when sending has ended, however it went.
pub const ENDED_EVENT: &str = "pumzi-sent";

/// The servers that the host has listed.
pub fn listed() -> Vec<Server> {
    Server::list(&site::servers())
}

/// Where the outbox sends, if it has been set up.
pub fn destination() -> Option<Result<Destination, Fault>> {
    Some(Destination::read(&setting::get(DESTINATION)?, &listed()))
}

/// The same, as marks name it.
pub fn place() -> Option<String> {
    Some(destination()?.ok()?.place())
}

/// Sets the outbox up, or keeps its new token.
pub fn set_destination(destination: &Destination) -> Result<(), Fault> {
    let json = destination.to_json();
    setting::set(DESTINATION, &json);
    setting::remove(FAULT);
    if setting::get(DESTINATION) == Some(json) { Ok(()) } else { Err(Cause::StoreBlocked.into()) }
}

/// Forgets the server and its tokens.
pub fn remove_destination() {
    [DESTINATION, BY_ITSELF, FAULT].into_iter().for_each(setting::remove);
}

/// Whether to send whenever there is signal.
pub fn is_by_itself() -> bool {
    setting::get(BY_ITSELF).is_some()
}

/// Switches that on or off.
pub fn set_by_itself(is_on: bool) {
    if is_on { setting::set(BY_ITSELF, "on") } else { setting::remove(BY_ITSELF) }
}

/// What went wrong the last time that anything was sent, from any page.
pub fn last_fault() -> Option<Fault> {
    serde_json::from_str(&setting::get(FAULT)?).ok()?
}

/// Notes how sending ended.
pub fn set_last_fault(fault: Option<&Fault>) {
    setting::set(FAULT, &serde_json::to_string(&fault).unwrap_or_default());
    _ = web_sys::Event::new(ENDED_EVENT).and_then(|event| window().dispatch_event(&event));
}
