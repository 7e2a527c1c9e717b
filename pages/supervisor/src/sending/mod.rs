//! What the supervisor's screens say of sending: what waits and why, and what a server has.

pub mod redcap;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::Visit;
use pumzi_send::outbox::{Report, Store};
use pumzi_send::{Fault, Mark};
use pumzi_supervising::sending::{Phone, faults, kept, survey};
use pumzi_web::device::{Listener, hold};
use pumzi_web::ui::{LinkButton, afresh};
use pumzi_web::{site, t};

use crate::parts::caution;

/// How many visits are unsent, and why. It is nothing while all is well.
pub fn unsent() -> AnyView {
    let (found, surveys) = (RwSignal::new(None), StoredValue::new(0));
    let look = move || {
        let this = surveys.get_value() + 1;
        surveys.set_value(this);
        let is_wanted = move || surveys.try_get_value() == Some(this);
        spawn_local(async move {
            let report = match kept::destination() {
                None => Report::default(),
                Some(Ok(destination)) => survey(&destination.place(), is_wanted).await,
                Some(Err(fault)) => Report { fault: Some(fault), ..Report::default() },
            };
            if is_wanted() {
                found.set(Some(report));
            }
        });
    };
    look();
    hold(Listener::new(&window(), kept::ENDED_EVENT, move |_| look()));
    afresh(move || found.read().as_ref().and_then(trouble).into_any())
}

fn trouble(report: &Report) -> Option<AnyView> {
    let (waiting, differing) = (report.unsent_visits, report.differing.len());
    let fault: Option<Fault> = report.fault.clone().or_else(|| kept::last_fault().filter(|_| waiting > 0));
    let idle = if kept::is_by_itself() { t::send::will_go() } else { t::send::not_asked() };
    let cause = fault.as_ref().map_or(idle, |fault| faults::words(fault.cause));
    let notes = [
        (waiting > 0).then(|| caution([&t::send::waiting(waiting), " ", cause].concat())),
        report.fault.as_ref().filter(|_| waiting == 0).map(|_| caution(cause.into())),
        fault.and_then(|fault| faults::detail(&fault.detail)),
        (differing > 0).then(|| caution(t::send::differing(differing))),
    ];
    let notes: Vec<AnyView> = notes.into_iter().flatten().collect();
    let link = view! { <LinkButton label=t::send::title() href=site::page("send/") icon="upload" /> };
    (!notes.is_empty())
        .then(|| view! { <div class="stack" data-testid="unsent">{notes}{link}</div> }.into_any())
}

/// The marks that servers have earned for a visit, or with none given for any.
async fn marks(visit: Option<&Visit>) -> Vec<Mark> {
    let (oldest, newest) = Mark::range(visit).unwrap_or(("", "~"));
    let is_its = |mark: &Mark| {
        visit.is_none_or(|visit| visit.id == mark.id || visit.counts.iter().any(|count| count.id == mark.id))
    };
    let marks = Phone.marks(oldest, newest).await.unwrap_or_default();
    marks.into_iter().filter(|mark| mark.place != redcap::RRATE_FILE && is_its(mark)).collect()
}

/// A question before deleting a visit, or with none given all records, and what stays on a server if it is deleted.
pub async fn deleting(question: String, visit: Option<&Visit>) -> String {
    if marks(visit).await.is_empty() { question } else { [&question, " ", t::send::stays()].concat() }
}

/// Whether the server has the visit as it is now. A phone with no outbox shows only what a health record was sent.
pub fn tag(visit: Visit) -> AnyView {
    let shown = RwSignal::new(None);
    spawn_local(async move {
        if site::servers().is_empty() {
            return;
        }
        let (place, mut marks) = (kept::place(), marks(Some(&visit)).await);
        marks.retain(|mark| place.as_ref().is_none_or(|place| mark.place == *place));
        let due = visit.rows().filter(|row| place.is_some() || marks.iter().any(|mark| mark.id == row.id()));
        // The least is an unsent row's, and then that of one that differs.
        let agrees =
            due.map(|row| marks.iter().find(|mark| mark.is_current(row)).map(|mark| !mark.differs()));
        shown.try_set(agrees.min().map(|agrees| match agrees {
            None => ("warning", t::send::unsent()),
            Some(false) => ("warning", t::send::changed()),
            Some(true) => ("", t::send::sent()),
        }));
    });
    afresh(move || {
        shown
            .get()
            .map(|(class, words)| view! { <span class=class data-testid="sent">{words}</span> })
            .into_any()
    })
}
