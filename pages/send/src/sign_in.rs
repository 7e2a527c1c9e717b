//! Going to a server's sign-in and coming back, for a health record's patient and for the outbox alike.

use leptos::prelude::*;
use pumzi_send::smart::{Arrival, Callback, Launch, Pending};
use pumzi_send::{Cause, Fault};
use pumzi_supervising::sending::kept::listed;
use wasm_bindgen::JsValue;

use crate::network::Browser;
use crate::tab;

/// A sign-in that this tab started, and what came back of it.
pub type Return = (Pending, Callback);

/// What the page's address asks for.
pub enum Errand {
    None,
    Launch(Launch),
    Patient(Return),
    Outbox(Return),
    Failed(Fault),
}

pub fn errand() -> Errand {
    let arrival = Arrival::read(&location().search().unwrap_or_default(), &listed());
    // A code must not stay in the history, nor a launch be followed twice.
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address())));
    match arrival {
        Arrival::Plain => Errand::None,
        Arrival::Launch(launch) => launch.map_or_else(Errand::Failed, Errand::Launch),
        Arrival::Callback(callback) => match tab::take_pending() {
            Some(pending) if pending.is_for_outbox => Errand::Outbox((pending, callback)),
            Some(pending) => Errand::Patient((pending, callback)),
            None => Errand::Failed(Cause::WrongState.into()),
        },
    }
}

/// Leaves the page, unless there is a fault.
pub async fn go(launch: Launch, network: &Browser) -> Fault {
    let leaving = async {
        let mut random = [[0; 32]; 2];
        let filled = window()
            .crypto()
            .and_then(|source| source.get_random_values_with_u8_array(random.as_flattened_mut()));
        filled.map_err(|_| Fault::new(Cause::Unclear, "No crypto.getRandomValues"))?;
        let (pending, sign_in) = Pending::begin(network, launch, &address(), random).await?;
        tab::set_pending(&pending)?;
        location().assign(&sign_in).map_err(|_| Fault::new(Cause::Unlisted, &sign_in))
    };
    match leaving.await {
        Ok(()) => std::future::pending().await,
        Err(fault) => fault,
    }
}

/// This page's address, as the server knows it.
fn address() -> String {
    let path = location().pathname().unwrap_or_default();
    location().origin().unwrap_or_default() + path.trim_end_matches("index.html")
}
