//! The programme in force on this phone, and loading another after seeing what it will change.

use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_programme::{MAX_FILE_BYTES, Programme};
use pumzi_supervising::parts::{failure, hosted_fault, info, refused_file};
use pumzi_web::device::setting;
use pumzi_web::records::profile::{self, HOSTED_PROGRAMME, LOADED_PROGRAMME};
use pumzi_web::t;
use pumzi_web::ui::{Button, FileButton, Look, Screen, afresh};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileReader};

use crate::{keep, leave_for, rules};

#[derive(Clone)]
enum Stage {
    InForce,
    Refused(String),
    NotKept,
    /// With the programme to load, or with none to remove the loaded one.
    Asking(Option<Programme>),
}

pub fn screen() -> AnyView {
    let stage = RwSignal::new(Stage::InForce);
    afresh(move || match stage.get() {
        Stage::InForce => in_force(stage, None),
        Stage::Refused(fault) => in_force(stage, Some(refused_file(t::programme::refused(), fault))),
        Stage::NotKept => in_force(stage, Some(failure(t::supervisor::store_blocked()))),
        Stage::Asking(loaded) => question(stage, loaded),
    })
}

fn stored(text: &str) -> Programme {
    Programme::from_stored(text).unwrap_or_default()
}

fn in_force(stage: RwSignal<Stage>, trouble: Option<AnyView>) -> AnyView {
    let is_loaded = setting::get(LOADED_PROGRAMME).is_some();
    let source = match setting::get(HOSTED_PROGRAMME) {
        _ if is_loaded => t::programme::loaded(),
        Some(_) => t::programme::hosted(),
        None => t::programme::none(),
    };
    let on_files = move |files: Vec<File>| {
        spawn_local(async move {
            let read = match text(&files[0]).await {
                Some(text) => Programme::read(&text).map_err(|fault| fault.to_string()),
                None => Err(t::supervisor::file_unreadable().into()),
            };
            stage.try_set(read.map_or_else(Stage::Refused, |programme| Stage::Asking(Some(programme))));
        });
    };
    let remove = move || view! { <Button label=t::programme::remove() icon="bin" on_press=move || stage.set(Stage::Asking(None)) /> };
    view! {
        <Screen title=t::programme::title() back=leave_for("supervisor/")>
            {trouble}
            {hosted_fault()}
            {info(source)}
            <FileButton label=t::programme::load() icon="upload" on_files />
            {is_loaded.then(remove)}
            {rules::all(&stored(&profile::programme()))}
        </Screen>
    }
    .into_any()
}

fn question(stage: RwSignal<Stage>, loaded: Option<Programme>) -> AnyView {
    let next = loaded.clone().unwrap_or_else(|| stored(&setting::get(HOSTED_PROGRAMME).unwrap_or_default()));
    let changes =
        rules::changes(&stored(&profile::programme()), &next).unwrap_or_else(|| info(t::programme::same()));
    let cancel = Callback::new(move |()| stage.set(Stage::InForce));
    let on_press = move || {
        let is_kept = keep(LOADED_PROGRAMME, loaded.as_ref().map(Programme::to_stored).as_deref());
        stage.set(if is_kept { Stage::InForce } else { Stage::NotKept });
    };
    let footer = move || {
        view! {
            <div class="row">
                <Button label=t::common::no() icon="no" on_press=cancel />
                <Button label=t::common::yes() icon="yes" look=Look::Primary on_press />
            </div>
        }
    };
    view! { <Screen title=t::programme::question() back=cancel footer>{changes}</Screen> }.into_any()
}

/// As UTF-8, or as its byte-order mark says. Of a large file, only enough to show that it is over the limit.
async fn text(file: &File) -> Option<String> {
    let reader = FileReader::new().ok()?;
    let ended = Promise::new(&mut |resolve, _| reader.set_onloadend(Some(&resolve)));
    reader.read_as_text(&file.slice_with_i32_and_i32(0, 3 * MAX_FILE_BYTES as i32).ok()?).ok()?;
    JsFuture::from(ended).await.ok()?;
    reader.result().ok()?.as_string()
}
