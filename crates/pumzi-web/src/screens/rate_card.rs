//! A child's rate with all that stands beside it.

use leptos::prelude::*;
use pumzi_core::{BreathsPerMinute, Warning};
use pumzi_visit::Child;

use crate::ui::{Icon, Notice, Picture, Tone, rate_scale};
use crate::{language, t, words};

/// The rate, what it means, where it lies beside the cut-off, and how long it was counted for.
pub(super) fn rate_card(child: &Child) -> Option<AnyView> {
    let (count, verdict) = (child.deciding()?, child.assessment().verdict()?);
    let reading = count.measured.outcome.reading()?;
    let (is_withheld, is_alert) = (child.is_class_withheld(), count.emergency(child.age).is_some());
    let (tone, picture) = match is_alert {
        true => ("alert", "look-at-child".to_owned()),
        false => (if is_withheld { "" } else { verdict.name() }, ["verdict-", verdict.name()].concat()),
    };
    let cut_off = child.age.cut_off().filter(|_| !is_withheld && !is_alert);
    let seconds = (reading.to_s - reading.from_s).round() as u32;
    let card = view! {
        <section class=["rate-card ", tone].concat()>
            <p class="rate">{number(reading.shown())}<small>{t::common::per_minute()}</small></p>
            <p class="verdict" data-testid="verdict" data-verdict=verdict.name() hidden=is_withheld>
                <Picture name=picture />
                {words::verdict(verdict)}
            </p>
            {cut_off.map(|cut_off| rate_scale(reading.shown(), count.measured.margin, cut_off))}
            <small class="counted" data-testid="counted"><Icon name="timer" />{t::result::seconds(seconds)}</small>
            {count.first_rate.map(|first| view! { <small>{t::result::first_count(first)}</small> }.into_any())}
        </section>
    };
    Some(card.into_any())
}

/// The rate's warning, or why a refusal calls for a look at the child.
pub(super) fn warning_notice(child: &Child) -> Option<AnyView> {
    let notice = match child.emergency() {
        Some(reason) => {
            let text = [words::refusal(reason), ". ", words::advice(reason)].concat();
            view! { <Notice text tone=Tone::Danger picture=["refusal-", reason.name()].concat() /> }
        }
        None => {
            let advice = if child.is_class_withheld() { t::result::adult_pace_advice() } else { "" };
            let text = [words::warning(child.warning()?), ". ", advice].concat();
            view! { <Notice text tone=Tone::Warning picture="warning-adult-pace" /> }
        }
    };
    let name = child.warning().map(Warning::name);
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
