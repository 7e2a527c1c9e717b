//! Backing up, restoring, and clearing the phone.

use std::collections::HashSet;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::backup::{self, Refused, Writer};
use pumzi_web::device::storage;
use pumzi_web::supervising::drafts;
use pumzi_web::t;
use pumzi_web::ui::{Button, FileButton, Notice, Screen, Tone, afresh};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use crate::files::{Made, maker};
use crate::navigation;
use crate::parts::{ask_to_delete, failure, info, section, working};
use crate::shelf::{Batches, Shelf, trouble};

const MAX_MEGABYTES: usize = backup::MAX_BYTES / 1_000_000;
/// Enough doubtful codes to know them by.
const MOST_SHOWN: usize = 5;

pub fn screen() -> AnyView {
    view! {
        <Screen title=t::supervisor::backup() back=navigation::back()>
            {section(t::supervisor::back_up(), t::supervisor::back_up_about(), maker(t::supervisor::make_backup(), back_up))}
            {section(t::supervisor::restore(), t::supervisor::restore_about(MAX_MEGABYTES), restorer())}
            {section(t::supervisor::clear(), t::supervisor::clear_about(), clearer())}
        </Screen>
    }
    .into_any()
}

/// Copies the stored text as it is, so that even what this release cannot read is kept.
async fn back_up() -> Result<Made, String> {
    let attached: HashSet<String> = storage::attached().await.map_err(trouble)?.into_iter().collect();
    let (mut made, mut batches, mut writer) = (Made::default(), Batches::default(), None);
    while let Some(rows) = batches.next().await.map_err(trouble)? {
        for row in rows {
            let attachment = if attached.contains(&row.id) {
                storage::attachment(&row.id).await.map_err(trouble)?
            } else {
                None
            };
            if let Some(full) =
                writer.get_or_insert_with(Writer::default).add(&row.text, attachment.as_deref())
            {
                made.add("backup", "txt", full)?;
            }
        }
    }
    if let Some(writer) = writer {
        made.add("backup", "txt", writer.finish())?;
    }
    Ok(made)
}

#[derive(Clone)]
enum Restoring {
    Idle,
    Working,
    Failed(String),
    /// A file, and some of its codes whose question marks may be lost letters.
    Asking(File, Vec<String>),
    Done {
        added: usize,
        present: usize,
        lost: usize,
    },
}

fn restorer() -> AnyView {
    let stage = RwSignal::new_local(Restoring::Idle);
    let start = move |file: File, is_confirmed: bool| {
        stage.set(Restoring::Working);
        spawn_local(async move {
            stage.try_set(restore(file, is_confirmed).await.unwrap_or_else(Restoring::Failed));
        });
    };
    let on_files = move |mut files: Vec<File>| files.pop().map_or((), |file| start(file, false));
    let confirm = move || {
        if let Restoring::Asking(file, _) = stage.get_untracked() {
            start(file, true);
        }
    };
    let deny = move || stage.set(Restoring::Failed(refusal(Refused::NotUtf8)));
    let outcome = afresh(move || match stage.get() {
        Restoring::Idle => ().into_any(),
        Restoring::Working => working(),
        Restoring::Failed(cause) => failure([&cause, " ", t::supervisor::nothing_changed()].concat()),
        Restoring::Asking(_, codes) => view! {
            <Notice text=t::supervisor::question_marks() tone=Tone::Danger />
            <ul>{codes.into_iter().map(|code| view! { <li><bdi>{code}</bdi></li> }).collect_view()}</ul>
            <div class="row">
                <Button label=t::common::no() icon="no" on_press=deny />
                <Button label=t::common::yes() icon="yes" on_press=confirm />
            </div>
        }
        .into_any(),
        Restoring::Done { added, present, lost } => {
            let lost =
                (lost > 0).then(|| view! { <Notice text=t::supervisor::lost(lost) tone=Tone::Warning /> });
            (info(t::supervisor::restored(added, present)), lost).into_any()
        }
    });
    view! { <FileButton label=t::supervisor::choose_backup() icon="upload" on_files />{outcome} }.into_any()
}

/// `is_confirmed`: she has said that the question marks in its codes were typed.
async fn restore(file: File, is_confirmed: bool) -> Result<Restoring, String> {
    backup::check_size(file.size() as u64).map_err(refusal)?;
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| t::supervisor::file_unreadable())?;
    let bytes = js_sys::Uint8Array::new(&buffer).to_vec();
    backup::check_header(&bytes).map_err(refusal)?;
    let held = Shelf::load().await.map_err(trouble)?;
    let found = backup::restore_as_typed(&bytes, &held.entries).map_err(refusal)?;
    let doubtful = backup::doubtful_codes(&bytes);
    if !is_confirmed && !doubtful.is_empty() {
        return Ok(Restoring::Asking(
            file,
            doubtful.into_iter().take(MOST_SHOWN).map(String::from).collect(),
        ));
    }
    let records: Vec<_> =
        found.items.iter().map(|item| (&*item.id, item.stored, item.attachment.as_deref())).collect();
    storage::put_all(&records).await.map_err(trouble)?;
    Ok(Restoring::Done { added: records.len(), present: found.present, lost: found.lost })
}

fn refusal(reason: Refused) -> String {
    match reason {
        Refused::TooLarge => t::supervisor::too_large(MAX_MEGABYTES),
        Refused::NotABackup => t::supervisor::not_a_backup().into(),
        Refused::NotUtf8 => t::supervisor::not_utf8().into(),
        Refused::Newer(_) => t::supervisor::newer().into(),
    }
}

#[derive(Clone)]
enum Clearing {
    Idle,
    Working,
    /// Only the records that were there when the question was put are deleted.
    Asking(Vec<String>),
    Done(Result<usize, String>),
}

fn clearer() -> AnyView {
    let stage = RwSignal::new(Clearing::Idle);
    let ask = move || {
        stage.set(Clearing::Working);
        spawn_local(async move {
            stage.try_set(match Shelf::load().await {
                Ok(Shelf { entries, unreadable }) => Clearing::Asking(
                    entries.iter().map(|entry| entry.id().to_owned()).chain(unreadable).collect(),
                ),
                Err(error) => Clearing::Done(Err(trouble(error))),
            });
        });
    };
    let delete = Callback::new(move |()| {
        let Clearing::Asking(ids) = stage.get_untracked() else { return };
        stage.set(Clearing::Working);
        drafts::forget_all();
        spawn_local(async move {
            stage.try_set(Clearing::Done(storage::delete(&ids).await.map(|()| ids.len()).map_err(trouble)));
        });
    });
    let cancel = Callback::new(move |()| stage.set(Clearing::Idle));
    let button =
        move || view! { <Button label=t::supervisor::delete_all() icon="bin" on_press=ask /> }.into_any();
    afresh(move || match stage.get() {
        Clearing::Idle => button(),
        Clearing::Working => working(),
        Clearing::Asking(ids) if ids.is_empty() => (info(t::supervisor::no_records()), button()).into_any(),
        Clearing::Asking(ids) => ask_to_delete(t::supervisor::delete_all_question(ids.len()), cancel, delete),
        Clearing::Done(Ok(count)) => (info(t::supervisor::deleted(count)), button()).into_any(),
        Clearing::Done(Err(text)) => (failure(text), button()).into_any(),
    })
}
