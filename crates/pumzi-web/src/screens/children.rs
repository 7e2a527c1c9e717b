//! The children who were seen before: on the first screen those who wait or are due, and in her history all.

use js_sys::{Date, JSON};
use leptos::prelude::*;
use pumzi_records::{Moment, Visit};
use pumzi_visit::{Card, Event};

use super::parts::age_picture;
use crate::flow::Flow;
use crate::ui::{Button, Icon, Notice, Picture, Screen, afresh};
use crate::{language, records, t, words};

/// A strip of the children whom a touch goes on with, if there are any.
pub fn cards(flow: Flow) -> AnyView {
    let cards = flow.watch(|round| {
        let card = |(card, visit): (Card, &Visit)| {
            (card, visit.clone(), round.days_until_due(visit), round.is_current(visit))
        };
        round.cards().into_iter().map(card).collect::<Vec<_>>()
    });
    let card = move |(card, visit, days, is_current): (Card, Visit, Option<i32>, bool)| {
        let (class, icon, state) = match (card, days) {
            (Card::Waiting, _) => ("child waiting", "wait", t::visit::waiting().to_owned()),
            (_, _) if visit.must_refer() && card == Card::Seen => {
                ("child referred", "note", t::signs::refer_now().to_owned())
            }
            (_, Some(0)) => ("child due", "calendar", t::visit::today().to_owned()),
            (_, Some(days)) => {
                (if days < 0 { "child due" } else { "child" }, "calendar", day(visit.follow_up_time()))
            }
            (_, None) => ("child", "yes", words::finding(&visit).1),
        };
        let event = if is_current { Event::Reopen(visit.number) } else { Event::FollowUp(visit.number) };
        child(flow, &visit, class, view! { <Icon name=icon />{state} }.into_any(), event, None)
    };
    afresh(move || {
        let cards: Vec<AnyView> = cards.get().into_iter().map(card).collect();
        (!cards.is_empty())
            .then(|| view! { <nav class="children" aria-label=t::visit::children()>{cards}</nav> })
            .into_any()
    })
}

pub(super) fn history(flow: Flow) -> AnyView {
    let shown = flow.watch(|round| round.history().count());
    let row = move |visit: &Visit| {
        let (picture, found) = words::finding(visit);
        let (picture, found) = match visit.must_refer() {
            true => ("refer-now".to_owned(), [t::signs::refer_now(), ". ", &found].concat()),
            false => (picture, found),
        };
        let state = view! { <b>{found}</b><time>{records::day_and_time(visit.time)}</time> }.into_any();
        child(flow, visit, "child", state, Event::Reopen(visit.number), Some(picture))
    };
    let rows = afresh(move || match shown.get() {
        0 => view! { <Notice text=t::supervisor::no_records() /> }.into_any(),
        _ => flow.read(|round| round.history().map(row).collect_view().into_any()),
    });
    let more = afresh(move || {
        flow.read_more()
            .map(|on_press| view! { <Button label=t::supervisor::show_more() icon="plus" on_press /> })
            .into_any()
    });
    view! { <Screen title=t::supervisor::history() class="seen" back=flow.sender(Event::Back)>{rows}{more}</Screen> }.into_any()
}

fn child(
    flow: Flow,
    visit: &Visit,
    class: &'static str,
    state: AnyView,
    event: Event,
    finding: Option<String>,
) -> AnyView {
    view! {
        <button type="button" class=class data-testid="child" on:click=move |_| flow.send(event.clone())>
            <Picture name=age_picture(visit.age) />
            <span>
                <bdi>{words::codes(visit)}</bdi>
                <span class="visually-hidden">{words::age(visit.age)}</span>
                <small>{state}</small>
            </span>
            {finding.map(|name| view! { <Picture name /> })}
        </button>
    }
    .into_any()
}

/// A day as the phone's calendar names it in her language, such as "Tue, Jan 5".
pub(super) fn day(time: Moment) -> String {
    let parts =
        JSON::parse(r#"{"weekday":"short","day":"numeric","month":"short","numberingSystem":"latn"}"#)
            .unwrap_or_default();
    let noon = Date::new(&[&time.local_date(), "T12:00"].concat().into());
    language::digits(String::from(noon.to_locale_date_string(language::code(), &parts)))
}
