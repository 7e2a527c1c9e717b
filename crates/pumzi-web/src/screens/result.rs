//! The result: the rate beside its cut-off, and a drawn baby to check it against the child.

use leptos::prelude::*;
use pumzi_core::{Method, Reading};
use pumzi_visit::{Event, Measurement, Origin};

use super::panel::{panel, record_notices};
use super::parts::{age_badge, origin_mark, signs_button, speak_button, tap_instead_button};
use super::rate_card::{rate_card, warning_notice};
use crate::flow::Flow;
use crate::ui::{BreathingBaby, Button, Look, Screen, trace_plot};
use crate::{t, words};

pub(super) fn screen(
    flow: Flow,
    measured: Measurement,
    reading: Reading,
    evidence: Option<AnyView>,
) -> AnyView {
    let child = flow.child();
    let tools = (speak_button(flow), age_badge(child.age));
    let footer = move || {
        view! {
            <p class="question">{t::result::same_as_child()}</p>
            <div class="row">
                <Button label=t::common::no() icon="no" on_press=flow.sender(Event::Confirm(false)) />
                <Button label=t::common::yes() icon="yes" look=Look::Primary on_press=flow.sender(Event::Confirm(true)) />
            </div>
        }
    };
    let keep_tapping = move || view! { <Button label=t::tap::carry_on() icon="timer" on_press=flow.sender(Event::KeepTapping) /> };
    let (title, class) = match (child.emergency(), measured.method) {
        (Some(_), _) => (t::refusal::look_at_child(), "result urgent after-taps"),
        (None, Method::Tap | Method::Timer) => (words::age(child.age), "result after-taps"),
        (None, _) => (words::age(child.age), "result guarded"),
    };
    let baby = view! {
        <div class="card evidence">
            <BreathingBaby rate=reading.rate label=t::result::baby() />
            {(!measured.breaths.is_empty()).then(|| trace_plot(&measured.trace, &measured.breaths))}
        </div>
    }
    .into_any();
    view! {
        <Screen title class back=flow.sender(Event::Back) tools=|| tools footer>
            {origin_mark(child.origin)}
            {warning_notice(&child)}
            {rate_card(&child)}
            {(child.origin == Origin::Live).then(|| record_notices(flow))}
            {child.emergency().map(|_| signs_button(flow, Look::Danger))}
            {child.may_keep_tapping().then(keep_tapping)}
            {baby}
            {child.is_class_withheld().then(|| tap_instead_button(flow, Look::Plain))}
            {evidence}
            {panel(flow)}
        </Screen>
    }
    .into_any()
}
