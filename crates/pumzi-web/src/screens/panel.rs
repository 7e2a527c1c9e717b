//! Under the answer: whether it was saved, the way back to a form app or health record, the child's code, and copying.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::BreathsPerMinute;
use pumzi_records::link::BadLink;
use pumzi_records::{Code, fhir};
use pumzi_visit::{Event, Origin, Visit};

use crate::device::share;
use crate::flow::Flow;
use crate::records::launched;
use crate::ui::{Button, LinkButton, Look, Notice, Tone, afresh, composed};
use crate::{records, site, t};

/// Nothing, unless a count is not saved or the phone's date is wrong. It belongs where it is seen without scrolling.
pub fn record_notices(flow: Flow) -> AnyView {
    let state = flow.watch(|visit| (visit.save_failure(), visit.is_clock_behind()));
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

/// What can be done with a live count. None of it has to be touched.
pub(super) fn panel(flow: Flow) -> Option<AnyView> {
    let child =
        Some(flow.child()).filter(|child| child.origin == Origin::Live && child.latest().is_some())?;
    let code = child.code.as_ref().map_or("", Code::as_str).to_owned();
    let current_code = flow.watch(|visit| visit.child().code.clone());
    let way_back = afresh(move || current_code.with(|_| flow.read(way_back)).into_any());
    let on_input = move |event| flow.send(Event::Code(composed(&event_target_value(&event))));
    let panel = view! {
        <div class="records">
            {way_back}
            <label>
                {t::records::code()}
                <input type="text" dir="auto" autocomplete="off" spellcheck="false" maxlength=Code::MAX_CHARS.to_string() value=code on:input=on_input />
            </label>
            {child.assessment().rate().map(copy_button)}
        </div>
    };
    Some(panel.into_any())
}

/// A plain link that says where it goes and whom it is about, so nothing is sent without a touch.
fn way_back(visit: &Visit) -> Option<AnyView> {
    let launch = visit.launch();
    let refuse = |text: &str| Some(view! { <Notice text=text.to_owned() tone=Tone::Warning /> }.into_any());
    // A rate that may be an adult's is not sent before the worker has answered for it.
    let record = visit.deciding_record().filter(|_| !visit.child().is_class_withheld());
    if launch.patient.as_ref().is_some_and(launched::is_for) {
        let button = || {
            view! { <LinkButton label=t::send::health_record() href=site::page("send/") icon="next" /> }
                .into_any()
        };
        return record.is_some_and(|record| record.linked).then(button);
    }
    let address = match launch.return_to.as_ref()? {
        Ok(address) => address,
        Err(BadLink::Address) => return refuse(t::records::bad_address()),
        Err(BadLink::Patient) => return refuse(t::records::bad_patient()),
    };
    let record = record?;
    let mut label = t::records::send_to(address.destination());
    if let Some(patient) = &launch.patient {
        // The caller is waiting for its own patient's rate, and must not get another child's.
        if !record.linked {
            return refuse(&[t::records::other_patient(), " ", patient.as_str()].concat());
        }
        label = [&label, " (", patient.as_str(), ")"].concat();
    }
    let href = address.with_observation(&fhir::observation(&record));
    Some(view! { <LinkButton label href icon="link" /> }.into_any())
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
