//! Choosing the outbox's server and giving its token. Only what has passed the test is kept.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_send::{Destination, Fault, Protocol, Server};
use pumzi_web::supervising::parts::working;
use pumzi_web::t;
use pumzi_web::ui::{Button, Look, afresh};

use crate::network::Browser;
use crate::{faults, kept};

#[derive(Clone)]
enum Stage {
    Idle,
    Testing,
    Failed(Fault),
}

/// `current` is the server in use, whose token stands unless another is typed.
pub fn form(servers: Vec<Server>, current: Option<Destination>, on_saved: Callback<()>) -> AnyView {
    let is_current = |server: &Server| current.as_ref().is_some_and(|current| current.is_at(server));
    let first = servers.iter().position(is_current).unwrap_or(0);
    let option = |(index, server): (usize, &Server)| {
        let label =
            [if server.protocol == Protocol::Redcap { "REDCap: " } else { "FHIR: " }, server.name()].concat();
        view! { <option value=index.to_string() selected={index == first}>{label}</option> }
    };
    let options = servers.iter().enumerate().map(option).collect_view();
    let (look, placeholder) =
        if current.is_some() { (Look::Plain, "••••••") } else { (Look::Primary, "") };

    let (chosen, token, stage) =
        (RwSignal::new(first), RwSignal::new(String::new()), RwSignal::new(Stage::Idle));
    let test = move || {
        let Some(server) = servers.get(chosen.get_untracked()) else { return };
        let token = token.get_untracked();
        let unchanged = current.clone().filter(|current| token.is_empty() && current.is_at(server));
        let destination = unchanged.map_or_else(|| Destination::new(server, &token), Ok);
        stage.set(Stage::Testing);
        spawn_local(async move {
            let result = async { destination.as_ref().map_err(Fault::clone)?.test(&Browser).await }.await;
            // The form is gone if the server was removed meanwhile.
            if stage.try_set(Stage::Idle).is_none() {
                match result.and(destination).and_then(|destination| kept::set_destination(&destination)) {
                    Ok(()) => on_saved.run(()),
                    Err(fault) => stage.set(Stage::Failed(fault)),
                }
            }
        });
    };
    let is_testing = Signal::derive(move || matches!(*stage.read(), Stage::Testing));
    let outcome = afresh(move || match &*stage.read() {
        Stage::Idle => ().into_any(),
        Stage::Testing => working(),
        Stage::Failed(fault) => faults::notice(fault),
    });
    view! {
        <label>
            {t::send::server()}
            <select dir="ltr" on:change=move |event| chosen.set(event_target_value(&event).parse().unwrap_or(0))>{options}</select>
        </label>
        // Not a password field, which the browser would offer to copy to its maker's cloud.
        <label>
            {t::send::token()}
            <input type="text" dir="ltr" autocomplete="off" autocapitalize="off" spellcheck="false" placeholder=placeholder
                on:input=move |event| token.set(event_target_value(&event)) />
        </label>
        <Button label=t::send::test() icon="link" look disabled=is_testing on_press=test />
        {outcome}
    }
    .into_any()
}
