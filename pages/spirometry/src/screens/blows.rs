//! Between blows: how the last one went, in one picture, and how the test stands.

use leptos::prelude::*;
use pumzi_spiro::{Fault, Test};
use pumzi_web::device::{every, sound};
use pumzi_web::t::{self, spiro_coach as text};
use pumzi_web::ui::{Button, Look, Notice, Picture, Screen, Tone, afresh, set_if_changed};

use crate::example;
use crate::parts::{blow_table, grades, open_file, plots, readiness, unsaved, who};
use crate::session::{Session, Step};
use crate::sitting::{Miss, Sitting};
use crate::words;

/// How often the screen asks whether the test has closed.
const CHECK_MS: u32 = 1000;

pub fn blows(session: Session) -> AnyView {
    let Some((first, is_example)) = session.read(|sitting| (sitting.test.clone(), sitting.is_example)) else {
        return ().into_any();
    };
    let test =
        Memo::new(move |_| session.sitting.with(|now| now.as_ref().map_or(&first, |now| &now.test).clone()));
    let count = Memo::new(move |_| test.with(|test| test.blows().len()));
    let is_open_now = move || session.read(Sitting::is_open) == Some(true);
    let is_open = RwSignal::new(is_open_now());
    every(CHECK_MS, move || set_if_changed(is_open, is_open_now()));
    let has_room = Memo::new(move |_| is_open.get() && !test.with(Test::is_full));
    let takes_files = Memo::new(move |_| has_room.get() && !is_example && !session.spirometer.is_fit());
    // Under a try that added no blow, the box would mark an earlier one.
    let last_blow = Memo::new(move |_| count.get().checked_sub(1).filter(|_| session.miss.read().is_none()));
    let is_fit = Memo::new(move |_| is_example || session.spirometer.is_fit());

    let blow = move || {
        sound::unlock();
        session.go(if is_open_now() { Step::Coach } else { Step::Blows });
    };
    let report = move || {
        if is_example {
            session.change(|sitting| example::finish(&mut sitting.test));
        }
        session.go(Step::Report { from_blows: true });
    };
    let buttons = move || {
        let is_done = test.with(|test| !has_room.get() || test.summary().is_complete());
        let look = |is_first: bool| if is_first { Look::Primary } else { Look::Plain };
        let label = if count.get() == 0 { text::blow() } else { text::blow_again() };
        view! {
            <div class="row">
                {has_room.get().then(|| view! {
                    <Button label icon="play" look=look(!is_done) hook="start" disabled=Signal::derive(move || !is_fit.get()) on_press=blow />
                })}
                {(is_example || count.get() > 0).then(|| view! {
                    <Button label=text::report() icon="chart" look=look(is_done) hook="report" on_press=report />
                })}
            </div>
        }
        .into_any()
    };
    view! {
        <Screen title=t::spiro_report::blows() back=move || session.back() footer=move || afresh(buttons)>
            {unsaved(session)}
            {who(session, !is_example)}
            {move || (!is_open.get()).then(|| view! { <Notice text=text::closed() tone=Tone::Warning /> })}
            <div aria-live="polite">{afresh(move || test.with(|test| last_try(test, session.miss.get())))}</div>
            {afresh(move || last_blow.get().map(|blow| leak_box(session, test, blow)).into_any())}
            {afresh(move || takes_files.get().then(|| untrack(|| open_file(session))).into_any())}
            {afresh(move || if is_fit.get() || !has_room.get() { ().into_any() } else { untrack(|| readiness(session)) })}
            {afresh(move || test.with(standing))}
            <Button label=t::spiro::new_test() icon="plus" look=Look::Quiet on_press=move || session.new_test() />
        </Screen>
    }
    .into_any()
}

fn last_try(test: &Test, miss: Option<Miss>) -> AnyView {
    let (advice, hook, name) = match (&miss, test.judgements().last()) {
        (Some(miss @ Miss::Refused(refusal)), _) => (words::miss(miss), "refusal", refusal.into()),
        (Some(miss @ Miss::Repeated), _) => (words::miss(miss), "refusal", "repeated"),
        (Some(miss), _) => (words::miss(miss), "refusal", "unreadable"),
        (None, Some(last)) => (words::advice(last.advice), "advice", last.advice.map_or("good", Into::into)),
        (None, None) => {
            return view! { <div class="message"><Picture name="spiro-blast" /><p class="lead">{text::prepare()}</p></div> }.into_any();
        }
    };
    let detail = if let Some(Miss::Unreadable(detail)) = miss { Some(detail) } else { None };
    view! {
        <div class="message" data-testid=hook data-reason=name>
            <Picture name=advice.picture />
            <h2>{advice.title}</h2>
            <p>{advice.text}</p>
            {detail.map(|detail| view! { <small class="muted" lang="en" dir="ltr">{detail}</small> })}
        </div>
    }
    .into_any()
}

fn standing(test: &Test) -> AnyView {
    let Some(last) = test.blows().len().checked_sub(1) else { return ().into_any() };
    let summary = test.summary();
    let (tone, text) = match (summary.is_complete(), test.is_full()) {
        (true, _) => (Tone::Info, text::complete()),
        (false, true) => (Tone::Warning, text::full()),
        (false, false) => (Tone::Info, text::aim()),
    };
    view! { <Notice text tone /> {plots(test, Some(last))} {grades(&summary)} {blow_table(test)} }.into_any()
}

/// The one fault that only the operator can see.
fn leak_box(session: Session, test: Memo<Test>, blow: usize) -> AnyView {
    let has_leak = move || {
        test.with(|test| test.blows().get(blow).is_some_and(|blow| blow.faults.contains(&Fault::Leak)))
    };
    let mark = move |event| {
        let (leaked, marked) = (event_target_checked(&event), test.read_untracked().blows()[blow].indices);
        // In the store it may have another place, after a blow from another tab.
        session.change(move |Sitting { test, .. }| {
            test.blows()
                .iter()
                .rposition(|each| each.indices == marked)
                .inspect(|&blow| test.mark_leak(blow, leaked));
        });
    };
    view! { <label><input type="checkbox" prop:checked=has_leak on:change=mark />{text::blow_number(blow + 1)}": "{text::saw_leak()}</label> }
        .into_any()
}
