//! Making files and offering them.
//!
//! A file is made at one touch and sent at the next, since a browser opens the share sheet only within
//! moments of a touch, and a large file takes longer than that to make.

use std::pin::Pin;
use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::parts::{caution, failure, info, working};
use crate::shelf::unreadable_notice;
use pumzi_web::device::share;
pub use pumzi_web::records::profile::phone;
use pumzi_web::ui::{Button, Look, afresh};
use pumzi_web::{records, t};

/// Files that are ready, and how many records they had to leave out.
#[derive(Clone, Default)]
pub struct Made {
    /// In the order in which they are offered.
    pub files: Vec<File>,
    /// Records that could not be read.
    pub unreadable: usize,
    /// What must be said of them.
    pub warning: Option<String>,
    /// Told the name of each that is shared or downloaded.
    pub on_taken: Option<Taken>,
    /// Whether a filter has left records out, which their names then say.
    pub is_filtered: bool,
}

type Taken = Rc<dyn Fn(&str)>;

impl Made {
    /// Adds `pumzi-WHAT-DAY-PHONE.EXTENSION`, numbered if it is a further part of the same thing.
    pub fn add(&mut self, what: &str, extension: &str, bytes: impl AsRef<[u8]>) -> Result<(), String> {
        let filtered = if self.is_filtered { "-filtered" } else { "" };
        let stem = format!("pumzi-{what}{filtered}-{}-{}", records::now().local_date(), phone());
        let earlier = self.files.iter().filter(|file| file.name().starts_with(&stem)).count();
        let part = if earlier == 0 { String::new() } else { format!("-part-{}", earlier + 1) };
        let media_type = match extension {
            "csv" => "text/csv",
            "json" if what.starts_with("dhis2") => "application/json",
            "json" => "application/fhir+json",
            "zip" => "application/zip",
            _ => "text/plain",
        };
        let file = share::file(
            &format!("{stem}{part}.{extension}"),
            media_type,
            &[share::blob(bytes.as_ref()).map_err(not_made)?],
        );
        self.files.push(file.map_err(not_made)?);
        Ok(())
    }
}

/// What to say when the browser will not make or hand over a file.
pub fn not_made<Cause>(_: Cause) -> String {
    t::supervisor::no_file().into()
}

type Making = Pin<Box<dyn Future<Output = Result<Made, String>>>>;

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Done(Result<Made, String>),
}

/// A button that runs `make`, and gives way to the files that it made.
pub fn maker<Work>(label: &'static str, make: impl Fn() -> Work + Send + Sync + 'static) -> AnyView
where
    Work: Future<Output = Result<Made, String>> + 'static,
{
    boxed_maker(label, Box::new(move || Box::pin(make())))
}

fn boxed_maker(label: &'static str, make: Box<dyn Fn() -> Making + Send + Sync>) -> AnyView {
    let stage = RwSignal::new_local(Stage::Idle);
    let on_press = Callback::new(move |()| {
        stage.set(Stage::Working);
        let work = make();
        spawn_local(async move { _ = stage.try_set(Stage::Done(work.await)) });
    });
    let button = move || view! { <Button label icon="file" on_press /> }.into_any();
    let shown = afresh(move || match stage.get() {
        Stage::Idle => button(),
        Stage::Working => working(),
        Stage::Done(Err(text)) => (failure(text), button()).into_any(),
        Stage::Done(Ok(Made { files, unreadable, warning, on_taken, .. })) => {
            let nothing = files.is_empty().then(|| info(t::supervisor::nothing_to_export()));
            let offers = files.into_iter().map(|file| ready(file, stage, on_taken.clone())).collect_view();
            (unreadable_notice(unreadable), warning.map(caution), nothing, offers).into_any()
        }
    });
    view! { <div class="stack" aria-live="polite">{shown}</div> }.into_any()
}

fn ready(file: File, stage: RwSignal<Stage, LocalStorage>, on_taken: Option<Taken>) -> AnyView {
    let (name, can_share) = (file.name(), share::can_share(&file));
    let held = StoredValue::new_local((file, on_taken));
    let take = Callback::new(move |shares: bool| {
        let (file, on_taken) = held.get_value();
        spawn_local(async move {
            match if shares { share::share(&file).await } else { share::download(&file).map(|()| true) } {
                Ok(is_taken) => on_taken.filter(|_| is_taken).into_iter().for_each(|tell| tell(&file.name())),
                Err(cause) => _ = stage.try_set(Stage::Done(Err(not_made(cause)))),
            }
        });
    });
    offer(name, can_share, false.into(), take, ().into_any())
}

/// A file's name, a `note` on it, and the ways to take it. `take` is told whether to share it, or else download it.
pub fn offer(
    name: String,
    can_share: bool,
    disabled: Signal<bool>,
    take: Callback<bool>,
    note: AnyView,
) -> AnyView {
    view! {
        <div class="stack ready" role="group" aria-label=name.clone()>
            <bdi>{name.clone()}</bdi>
            <div class="row">
                {can_share.then(|| view! { <Button label=t::supervisor::share_file() icon="share" look=Look::Primary disabled on_press=move || take.run(true) /> })}
                <Button label=t::supervisor::download() icon="download" disabled on_press=move || take.run(false) />
            </div>
            {note}
        </div>
    }
    .into_any()
}
