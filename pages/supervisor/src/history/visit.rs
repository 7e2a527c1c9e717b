//! A visit in the history: what it came to, and each of its counts with its standing.

use leptos::prelude::*;
use pumzi_core::Warning;
use pumzi_core::who::Repeat;
use pumzi_records::{Attempt, Visit, fhir};
use pumzi_web::screens::evidence_plot;
use pumzi_web::ui::LinkButton;
use pumzi_web::{language, site, t, words};

use crate::files::{Made, maker};
use crate::parts::{decimal, fact};
use crate::sending;

/// A picture's name, the result in a line, and what stands under it.
pub type Head = (String, String, AnyView);

pub fn head(visit: &Visit) -> Head {
    let ((picture, headline), main) = (words::finding(visit), visit.deciding().or(visit.latest()));
    let warning = main.and_then(|count| visit.warning(count)).map(|warning| {
        let class = if warning == Warning::AdultPace { "warning" } else { "danger" };
        view! { <span class=class data-testid="warning" data-warning=warning.name()>{words::warning(warning)}</span> }
    });
    let tag =
        |class: &'static str, text: &str| view! { <span class=class>{text.to_owned()}</span> }.into_any();
    let tags = [
        main.map(|count| tag("", words::method(count.method))),
        visit.has_age().then(|| tag("", words::age(visit.age))),
        main.and_then(|count| count.first_rate).map(|_| tag("", t::result::second_count())),
        visit
            .latest()
            .filter(|count| count.matches_child == Some(false))
            .map(|_| tag("warning", t::supervisor::rejected())),
        visit
            .follows
            .map(|_| tag("", &words::trend(visit).map_or(t::visit::follow_up().into(), |(_, text)| text))),
        match visit.must_refer() {
            true => Some(tag("danger", t::signs::refer_now())),
            false => visit.action().map(|action| tag("", words::action(action))),
        },
        Some(sending::tag(visit.clone())),
    ];
    let tags: Vec<AnyView> = tags.into_iter().flatten().collect();
    let picture = if visit.must_refer() { "refer-now".to_owned() } else { picture };
    (
        picture,
        headline,
        view! { <p class="tags">{warning}{tags}</p>{main.and_then(evidence_plot)} }.into_any(),
    )
}

pub fn details(visit: &Visit) -> AnyView {
    let signs = match visit.checked_signs() {
        None => t::supervisor::not_checked().into(),
        Some([]) => t::supervisor::none_seen().into(),
        Some(signs) => signs.iter().map(|&sign| words::sign(sign, visit.age)).collect::<Vec<_>>().join(" · "),
    };
    let facts = [
        visit.has_age().then(|| fact(t::supervisor::age(), words::exact_age(visit.age))),
        Some(fact(t::signs::title(), signs)),
        visit.due().map(|due| fact(t::visit::due(), language::digits(due.local_date()))),
        Some(fact(t::about::version(), visit.app.as_str())),
    ];
    let row = visit.answer().unwrap_or(visit.row(visit.deciding().or(visit.latest())));
    let (id, observation) = (row.id().to_owned(), fhir::observation(row));
    let make = move || {
        let mut made = Made::default();
        std::future::ready(made.add(&id, "json", &observation).map(|()| made))
    };
    view! {
        <dl class="facts">{facts.into_iter().flatten().collect_view()}</dl>
        {visit.counts.iter().map(|count| count_facts(visit, count)).collect_view()}
        <LinkButton label=t::visit::open() href=site::page(&["?visit=", &visit.id].concat()) icon="edit" />
        {maker(t::supervisor::make_fhir(), make)}
    }
    .into_any()
}

fn count_facts(visit: &Visit, count: &Attempt) -> AnyView {
    let repeat = match count.repeat {
        Repeat::Impossible => Some(t::result::cannot_repeat()),
        Repeat::Waived => Some(t::supervisor::waived()),
        Repeat::NotTaken | Repeat::Counted(_) => None,
    };
    let facts = [
        Some(fact(
            words::count(visit, count).1,
            words::standing(count.standing).unwrap_or(t::refusal::title()),
        )),
        count.corrected_from.map(|rate| fact(t::visit::corrected(rate), "")),
        Some(fact(t::supervisor::method(), words::method(count.method))),
        Some(fact(t::supervisor::seconds(), decimal(count.length_s(), 0))),
        count.margin.map(|margin| fact(t::supervisor::margin(), ["±", &decimal(margin, 1)].concat())),
        repeat.map(|repeat| fact(t::result::second_count(), repeat)),
        count.reference.map(|rate| fact(t::records::reference(), language::digits(rate))),
    ];
    view! { <dl class="facts reasons" data-testid="count">{facts.into_iter().flatten().collect_view()}</dl> }
        .into_any()
}
