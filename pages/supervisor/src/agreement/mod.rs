//! How the app's counts agree with the supervisor's, for any method and age.

mod plot;

use leptos::prelude::*;
use pumzi_core::who::AgeBand;
use pumzi_core::{Age, Method};
use pumzi_records::{Entry, Visit};
use pumzi_study::agreement::{self, Agreement, ENOUGH_PAIRS, Estimate, Pair};
use pumzi_web::ui::{LinkButton, Notice, Screen, Tone, afresh};
use pumzi_web::{language, t, words};

use crate::parts::{choice, decimal, fact, info, percent, share};
use crate::{filter, navigation};

pub fn screen() -> AnyView {
    let content = filter::over_records(Trigger::new(), |shelf, filter| {
        let visits = shelf.entries().iter().filter(|entry| filter.keeps(entry)).filter_map(Entry::visit);
        let paired = visits.flat_map(Visit::rows).filter_map(|row| {
            let count = row.count.filter(|count| count.reference.is_some())?;
            let (method, age) = (count.method, row.visit.age);
            let pair = count.pair().map(|(reference, measured)| Pair {
                reference,
                measured,
                age,
                method: Some(method),
            });
            Some(Paired { method, age, pair })
        });
        chooser(paired.collect())
    });
    view! { <Screen title=t::supervisor::agreement() back=navigation::back()>{content}</Screen> }.into_any()
}

/// A count that has a reference. It makes a pair unless it was refused.
struct Paired {
    method: Method,
    age: Age,
    pair: Option<Pair>,
}

fn chooser(paired: Vec<Paired>) -> AnyView {
    if paired.is_empty() {
        let link =
            view! { <LinkButton label=t::supervisor::paired() href="#paired" picture="supervisor-paired" /> };
        return (info(t::supervisor::no_pairs()), link).into_any();
    }
    let pairs: Vec<Pair> = paired.iter().filter_map(|count| count.pair).collect();
    let named = |name: &str, pairs: Vec<Pair>| format!("{name} ({})", language::digits(pairs.len()));
    let methods = agreement::by_method(&pairs)
        .into_iter()
        .map(|(method, pairs)| (method, named(words::method(method), pairs)));
    let bands = agreement::by_age(&pairs)
        .into_iter()
        .map(|(band, pairs)| (band, named(words::age(Age::Band(band)), pairs)));

    let (method, band) = (RwSignal::new(None::<Method>), RwSignal::new(None::<AgeBand>));
    let figures = afresh(move || {
        let (method, band) = (method.get(), band.get());
        let is_chosen = |count: &&Paired| {
            method.is_none_or(|method| method == count.method) && (band.is_none() || band == count.age.band())
        };
        let chosen = || paired.iter().filter(is_chosen);
        figures(&chosen().filter_map(|count| count.pair).collect::<Vec<_>>(), chosen().count())
    });
    view! {
        <div class="grid">
            {choice(t::supervisor::method(), methods.collect(), move |chosen| method.set(chosen))}
            {choice(t::supervisor::age(), bands.collect(), move |chosen| band.set(chosen))}
        </div>
        {figures}
    }
    .into_any()
}

/// `paired` takes in the counts that the app refused, which make no pair but must not drop out of sight.
fn figures(pairs: &[Pair], paired: usize) -> AnyView {
    let found = Agreement::of(pairs);
    let too_few = found.is_none_or(|found| found.is_too_few());
    let estimates = |found: Agreement| {
        let rate = |value| decimal(value, 1);
        view! {
            <figure class="card">{plot::plot(pairs, &found)}<figcaption class="muted">{t::supervisor::plot_about()}</figcaption></figure>
            <section class="card stack">
                <h2>{t::supervisor::difference()}</h2>
                <dl class="facts">
                    {estimate(t::supervisor::bias(), Some(found.bias), rate)}
                    {estimate(t::supervisor::lower_limit(), Some(found.loa_low), rate)}
                    {estimate(t::supervisor::upper_limit(), Some(found.loa_high), rate)}
                    {estimate(t::supervisor::within2(), Some(found.within2), percent)}
                </dl>
                <h2>{t::supervisor::fast_breathing()}</h2>
                <dl class="facts">
                    {estimate(t::supervisor::sensitivity(), found.classes.sensitivity(), percent)}
                    {estimate(t::supervisor::specificity(), found.classes.specificity(), percent)}
                    {estimate(t::supervisor::kappa(), found.classes.kappa(), |value| decimal(value, 2))}
                </dl>
                <p class="muted">{t::supervisor::intervals()}</p>
            </section>
        }
        .into_any()
    };
    view! {
        {too_few.then(|| view! { <Notice text=t::supervisor::too_few(ENOUGH_PAIRS) tone=Tone::Warning /> })}
        <dl class="card facts">
            {fact(t::supervisor::pairs(), language::digits(pairs.len()))}
            {fact(t::supervisor::refused(), share(paired - pairs.len(), paired))}
        </dl>
        {found.map(estimates)}
    }
    .into_any()
}

fn estimate(name: &'static str, estimate: Option<Estimate>, write: fn(f64) -> String) -> AnyView {
    let Some(Estimate { value, low, high }) = estimate else { return fact(name, "–") };
    view! { <div><dt>{name}</dt><dd>{write(value)}" "<small>{t::supervisor::interval(write(low), write(high))}</small></dd></div> }.into_any()
}
