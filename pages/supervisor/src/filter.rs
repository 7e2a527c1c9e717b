//! The one filter. It lasts from screen to screen, and each screen that obeys it says so while it is on.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Method, Verdict};
use pumzi_programme::Roster;
use pumzi_programme::report::by_month;
use pumzi_records::filter::{Filter, Finding, Source};
use pumzi_records::{Code, Shelf};
use pumzi_web::ui::{Button, Look, afresh, composed};
use pumzi_web::{language, store, t, words};

use crate::parts::{failure, working};
use crate::shelf::{trouble, unreadable_notice};

pub fn provide() {
    provide_context(RwSignal::new(Filter::default()));
}

pub fn current() -> RwSignal<Filter> {
    use_context().unwrap_or_default()
}

/// The form, and under it what `draw` makes of the outlines of all records. They are read again at each `reload`.
pub fn over_records(reload: Trigger, draw: impl Fn(&Shelf, &Filter) -> AnyView + Send + 'static) -> AnyView {
    boxed_over_records(reload, Box::new(draw))
}

type Draw = Box<dyn Fn(&Shelf, &Filter) -> AnyView + Send>;

fn boxed_over_records(reload: Trigger, draw: Draw) -> AnyView {
    let (filter, held, loaded) = (current(), RwSignal::new(Shelf::default()), RwSignal::new(None));
    Effect::new(move || {
        reload.track();
        spawn_local(async move {
            let read = store::outlines().await.map(|shelf| _ = held.try_set(shelf));
            loaded.try_set(Some(read.map_err(trouble)));
        });
    });
    let content = afresh(move || match loaded.get() {
        None => working(),
        Some(Err(text)) => failure(text),
        Some(Ok(())) => {
            (unreadable_notice(held.read().unreadable.len()), draw(&held.read(), &filter.get())).into_any()
        }
    });
    (form(held), notice(), content).into_any()
}

/// The month, worker and unit, among those that the records have.
pub fn form(held: RwSignal<Shelf>) -> AnyView {
    let filter = current();
    let menus = afresh(move || {
        let shelf = held.read();
        let roster = Roster::of(shelf.entries());
        let months: std::collections::BTreeSet<String> =
            by_month(shelf.entries()).map(|(month, _)| month).collect();
        let months = months.into_iter().rev().map(|month| (language::digits(&month), month)).collect();
        let codes = |codes: Vec<&Code>| {
            codes.iter().map(|code| (code.as_str().into(), code.as_str().into())).collect()
        };
        let (workers, units): (Vec<_>, Vec<_>) =
            (codes(roster.workers().collect()), codes(roster.units().into_iter().collect()));
        let (has_workers, has_units) =
            (!workers.is_empty(), units.len() > 1 || filter.read_untracked().unit.is_some());
        (
            menu(
                t::report::month(),
                months,
                |filter| filter.month.clone(),
                |filter, month| filter.month = month.into(),
            ),
            has_workers.then(|| {
                menu(
                    t::team::worker(),
                    workers,
                    |filter| text(&filter.worker),
                    |filter, code| filter.worker = Code::new(code),
                )
            }),
            has_units.then(|| {
                menu(
                    t::team::unit(),
                    units,
                    |filter| text(&filter.unit),
                    |filter, code| filter.unit = Code::new(code),
                )
            }),
        )
            .into_any()
    });
    view! { <div class="row filter">{menus}</div> }.into_any()
}

/// The rest of the form, folded away.
pub fn more() -> AnyView {
    let filter = current();
    let field = move |label: &'static str, kind: &'static str, part: fn(&mut Filter) -> &mut String| {
        let on_input = move |event| *part(&mut filter.write()) = composed(&event_target_value(&event));
        let (input, value) = (NodeRef::<leptos::html::Input>::new(), move || part(&mut filter.get()).clone());
        // Only a change from elsewhere is written: a date that is half typed reads as empty.
        Effect::new(move || {
            _ = input
                .get()
                .filter(|input| composed(&input.value()) != value())
                .map(|input| input.set_value(&value()))
        });
        view! { <label>{label}<input type=kind autocomplete="off" node_ref=input on:input=on_input /></label> }.into_any()
    };
    let named = |names: Vec<&'static str>| names.into_iter().map(|name| (name.into(), name.into())).collect();
    let source = menu(
        t::supervisor::method(),
        named(sources().map(source_name).collect()),
        |filter| filter.source.map_or("", source_name).into(),
        |filter, name| filter.source = sources().find(|&source| source_name(source) == name),
    );
    let finding = menu(
        t::supervisor::result(),
        named(findings().map(finding_name).collect()),
        |filter| filter.finding.map_or("", finding_name).into(),
        |filter, name| filter.finding = findings().find(|&finding| finding_name(finding) == name),
    );
    view! {
        <details class="card folded">
            <summary>{t::supervisor::filter()}</summary>
            <div class="grid">
                {source}
                {finding}
                {field(t::supervisor::from(), "date", |filter| &mut filter.from)}
                {field(t::supervisor::to(), "date", |filter| &mut filter.to)}
                {field(t::supervisor::code(), "search", |filter| &mut filter.code)}
            </div>
        </details>
    }
    .into_any()
}

/// Says what is kept, while anything is left out.
pub fn notice() -> AnyView {
    let filter = current();
    afresh(move || {
        let notice = || {
            view! {
                <div class="notice warning filter" role="status" data-testid="filter">
                    <p>{t::supervisor::only()}" "<bdi>{described(&filter.read())}</bdi></p>
                    <Button label=t::supervisor::show_all() look=Look::Quiet on_press=move || filter.set(Filter::default()) />
                </div>
            }
        };
        (*filter.read() != Filter::default()).then(notice).into_any()
    })
}

/// Each part that is set, in words.
pub fn described(filter: &Filter) -> String {
    let labelled =
        |label: &str, value: String| if value.is_empty() { value } else { format!("{label} {value}") };
    let parts = [
        language::digits(&filter.month),
        text(&filter.unit),
        labelled(t::team::worker(), text(&filter.worker)),
        filter.source.map_or("", source_name).into(),
        filter.finding.map_or("", finding_name).into(),
        labelled(t::supervisor::from(), language::digits(&filter.from)),
        labelled(t::supervisor::to(), language::digits(&filter.to)),
        labelled(t::supervisor::code(), filter.code.clone()),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

/// Each option is a name and a value. The first is "all", whose value is empty.
fn menu(
    label: &'static str,
    options: Vec<(String, String)>,
    get: fn(&Filter) -> String,
    set: fn(&mut Filter, &str),
) -> AnyView {
    let (filter, select) = (current(), NodeRef::<leptos::html::Select>::new());
    Effect::new(move || _ = select.get().map(|select| select.set_value(&get(&filter.read()))));
    let option = |(name, value): (String, String)| view! { <option value=value>{name}</option> };
    view! {
        <label>
            {label}
            <select node_ref=select on:change=move |event| set(&mut filter.write(), &event_target_value(&event))>
                <option value="">{t::supervisor::all()}</option>
                {options.into_iter().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

fn text(code: &Option<Code>) -> String {
    code.as_ref().map_or("", Code::as_str).into()
}

fn sources() -> impl Iterator<Item = Source> {
    Method::ALL.iter().copied().map(Source::Count).chain([Source::Spirometry])
}

fn source_name(source: Source) -> &'static str {
    match source {
        Source::Count(method) => words::method(method),
        Source::Spirometry => t::about::spirometry(),
    }
}

fn findings() -> impl Iterator<Item = Finding> {
    let verdicts = [Verdict::Fast, Verdict::NotFast, Verdict::CountAgain].map(Finding::Verdict);
    verdicts.into_iter().chain([Finding::Refused, Finding::DangerSign])
}

fn finding_name(finding: Finding) -> &'static str {
    match finding {
        Finding::Verdict(verdict) => words::verdict(verdict),
        Finding::Refused => t::refusal::title(),
        Finding::DangerSign => t::signs::title(),
    }
}
