//! Restoring backups, and saying what is still missing of them.

use std::collections::HashSet;

use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::Entry;
use pumzi_records::backup::{self, Backup, Header, Refused};
use pumzi_web::device::setting;
use pumzi_web::store::{self, Unsaved, deleted};
use pumzi_web::ui::{Button, FileButton, afresh};
use pumzi_web::{language, t};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileReader};

use crate::parts::{caution, failure, info, working};
use crate::shelf::{self, trouble};

pub const MAX_MEGABYTES: usize = backup::MAX_BYTES / 1_000_000;
/// The parts of backups that this phone has restored, with spaces between.
pub const PARTS_SETTING: &str = "pumzi-restored";

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Done(Vec<File>, Totals),
}

/// What the chosen files came to.
#[derive(Clone, Default)]
struct Totals {
    /// Of each file that was restored.
    headers: Vec<Header>,
    /// Why each of the others was not.
    failures: Vec<String>,
    added: usize,
    present: usize,
    deleted: usize,
    lost: usize,
    has_lost_letters: bool,
}

pub fn restorer() -> AnyView {
    let stage = RwSignal::new_local(Stage::Idle);
    let start = move |files: Vec<File>, brings_back: bool| {
        stage.set(Stage::Working);
        spawn_local(async move {
            let mut totals = Totals::default();
            for file in &files {
                if let Err(cause) = restore(file, brings_back, &mut totals).await {
                    let which = if files.len() > 1 { file.name() + ": " } else { String::new() };
                    totals.failures.push(which + &cause);
                }
            }
            stage.try_set(Stage::Done(files, totals));
        });
    };
    let bring_back = move || {
        if let Stage::Done(files, _) = stage.get_untracked() {
            start(files, true);
        }
    };
    let outcome = afresh(move || match stage.get() {
        Stage::Idle => ().into_any(),
        Stage::Working => working(),
        Stage::Done(_, totals) => {
            let offer =
                || view! { <Button label=t::supervisor::bring_back() icon="undo" on_press=bring_back /> };
            (report(&totals), (totals.deleted > 0).then(offer)).into_any()
        }
    });
    view! { <FileButton label=t::supervisor::choose_backup() icon="upload" multiple=true on_files=move |files| start(files, false) />{outcome} }
        .into_any()
}

fn report(totals: &Totals) -> Vec<AnyView> {
    let unchanged = if totals.headers.is_empty() { t::supervisor::nothing_changed() } else { "" };
    let failures = totals.failures.iter().map(|cause| failure([cause, " ", unchanged].concat()));
    let restored = setting::get(PARTS_SETTING).unwrap_or_default();
    let just_now: Vec<String> = totals.headers.iter().map(Header::mark).collect();
    let restored: Vec<&str> = restored.split(' ').chain(just_now.iter().map(String::as_str)).collect();
    let mut told = HashSet::new();
    let unfinished =
        totals.headers.iter().filter(|header| told.insert(&header.backup)).filter_map(|header| {
            let missing: Vec<String> =
                header.missing_parts(&restored).into_iter().map(language::digits).collect();
            (!missing.is_empty())
                .then(|| failure(t::supervisor::parts_missing(missing.join(", "), header.parts)))
        });
    let notes = [
        (!totals.headers.is_empty()).then(|| info(t::supervisor::restored(totals.added, totals.present))),
        (totals.lost > 0).then(|| caution(t::supervisor::lost(totals.lost))),
        totals.has_lost_letters.then(|| caution(t::supervisor::not_utf8().into())),
        (totals.deleted > 0).then(|| caution(t::supervisor::left_out(totals.deleted))),
    ];
    failures.chain(unfinished).chain(notes.into_iter().flatten()).collect()
}

/// Stores all of one file or none of it. `brings_back`: even what was deleted here.
async fn restore(file: &File, brings_back: bool, totals: &mut Totals) -> Result<(), String> {
    Backup::check_size(file.size() as u64).map_err(refusal)?;
    let backup = Backup::read(&text(file).await.ok_or(t::supervisor::file_unreadable())?).map_err(refusal)?;
    let (header, lost, has_lost_letters) = (backup.header.clone(), backup.lost, backup.has_lost_letters);
    let held = shelf::load().await.map_err(trouble)?;
    let attached: HashSet<String> = store::attached().await.map_err(trouble)?.into_iter().collect();
    let names = deleted::How::Singly.names();
    let names: HashSet<&str> = names.split(' ').filter(|_| !brings_back).collect();
    let found = backup.restore(&held, |name| names.contains(name), |id| attached.contains(id));

    let unsaved = |(entry, attachments): (Entry, _)| Unsaved {
        id: entry.id().to_owned(),
        text: entry.to_json(),
        attachments,
    };
    let records: Vec<Unsaved> = found.changed.into_iter().map(unsaved).collect();
    store::put_all(&records).await.map_err(trouble)?;
    deleted::pardon(&records.iter().map(|record| record.id.clone()).collect::<Vec<_>>());
    if header.parts > 1 {
        setting::set(
            PARTS_SETTING,
            &[setting::get(PARTS_SETTING).unwrap_or_default(), header.mark()].join(" "),
        );
    }
    totals.headers.push(header);
    totals.added += records.len();
    totals.present += found.present;
    totals.deleted += found.deleted;
    totals.lost += lost;
    totals.has_lost_letters |= has_lost_letters;
    Ok(())
}

/// The browser decodes it: as UTF-8, or as its byte-order mark says.
async fn text(file: &File) -> Option<String> {
    let reader = FileReader::new().ok()?;
    let ended = Promise::new(&mut |resolve, _| reader.set_onloadend(Some(&resolve)));
    reader.read_as_text(file).ok()?;
    JsFuture::from(ended).await.ok()?;
    reader.result().ok()?.as_string()
}

fn refusal(reason: Refused) -> String {
    match reason {
        Refused::TooLarge => t::supervisor::too_large(MAX_MEGABYTES),
        Refused::NotABackup => t::supervisor::not_a_backup().into(),
        Refused::Newer(_) => t::supervisor::newer().into(),
    }
}
