//! What a visit has come to: refer now, count again, or the verdict, and what was done. Treatment is left to the
//! programme's file, or else to the national guideline.

use leptos::prelude::*;
use pumzi_records::{Action, OwnAdvice, Protocol, Visit};
use pumzi_visit::{Event, Origin, Round, narration};
use pumzi_voice::Line;

use super::children::day;
use super::frame::VisitScreen;
use super::panel::{panel, record_notices, way_back};
use super::parts::{button, cannot_repeat_button, figure, signs_button, with_speaker};
use super::rate_card::{alarm_notice, rate_card};
use crate::flow::Flow;
use crate::ui::{Look, Notice, Picture, Tile, Tone, afresh};
use crate::{language, records, t, words};

/// The one thing that the footer offers.
#[derive(PartialEq)]
enum WayOn {
    Note,
    Count,
    Signs,
    FollowUp,
    NextChild,
}

pub(super) fn screen(flow: Flow) -> AnyView {
    let (visit, is_live) = (flow.visit(), flow.read(Round::origin) == Origin::Live);
    let (is_current, is_followed_up) =
        flow.read(|round| (round.is_current(&visit), round.is_followed_up(&visit)));
    let is_in_danger = visit.is_in_danger();
    let may_follow_up = !is_current && !is_followed_up;
    let protocol = flow.read(|round| round.protocol().clone());
    let way_on = match is_current {
        true if is_in_danger => WayOn::Note,
        true if visit.needs_count() => WayOn::Count,
        true if visit.checked_signs().is_none() => WayOn::Signs,
        true if protocol.calls_for(&visit) == Some(Action::Referred) && visit.action().is_none() => {
            WayOn::Note
        }
        _ if may_follow_up => WayOn::FollowUp,
        _ => WayOn::NextChild,
    };
    let count = |look| match visit.counts.is_empty() {
        true => button(flow, t::visit::count_now(), "play", look, Event::CountAgain),
        false => button(flow, t::result::count_again(), "again", look, Event::CountAgain),
    };
    let main = match way_on {
        WayOn::Note => note_button(flow, Look::Danger),
        WayOn::Count => count(Look::Primary),
        WayOn::Signs => signs_button(flow, Look::Primary),
        WayOn::FollowUp => {
            button(flow, t::visit::follow_up_now(), "calendar", Look::Primary, Event::FollowUp(visit.number))
        }
        WayOn::NextChild => {
            button(flow, t::result::next_child(), "next-child", Look::Primary, Event::NextChild)
        }
    };
    let footer =
        (with_speaker(flow, main), cannot_repeat_button(flow).filter(|_| way_on == WayOn::Count)).into_any();

    let due = visit.due().filter(|_| !is_followed_up && is_live).map(|due| {
        let when = if is_current { words::line(narration::come_back(&visit)) } else { t::visit::due() };
        view! { <Notice text=[when, ": ", &day(due), ". ", &words::short_code(&visit)].concat() picture="follow-up" /> }.into_any()
    });
    let content = [
        (!is_current).then(|| {
            view! { <Notice text=records::day_and_time(visit.time) picture="icon-history" /> }.into_any()
        }),
        visit.must_refer().then(|| referral(&visit)),
        alarm_notice(&visit),
        rate_card(&visit),
        // A danger has its own advice, beside which the verdict's would sound calm.
        (!is_in_danger).then(|| advice(&visit, &protocol)),
        is_current.then(|| protocol.advice_for(&visit).map(own_advice).collect_view().into_any()),
        is_live.then(|| record_notices(flow)),
        Some(way_back(flow)),
        due,
        (!visit.must_refer() && is_current).then(|| what_was_done(flow)),
        visit
            .action()
            .filter(|_| !is_current)
            .map(|action| view! { <Notice text=words::action(action) /> }.into_any()),
        (way_on != WayOn::Note).then(|| note_if_referred(flow)),
        (way_on != WayOn::Signs && is_current).then(|| signs_button(flow, Look::Plain)),
        (way_on != WayOn::Count && is_current).then(|| count(Look::Plain)),
        panel(flow),
    ];
    let content: Vec<AnyView> = content.into_iter().flatten().collect();
    view! { <VisitScreen flow class="summary" ends_visit=way_on == WayOn::NextChild footer>{content}</VisitScreen> }.into_any()
}

/// What to do next, with its picture and how grave it is.
fn advice(visit: &Visit, protocol: &Protocol) -> AnyView {
    let line = narration::advice(visit, protocol);
    let (picture, tone) = match line {
        Line::FastNewbornAdvice | Line::ReferNow => ("refer-now", Tone::Danger),
        Line::Treat => ("done-treated", Tone::Warning),
        Line::FastAdvice | Line::LookForSigns => ("look-at-child", Tone::Warning),
        Line::NotFastAdvice | Line::NoCutOffAdvice => ("safety-watch", Tone::Info),
        _ => ("calm-child", Tone::Warning),
    };
    view! { <Notice text=words::line(line) picture tone /> }.into_any()
}

fn own_advice(advice: &OwnAdvice) -> AnyView {
    // It may be in a language that runs the other way.
    let text = advice.text(language::code()).to_owned();
    view! { <div class="notice" data-testid="advice"><Picture name=advice.picture.clone() /><p dir="auto">{text}</p></div> }.into_any()
}

fn referral(visit: &Visit) -> AnyView {
    let signs = visit.signs_found().iter();
    let signs = signs.map(|&sign| figure(&["sign-", sign.name()].concat(), words::sign(sign, visit.age)));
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

fn what_was_done(flow: Flow) -> AnyView {
    let done = flow.watch(|round| round.visit().action());
    let tile = |(action, picture): (Action, &'static str)| {
        let pressed = Signal::derive(move || done.get() == Some(action));
        let on_press = move || flow.send(Event::Done(Some(action).filter(|_| !pressed.get_untracked())));
        view! { <Tile label=words::action(action) picture pressed on_press /> }
    };
    let actions = [
        (Action::Referred, "refer-now"),
        (Action::Treated, "done-treated"),
        (Action::HomeCare, "done-home-care"),
    ];
    view! {
        <h2 class="question">{t::visit::what_was_done()}</h2>
        <div class="methods">{actions.into_iter().map(tile).collect_view()}</div>
    }
    .into_any()
}

fn note_if_referred(flow: Flow) -> AnyView {
    let is_referred = flow.watch(|round| round.visit().action() == Some(Action::Referred));
    afresh(move || is_referred.get().then(|| note_button(flow, Look::Plain)).into_any())
}

fn note_button(flow: Flow, look: Look) -> AnyView {
    button(flow, t::note::title(), "note", look, Event::OpenNote)
}
