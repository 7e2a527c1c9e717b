//! Choosing the outbox's server, and pasting its token or signing in. Only what has passed the test is kept.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_send::smart::Launch;
use pumzi_send::{Destination, Fault, Protocol, Server};
use pumzi_supervising::sending::{faults, kept};
use pumzi_web::ui::{Button, Look, afresh};
use pumzi_web::{records, t};

use crate::network::{self, Browser};
use crate::sign_in::{self, Return};

#[derive(Clone)]
enum Stage {
    Idle,
    Testing,
    Failed(Fault),
}

/// `current` is the server in use, whose token stands unless another is typed. `back` is a sign-in to finish.
pub fn form(current: Option<Destination>, back: Option<Return>, on_saved: Callback<()>) -> AnyView {
    let servers = kept::listed();
    let is_current = |server: &Server| current.as_ref().is_some_and(|current| current.is_at(server));
    let first = servers.iter().position(is_current).unwrap_or(0);
    let option = |(index, server): (usize, &Server)| {
        let kind = match server.protocol {
            Protocol::Fhir => "FHIR: ",
            Protocol::Redcap => "REDCap: ",
            Protocol::Smart => "SMART: ",
        };
        view! { <option value=index.to_string() selected={index == first}>{[kind, server.name()].concat()}</option> }
    };
    let options = servers.iter().enumerate().map(option).collect_view();
    let (look, placeholder) =
        if current.is_some() { (Look::Plain, "••••••") } else { (Look::Primary, "") };

    let (chosen, stage) = (RwSignal::new(first), RwSignal::new(Stage::Idle));
    if let Some((pending, callback)) = back {
        try_out(stage, on_saved, async |network| {
            pending.finish_for_outbox(network, callback, records::now().unix_ms()).await
        });
    }
    // The browser may bring this page back as it was left for a sign-in.
    let shown_again = window_event_listener(leptos::ev::pageshow, move |event| {
        if event.persisted() {
            stage.set(Stage::Idle);
        }
    });
    on_cleanup(move || shown_again.remove());
    let disabled = Signal::derive(move || matches!(*stage.read(), Stage::Testing));
    let way_in = afresh(move || {
        let Some(server) = servers.get(chosen.get()).cloned() else { return ().into_any() };
        if server.protocol == Protocol::Smart {
            let go = move || {
                let launch = Launch::for_outbox(&server);
                try_out(stage, on_saved, async |network| Err(sign_in::go(launch, network).await));
            };
            return view! { <Button label=t::send::sign_in_save() icon="link" look disabled on_press=go /> }
                .into_any();
        }
        let (token, current) = (RwSignal::new(String::new()), current.clone());
        let test = move || {
            let token = token.get_untracked();
            let unchanged = current.clone().filter(|current| token.is_empty() && current.is_at(&server));
            let destination = unchanged.map_or_else(|| Destination::new(&server, &token), Ok);
            try_out(stage, on_saved, async |_| destination);
        };
        view! {
            // Not a password field, which the browser would offer to copy to its maker's cloud.
            <label>
                {t::send::token()}
                <input type="text" dir="ltr" autocomplete="off" autocapitalize="off" spellcheck="false" placeholder=placeholder
                    on:input=move |event| token.set(event_target_value(&event)) />
            </label>
            <Button label=t::send::test() icon="link" look disabled on_press=test />
        }
        .into_any()
    });
    let outcome = afresh(move || match &*stage.read() {
        Stage::Idle => ().into_any(),
        Stage::Testing => network::waiting(),
        Stage::Failed(fault) => faults::notice(fault),
    });
    view! {
        <label>
            {t::send::server()}
            <select dir="ltr" on:change=move |event| chosen.set(event_target_value(&event).parse().unwrap_or(0))>{options}</select>
        </label>
        {way_in}
        {outcome}
    }
    .into_any()
}

fn try_out(
    stage: RwSignal<Stage>,
    on_saved: Callback<()>,
    find: impl AsyncFnOnce(&Browser) -> Result<Destination, Fault> + 'static,
) {
    stage.set(Stage::Testing);
    let network = Browser::new();
    spawn_local(async move {
        let tested = async { find(&network).await?.tested(&network).await }.await;
        // The form is gone if the server was removed meanwhile.
        if stage.try_set(Stage::Idle).is_none() && !network.is_stopped() {
            match tested.and_then(|destination| kept::set_destination(&destination)) {
                Ok(()) => on_saved.run(()),
                Err(fault) => stage.set(Stage::Failed(fault)),
            }
        }
    });
}
