//! Choosing a stored count without seeing its result, and giving it the marked rate as its reference.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{BreathsPerMinute, Outcome};
use pumzi_records::{Attempt, Change, Visit};
use pumzi_supervising::parts::{self, fact, failure, info};
use pumzi_supervising::shelf::{self, trouble};
use pumzi_web::records::{self, day_and_time};
use pumzi_web::store::{self, Unsaved};
use pumzi_web::ui::{Button, afresh};
use pumzi_web::{language, t, words};

use crate::keys::keyed;

/// How many of the newest records are offered: more than a study of one phone has.
const MOST_OFFERED: u32 = 2_000;

/// A stored count.
#[derive(Clone)]
pub struct Offered {
    /// Its visit's key.
    visit_id: String,
    /// Says which count this is, and nothing of what it found.
    pub title: String,
    pub count: Attempt,
}

impl Offered {
    fn new(visit: &Visit, count: &Attempt) -> Self {
        let (time, code) = (day_and_time(count.time), visit.code.as_ref().map(|code| code.as_str()));
        let title = code
            .into_iter()
            .chain([time.as_str(), words::method(count.method)])
            .collect::<Vec<_>>()
            .join(", ");
        Self { visit_id: visit.id.clone(), title, count: count.clone() }
    }
}

/// The lines of a menu of these counts.
pub fn titles(offered: &[Offered]) -> Vec<String> {
    offered.iter().map(|offered| offered.title.clone()).collect()
}

/// Shows what `draw` makes of the counts that are `wanted`, newest first, once they are read and if there are any.
pub fn counts(
    wanted: fn(&Attempt) -> bool,
    draw: impl Fn(Vec<Offered>) -> AnyView + Send + 'static,
) -> AnyView {
    let found = RwSignal::new(Vec::new());
    spawn_local(async move {
        let shelf = shelf::newest(MOST_OFFERED).await.unwrap_or_default();
        let rows = shelf.visits().into_iter().flat_map(Visit::rows).rev();
        found.try_set(
            rows.filter_map(|row| Some(Offered::new(row.visit, row.count.filter(|count| wanted(count))?)))
                .collect(),
        );
    });
    afresh(move || Some(found.get()).filter(|found| !found.is_empty()).map(&draw).into_any())
}

/// A menu that reports the place of the choice. Its first line is none of them.
pub fn menu(
    label: &'static str,
    titles: Vec<String>,
    chosen: Option<usize>,
    on_choice: impl Fn(usize) + 'static,
) -> AnyView {
    let option = |(index, title): (usize, String)| view! { <option value=index.to_string() selected=chosen == Some(index)>{title}</option> };
    view! {
        <label>
            {label}
            <select on:change=move |event| on_choice(event_target_value(&event).parse().unwrap_or(usize::MAX))>
                <option value="">"–"</option>
                {titles.into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

/// `own_id` is the count whose trace was marked, which is chosen from the start.
pub fn section(rate: BreathsPerMinute, own_id: Option<String>) -> AnyView {
    counts(
        |_| true,
        move |records| {
            let own = records.iter().position(|record| Some(&record.count.id) == own_id.as_ref());
            let (chosen, done) =
                (RwSignal::new(own.unwrap_or(usize::MAX)), RwSignal::new(None::<Result<Outcome, String>>));
            let menu = menu(t::marking::which_count(), titles(&records), own, move |index| {
                chosen.set(index);
                done.set(None);
            });
            let action = afresh(move || match (records.get(chosen.get()), done.get()) {
                (None, _) => ().into_any(),
                (_, Some(Err(text))) => failure(text),
                (_, Some(Ok(outcome))) => {
                    view! { {info(t::marking::attached())}<dl class="facts">{pumzi_says(outcome)}</dl> }
                        .into_any()
                }
                (Some(record), None) => {
                    let offered = record.clone();
                    let on_press = move || {
                        let offered = offered.clone();
                        spawn_local(async move { _ = done.try_set(Some(attach(&offered, rate).await)) });
                    };
                    let replaced =
                        record.count.reference.map(|old| info(t::marking::replaces(language::digits(old))));
                    (
                        replaced,
                        keyed("A", view! { <Button label=t::marking::attach() icon="yes" on_press /> }),
                    )
                        .into_any()
                }
            });
            parts::section(
                t::marking::reference(),
                t::marking::reference_about(),
                (keyed("T", menu), action).into_any(),
            )
        },
    )
}

/// Reads the visit afresh, since another tab may have changed or deleted it.
async fn attach(offered: &Offered, rate: BreathsPerMinute) -> Result<Outcome, String> {
    store::migrated().await;
    let text = store::stored(&offered.visit_id).await.map_err(trouble)?;
    let mut visit = text.and_then(|text| Visit::read(&text).ok()).ok_or(t::supervisor::no_records())?;
    let place = visit
        .counts
        .iter()
        .position(|count| count.id == offered.count.id)
        .ok_or(t::supervisor::no_records())?;
    visit.change(Change::Reference(place, Some(rate)), records::now());
    store::put(&Unsaved::of(&visit)).await.map_err(trouble)?;
    Ok(visit.counts[place].outcome)
}

/// A line of facts with Pumzi's own answer.
pub fn pumzi_says(outcome: Outcome) -> AnyView {
    let answer = match outcome {
        Outcome::Counted(reading) => language::digits(reading.shown()),
        Outcome::Refused(reason) => words::refusal(reason).into(),
    };
    fact(t::marking::pumzi(), answer)
}
