//! A child's rate with all that stands beside it.

use leptos::prelude::*;
use pumzi_core::who::AgeBand;
use pumzi_core::{Age, BreathsPerMinute, Warning};
use pumzi_records::{Attempt, Visit};

use super::parts::age_picture;
use crate::ui::{Icon, Notice, Picture, Tone, rate_scale};
use crate::{language, t, words};

/// The rate, what it means, where it lies beside the cut-off, and how long it was counted for.
pub(super) fn rate_card(visit: &Visit) -> Option<AnyView> {
    let count = visit.deciding()?;
    let (reading, verdict) = (count.outcome.reading()?, count.verdict);
    let is_alert = visit.alarm(count).is_some();
    let (tone, picture) = match is_alert {
        true => ("alert", "look-at-child".to_owned()),
        false => (verdict.name(), ["verdict-", verdict.name()].concat()),
    };
    let seconds = (reading.to_s - reading.from_s).round() as u32;
    let trend = words::trend(visit).map(|(name, text)| {
        view! { <p class="trend" data-testid="trend"><Icon name />{text}</p> }.into_any()
    });
    let card = view! {
        <section class=["rate-card ", tone].concat()>
            <p class="rate">{number(reading.shown())}<small>{t::common::per_minute()}</small></p>
            <p class="verdict" data-testid="verdict" data-verdict=verdict.name()>
                <Picture name=picture />
                {words::verdict(verdict)}
            </p>
            {trend}
            {(!is_alert).then(|| scales(visit.age, count, reading.shown()))}
            <small class="counted" data-testid="counted"><Icon name="timer" />{t::result::seconds(seconds)}</small>
            {count.first_rate.map(|first| view! { <small>{t::result::first_count(first)}</small> }.into_any())}
        </section>
    };
    Some(card.into_any())
}

/// The age's own scale or, where the age is not known, that of each band.
fn scales(age: Age, count: &Attempt, rate: BreathsPerMinute) -> AnyView {
    let of_band = |&band: &AgeBand| {
        let age = Age::Band(band);
        view! { <div class="band" role="group" aria-label=words::age(age)><Picture name=age_picture(age) />{rate_scale(rate, count.margin, band.cut_off())}</div> }
    };
    match age {
        Age::Unknown => AgeBand::ALL.iter().map(of_band).collect_view().into_any(),
        _ => age.cut_off().map(|cut_off| rate_scale(rate, count.margin, cut_off)).into_any(),
    }
}

/// Why the child must be looked at now, if there is a reason.
pub(super) fn alarm_notice(visit: &Visit) -> Option<AnyView> {
    let (reason, name) = (visit.emergency()?, visit.warning(visit.alarming()?).map(Warning::name));
    let text = [words::refusal(reason), ". ", words::advice(reason)].concat();
    let notice = view! { <Notice text tone=Tone::Danger picture=["refusal-", reason.name()].concat() /> };
    Some(view! { <div data-testid=name.map(|_| "warning") data-warning=name>{notice}</div> }.into_any())
}

/// The page hook always holds digits that a program can parse, whichever ones the worker sees.
fn number(rate: BreathsPerMinute) -> AnyView {
    let (own, plain) = (language::digits(rate), rate.to_string());
    if own == plain {
        return view! { <b data-testid="rate">{plain}</b> }.into_any();
    }
    view! { <b aria-hidden="true">{own}</b><b class="visually-hidden" data-testid="rate">{plain}</b> }
        .into_any()
}
