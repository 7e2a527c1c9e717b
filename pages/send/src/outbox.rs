//! The outbox: how much is unsent, sending it, and the server's settings.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_send::outbox::{Report, Store};
use pumzi_send::{Destination, Fault, Mark};
use pumzi_supervising::parts::{ask_to_delete, fact, failure, info, tick_box, working};
use pumzi_supervising::sending::{Phone, faults, kept, survey};
use pumzi_web::store::sent;
use pumzi_web::ui::{Button, Look, afresh};
use pumzi_web::{language, t};

use crate::network::{self, Browser};
use crate::sign_in::Return;
use crate::{by_itself, differing, set_up, walk};

#[derive(Clone, Copy, Default)]
struct Outbox {
    destination: RwSignal<Option<Result<Destination, Fault>>>,
    has_passed_test: RwSignal<bool>,
    /// How many counts were sent and unsent before the walk in progress.
    tally: RwSignal<Option<(usize, usize)>>,
    differing: RwSignal<Vec<(String, Mark)>>,
    /// How many that walk has delivered, or `None` between walks.
    delivered: RwSignal<Option<usize>>,
    /// How the last walk ended.
    report: RwSignal<Report>,
}

pub fn card(back: Option<Return>) -> AnyView {
    let outbox = Outbox::default();
    outbox.reread();
    by_itself::start(async move |place, oldest| outbox.send(&place, &oldest).await);
    let (has_servers, back) = (!kept::listed().is_empty(), StoredValue::new(back));
    let on_saved = Callback::new(move |()| {
        outbox.reread();
        outbox.has_passed_test.set(true);
    });
    let on_choice = Callback::new(move |(marks, sends)| spawn_local(outbox.settle(marks, sends)));
    afresh(move || {
        let form = |current| {
            has_servers
                .then(|| set_up::form(current, back.try_update_value(Option::take).flatten(), on_saved))
        };
        let content = match outbox.destination.get() {
            None if !has_servers => return info(t::send::no_servers()),
            None => form(None).into_any(),
            Some(Err(fault)) => (faults::notice(&fault), form(None), outbox.remover()).into_any(),
            Some(Ok(destination)) => {
                let settings = (form(Some(destination.clone())), outbox.remover());
                return view! {
                    <section class="card stack">{outbox.sender(destination)}</section>
                    {afresh(move || differing::card(&outbox.differing.read(), on_choice).into_any())}
                    <section class="card stack">{settings}</section>
                }
                .into_any();
            }
        };
        view! { <section class="card stack">{content}</section> }.into_any()
    })
}

impl Outbox {
    fn reread(self) {
        self.destination.set(kept::destination());
        self.has_passed_test.set(false);
        self.report.set(Report { fault: kept::last_fault(), ..Report::default() });
        self.tally.set(None);
        self.differing.set(Vec::new());
        by_itself::restart();
        spawn_local(self.survey());
    }

    fn place(self) -> Option<String> {
        Some(self.destination.get_untracked()?.ok()?.place())
    }

    async fn survey(self) {
        let Some(place) = self.place() else { return };
        let Report { sent, unsent, differing, fault, .. } = survey(&place, || true).await;
        if self.place() == Some(place) {
            self.tally.set(Some((sent, unsent)));
            self.differing.set(differing);
            if fault.is_some() || unsent == 0 {
                self.report.write().fault = fault;
            }
        }
    }

    async fn send(self, place: &str, oldest: &str) -> Report {
        if self.delivered.get_untracked().is_some() {
            return Report::default();
        }
        let network = Browser::new();
        self.has_passed_test.set(false);
        self.report.set(Report::default());
        self.delivered.set(Some(0));
        self.survey().await;
        let goes_on = |report: &Report| {
            self.delivered.set(Some(report.delivered));
            true
        };
        let report = walk::send(place, oldest, &network, goes_on).await;
        // Another tab may have sent some, or removed the server.
        if kept::place().as_deref() == Some(place) {
            self.survey().await;
            self.report.set(report.clone());
        } else {
            self.reread();
        }
        self.delivered.set(None);
        report
    }

    /// Keeps a person's choice between the server's versions and the phone's.
    async fn settle(self, marks: Vec<Mark>, sends: bool) {
        match (Phone.amend(&marks).await, self.place()) {
            (Err(fault), _) => self.report.write().fault = Some(fault),
            (Ok(()), Some(place)) if sends && self.delivered.get_untracked().is_none() => {
                _ = self.send(&place, "").await
            }
            _ => self.survey().await,
        }
    }

    fn sender(self, destination: Destination) -> AnyView {
        let (name, place) = (destination.server().name().to_owned(), destination.place());
        let numbers = move || {
            let Some((sent, unsent)) = self.tally.get() else { return working() };
            let delivered = self.delivered.get().unwrap_or(0).min(unsent);
            let (sent, unsent) = (language::digits(sent + delivered), language::digits(unsent - delivered));
            view! { <dl class="facts">{fact(t::send::sent(), sent)}{fact(t::send::unsent(), unsent)}</dl> }
                .into_any()
        };
        let is_sending = Memo::new(move |_| self.delivered.read().is_some());
        let control = afresh(move || {
            if is_sending.get() {
                let all = move || self.tally.get().map_or(0, |(_, unsent)| unsent).max(1).to_string();
                let done = move || self.delivered.get().unwrap_or(0).to_string();
                return view! {
                    <progress aria-label=t::send::sent() max=all value=done></progress>
                    {network::stop_button()}
                }
                .into_any();
            }
            let place = place.clone();
            let send = move || {
                let place = place.clone();
                spawn_local(async move { _ = self.send(&place, "").await });
            };
            view! { <Button label=t::send::send() icon="upload" look=Look::Primary on_press=send /> }
                .into_any()
        });
        let set_by_itself = |is_on| {
            kept::set_by_itself(is_on);
            by_itself::restart();
        };
        view! {
            <h2 class="detail" dir="ltr">{name}</h2>
            {afresh(move || self.has_passed_test.get().then(|| info(t::send::connected())).into_any())}
            {numbers}
            {control}
            {afresh(move || troubles(&self.report.read()))}
            {tick_box(t::send::by_itself(), RwSignal::new(kept::is_by_itself()), set_by_itself)}
        }
        .into_any()
    }

    fn remover(self) -> AnyView {
        let is_asking = RwSignal::new(false);
        let remove = Callback::new(move |()| {
            let place = self.place();
            network::stop();
            kept::remove_destination();
            self.reread();
            // A mark that stays behind only saves sending its record again.
            spawn_local(async move {
                _ = sent::forget(|_, at| place.as_deref().is_none_or(|place| place == at)).await
            });
        });
        let cancel = Callback::new(move |()| is_asking.set(false));
        afresh(move || match is_asking.get() {
            true => ask_to_delete(t::send::remove_question().into(), cancel, remove),
            false => {
                view! { <Button label=t::send::remove() icon="bin" on_press=move || is_asking.set(true) /> }
                    .into_any()
            }
        })
    }
}

fn troubles(report: &Report) -> AnyView {
    let reason = |(record, fault): &(String, Fault)| {
        faults::detail(&[record.trim(), ": ", faults::words(fault.cause), " ", &fault.detail].concat())
    };
    let refused = (report.refused > 0).then(|| {
        let reasons = report.reasons.iter().map(reason).collect_view();
        view! { <div class="stack" data-testid="refused">{failure(t::send::refused(report.refused))}{reasons}</div> }
    });
    (report.fault.as_ref().map(faults::notice), refused).into_any()
}
