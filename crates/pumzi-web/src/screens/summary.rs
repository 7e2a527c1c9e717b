//! The last screen: refer now, count again, or the verdict. Treatment is left to the national protocol.

use leptos::prelude::*;
use pumzi_core::Verdict;
use pumzi_core::manual::Assessment;
use pumzi_visit::{Event, Origin, Visit, narration};
use pumzi_voice::Line;

use super::panel::{panel, record_notices};
use super::parts::{age_badge, cannot_repeat_button, figure, origin_mark, speak_button};
use super::rate_card::{rate_card, warning_notice};
use crate::flow::Flow;
use crate::ui::{Button, Look, Notice, Picture, Screen, Tone};
use crate::{t, words};

pub(super) fn screen(flow: Flow) -> AnyView {
    let (child, has_age) = (flow.child(), flow.read(Visit::has_age));
    let assessment = child.assessment();
    let (advice, picture, tone) = advice(&assessment);
    let emergency = child.emergency().filter(|_| !assessment.must_refer());
    let referral = assessment.must_refer().then(|| referral(&assessment));
    // An emergency has its own advice, beside which the verdict's would sound calm.
    let notice =
        (referral.is_none() && emergency.is_none()).then(|| view! { <Notice text=advice picture tone /> });

    let needs_count = referral.is_none() && matches!(assessment.verdict(), None | Some(Verdict::CountAgain));
    let footer = move || {
        let way_on = if needs_count {
            view! { <Button label=t::result::count_again() icon="again" look=Look::Primary on_press=flow.sender(Event::CountAgain) /> }
        } else {
            view! { <Button label=t::result::next_child() icon="home" look=Look::Primary on_press=flow.sender(Event::Home) /> }
        };
        (way_on, cannot_repeat_button(flow))
    };
    let title = if has_age { words::age(child.age) } else { t::signs::title() };
    let tools = (speak_button(flow), has_age.then(|| age_badge(child.age)));
    view! {
        <Screen title class="guarded" back=flow.sender(Event::Back) tools=|| tools footer>
            {origin_mark(child.origin)}
            {referral}
            {warning_notice(&child)}
            {rate_card(&child)}
            {notice}
            {(child.origin == Origin::Live).then(|| record_notices(flow))}
            {panel(flow)}
        </Screen>
    }
    .into_any()
}

/// What to do next, with its picture and how grave it is.
fn advice(assessment: &Assessment) -> (&'static str, &'static str, Tone) {
    let line = narration::advice(assessment);
    let (picture, tone) = match line {
        Line::ReferNow | Line::FastNewbornAdvice => ("refer-now", Tone::Danger),
        Line::FastAdvice => ("look-at-child", Tone::Warning),
        Line::NotFastAdvice | Line::NoCutOffAdvice => ("safety-watch", Tone::Info),
        _ => ("calm-child", Tone::Warning),
    };
    (words::line(line), picture, tone)
}

fn referral(assessment: &Assessment) -> AnyView {
    let signs = assessment.signs().unwrap_or_default().iter();
    let signs =
        signs.map(|&sign| figure(&["sign-", sign.name()].concat(), words::sign(sign, assessment.age())));
    view! {
        <section class="message referral" role="alert">
            <Picture name="refer-now" />
            <h2>{t::signs::refer_now()}</h2>
            <p>{t::signs::refer_advice()}</p>
            <div class="cautions">{signs.collect_view()}</div>
        </section>
    }
    .into_any()
}
