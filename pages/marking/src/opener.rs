//! Opens a video or a recording. Whatever its time rests on is settled before the first mark, since every rate does too.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::{Error, Opened, Reader};
use pumzi_supervising::parts::{decimal, failure, working};
use pumzi_web::opening::Opening;
use pumzi_web::t;
use pumzi_web::ui::{Button, FileButton, Look, afresh};
use web_sys::File;

use crate::desk::Desk;
use crate::editor;
use crate::subject::{Media, Subject, Video};

/// Phones film slow motion at 60, 120 or 240 frames a second, and it is played at 30 or 24.
const SLOWDOWNS: [f64; 5] = [2.0, 4.0, 5.0, 8.0, 10.0];

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Unplayable,
    Unread(Error),
    /// A video that does not say how fast it was filmed.
    AskingSpeed(Rc<Subject>),
    /// A recording of which something was left out.
    Checking(Rc<Opened>),
}

#[derive(Clone, Copy)]
struct Opener {
    desk: Desk,
    stage: RwSignal<Stage, LocalStorage>,
    opening: Opening,
    /// The first file, and whether it is a video.
    chosen: StoredValue<Option<(File, bool)>, LocalStorage>,
}

pub fn opener(desk: Desk) -> AnyView {
    let opener = Opener {
        desk,
        stage: RwSignal::new_local(Stage::Idle),
        opening: Opening::new(Reader::default().workbooks()),
        chosen: StoredValue::new_local(None),
    };
    let on_answer = Callback::new(move |()| spawn_local(opener.open(None)));
    let news = afresh(move || match opener.stage.get() {
        Stage::Idle => ().into_any(),
        Stage::Working => working(),
        Stage::Unplayable => failure(t::marking::unplayable()),
        Stage::Unread(error) => opener.opening.trouble(&error, on_answer),
        Stage::AskingSpeed(subject) => match &subject.media {
            Media::Video(video) => opener.ask_speed(video),
            Media::Trace(_) => ().into_any(),
        },
        Stage::Checking(opened) => {
            let caveats = opener.opening.caveats(&opened, on_answer);
            let on_press = move || {
                if let Stage::Checking(opened) = opener.stage.get_untracked() {
                    opener.mark_recording(&opened);
                }
            };
            view! { <section class="card stack">{caveats}<Button label=t::marking::title() look=Look::Primary on_press /></section> }.into_any()
        }
    });
    view! {
        <FileButton label=t::marking::open_video() icon="play" look=Look::Primary on_files=move |files| opener.choose(files, true) />
        <FileButton label=t::recording::open() multiple=true on_files=move |files| opener.choose(files, false) />
        {news}
    }
    .into_any()
}

impl Opener {
    fn choose(self, files: Vec<File>, is_video: bool) {
        self.chosen.set_value(files.first().map(|file| (file.clone(), is_video)));
        self.show(Stage::Working);
        spawn_local(async move {
            match self.opening.load(if is_video { &[] } else { &files }).await {
                Ok(()) => self.open(None).await,
                Err(error) => self.show(Stage::Unread(error)),
            }
        });
    }

    /// `slowdown` is her answer about a video's speed.
    async fn open(self, slowdown: Option<f64>) {
        let Some((file, is_video)) = self.chosen.try_get_value().flatten() else { return };
        if !is_video {
            return match self.opening.open().await {
                Ok(opened) if opened.notes().is_empty() => self.mark_recording(&opened),
                Ok(opened) => self.show(Stage::Checking(Rc::new(opened))),
                Err(error) => self.show(Stage::Unread(error)),
            };
        }
        match Subject::of_video(&file, self.opening.sample_hz(), slowdown).await {
            Ok(Some(subject)) if matches!(&subject.media, Media::Video(video) if !video.is_speed_known) => {
                self.show(Stage::AskingSpeed(Rc::new(subject)))
            }
            Ok(Some(subject)) => self.desk.open(subject),
            Ok(None) => self.show(Stage::Unplayable),
            Err(error) => self.show(Stage::Unread(error)),
        }
    }

    fn mark_recording(self, opened: &Opened) {
        let Some((file, _)) = self.chosen.try_get_value().flatten() else { return };
        match Subject::of_recording(&file, opened, self.opening.block()) {
            Ok(subject) => self.desk.open(subject),
            Err(error) => self.show(Stage::Unread(error)),
        }
    }

    /// She can play the video before she answers.
    fn ask_speed(self, video: &Video) -> AnyView {
        video.element.set_controls(true);
        let answer = move |slowdown: f64| move || spawn_local(self.open(Some(slowdown)));
        let slower =
            |times: f64| view! { <Button label=[&decimal(times, 0), "×"].concat() on_press=answer(times) /> };
        view! {
            <section class="card stack speed" data-testid="question">
                <h2 role="alert">{t::marking::is_slow()}</h2>
                {editor::holder(video.element.clone().into())}
                <Button label=t::common::no() look=Look::Primary on_press=answer(1.0) />
                <p>{t::marking::how_slow()}</p>
                <div class="row">{SLOWDOWNS.map(slower).into_iter().collect_view()}</div>
            </section>
        }
        .into_any()
    }

    /// It does nothing once the screen has been left.
    fn show(self, stage: Stage) {
        self.stage.try_set(stage);
    }
}
