//! Children, the share fast and referred, and the share refused by method and reason.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_records::summary::{Refusals, Summary};
use pumzi_web::ui::afresh;
use pumzi_web::{language, t, words};

use crate::parts::{fact, share};

/// The card keeps its size while the figures are on their way, so that nothing moves under a finger.
pub fn card(summary: Memo<Option<Summary>>) -> AnyView {
    let totals = afresh(move || {
        let summary = summary.read();
        let figure = |name: &'static str, of: fn(&Summary) -> String| {
            fact(name, summary.as_ref().map_or("…".into(), of))
        };
        let has_tests = summary.as_ref().is_some_and(|summary| summary.spirometry > 0);
        (
            figure(t::supervisor::children(), |summary| language::digits(summary.children)),
            figure(t::supervisor::visits(), |summary| language::digits(summary.visits)),
            figure(t::supervisor::counts(), |summary| language::digits(summary.all.counts)),
            figure(t::supervisor::children_fast(), |summary| share(summary.fast, summary.classed)),
            figure(t::visit::referred(), |summary| share(summary.referred, summary.children)),
            figure(t::supervisor::refused(), |summary| share(summary.all.refused(), summary.all.counts)),
            has_tests.then(|| figure(t::about::spirometry(), |summary| language::digits(summary.spirometry))),
        )
            .into_any()
    });
    let methods = afresh(move || {
        summary.read().iter().flat_map(|summary| &summary.methods).map(refusals).collect_view().into_any()
    });
    view! {
        <section class="card totals" data-testid="summary" aria-busy=move || summary.read().is_none().to_string()>
            <dl class="facts">{totals}</dl>
            <details>
                <summary>{t::supervisor::refused_by_method()}</summary>
                {methods}
            </details>
        </section>
    }
    .into_any()
}

fn refusals((&method, tally): (&Method, &Refusals)) -> AnyView {
    let reasons = tally
        .reasons
        .iter()
        .map(|(&reason, &count)| fact(words::refusal(reason), share(count, tally.counts)));
    view! {
        <dl class="facts reasons">
            {fact(words::method(method), share(tally.refused(), tally.counts))}
            {reasons.collect_view()}
        </dl>
    }
    .into_any()
}
