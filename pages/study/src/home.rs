//! The first screen: a folder or one recording to open, the marks that are waiting, and two files to compare.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_study::Request;
use pumzi_supervising::drafts;
use pumzi_supervising::parts::{ask_to_delete, failure, refused_file, section, working};
use pumzi_web::ui::{FileButton, Icon, IconButton, Screen, afresh};
use pumzi_web::{language, site, t};
use web_sys::{File, HtmlInputElement};

use crate::desk::{Desk, Purpose, Stage, Wanted};
use crate::folder::Chosen;
use crate::keys::keyed;
use crate::subject::Subject;
use crate::{attach, compare};

/// A longer list of kept marks starts folded away.
const MOST_SHOWN: usize = 5;

#[derive(Clone)]
enum Reading {
    Idle,
    Working,
    Empty,
    Refused(String),
}

pub fn screen(desk: Desk) -> AnyView {
    let open = move |is_video, purpose| {
        move |files| desk.go(Stage::Opening(Wanted { files, is_video, request: Request::default(), purpose }))
    };
    let traces = attach::counts(
        |count| count.trace.is_some(),
        move |records| {
            let titles = attach::titles(&records);
            let open = move |index: usize| {
                records
                    .get(index)
                    .and_then(Subject::of_count)
                    .map_or((), |found| desk.open(found, Purpose::Mark))
            };
            keyed("T", attach::menu(t::marking::a_count(), titles, None, open))
        },
    );
    let one = view! {
        {keyed("V", view! { <FileButton label=t::marking::open_video() icon="play" on_files=open(true, Purpose::Mark) /> })}
        {keyed("R", view! { <FileButton label=t::recording::open() multiple=true on_files=open(false, Purpose::Mark) /> })}
        {traces}
    };
    view! {
        <Screen title=t::study::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            {section(t::study::folder(), t::study::folder_about(), folder(desk))}
            {keyed("C", view! { <FileButton label=t::study::count_video() icon="chart" on_files=open(true, Purpose::Count) /> })}
            {section(t::marking::title(), t::marking::about(), one.into_any())}
            {kept()}
            {compare::section(None)}
        </Screen>
    }
    .into_any()
}

fn folder(desk: Desk) -> AnyView {
    let reading = RwSignal::new(Reading::Idle);
    let on_change = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let files: Vec<File> = (0..).map_while(|index| input.files()?.get(index)).collect();
        // So that the same folder can be chosen again once it is mended.
        input.set_value("");
        reading.set(Reading::Working);
        spawn_local(async move {
            match Chosen::read(files).await {
                _ if reading.is_disposed() => {}
                Ok(chosen) if chosen.entries().is_empty() => reading.set(Reading::Empty),
                Ok(chosen) => {
                    desk.folder.set_value(Some(Rc::new(chosen)));
                    desk.go(Stage::Queue);
                }
                Err(error) => reading.set(Reading::Refused(error.to_string())),
            }
        });
    };
    let button = view! {
        <label class="button primary file-button">
            <Icon name="file" />
            <span>{t::study::open_folder()}</span>
            <input type="file" multiple=true prop:webkitdirectory=true on:change=on_change />
        </label>
    };
    let news = afresh(move || match reading.get() {
        Reading::Idle => ().into_any(),
        Reading::Working => working(),
        Reading::Empty => failure(t::study::no_recordings()),
        Reading::Refused(cause) => refused_file(t::study::unreadable(), cause),
    });
    (keyed("O", button), news).into_any()
}

fn kept() -> AnyView {
    let (asked, was_asked) = (RwSignal::new(None::<String>), StoredValue::new(false));
    afresh(move || {
        *was_asked.write_value() |= asked.read().is_some();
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
        let (count, is_open) = (rows.len(), rows.len() <= MOST_SHOWN || was_asked.get_value());
        let list = view! { <details open=is_open><summary>{t::supervisor::all()}" ("{language::digits(count)}")"</summary>{rows}</details> };
        (count > 0).then(|| section(t::marking::kept(), t::marking::kept_about(), list.into_any())).into_any()
    })
}
