//! One record in the history: what decided, and its trace, and under them all the rest.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::{Entry, SpirometryRecord};
use pumzi_web::records::day_and_time;
use pumzi_web::store::{self, deleted};
use pumzi_web::ui::{Button, LinkButton, Look, Picture, afresh};
use pumzi_web::{site, t, words};

use super::visit;
use crate::exam::result;
use crate::parts::{ask_to_delete, decimal, fact, failure};
use crate::sending;
use crate::shelf::trouble;

pub fn row(entry: Entry, on_deleted: Callback<String>) -> AnyView {
    let (picture, headline, evidence) = match &entry {
        Entry::Visit(record) => visit::head(record),
        Entry::Spirometry(record) => spirometry(record),
        Entry::Exam(exam) => ("supervisor-test".into(), result::headline(exam), ().into_any()),
    };
    let code = entry.code().map(|code| view! { <bdi class="code">{code.as_str().to_owned()}</bdi> });
    let short_code = entry.visit().map(|visit| view! { <bdi>{words::short_code(visit)}" "</bdi> });
    let time = view! { <time datetime=entry.time().to_string()>{day_and_time(entry.time())}</time> };
    let doubt = entry.time().is_behind(0).then(|| [". ", t::supervisor::wrong_date()].concat());
    let worker = entry.worker().0.map(|worker| view! { <p class="muted">{t::team::worker()}": "<bdi>{worker.as_str().to_owned()}</bdi></p> });
    // Drawn when first opened: most never are.
    let was_opened = RwSignal::new(false);
    let rest = afresh(move || {
        let details = || {
            (
                entry.visit().map(visit::details),
                entry.exam().map(result::details),
                deleter(&entry, on_deleted),
            )
        };
        was_opened.get().then(details).into_any()
    });
    view! {
        <article class="card record" data-testid="record">
            <header>
                <Picture name=picture />
                <div><h2>{headline}</h2><p class="muted">{time}{doubt}</p>{short_code}{code}{worker}</div>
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

fn spirometry(record: &SpirometryRecord) -> visit::Head {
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

fn deleter(entry: &Entry, on_deleted: Callback<String>) -> AnyView {
    let (question, failed) = (RwSignal::new(None), RwSignal::new(None));
    let (entry, visit) = (entry.clone(), entry.visit().cloned());
    let ask = Callback::new(move |()| {
        let (plain, visit) = (t::supervisor::delete_question().to_owned(), visit.clone());
        spawn_local(async move {
            question.try_set(Some(if visit.is_some() {
                sending::deleting(plain, visit.as_ref()).await
            } else {
                plain
            }));
        });
    });
    let delete = Callback::new(move |()| {
        let (name, id, counts) =
            (entry.name(), entry.id().to_owned(), entry.count_ids().cloned().collect::<Vec<_>>());
        question.set(None);
        spawn_local(async move {
            match store::delete(&[id], &counts, deleted::How::Singly).await {
                Ok(()) => _ = on_deleted.try_run(name),
                Err(error) => _ = failed.try_set(Some(trouble(error))),
            }
        });
    });
    let cancel = Callback::new(move |()| question.set(None));
    afresh(move || match question.get() {
        Some(question) => ask_to_delete(question, cancel, delete),
        None => {
            let button =
                view! { <Button label=t::supervisor::delete() icon="bin" look=Look::Quiet on_press=ask /> };
            (failed.get().map(failure), button).into_any()
        }
    })
}
