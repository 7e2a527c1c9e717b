//! A health record's launch: signing in, counting its patient, and the touch that writes the count.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_send::smart::{Launch, Offer, Session};
use pumzi_send::{Cause, Fault, Protocol};
use pumzi_supervising::parts::{fact, info};
use pumzi_supervising::sending::{Phone, faults, kept, store_fault};
use pumzi_web::ui::{Button, LinkButton, Look, afresh};
use pumzi_web::{language, records, site, t, words};

use crate::network::{self, Browser};
use crate::sign_in::{self, Errand, Return};
use crate::{tab, walk};

#[derive(Clone)]
enum Stage {
    Working,
    SignedOut,
    SignedIn(Box<Session>, Box<Offer>),
}

#[derive(Clone, Copy)]
struct Desk {
    stage: RwSignal<Stage>,
    fault: RwSignal<Option<Fault>>,
}

pub fn card(errand: Errand) -> AnyView {
    let desk = Desk { stage: RwSignal::new(Stage::Working), fault: RwSignal::new(None) };
    let is_plain = matches!(errand, Errand::None);
    if is_plain && kept::listed().iter().all(|server| server.protocol != Protocol::Smart) {
        return ().into_any();
    }
    if !is_plain {
        // Whatever comes of it, the last patient is no longer the one in the room.
        tab::remove_session();
    }
    desk.run(async |network| match errand {
        Errand::None | Errand::Outbox(_) => Ok(()),
        Errand::Launch(launch) => Err(sign_in::go(launch, network).await),
        Errand::Patient(back) => finish(back, network).await,
        Errand::Failed(fault) => Err(fault),
    });
    // The browser may bring this page back as it was left, with a count made since.
    window_event_listener(leptos::ev::pageshow, move |event| {
        if event.persisted() {
            desk.run(async |_| Ok(()));
        }
    });
    let content = afresh(move || match desk.stage.get() {
        Stage::Working => network::waiting(),
        Stage::SignedOut => desk.signed_out(),
        Stage::SignedIn(session, offer) => desk.signed_in(*session, *offer),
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
    fn run(self, work: impl AsyncFnOnce(&Browser) -> Result<(), Fault> + 'static) {
        self.stage.set(Stage::Working);
        self.fault.set(None);
        let network = Browser::new();
        spawn_local(async move {
            let mut fault = work(&network).await.err().filter(|_| !network.is_stopped());
            self.stage.set(match tab::session() {
                None => Stage::SignedOut,
                Some(session) => {
                    let offer = session.offer(&Phone).await.map_err(|new| fault = Some(new));
                    Stage::SignedIn(Box::new(session), Box::new(offer.unwrap_or_default()))
                }
            });
            self.fault.set(fault);
        });
    }

    fn sign_in(self, launch: Launch) {
        self.run(async |network| Err(sign_in::go(launch, network).await));
    }

    fn signed_out(self) -> AnyView {
        let records = kept::listed().into_iter().filter(|server| server.protocol == Protocol::Smart);
        let button = |server: pumzi_send::Server| {
            let label = t::send::sign_in(server.name());
            view! { <Button label icon="link" on_press=move || self.sign_in(Launch::standalone(&server)) /> }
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
            let renew = move || self.sign_in(session.renewal());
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
                self.run(async move |network| {
                    walk::alone(network, session.write(offer, &Phone, network, tab::set_session)).await
                });
            };
            view! { <Button label icon="upload" look=Look::Primary on_press=write /> }.into_any()
        };
        let sign_out = move || {
            tab::remove_session();
            self.run(async |_| Ok(()));
        };
        view! {
            <dl class="facts detail">{fact(t::send::server(), server)}{fact(t::send::patient(), patient)}{rows}</dl>
            {next}
            <Button label=t::send::sign_out() icon="close" on_press=sign_out />
        }
        .into_any()
    }
}

async fn finish((pending, callback): Return, network: &Browser) -> Result<(), Fault> {
    let (last_id, _) = records::last().await.map_err(store_fault)?;
    tab::set_session(&pending.finish(network, callback, &last_id, records::now().unix_ms()).await?)
}
