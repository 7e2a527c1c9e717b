//! Restoring backups, and saying what is still missing of them.

use std::collections::HashSet;

use js_sys::{JsString, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::backup::{self, Backup, Header, Refused};
use pumzi_records::{Entry, Visit};
use pumzi_web::device::setting;
use pumzi_web::records::profile;
use pumzi_web::store::{self, Index, StoreError, Unsaved, deleted};
use pumzi_web::ui::{Button, FileButton, afresh};
use pumzi_web::{language, t};
use wasm_bindgen_futures::JsFuture;
use web_sys::wasm_bindgen::JsCast;
use web_sys::{File, FileReader};

use crate::gathered;
use crate::parts::{caution, failure, info, working};
use crate::shelf::trouble;

pub const MAX_MEGABYTES: usize = backup::MAX_BYTES / 1_000_000;
/// Characters of a file that are stored at a time, so that memory does not grow with the file or the store.
const LOT: u32 = 1_000_000;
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
    /// Records that were here, and that another phone has deleted.
    withdrawn: usize,
    lost: usize,
    has_lost_letters: bool,
}

/// `on_done` is run after the last file.
pub fn restorer(on_done: Callback<()>) -> AnyView {
    let stage = RwSignal::new_local(Stage::Idle);
    let start = move |files: Vec<File>, brings_back: bool| {
        stage.set(Stage::Working);
        spawn_local(async move {
            let (mut totals, mut held) = (Totals::default(), None::<Held>);
            for file in &files {
                if let Err(cause) = restore(file, brings_back, &mut held, &mut totals).await {
                    let which = if files.len() > 1 { file.name() + ": " } else { String::new() };
                    totals.failures.push(which + &cause);
                }
            }
            if let Some(held) = held.filter(|_| !brings_back) {
                match held.withdraw(&totals.headers).await {
                    Ok(count) => totals.withdrawn = count,
                    Err(error) => totals.failures.push(trouble(error)),
                }
            }
            stage.try_set(Stage::Done(files, totals));
            on_done.try_run(());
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
    let is_unchanged = totals.headers.is_empty() && totals.added == 0;
    let unchanged = if is_unchanged { t::supervisor::nothing_changed() } else { "" };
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
        (!is_unchanged).then(|| info(t::supervisor::restored(totals.added, totals.present))),
        (totals.withdrawn > 0).then(|| info(t::supervisor::withdrawn(totals.withdrawn))),
        (totals.lost > 0).then(|| caution(t::supervisor::lost(totals.lost))),
        totals.has_lost_letters.then(|| caution(t::supervisor::not_utf8().into())),
        (totals.deleted > 0).then(|| caution(t::supervisor::left_out(totals.deleted))),
    ];
    failures.chain(unfinished).chain(notes.into_iter().flatten()).collect()
}

/// What the store has, as far as restoring must know.
struct Held {
    index: Index,
    attached: HashSet<String>,
}

impl Held {
    async fn read() -> Result<Self, StoreError> {
        Ok(Self { index: Index::read().await?, attached: store::attached().await?.into_iter().collect() })
    }

    /// Stores all of what has been read of a backup, or none of it. `brings_back`: even what was deleted here.
    async fn take(
        &mut self,
        backup: &mut Backup,
        brings_back: bool,
        totals: &mut Totals,
    ) -> Result<(), StoreError> {
        let copies = self.index.copies(backup.shelf.entries()).await?;
        let new = backup.shelf.entries().iter().filter(|entry| copies.get(&entry.name()).is_none());
        gathered::note(&backup.header, new.filter_map(Entry::visit));
        let names = deleted::How::Singly.names();
        let names: HashSet<&str> = names.split(' ').filter(|_| !brings_back).collect();
        let found = backup.restore(&copies, |name| names.contains(name), |id| self.attached.contains(id));
        let unsaved = |(entry, attachments): (Entry, _)| Unsaved {
            id: entry.id().to_owned(),
            text: entry.to_json(),
            attachments,
        };
        let records: Vec<Unsaved> = found.changed.into_iter().map(unsaved).collect();
        store::put_all(&records).await?;
        deleted::pardon(&records.iter().map(|record| record.id.clone()).collect::<Vec<_>>());
        for record in records {
            self.index.add(&record.id);
            self.attached.extend(record.attachments.into_iter().map(|(id, _)| id));
        }
        totals.added += found.added;
        totals.present += found.present;
        totals.deleted += found.deleted;
        Ok(())
    }

    /// Deletes what other phones have deleted, and says how many records that was. No file deletes a visit made here.
    async fn withdraw(self, headers: &[Header]) -> Result<usize, StoreError> {
        let phone = profile::phone();
        let mut names = backup::deleted_in(headers.iter().filter(|header| header.phone() != phone));
        let known = deleted::How::Singly.names();
        let mut copies = self.index.named(names.clone()).await?;
        // Those that are not here are noted too, or an older backup would bring them.
        known.split(' ').for_each(|name| _ = names.remove(name));
        copies.entries().iter().for_each(|entry| _ = names.remove(&*entry.name()));
        let is_own = |visit: &Visit| visit.phone.as_ref().is_some_and(|own| own.as_str() == phone);
        copies.retain(|entry| !entry.visit().is_some_and(is_own));
        let ids: Vec<String> =
            copies.entries().iter().map(Entry::id).chain(names).map(str::to_owned).collect();
        if !ids.is_empty() {
            let counts: Vec<String> = copies.entries().iter().flat_map(Entry::count_ids).cloned().collect();
            store::delete(&ids, &counts, deleted::How::Singly).await?;
        }
        Ok(copies.entries().len())
    }
}

/// A file that is refused changes nothing. If the phone fills up on the way, restoring it again adds the rest.
async fn restore(
    file: &File,
    brings_back: bool,
    held: &mut Option<Held>,
    totals: &mut Totals,
) -> Result<(), String> {
    Backup::check_size(file.size() as u64).map_err(refusal)?;
    let text = text(file).await.ok_or(t::supervisor::file_unreadable())?;
    let mut lots = lots(&text);
    let mut backup = Backup::read(&lots.next().unwrap_or_default()).map_err(refusal)?;
    let mut trial = backup.clone();
    for lot in lots.clone() {
        trial.clear();
        trial.read_on(&lot).map_err(refusal)?;
    }
    let held = match held {
        Some(held) => held,
        None => held.insert(Held::read().await.map_err(trouble)?),
    };
    held.take(&mut backup, brings_back, totals).await.map_err(trouble)?;
    for lot in lots {
        backup.read_on(&lot).map_err(refusal)?;
        held.take(&mut backup, brings_back, totals).await.map_err(trouble)?;
    }
    if backup.header.parts > 1 {
        setting::set(
            PARTS_SETTING,
            &[setting::get(PARTS_SETTING).unwrap_or_default(), backup.header.mark()].join(" "),
        );
    }
    totals.lost += backup.lost;
    totals.has_lost_letters |= backup.has_lost_letters;
    totals.headers.push(backup.header);
    Ok(())
}

/// The browser decodes it, as UTF-8 or as its byte-order mark says, and holds it.
async fn text(file: &File) -> Option<JsString> {
    let reader = FileReader::new().ok()?;
    let ended = Promise::new(&mut |resolve, _| reader.set_onloadend(Some(&resolve)));
    reader.read_as_text(file).ok()?;
    JsFuture::from(ended).await.ok()?;
    reader.result().ok()?.dyn_into().ok()
}

/// The text, some whole lines at a time.
fn lots(text: &JsString) -> impl Iterator<Item = String> + Clone {
    let mut start = 0;
    std::iter::from_fn(move || {
        let line_end = |mark| u32::try_from(text.index_of(mark, (start + LOT) as i32)).ok();
        let end = line_end("\n").or_else(|| line_end("\r")).unwrap_or(text.length());
        (start < end).then(|| text.slice(std::mem::replace(&mut start, end), end).into())
    })
}

fn refusal(reason: Refused) -> String {
    match reason {
        Refused::TooLarge => t::supervisor::too_large(MAX_MEGABYTES),
        Refused::NotABackup => t::supervisor::not_a_backup().into(),
        Refused::Newer(_) => t::supervisor::newer().into(),
    }
}
