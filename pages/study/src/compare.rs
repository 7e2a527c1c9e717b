//! Two people's marks on one recording, side by side.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::BreathsPerMinute;
use pumzi_study::marks::{MAX_FILE_BYTES, Marks};
use pumzi_supervising::parts::{self, decimal, fact, failure, share};
use pumzi_web::opening::bytes;
use pumzi_web::ui::{FileButton, afresh};
use pumzi_web::{language, t};
use web_sys::File;

use crate::keys::keyed;

/// As many times as are worth going back to. With more, the two should mark again.
const MOST_LISTED: usize = 20;

/// A name, and the marks that go by it.
type Named = (String, Marks);

/// Compares `own` with a file, or with none of her own, two files.
pub fn section(own: Option<Marks>) -> AnyView {
    let own: Vec<Named> = own.map(|marks| (t::marking::yours().to_owned(), marks)).into_iter().collect();
    let (fixed, sets, failed) = (own.len(), RwSignal::new(own), RwSignal::new(false));
    let on_files = move |files: Vec<File>| {
        spawn_local(async move {
            for file in files {
                let marks = read(&file).await;
                failed.try_set(marks.is_none());
                let Some(marks) = marks else { return };
                sets.try_update(|sets| {
                    // A further file starts a new comparison.
                    sets.truncate(if sets.len() == 2 { fixed } else { 1 });
                    sets.push((file.name(), marks));
                });
            }
        });
    };
    let shown = afresh(move || match &sets.read()[..] {
        _ if failed.get() => failure(t::marking::not_marks()),
        [first, second] => table(first, second),
        [(name, _)] if fixed == 0 => {
            view! { <p><bdi>{name.clone()}</bdi></p><p>{t::marking::second_file()}</p> }.into_any()
        }
        _ => ().into_any(),
    });
    let content = view! { {keyed("M", view! { <FileButton label=t::marking::choose_marks() multiple=true on_files /> })}<div class="stack" aria-live="polite">{shown}</div> };
    parts::section(t::marking::compare(), t::marking::compare_about(), content.into_any())
}

async fn read(file: &File) -> Option<Marks> {
    let bytes = if file.size() <= MAX_FILE_BYTES as f64 { bytes(file).await? } else { return None };
    Marks::read(&bytes).ok().filter(|marks| !marks.breaths().is_empty())
}

fn table(first: &Named, second: &Named) -> AnyView {
    let found = first.1.compare(&second.1);
    let rate = |(name, rate): (&Named, Option<f64>)| {
        fact(name.0.as_str(), rate.map_or("–".into(), |rate| language::digits(BreathsPerMinute::round(rate))))
    };
    let mut disputed = found.only.concat();
    disputed.sort_by(f64::total_cmp);
    let times = disputed.iter().take(MOST_LISTED).map(|&time_s| decimal(time_s, 1));
    let times: Vec<String> = times.chain((disputed.len() > MOST_LISTED).then(|| "…".into())).collect();
    view! {
        <dl class="facts">
            {[first, second].into_iter().zip(found.rates).map(rate).collect_view()}
            {fact(t::marking::both(), share(found.both, found.both + disputed.len()))}
            {(!times.is_empty()).then(|| fact(t::marking::disputed(), times.join("; ")))}
        </dl>
    }
    .into_any()
}
