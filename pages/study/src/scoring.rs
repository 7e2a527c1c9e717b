//! Counts a folder's recordings one after another, and shows the report that `pumzi score` writes.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::Method;
use pumzi_files::{Cause, Error, list};
use pumzi_study::score::{Case, Counted, Scores};
use pumzi_study::{Entry, Request, folder};
use pumzi_supervising::parts::{info, refused_file, tick_box};
use pumzi_web::detector::count_recording;
use pumzi_web::opening::Opening;
use pumzi_web::t;
use pumzi_web::ui::{Button, Screen, afresh};
use web_sys::File;

use crate::desk::Desk;
use crate::film::Container;
use crate::folder::Chosen;
use crate::keys::keyed;
use crate::trouble::Trouble;
use crate::{attach, count, download};

#[derive(Clone)]
enum Step {
    /// So many of so many are counted.
    Counting(usize, usize),
    Nothing,
    Refused(String),
    Failed(Trouble),
    Scored(Rc<Scores>),
}

#[derive(Clone, Copy)]
struct Scoring {
    step: RwSignal<Step, LocalStorage>,
    percent: RwSignal<u8>,
    is_full_minute: bool,
}

pub fn screen(desk: Desk, chosen: Rc<Chosen>) -> AnyView {
    let (by, is_full, again) = (RwSignal::new(None::<String>), RwSignal::new(false), Trigger::new());
    let (title, columns) = (chosen.name.clone(), chosen.columns().to_vec());
    let groups = (!columns.is_empty()).then(|| {
        let titles = columns.clone();
        keyed(
            "G",
            attach::menu(t::study::group_by(), titles, None, move |index| {
                by.set(columns.get(index).cloned())
            }),
        )
    });
    let chosen = StoredValue::new_local(chosen);
    let shown = afresh(move || {
        again.track();
        let step = RwSignal::new_local(Step::Counting(0, 0));
        let scoring = Scoring { step, percent: RwSignal::new(0), is_full_minute: is_full.get() };
        let (chosen, by) = (chosen.get_value(), by.get());
        spawn_local(async move {
            _ = step.try_set(scoring.score(&chosen, by).await.unwrap_or_else(Step::Failed))
        });
        afresh(move || match step.get() {
            Step::Counting(done, all) => {
                let bar = count::bar(scoring.percent.into());
                view! { <section class="card stack"><p>{t::study::counting(done, all)}</p>{bar}</section> }
                    .into_any()
            }
            Step::Nothing => info(t::study::nothing_to_score()),
            Step::Refused(cause) => refused_file(t::study::unreadable(), cause),
            Step::Failed(trouble) => {
                let button = view! { <Button label=t::common::try_again() icon="again" on_press=move || again.notify() /> };
                (trouble.view(), keyed("Enter", button)).into_any()
            }
            Step::Scored(scores) => report(scores),
        })
    });
    view! {
        <Screen title class="scoring" wide=true back=move || desk.back()>
            <div class="row">{groups}{keyed("F", tick_box(t::common::full_minute(), is_full, drop))}</div>
            {shown}
        </Screen>
    }
    .into_any()
}

fn report(scores: Rc<Scores>) -> AnyView {
    let faults =
        scores.cases.iter().filter_map(|case| Some(format!("{} ({})", case.file, case.error.as_ref()?)));
    let faults = Some(list(faults)).filter(|faults| !faults.is_empty());
    let (findings, scores) = (scores.findings(), StoredValue::new_local(scores));
    let offer = |key, name: &str, make: fn(&Scores) -> String| {
        let make = move || Some(make(&scores.read_value()).into_bytes());
        keyed(key, download::button(name.into(), name.into(), make))
    };
    view! {
        {faults.map(|faults| refused_file(t::study::uncounted(), faults))}
        <div class="row">
            {offer("R", "report.html", Scores::report)}
            {offer("J", "figures.json", |scores| scores.json().to_string())}
        </div>
        <article class="scores card" lang="en" dir="ltr" data-testid="report" inner_html=findings></article>
    }
    .into_any()
}

impl Scoring {
    async fn score(self, chosen: &Chosen, by: Option<String>) -> Result<Step, Trouble> {
        let study = match chosen.grouped(by.as_deref()) {
            Ok(study) => study,
            Err(error) => return Ok(Step::Refused(error.to_string())),
        };
        let entries: Vec<_> =
            study.entries.iter().enumerate().filter(|(_, entry)| entry.is_scored()).collect();
        let mut cases = Vec::new();
        for &(place, entry) in &entries {
            let (done, all) = (cases.len(), entries.len());
            let tell = |share: f64| count::advance(self.percent, (done as f64 + share.min(1.0)) / all as f64);
            tell(0.0).then(|| self.step.set(Step::Counting(done, all))).ok_or(Trouble::Left)?;
            cases.push(Case::new(entry, self.answer(chosen, place, entry, tell).await?));
        }
        Ok(if cases.is_empty() {
            Step::Nothing
        } else {
            Step::Scored(Rc::new(Scores::new(&chosen.name, &study, cases)))
        })
    }

    /// The count, or why the recording has none. The outer error stops the scoring.
    async fn answer(
        self,
        chosen: &Chosen,
        place: usize,
        entry: &Entry,
        tell: impl Fn(f64) -> bool,
    ) -> Result<Result<Counted, String>, Trouble> {
        let request = match (Counted::by_phone(entry), entry.request(self.is_full_minute)) {
            (Some(refused), _) => return Ok(Ok(refused)),
            (_, Err(cause)) => return Ok(Err(cause.into())),
            (_, Ok(request)) => request,
        };
        if let Some((_, counted)) = chosen.counts.borrow().get(&place).filter(|(asked, _)| *asked == request)
        {
            return Ok(Ok(counted.clone()));
        }
        match replay(chosen.files(place), folder::is_video(&entry.file), &request, tell).await {
            Ok(counted) => {
                chosen.counts.borrow_mut().insert(place, (request, counted.clone()));
                Ok(Ok(counted))
            }
            Err(trouble) => trouble.cause().map(Err),
        }
    }
}

async fn replay(
    files: &[File],
    is_video: bool,
    request: &Request,
    tell: impl Fn(f64) -> bool,
) -> Result<Counted, Trouble> {
    let file = files.first().ok_or(Error::from(Cause::Unavailable))?;
    if is_video {
        let container = Container::open(file).await?;
        let slowdown = container.filming().marked_at(request.slowdown).slowdown(request.sample_hz)?;
        let (outcome, progress) = container.count(request.plan, slowdown, tell).await?;
        return Ok(Counted { method: Method::Camera, outcome, progress, note: None });
    }
    // The file's bytes are freed with their owner.
    let owner = Owner::new();
    let opening = owner.with(|| Opening::new(request.reader()));
    opening.load(files).await?;
    let opened = opening.open().await?;
    let (outcome, progress) = count_recording(request.plan, opened.samples()).await?;
    let note = (!opened.notes().is_empty()).then(|| opened.notes().join(" "));
    Ok(Counted { method: opened.method(), outcome, progress, note })
}
