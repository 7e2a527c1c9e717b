//! Under the answer: whether it was saved, the way back to a form app or health record, the child's code, and copying.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::BreathsPerMinute;
use pumzi_records::Code;
use pumzi_records::link::BadLink;
use pumzi_visit::{Event, Origin, WayBack};

use super::parts::button;
use crate::device::share;
use crate::flow::Flow;
use crate::records::launched;
use crate::store::clock;
use crate::ui::{Button, LinkButton, Look, Notice, Tone, afresh, composed};
use crate::{records, site, t};

/// Nothing, unless a count is not saved or the phone's date is wrong. It belongs where it is seen without scrolling.
pub fn record_notices(flow: Flow) -> AnyView {
    let state = flow.watch(|round| (round.save_failure(), records::now().is_behind(clock::latest_ms())));
    afresh(move || {
        let (failure, is_clock_behind) = state.get();
        let retry = || view! { <Button label=t::records::save_again() icon="again" on_press=flow.sender(Event::Resume) /> };
        (
            failure.map(|error| (records::save_failed(error), retry())),
            is_clock_behind.then(records::clock_behind),
        )
            .into_any()
    })
}

/// What can be done with a live visit. None of it has to be touched.
pub(super) fn panel(flow: Flow) -> Option<AnyView> {
    let rate = flow.read(|round| (round.origin() == Origin::Live).then(|| round.visit().rate()))?;
    Some(view! { <div class="records">{code_field(flow)}{rate.map(copy_button)}</div> }.into_any())
}

pub(super) fn code_field(flow: Flow) -> AnyView {
    let code = flow.read(|round| round.visit().code.as_ref().map_or("", Code::as_str).to_owned());
    let on_input = move |event| flow.send(Event::Code(composed(&event_target_value(&event))));
    view! {
        <label>
            {t::records::code()}
            <input type="text" dir="auto" autocomplete="off" spellcheck="false" maxlength=Code::MAX_CHARS.to_string() value=code on:input=on_input />
        </label>
    }
    .into_any()
}

/// A plain link that says where it goes and whom it is about, so nothing is sent without a touch.
pub(super) fn way_back(flow: Flow) -> AnyView {
    let state = flow.watch(|round| (round.way_back(), round.answered_patient()));
    let refuse = |text: &str| view! { <Notice text=text.to_owned() tone=Tone::Warning /> }.into_any();
    afresh(move || match state.get() {
        (_, Some(patient)) if launched::is_for(&patient) => {
            view! { <LinkButton label=t::send::health_record() href=site::page("send/") icon="next" /> }
                .into_any()
        }
        (None, _) => ().into_any(),
        (Some(WayBack::Bad(BadLink::Address)), _) => refuse(t::records::bad_address()),
        (Some(WayBack::Bad(BadLink::Patient)), _) => refuse(t::records::bad_patient()),
        (Some(WayBack::OtherPatient(patient)), _) => {
            refuse(&[t::records::other_patient(), " ", patient.as_str()].concat())
        }
        (Some(WayBack::Open { place, is_handed: true, .. }), _) => {
            let again = button(flow, t::records::not_arrived(), "again", Look::Quiet, Event::Handed(false));
            (view! { <Notice text=t::records::sent_to(place) /> }, again).into_any()
        }
        (Some(WayBack::Open { place, address, .. }), _) => {
            let link = view! { <LinkButton label=t::records::send_to(place) href=address icon="link" /> };
            view! { <div on:click=move |_| flow.send(Event::Handed(true))>{link}</div> }.into_any()
        }
    })
}

/// Copies the bare number in plain digits, which is what a form's field takes.
fn copy_button(rate: BreathsPerMinute) -> AnyView {
    let said = RwSignal::new(String::new());
    let on_press = move || {
        spawn_local(async move {
            let is_copied = share::copy(&rate.to_string()).await;
            said.try_set(if is_copied { t::records::copied(rate) } else { t::records::not_copied(rate) });
        });
    };
    view! {
        <Button label=t::records::copy() icon="copy" look=Look::Quiet on_press />
        <p role="status" prop:textContent=move || said.get()></p>
    }
    .into_any()
}
