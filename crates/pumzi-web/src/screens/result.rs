//! The result: the rate beside its cut-off, and a drawn baby to check it against the child.

use leptos::prelude::*;
use pumzi_core::Reading;
use pumzi_records::Attempt;
use pumzi_visit::{Event, Origin, Round};

use super::frame::VisitScreen;
use super::panel::{panel, record_notices, way_back};
use super::parts::{button, correct_button, evidence_plot, signs_button, with_speaker};
use super::rate_card::{alarm_notice, rate_card};
use crate::flow::Flow;
use crate::t;
use crate::ui::{BreathingBaby, Look, afterwards};

pub(super) fn screen(flow: Flow, count: &Attempt, reading: Reading, evidence: Option<AnyView>) -> AnyView {
    let visit = flow.visit();
    let answers = (
        button(flow, t::common::no(), "no", Look::Plain, Event::Confirm(false)),
        button(flow, t::common::yes(), "yes", Look::Primary, Event::Confirm(true)),
    );
    // The baby stands in the footer, so that it is in sight wherever the question about it is.
    let footer = view! {
        <div class="compare">
            <BreathingBaby rate=reading.rate label=t::result::baby() />
            <p class="question">{t::result::same_as_child()}</p>
        </div>
        {with_speaker(flow, answers.into_any())}
    }
    .into_any();
    let is_emergency = visit.emergency().is_some();
    let (title, class) =
        if is_emergency { (t::refusal::look_at_child(), "result urgent") } else { ("", "result") };
    let keep_tapping = || button(flow, t::tap::carry_on(), "timer", Look::Plain, Event::KeepTapping);
    let (place, count) = (visit.counts.len() - 1, count.clone());
    let content = [
        alarm_notice(&visit),
        rate_card(&visit),
        (flow.read(Round::origin) == Origin::Live).then(|| record_notices(flow)),
        is_emergency.then(|| signs_button(flow, Look::Danger)),
        flow.read(Round::may_keep_tapping).then(keep_tapping),
        Some(way_back(flow)),
        Some(afterwards(move || (evidence_plot(&count), correct_button(flow, place, &count)).into_any())),
        evidence,
        Some(afterwards(move || panel(flow).into_any())),
    ];
    let content: Vec<AnyView> = content.into_iter().flatten().collect();
    view! { <VisitScreen flow title class footer>{content}</VisitScreen> }.into_any()
}
