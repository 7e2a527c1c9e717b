//! A folder's recordings, as one reviewer works through them. It shows nobody's rates, and no flag until she has finished.

use leptos::prelude::*;
use pumzi_files::list;
use pumzi_study::panel::Reviewer;
use pumzi_study::panel::file::{self, Filed};
use pumzi_study::{Entry, Study, folder};
use pumzi_supervising::parts::{caution, section};
use pumzi_web::t;
use pumzi_web::ui::{Button, Icon, Look, Screen};

use crate::desk::{Desk, Purpose, Stage, Wanted};
use crate::folder::Chosen;
use crate::keys::keyed;
use crate::{download, who};

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Unmarked,
    Begun,
    Finished,
    Disputed,
}

pub fn screen(desk: Desk, chosen: &Chosen) -> AnyView {
    let (study, ahead) = chosen.study();
    let name = move |reviewer| {
        desk.reviewer.set_value(reviewer);
        desk.go(Stage::Queue);
    };
    let (work, films) = match desk.reviewer.get_value() {
        None => {
            let reviews = study.entries.iter().flat_map(|entry| entry.panel.reviews());
            let known = reviews.map(|review| review.reviewer.clone()).filter(Reviewer::is_named).collect();
            (who::form(known, Callback::new(move |reviewer| name(Some(reviewer)))), None)
        }
        Some(reviewer) => {
            let waiting = waiting(chosen, &study, &reviewer);
            let done = waiting.iter().filter(|(_, standing)| standing.is_done()).count();
            let next = view! { <Button label=t::study::next() icon="next" look=Look::Primary on_press=move || open_next(desk, None) /> };
            let other = view! { <Button label=t::study::other_reviewer() on_press=move || name(None) /> };
            let work = view! {
                <section class="card stack">
                    <h2>{t::study::reviewer(&reviewer)}</h2>
                    <label data-testid="progress">
                        {t::study::progress(done, waiting.len())}
                        <progress max=waiting.len().max(1).to_string() value=done.to_string()></progress>
                    </label>
                    {(done < waiting.len()).then(|| keyed("Enter", next))}
                    {keyed("W", other)}
                </section>
                {save(&study, &reviewer)}
            };
            let flagged = waiting.iter().find(|(_, standing)| *standing == Standing::Disputed).copied();
            let rows = waiting.into_iter().map(|film @ (place, standing)| {
                let button = row(desk, place, &study.entries[place], standing);
                view! { <li>{if Some(film) == flagged { keyed("L", button) } else { button }}</li> }
            });
            (work.into_any(), Some(view! { <ol class="films">{rows.collect_view()}</ol> }))
        }
    };
    let score =
        view! { <Button label=t::study::score() icon="chart" on_press=move || desk.go(Stage::Scoring) /> };
    let (left_out, missing) = (study.left_out, missing(chosen));
    let notice = |names: Vec<String>, words: fn(String) -> String| {
        (!names.is_empty()).then(|| caution(words(list(names))))
    };
    view! {
        <Screen title=chosen.name.clone() class="queue" wide=true back=move || desk.back()>
            <div class="stack">
                {work}
                {notice(ahead.iter().map(Reviewer::to_string).collect(), t::study::unsaved)}
                {section(t::study::score(), t::study::score_about(), keyed("R", score))}
            </div>
            <div class="stack">
                {notice(left_out.unlisted, t::study::unlisted)}
                {notice([missing, left_out.unmatched].concat(), t::study::missing)}
                {films}
            </div>
        </Screen>
    }
    .into_any()
}

/// Opens her next unfinished recording after the one at this place, or else shows the queue.
pub fn open_next(desk: Desk, after: Option<usize>) {
    let next = desk.folder.get_value().zip(desk.reviewer.get_value()).and_then(|(chosen, reviewer)| {
        let waiting = waiting(&chosen, &chosen.study().0, &reviewer);
        waiting.into_iter().find(|&(place, standing)| Some(place) > after && !standing.is_done())
    });
    match next {
        Some((place, _)) => open(desk, place),
        None => desk.go(Stage::Queue),
    }
}

fn open(desk: Desk, place: usize) {
    let Some(chosen) = desk.folder.get_value() else { return };
    let Some(Entry { file, request, .. }) = chosen.entries().get(place) else { return };
    let (files, purpose) = (chosen.files(place).to_vec(), Purpose::Review(place));
    desk.go(Stage::Opening(Wanted {
        files,
        is_video: folder::is_video(file),
        request: request.clone(),
        purpose,
    }));
}

/// The place of each recording that can be marked, and how she stands with it.
fn waiting(chosen: &Chosen, study: &Study, reviewer: &Reviewer) -> Vec<(usize, Standing)> {
    let standing = |entry: &Entry| match entry.panel.by(reviewer).map(|review| review.is_finished) {
        None => Standing::Unmarked,
        Some(false) => Standing::Begun,
        Some(true) if entry.panel.is_disputed() => Standing::Disputed,
        Some(true) => Standing::Finished,
    };
    let entries = study.entries.iter().enumerate();
    let open = entries.filter(|(place, entry)| entry.has_breathing() && !chosen.files(*place).is_empty());
    open.map(|(place, entry)| (place, standing(entry))).collect()
}

fn missing(chosen: &Chosen) -> Vec<String> {
    let absent = chosen.entries().iter().enumerate().filter(|&(place, _)| chosen.files(place).is_empty());
    absent.map(|(_, entry)| entry.file.clone()).collect()
}

impl Standing {
    fn is_done(self) -> bool {
        matches!(self, Self::Finished | Self::Disputed)
    }
}

fn row(desk: Desk, place: usize, entry: &Entry, standing: Standing) -> AnyView {
    let (icon, words) = match standing {
        Standing::Unmarked => ("play", t::study::unmarked()),
        Standing::Begun => ("pause", t::study::begun()),
        Standing::Finished => ("yes", t::common::done()),
        Standing::Disputed => ("warning", t::study::look_again()),
    };
    let block = if entry.block() > 1 { format!(" ({})", entry.block()) } else { String::new() };
    view! {
        <button type="button" data-standing=icon on:click=move |_| open(desk, place)>
            <Icon name=icon />
            <bdi>{[entry.file.as_str(), &block].concat()}</bdi>
            <span>{words}</span>
            <small>{t::study::reviewers(entry.panel.finished().count())}</small>
        </button>
    }
    .into_any()
}

/// Her marks on the whole folder, as one file.
fn save(study: &Study, reviewer: &Reviewer) -> Option<AnyView> {
    let filed = |entry: &Entry| {
        Some(Filed {
            file: entry.file.clone(),
            block: entry.block(),
            review: entry.panel.by(reviewer)?.clone(),
        })
    };
    let reviews: Vec<Filed> = study.entries.iter().filter_map(filed).collect();
    (!reviews.is_empty()).then(|| {
        let make = move || file::write(&reviews).ok();
        let button = download::button(t::marking::save().into(), format!("{reviewer}.reviews"), make);
        section(t::marking::save(), t::study::save_about(), keyed("S", button))
    })
}
