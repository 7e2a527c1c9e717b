//! Choosing a stored count without seeing its result, and giving it the marked rate as its reference.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{BreathsPerMinute, Outcome};
use pumzi_records::{Count, Record};
use pumzi_web::device::storage;
use pumzi_web::supervising::parts::{self, day_and_time, fact, failure, info};
use pumzi_web::supervising::shelf::{Shelf, trouble};
use pumzi_web::ui::{Button, afresh};
use pumzi_web::{language, t, words};

/// How many of the newest records are offered: more than a study of one phone has.
const MOST_OFFERED: u32 = 2_000;

/// Says which count this is, and nothing of what it found.
pub fn title(record: &Record<Count>) -> String {
    let (time, code) = (day_and_time(record.time), record.code.as_ref().map(|code| code.as_str()));
    code.into_iter().chain([time.as_str(), words::method(record.body.method)]).collect::<Vec<_>>().join(", ")
}

/// Shows what `draw` makes of the counts that are `wanted`, newest first, once they are read and if there are any.
pub fn counts(
    wanted: fn(&Record<Count>) -> bool,
    draw: impl Fn(Vec<Record<Count>>) -> AnyView + Send + 'static,
) -> AnyView {
    let found = RwSignal::new(Vec::new());
    spawn_local(async move {
        let shelf = Shelf::newest(MOST_OFFERED).await.unwrap_or_default();
        found.try_set(
            shelf
                .entries
                .iter()
                .filter_map(|entry| entry.count())
                .filter(|record| wanted(record))
                .cloned()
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
            let own = records.iter().position(|record| Some(&record.id) == own_id.as_ref());
            let (chosen, done) =
                (RwSignal::new(own.unwrap_or(usize::MAX)), RwSignal::new(None::<Result<Outcome, String>>));
            let menu =
                menu(t::marking::which_count(), records.iter().map(title).collect(), own, move |index| {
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
                    let id = record.id.clone();
                    let on_press = move || {
                        let id = id.clone();
                        spawn_local(async move { _ = done.try_set(Some(attach(&id, rate).await)) });
                    };
                    let replaced =
                        record.body.reference.map(|old| info(t::marking::replaces(language::digits(old))));
                    view! { {replaced}<Button label=t::marking::attach() icon="yes" on_press /> }.into_any()
                }
            });
            parts::section(t::marking::reference(), t::marking::reference_about(), (menu, action).into_any())
        },
    )
}

/// Reads the record afresh, so that what another tab has changed in it stays.
async fn attach(id: &str, rate: BreathsPerMinute) -> Result<Outcome, String> {
    let (mut record, _) =
        storage::get::<Count>(id).await.map_err(trouble)?.ok_or(t::supervisor::no_records())?;
    record.body.reference = Some(rate);
    record.revision = record.revision.saturating_add(1);
    storage::put_all(&[(id, &record.to_json(), None)]).await.map_err(trouble)?;
    Ok(record.body.outcome)
}

/// A line of facts with Pumzi's own answer.
pub fn pumzi_says(outcome: Outcome) -> AnyView {
    let answer = match outcome {
        Outcome::Counted(reading) => language::digits(reading.shown()),
        Outcome::Refused(reason) => words::refusal(reason).into(),
    };
    fact(t::marking::pumzi(), answer)
}
