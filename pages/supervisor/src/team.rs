//! The team table: a row for each worker, with those who need help first.

use leptos::prelude::*;
use pumzi_programme::team::{self, Concern, Member};
use pumzi_web::ui::{Icon, Screen, set_if_changed};
use pumzi_web::{device, language, records, t, words};

use crate::exam::result;
use crate::parts::{caution, decimal, info, share};
use crate::{backup, filter, navigation};

/// The first screenfuls do not wait for the rest of a large team.
const ROWS_AT_ONCE: usize = 25;
const ROWS_EVERY_MS: u32 = 50;

/// A column's heading, the concern that it shows, and its cell: a figure, and a remark under it.
type Column = (fn() -> &'static str, Option<Concern>, fn(&Member) -> (String, String));

const COLUMNS: [Column; 8] = [
    (t::supervisor::children, None, |member| (language::digits(member.summary.children), String::new())),
    (t::team::last_use, Some(Concern::Idle), |member| {
        (member.last_use.map_or("–".into(), |time| language::digits(time.local_date())), String::new())
    }),
    (t::result::fast, Some(Concern::OddShareFast), |member| {
        (share(member.summary.fast, member.summary.classed), String::new())
    }),
    (t::supervisor::refused, Some(Concern::ManyRefused), |member| {
        let counts = &member.summary.all;
        (share(counts.refused(), counts.counts), member.main_refusal().map_or("", words::refusal).into())
    }),
    (t::visit::referred, None, |member| (language::digits(member.summary.referred), String::new())),
    (t::team::missed, Some(Concern::MissesFollowUps), |member| {
        (share(member.missed, member.due), String::new())
    }),
    (t::team::difference, Some(Concern::Disagrees), |member| {
        let Some(bias) = member.bias() else { return ("–".into(), String::new()) };
        let close = format!(
            "{}: {}",
            t::supervisor::within2(),
            share(member.close_pairs(), member.differences.len())
        );
        ([if bias >= 0.05 { "+" } else { "" }, &decimal(bias, 1)].concat(), close)
    }),
    (t::team::last_test, Some(Concern::FailedTest), |member| {
        let Some(exam) = &member.last_test else { return ("–".into(), String::new()) };
        (result::headline(exam), language::digits(exam.time.local_date()))
    }),
];

pub fn screen() -> AnyView {
    let reload = Trigger::new();
    let table = filter::over_records(reload, |shelf, filter| {
        let members = team::team(shelf.entries(), filter, records::now());
        if members.is_empty() {
            return info(t::team::empty());
        }
        let in_need = members.iter().filter(|member| !member.concerns.is_empty()).count();
        let (all, members, drawn) = (members.len(), StoredValue::new(members), RwSignal::new(ROWS_AT_ONCE));
        device::every(ROWS_EVERY_MS, move || {
            set_if_changed(drawn, (drawn.get_untracked() + ROWS_AT_ONCE).min(all))
        });
        let headings = COLUMNS.map(|(heading, ..)| heading());
        view! {
            {(in_need > 0).then(|| caution(t::team::in_need(in_need, all)))}
            <table class="team">
                <thead><tr><th scope="col">{t::team::worker()}</th>{headings.map(|heading| view! { <th scope="col">{heading}</th> })}</tr></thead>
                <tbody><For each=move || 0..drawn.get().min(all) key=|&place| place children=move |place| row(&members.read_value()[place], &headings) /></tbody>
            </table>
        }
        .into_any()
    });
    view! {
        <Screen title=t::team::title() back=navigation::back() wide=true>
            {backup::restorer(Callback::new(move |()| reload.notify()))}
            {table}
        </Screen>
    }
    .into_any()
}

/// On a narrow screen a row is a card, whose cells show their headings.
fn row(member: &Member, headings: &[&'static str]) -> AnyView {
    let cell = |((_, concern, cell), &heading): (&Column, &&'static str)| {
        let ((figure, remark), is_marked) =
            (cell(member), concern.is_some_and(|concern| member.concerns.contains(&concern)));
        let mark = is_marked.then(
            || view! { <Icon name="warning" /><span class="visually-hidden">{t::team::needs_help()}</span> },
        );
        let remark = (!remark.is_empty()).then(|| view! { <small>{remark}</small> });
        view! { <td data-heading=heading class=is_marked.then_some("concern")>{mark}<b>{figure}</b>{remark}</td> }
    };
    let name = match member.worker.clone() {
        None => t::team::no_worker().into_any(),
        Some(worker) => {
            // Her unit is needed only where her name has it.
            let (filter, unit) =
                (filter::current(), member.unit.clone().filter(|_| member.name != worker.as_str()));
            let on_click = move |_| {
                filter.update(|filter| {
                    (filter.worker, filter.unit) = (Some(worker.clone()), unit.clone().or(filter.unit.take()))
                });
            };
            let unit = member
                .unit
                .as_ref()
                .filter(|_| member.worker.as_ref().is_some_and(|code| code.as_str() == member.name));
            let unit = unit.map(|unit| view! { <small><bdi>{unit.as_str().to_owned()}</bdi></small> });
            view! { <a href="#history" on:click=on_click><bdi>{member.name.clone()}</bdi></a>{unit} }
                .into_any()
        }
    };
    let is_in_need = !member.concerns.is_empty();
    view! {
        <tr data-testid="worker" class=is_in_need.then_some("in-need")>
            <th scope="row">{name}{is_in_need.then(|| view! { <em>{t::team::needs_help()}</em> })}</th>
            {COLUMNS.iter().zip(headings).map(cell).collect_view()}
        </tr>
    }
    .into_any()
}
