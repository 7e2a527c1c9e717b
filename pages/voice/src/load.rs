//! Loading a pack, from a file or from the host. It takes the place of the phone's own.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_supervising::parts::{ask_to_delete, failure, info, working};
use pumzi_voice::{MAX_BYTES, Pack, Refused, script};
use pumzi_web::t;
use pumzi_web::ui::{Button, FileButton, afresh};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use crate::keep;
use crate::store::{self, Hosted};
use crate::studio::Studio;

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Asking(Pack),
    Done(Result<String, String>),
}

#[derive(Clone, Copy)]
struct Loader {
    studio: Studio,
    stage: RwSignal<Stage>,
}

pub fn choices(studio: Studio) -> AnyView {
    let loader @ Loader { stage, .. } = Loader { studio, stage: RwSignal::new(Stage::Idle) };
    let on_files = move |mut files: Vec<File>| {
        if let Some(file) = files.pop() {
            loader.load(from_file(file));
        }
    };
    let hosted = store::hosted().into_iter().map(|pack| {
        let (label, pack) = (pack.name(), StoredValue::new_local(pack));
        view! { <Button label icon="download" on_press=move || loader.load(from_host(pack.get_value())) /> }
    });
    let hosted = hosted.collect_view();
    let outcome = afresh(move || match stage.get() {
        Stage::Idle => ().into_any(),
        Stage::Working => working(),
        Stage::Asking(pack) => ask_to_delete(
            t::voice::replace_question().into(),
            Callback::new(move |()| stage.set(Stage::Idle)),
            Callback::new(move |()| spawn_local(loader.keep(pack.clone()))),
        ),
        Stage::Done(Ok(text)) => info(text),
        Stage::Done(Err(cause)) => failure(keep::unchanged(&cause)),
    });
    view! { <FileButton label=t::voice::load() icon="upload" on_files />{hosted}{outcome} }.into_any()
}

impl Loader {
    fn load(self, reading: impl Future<Output = Result<Pack, String>> + 'static) {
        self.stage.set(Stage::Working);
        spawn_local(async move {
            let would_lose = |new: &Pack, old: Pack| !old.is_empty() && old != *new;
            match reading.await {
                Err(cause) => _ = self.stage.try_set(Stage::Done(Err(cause))),
                Ok(pack) if keep::read().await.is_ok_and(|old| would_lose(&pack, old)) => {
                    self.stage.try_set(Stage::Asking(pack));
                }
                Ok(pack) => self.keep(pack).await,
            }
        });
    }

    async fn keep(self, pack: Pack) {
        self.stage.try_set(Stage::Working);
        let script = script();
        let count = script.iter().filter(|&&prompt| pack.get(prompt).is_some()).count();
        let kept = self.studio.follow(keep::replace(pack).await);
        self.stage.try_set(Stage::Done(kept.map(|()| t::voice::recorded(count, script.len()))));
    }
}

async fn from_file(file: File) -> Result<Pack, String> {
    if file.size() > MAX_BYTES as f64 {
        return Err(keep::refusal(Refused::TooLarge));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| t::supervisor::file_unreadable())?;
    read(&js_sys::Uint8Array::new(&buffer).to_vec())
}

async fn from_host(pack: Hosted) -> Result<Pack, String> {
    let text = store::download(&pack).await.ok().and_then(|text| text.as_string());
    read(text.ok_or(t::voice::no_signal())?.as_bytes())
}

fn read(file: &[u8]) -> Result<Pack, String> {
    let pack = Pack::read(file).map_err(keep::refusal)?;
    if pack.is_empty() { Err(keep::refusal(Refused::Incomplete)) } else { Ok(pack) }
}
