//! The frame of every screen of a visit: whose it is, "refer now" once that holds, and the way to the next child.

use leptos::prelude::*;
use pumzi_visit::{Event, Origin, Round, Step};

use super::parts::{age_picture, origin_mark};
use crate::flow::Flow;
use crate::ui::{Button, Icon, Look, Picture, Screen, afresh};
use crate::{t, words};

/// A [`Screen`] about one child.
#[component]
pub fn VisitScreen(
    /// The flow.
    flow: Flow,
    /// Its heading. With none it is the age, which the bar shows already.
    #[prop(optional)]
    title: &'static str,
    /// More classes.
    #[prop(optional, into)]
    class: String,
    /// What stands beside the heading.
    #[prop(optional_no_strip)]
    tool: Option<AnyView>,
    /// The buttons that stay at the bottom.
    #[prop(optional, into)]
    footer: Option<AnyView>,
    /// Where the back button leads, if not a step back in the visit.
    #[prop(optional, into)]
    back: Option<Callback<()>>,
    /// Whether the footer has the way to the next child, so that the bar needs none.
    #[prop(optional)]
    ends_visit: bool,
    /// The content.
    children: Children,
) -> AnyView {
    let (origin, age) = (flow.read(Round::origin), words::age(flow.age()));
    let next = || view! { <Button label=t::result::next_child() icon="next-child" look=Look::Quiet on_press=flow.sender(Event::NextChild) /> };
    let lead = Some((whose(flow), (!ends_visit).then(next)).into_any());
    let (title, titled) = if title.is_empty() || title == age { (age, " untitled") } else { (title, "") };
    let class = ["visit ", &class, titled].concat();
    let back = back.unwrap_or_else(|| flow.sender(Event::Back));
    let content = (origin_mark(origin), children()).into_any();
    match footer {
        Some(footer) => {
            view! { <Screen title class back lead tools=|| tool footer=|| footer>{content}</Screen> }
                .into_any()
        }
        None => view! { <Screen title class back lead tools=|| tool>{content}</Screen> }.into_any(),
    }
}

/// The child's picture and codes. A touch opens what can be put right, or the referral if there is one.
fn whose(flow: Flow) -> AnyView {
    let facts = flow.watch(|round| (round.visit().must_refer(), words::codes(round.visit())));
    afresh(move || {
        let ((must_refer, codes), visit, step) = (facts.get(), flow.visit(), flow.read(Round::step));
        let is_live = flow.read(Round::origin) == Origin::Live;
        let event = match step {
            Step::Age | Step::Start(_) | Step::Obstacle(_) | Step::Answer | Step::Signs | Step::Details
                if must_refer =>
            {
                Some(Event::OpenSummary)
            }
            Step::Start(_) | Step::Obstacle(_) | Step::Answer | Step::Signs | Step::Summary | Step::Note
                if is_live =>
            {
                Some(Event::OpenDetails)
            }
            _ => None,
        };
        let (picture, state) = match (must_refer, visit.has_age()) {
            (true, _) => ("refer-now".to_owned(), t::signs::refer_now()),
            (_, true) => (age_picture(visit.age), words::age(visit.age)),
            _ => (age_picture(visit.age), ""),
        };
        let name = if is_live { codes } else { String::new() };
        let pencil = matches!(event, Some(Event::OpenDetails)).then(|| view! { <Icon name="edit" /> });
        let is_inert = event.is_none();
        view! {
            <button type="button" class=if must_refer { "whose referred" } else { "whose" } data-testid="whose" disabled=is_inert
                on:click=move |_| event.clone().map_or((), |event| flow.send(event))>
                <Picture name=picture />
                <span><bdi>{name}</bdi><small>{state}</small></span>
                {pencil}
            </button>
        }
        .into_any()
    })
}
