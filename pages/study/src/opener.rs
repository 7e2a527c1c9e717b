//! Opens a video or a recording. Whatever its time rests on is settled first, since every rate rests on it too.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::{Cause, Error, Opened};
use pumzi_supervising::parts::{decimal, refused_file, working};
use pumzi_web::opening::Opening;
use pumzi_web::t;
use pumzi_web::ui::{Button, Look, Screen, afresh};
use web_sys::File;

use crate::desk::{Desk, Purpose, Wanted};
use crate::keys::keyed;
use crate::player::holder;
use crate::subject::{Subject, Video};
use crate::trouble::Trouble;

/// Phones film slow motion at 60, 120 or 240 frames a second, and it is played at 30 or 24. Each has its key.
const SLOWDOWNS: [(f64, &str); 5] = [(2.0, "2"), (4.0, "4"), (5.0, "5"), (8.0, "8"), (10.0, "0")];

#[derive(Clone)]
enum Step {
    Working,
    Failed(Trouble),
    /// A video that does not say how fast it was filmed.
    AskingSpeed(Rc<Video>),
    /// A recording of which something was left out.
    Checking(Rc<Opened>),
}

#[derive(Clone, Copy)]
struct Opener {
    desk: Desk,
    step: RwSignal<Step, LocalStorage>,
    opening: Opening,
    wanted: StoredValue<Wanted, LocalStorage>,
    purpose: Purpose,
}

pub fn screen(desk: Desk, wanted: Wanted) -> AnyView {
    let title = wanted.files.first().map_or(t::study::title().to_owned(), File::name);
    let opener = Opener {
        desk,
        step: RwSignal::new_local(Step::Working),
        opening: Opening::new(wanted.request.reader()),
        purpose: wanted.purpose,
        wanted: StoredValue::new_local(wanted),
    };
    opener.run(opener.start());
    let on_answer = Callback::new(move |()| opener.run(opener.read()));
    let news = afresh(move || match opener.step.get() {
        Step::Working => working(),
        // An answer given here would be lost on the command.
        Step::Failed(Trouble::Unread(error)) if opener.is_review() && error.cause.question().is_some() => {
            refused_file(t::study::in_manifest(), error.to_string())
        }
        Step::Failed(Trouble::Unread(error)) if !opener.is_review() => {
            opener.opening.trouble(&error, on_answer)
        }
        Step::Failed(trouble) => trouble.view(),
        Step::AskingSpeed(video) => opener.ask_speed(video),
        Step::Checking(opened) => {
            let caveats = opener.opening.caveats(&opened, on_answer);
            let opened = StoredValue::new_local(opened);
            let on_press = move || opener.run(opener.take_recording(opened.get_value()));
            let button = view! { <Button label=t::marking::title() look=Look::Primary on_press /> };
            view! { <section class="card stack">{caveats}{keyed("Enter", button)}</section> }.into_any()
        }
    });
    view! { <Screen title wide=true back=move || desk.back()>{news}</Screen> }.into_any()
}

impl Opener {
    /// Shows the step that the work ends on. Once the screen has been left, nothing comes of it.
    fn run(self, work: impl Future<Output = Result<Step, Trouble>> + 'static) {
        self.step.set(Step::Working);
        spawn_local(async move { _ = self.step.try_set(work.await.unwrap_or_else(Step::Failed)) });
    }

    fn is_review(self) -> bool {
        matches!(self.purpose, Purpose::Review(_))
    }

    fn wanted(self) -> Result<(Wanted, File), Trouble> {
        let wanted = self.wanted.try_get_value().ok_or(Trouble::Left)?;
        let file = wanted.files.first().cloned().ok_or(Error::from(Cause::Unavailable))?;
        Ok((wanted, file))
    }

    async fn start(self) -> Result<Step, Trouble> {
        let (wanted, file) = self.wanted()?;
        if !wanted.is_video {
            self.opening.load(&wanted.files).await?;
            return self.read().await;
        }
        let video = Rc::new(Video::open(&file).await?);
        match video.slowdown(wanted.request.sample_hz)? {
            Some(slowdown) => self.take_video(video, slowdown).await,
            None => Ok(Step::AskingSpeed(video)),
        }
    }

    async fn read(self) -> Result<Step, Trouble> {
        let opened = Rc::new(self.opening.open().await?);
        if opened.notes().is_empty() || self.is_review() {
            return self.take_recording(opened).await;
        }
        Ok(Step::Checking(opened))
    }

    async fn take_recording(self, opened: Rc<Opened>) -> Result<Step, Trouble> {
        let (wanted, file) = self.wanted()?;
        let block = wanted.request.block.unwrap_or(self.opening.block());
        self.take(Subject::of_recording(&file, opened, block).await?)
    }

    async fn take_video(self, video: Rc<Video>, slowdown: f64) -> Result<Step, Trouble> {
        self.take(Subject::of_video(&self.wanted()?.1, video, slowdown).await?)
    }

    fn take(self, subject: Subject) -> Result<Step, Trouble> {
        self.wanted()?;
        self.desk.open(subject, self.purpose);
        Ok(Step::Working)
    }

    /// She can play the video before she answers.
    fn ask_speed(self, video: Rc<Video>) -> AnyView {
        let element = video.element.clone();
        element.set_controls(true);
        let video = StoredValue::new_local(video);
        let answer = move |slowdown: f64| move || self.run(self.take_video(video.get_value(), slowdown));
        let slower = |(times, key): (f64, &'static str)| {
            keyed(key, view! { <Button label=[&decimal(times, 0), "×"].concat() on_press=answer(times) /> })
        };
        view! {
            <section class="card stack speed" data-testid="question">
                <h2 role="alert">{t::marking::is_slow()}</h2>
                {holder(element.into())}
                {keyed("N", view! { <Button label=t::common::no() look=Look::Primary on_press=answer(1.0) /> })}
                <p>{t::marking::how_slow()}</p>
                <div class="row">{SLOWDOWNS.map(slower).into_iter().collect_view()}</div>
            </section>
        }
        .into_any()
    }
}
