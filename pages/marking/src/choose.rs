//! The first screen of marking: what to mark, the marks that are waiting, and two files to compare.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::{Error, Reader};
use pumzi_web::opening::Opening;
use pumzi_web::supervising::drafts;
use pumzi_web::supervising::parts::{ask_to_delete, failure, section, working};
use pumzi_web::ui::{FileButton, IconButton, Look, Screen, afresh};
use pumzi_web::{site, t};
use web_sys::File;

use crate::subject::Subject;
use crate::{Desk, attach, compare};

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Unplayable,
    Unread(Error),
}

pub fn screen(desk: Desk) -> AnyView {
    let traces = attach::counts(
        |record| record.body.trace.is_some(),
        move |records| {
            let records = StoredValue::new(records);
            let open = move |index: usize| {
                records
                    .read_value()
                    .get(index)
                    .and_then(Subject::of_count)
                    .map_or((), |found| desk.open(found))
            };
            attach::menu(
                t::marking::a_count(),
                records.read_value().iter().map(attach::title).collect(),
                None,
                open,
            )
        },
    );
    view! {
        <Screen title=t::marking::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            <p>{t::marking::about()}</p>
            {opener(desk)}
            {traces}
            {kept()}
            {compare::section(None)}
        </Screen>
    }
    .into_any()
}

fn opener(desk: Desk) -> AnyView {
    let (stage, opening) = (RwSignal::new(Stage::Idle), Opening::new(Reader::default().workbooks()));
    // The first file, and whether it is a video.
    let chosen = StoredValue::new_local(None::<(File, bool)>);
    let open = async move || {
        let Some((file, is_video)) = chosen.try_get_value().flatten() else { return };
        let subject = match is_video {
            true => Subject::of_video(&file, opening.sample_hz()).await,
            false => opening.open().and_then(|opened| Subject::of_recording(&file, &opened)).map(Some),
        };
        match subject {
            Ok(Some(subject)) => desk.open(subject),
            Ok(None) => _ = stage.try_set(Stage::Unplayable),
            Err(error) => _ = stage.try_set(Stage::Unread(error)),
        }
    };
    let choose = move |files: Vec<File>, is_video: bool| {
        chosen.set_value(files.first().map(|file| (file.clone(), is_video)));
        stage.set(Stage::Working);
        spawn_local(async move {
            match opening.load(if is_video { &[] } else { &files }).await {
                Ok(()) => open().await,
                Err(error) => _ = stage.try_set(Stage::Unread(error)),
            }
        });
    };
    let on_answer = Callback::new(move |()| spawn_local(async move { open().await }));
    let news = afresh(move || match stage.get() {
        Stage::Idle => ().into_any(),
        Stage::Working => working(),
        Stage::Unplayable => failure(t::marking::unplayable()),
        Stage::Unread(error) => opening.trouble(&error, on_answer),
    });
    view! {
        <FileButton label=t::marking::open_video() icon="play" look=Look::Primary on_files=move |files| choose(files, true) />
        <FileButton label=t::recording::open() multiple=true on_files=move |files| choose(files, false) />
        {news}
    }
    .into_any()
}

fn kept() -> AnyView {
    let asked = RwSignal::new(None::<String>);
    afresh(move || {
        let row = |key: String| {
            let name = drafts::name(&key).to_owned();
            if asked.read().as_ref() != Some(&key) {
                let on_press = move || asked.set(Some(key.clone()));
                return view! { <div class="kept"><bdi>{name}</bdi><IconButton label=t::supervisor::delete() icon="bin" on_press /></div> }.into_any();
            }
            let delete = Callback::new(move |()| {
                drafts::forget(&key);
                asked.set(None);
            });
            ask_to_delete(t::marking::delete_question(name), Callback::new(move |()| asked.set(None)), delete)
        };
        let rows: Vec<AnyView> = drafts::keys().into_iter().map(row).collect();
        (!rows.is_empty())
            .then(|| section(t::marking::kept(), t::marking::kept_about(), rows.into_any()))
            .into_any()
    })
}
