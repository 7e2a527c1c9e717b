//! The first screen: how much is recorded, and sending, loading and deleting.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_supervising::files::{Made, maker};
use pumzi_supervising::parts::{ask_to_delete, failure, section, tick_box};
use pumzi_voice::{MAX_NAME_CHARS, Pack, script};
use pumzi_web::ui::{Button, Look, Screen, afresh};
use pumzi_web::{site, t, voice};

use crate::studio::Studio;
use crate::{keep, load};

pub fn screen(studio: Studio) -> AnyView {
    let on_request = RwSignal::new(voice::is_on_request());
    view! {
        <Screen title=t::voice::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            {afresh(move || studio.trouble.get().map(failure).into_any())}
            {section(t::voice::record_own(), t::voice::about(), recorder(studio))}
            {afresh(move || (!studio.pack.read().is_empty()).then(|| sender(studio)).into_any())}
            {section(t::voice::load(), t::voice::load_about(keep::MAX_MEGABYTES), load::choices(studio))}
            {tick_box(t::voice::on_request(), on_request, voice::set_on_request)}
            {deleter(studio)}
        </Screen>
    }
    .into_any()
}

fn recorder(studio: Studio) -> AnyView {
    let all = script().len();
    let count = Memo::new(move |_| {
        script().into_iter().filter(|&prompt| studio.pack.read().get(prompt).is_some()).count()
    });
    let core = || script().into_iter().filter(|prompt| prompt.is_core());
    let core_left = move || match core().filter(|&prompt| studio.pack.read().get(prompt).is_none()).count() {
        0 => t::voice::core_done().to_owned(),
        left => t::voice::core_left(left),
    };
    let go_on = move || {
        let first_missing =
            script().into_iter().position(|prompt| studio.pack.read_untracked().get(prompt).is_none());
        studio.show(Some(first_missing.unwrap_or(0)));
    };
    let rename = move |event| {
        let name = event_target_value(&event);
        spawn_local(async move {
            if let Err(cause) = studio.follow(keep::change(|pack| pack.set_name(&name)).await) {
                studio.trouble.set(Some(keep::unchanged(&cause)));
            }
        });
    };
    let name = move || studio.pack.read().name().to_owned();
    view! {
        <label>
            {t::voice::name()}
            <input type="text" dir="auto" autocomplete="off" maxlength=MAX_NAME_CHARS.to_string() prop:value=name on:change=rename />
        </label>
        <p role="status" data-testid="recorded" prop:textContent=move || t::voice::recorded(count.get(), all)></p>
        <progress aria-hidden="true" max=all.to_string() value=move || count.get().to_string()></progress>
        <p data-testid="core" prop:textContent=core_left></p>
        <Button label=t::voice::record() icon="microphone" look=Look::Primary on_press=go_on />
    }
    .into_any()
}

fn sender(studio: Studio) -> AnyView {
    let make = move || async move {
        let mut made = Made::default();
        made.add("voice", "txt", studio.pack.read_untracked().write())?;
        Ok(made)
    };
    view! { <section class="card stack"><h2>{t::voice::hand_on()}</h2>{maker(t::voice::make(), make)}</section> }.into_any()
}

fn deleter(studio: Studio) -> AnyView {
    let is_asking = RwSignal::new(false);
    let delete = Callback::new(move |()| {
        is_asking.set(false);
        spawn_local(async move {
            if let Err(cause) = studio.follow(keep::replace(Pack::default()).await) {
                studio.trouble.set(Some(keep::unchanged(&cause)));
            }
        });
    });
    let cancel = Callback::new(move |()| is_asking.set(false));
    // A pack that cannot be read can still be deleted.
    let has_pack =
        Memo::new(move |_| *studio.pack.read() != Pack::default() || studio.trouble.read().is_some());
    afresh(move || match (has_pack.get(), is_asking.get()) {
        (false, _) => ().into_any(),
        (true, true) => ask_to_delete(t::voice::delete_question().into(), cancel, delete),
        (true, false) => {
            view! { <Button label=t::supervisor::delete() icon="bin" on_press=move || is_asking.set(true) /> }
                .into_any()
        }
    })
}
