//! One record in the history: its result and trace, and under them all the rest.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::who::Repeat;
use pumzi_core::{Age, Outcome, Warning};
use pumzi_records::{Count, Entry, Kind, Record, Sketch, Spirometry, fhir};
use pumzi_send::mark;
use pumzi_web::device::{sent, storage};
use pumzi_web::ui::{Button, LinkButton, Look, Picture, afresh, trace_plot};
use pumzi_web::{language, site, t, words};

use crate::files::{Made, maker};
use crate::parts::{ask_to_delete, day_and_time, decimal, fact, failure};
use crate::shelf::trouble;

pub fn row(entry: Entry, on_deleted: Callback<String>) -> AnyView {
    let (picture, headline, evidence) = match &entry {
        Entry::Count(record) => count(record),
        Entry::Spirometry(record) => spirometry(record),
    };
    let code = entry.code().map(|code| view! { <bdi class="code">{code.as_str().to_owned()}</bdi> });
    let time = view! { <time datetime=entry.time().to_string()>{day_and_time(entry.time())}</time> };
    let doubt = entry.time().is_behind(0).then(|| [". ", t::supervisor::wrong_date()].concat());
    // Drawn when first opened: most never are.
    let was_opened = RwSignal::new(false);
    let rest = afresh(move || {
        let details = || (entry.count().map(count_details), deleter(entry.id().to_owned(), on_deleted));
        was_opened.get().then(details).into_any()
    });
    view! {
        <article class="card record" data-testid="record">
            <header>
                <Picture name=picture />
                <div><h2>{headline}</h2><p class="muted">{time}{doubt}</p>{code}</div>
            </header>
            {evidence}
            <details on:toggle=move |_| was_opened.set(true)>
                <summary>{t::supervisor::details()}</summary>
                <div class="stack">{rest}</div>
            </details>
        </article>
    }
    .into_any()
}

/// A picture's name, the result in a line, and what stands under it.
type Head = (String, String, AnyView);

fn count(record: &Record<Count>) -> Head {
    let count = &record.body;
    let (picture, headline) = match count.outcome {
        Outcome::Counted(reading) => (
            match count.warning() {
                Some(Warning::TooSlow) => "refusal-too-slow".into(),
                _ => ["verdict-", count.verdict.name()].concat(),
            },
            // No middle dot beside a number: it is the Arabic digit zero's double.
            [&language::digits(reading.shown()), ": ", words::verdict(count.verdict)].concat(),
        ),
        Outcome::Refused(reason) => (["refusal-", reason.name()].concat(), words::refusal(reason).into()),
    };
    let trace = count.trace.as_ref().map(Sketch::trace).unwrap_or_default();
    let has_plot = !trace.values.is_empty() || !count.breaths.is_empty();
    let warning = count.warning().map(|warning| {
        let class = if warning == Warning::AdultPace { "warning" } else { "danger" };
        view! { <span class=class data-testid="warning" data-warning=warning.name()>{words::warning(warning)}</span> }
    });
    let evidence = view! {
        <p class="tags">
            {warning}
            <span>{words::method(count.method)}</span>
            <span>{words::age(count.age)}</span>
            {count.first_rate.map(|_| view! { <span>{t::result::second_count()}</span> })}
            {(count.matches_child == Some(false)).then(|| view! { <span class="warning">{t::supervisor::rejected()}</span> })}
            {count.has_danger_sign().then(|| view! { <span class="danger">{t::signs::refer_now()}</span> })}
            {sent_tag(record.id.clone())}
        </p>
        {has_plot.then(|| trace_plot(&trace, &count.breaths))}
    };
    (picture, headline, evidence.into_any())
}

/// Whether the server has the count as it is now. A phone with no outbox shows only what a health record was sent.
fn sent_tag(id: String) -> AnyView {
    let is_sent = RwSignal::new(None);
    spawn_local(async move {
        let place = sent::place();
        if (place.is_some() || !site::servers().is_empty())
            && let (Ok(marks), Ok(Some(text))) = (sent::marks(&id, &id).await, storage::stored(&id).await)
            && (place.is_some() || !marks.is_empty())
        {
            is_sent.try_set(Some(mark::is_sent(&marks, place.as_deref(), &text)));
        }
    });
    afresh(move || {
        let tag = |is_sent| {
            let (class, words) = if is_sent { ("", t::send::sent()) } else { ("warning", t::send::unsent()) };
            view! { <span class=class data-testid="sent">{words}</span> }
        };
        is_sent.get().map(tag).into_any()
    })
}

fn spirometry(record: &Record<Spirometry>) -> Head {
    let test = &record.body;
    let volume = |name: &'static str, litres: Option<f64>, grade: &str| {
        let litres = litres.map_or("–".into(), |litres| t::supervisor::litres(decimal(litres, 2)));
        fact(name, format!("{litres} ({grade})"))
    };
    let href = site::page(&format!("spirometry/?report={}", record.id));
    let evidence = view! {
        {record.from_file.then(|| view! { <p class="tags"><span class="warning">{t::recording::from_file()}</span></p> })}
        <dl class="facts">{volume("FEV1", test.fev1_l, &test.fev1_grade)}{volume("FVC", test.fvc_l, &test.fvc_grade)}</dl>
        <LinkButton label=t::supervisor::report() href icon="print" />
    };
    ("method-spirometer".into(), t::about::spirometry().into(), evidence.into_any())
}

fn count_details(record: &Record<Count>) -> AnyView {
    let count = &record.body;
    let signs = match count.signs.as_deref() {
        None => t::supervisor::not_checked().into(),
        Some([]) => t::supervisor::none_seen().into(),
        Some(signs) => signs.iter().map(|&sign| words::sign(sign, count.age)).collect::<Vec<_>>().join(" · "),
    };
    let repeat = match count.repeat {
        Repeat::Impossible => Some(t::result::cannot_repeat()),
        Repeat::Waived => Some(t::supervisor::waived()),
        Repeat::NotTaken | Repeat::Counted(_) => None,
    };
    let months = if let Age::Months(months) = count.age { Some(months) } else { None };
    let facts = [
        months.map(|months| fact(t::supervisor::months(), language::digits(months))),
        Some(fact(t::supervisor::seconds(), decimal(count.length_s(), 0))),
        record.margin.map(|margin| fact(t::supervisor::margin(), ["±", &decimal(margin, 1)].concat())),
        count.first_rate.map(|rate| fact(t::supervisor::first_count(), language::digits(rate))),
        repeat.map(|repeat| fact(t::result::second_count(), repeat)),
        Some(fact(t::signs::title(), signs)),
        count.reference.map(|rate| fact(t::records::reference(), language::digits(rate))),
        Some(fact(t::about::version(), record.app.as_str())),
    ];
    let (id, observation) = (record.id.clone(), fhir::observation(record));
    let make = move || {
        let mut made = Made::default();
        std::future::ready(made.add(&id, "json", &observation).map(|()| made))
    };
    view! { <dl class="facts">{facts.into_iter().flatten().collect_view()}</dl>{maker(t::supervisor::make_fhir(), make)} }.into_any()
}

fn deleter(id: String, on_deleted: Callback<String>) -> AnyView {
    let (is_asking, failed) = (RwSignal::new(false), RwSignal::new(None));
    let delete = Callback::new(move |()| {
        let id = id.clone();
        spawn_local(async move {
            match storage::delete(std::slice::from_ref(&id)).await {
                Ok(()) => _ = on_deleted.try_run(id),
                Err(error) => _ = failed.try_set(Some(trouble(error))),
            }
        });
    });
    let cancel = Callback::new(move |()| is_asking.set(false));
    afresh(move || {
        if is_asking.get() {
            (
                ask_to_delete(t::supervisor::delete_question().into(), cancel, delete),
                failed.get().map(failure),
            )
                .into_any()
        } else {
            view! { <Button label=t::supervisor::delete() icon="bin" look=Look::Quiet on_press=move || is_asking.set(true) /> }.into_any()
        }
    })
}
