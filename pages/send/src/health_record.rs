//! A health record's launch: signing in, counting its patient, and the touch that writes the count.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_send::smart::{Arrival, Callback, Launch, Offer, Pending, Session};
use pumzi_send::{Cause, Fault, Protocol};
use pumzi_web::supervising::parts::{fact, info, working};
use pumzi_web::ui::{Button, LinkButton, Look, afresh};
use pumzi_web::{language, records, site, t, words};
use wasm_bindgen::JsValue;

use crate::network::Browser;
use crate::phone::{self, Phone};
use crate::{faults, kept};

#[derive(Clone)]
enum Stage {
    Working,
    SignedOut,
    SignedIn(Box<Session>, Offer),
}

#[derive(Clone, Copy)]
struct Desk {
    stage: RwSignal<Stage>,
    fault: RwSignal<Option<Fault>>,
}

pub fn card() -> AnyView {
    let desk = Desk { stage: RwSignal::new(Stage::Working), fault: RwSignal::new(None) };
    let listed = kept::listed();
    let arrival = Arrival::read(&location().search().unwrap_or_default(), &listed);
    if matches!(arrival, Arrival::Plain) && listed.iter().all(|server| server.protocol != Protocol::Smart) {
        return ().into_any();
    }
    // A code must not stay in the history, nor a launch be followed twice.
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address())));
    desk.run(async move {
        if !matches!(arrival, Arrival::Plain) {
            // Whatever comes of it, the last patient is no longer the one in the room.
            kept::remove_session();
        }
        match arrival {
            Arrival::Plain => Ok(()),
            Arrival::Launch(launch) => sign_in(launch?).await,
            Arrival::Callback(callback) => finish(callback).await,
        }
    });
    // The browser may bring this page back as it was left, with a count made since.
    window_event_listener(leptos::ev::pageshow, move |event| {
        if event.persisted() {
            desk.run(async { Ok(()) });
        }
    });
    let content = afresh(move || match desk.stage.get() {
        Stage::Working => working(),
        Stage::SignedOut => desk.signed_out(),
        Stage::SignedIn(session, offer) => desk.signed_in(*session, offer),
    });
    view! {
        <section class="card stack">
            <h2>{t::send::health_record()}</h2>
            {afresh(move || desk.fault.read().as_ref().map(faults::notice).into_any())}
            {content}
        </section>
    }
    .into_any()
}

impl Desk {
    /// Does one thing, and then shows how matters stand.
    fn run(self, work: impl Future<Output = Result<(), Fault>> + 'static) {
        self.stage.set(Stage::Working);
        self.fault.set(None);
        spawn_local(async move {
            let mut fault = work.await.err();
            self.stage.set(match kept::session() {
                None => Stage::SignedOut,
                Some(session) => {
                    let offer = session.offer(&Phone).await.map_err(|new| fault = Some(new));
                    Stage::SignedIn(Box::new(session), offer.unwrap_or_default())
                }
            });
            self.fault.set(fault);
        });
    }

    fn signed_out(self) -> AnyView {
        let records = kept::listed().into_iter().filter(|server| server.protocol == Protocol::Smart);
        let button = |server: pumzi_send::Server| {
            let label = t::send::sign_in(server.name());
            view! { <Button label icon="link" on_press=move || self.run(sign_in(Launch::standalone(&server))) /> }
        };
        records.map(button).collect_view().into_any()
    }

    fn signed_in(self, session: Session, offer: Offer) -> AnyView {
        let (server, patient) = (session.server().name().to_owned(), session.patient().to_owned());
        let rows = offer.rows().map(|row| {
            let found = match (row.accepted_rate(), row.count) {
                _ if row.is_withdrawn => t::supervisor::rejected().into(),
                (Some(rate), _) => [&language::digits(rate), " ", t::common::per_minute()].concat(),
                (None, Some(count)) => words::count(row.visit, count).1,
                (None, None) => t::visit::not_counted().into(),
            };
            let referral =
                if row.visit.must_refer() { [". ", t::signs::refer_now()].concat() } else { String::new() };
            fact(records::day_and_time(row.time()), found + &referral)
        });
        let rows = rows.collect_view();
        let has_expired = self.fault.read().as_ref().is_some_and(|fault| fault.cause == Cause::Expired);
        let next = if has_expired {
            let renew = move || self.run(sign_in(session.renewal()));
            view! { <Button label=t::send::sign_in(&server) icon="link" look=Look::Primary on_press=renew /> }
                .into_any()
        } else if offer.rows().next().is_none() {
            // A FHIR id needs no escape.
            let href = site::page(&["?patientId=", &patient].concat());
            view! {
                <p class="muted">{t::send::only_first()}</p>
                <LinkButton label=t::supervisor::go_count() href icon="play" look=Look::Primary />
            }
            .into_any()
        } else if offer.is_sent {
            info(t::send::sent())
        } else {
            let label = [&t::records::send_to(&server), " (", &patient, ")"].concat();
            let write = move || {
                let (mut session, offer) = (session.clone(), offer.clone());
                self.run(phone::alone(async move {
                    session.write(offer, &Phone, &Browser, records::now().unix_ms(), kept::set_session).await
                }));
            };
            view! { <Button label icon="upload" look=Look::Primary on_press=write /> }.into_any()
        };
        let sign_out = move || {
            kept::remove_session();
            self.run(async { Ok(()) });
        };
        view! {
            <dl class="facts detail">{fact(t::send::server(), server)}{fact(t::send::patient(), patient)}{rows}</dl>
            {next}
            <Button label=t::send::sign_out() icon="close" on_press=sign_out />
        }
        .into_any()
    }
}

/// This page's address, as the health record knows it.
fn address() -> String {
    let path = location().pathname().unwrap_or_default();
    location().origin().unwrap_or_default() + path.trim_end_matches("index.html")
}

async fn sign_in(launch: Launch) -> Result<(), Fault> {
    let mut random = [[0; 32]; 2];
    let filled = window()
        .crypto()
        .and_then(|source| source.get_random_values_with_u8_array(random.as_flattened_mut()));
    filled.map_err(|_| Fault::new(Cause::Unclear, "No crypto.getRandomValues"))?;
    let (pending, sign_in) = Pending::begin(&Browser, launch, &address(), random).await?;
    kept::set_pending(&pending)?;
    location().assign(&sign_in).map_err(|_| Fault::new(Cause::Unlisted, &sign_in))?;
    std::future::pending().await
}

async fn finish(callback: Callback) -> Result<(), Fault> {
    let pending = kept::take_pending().ok_or(Cause::WrongState)?;
    let (last_id, _) = records::last().await.map_err(phone::fault)?;
    kept::set_session(&pending.finish(&Browser, callback, &last_id, records::now().unix_ms()).await?)
}
