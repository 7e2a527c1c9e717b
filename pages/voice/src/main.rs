//! Recording, sending and loading a voice pack. The script, the sound and the file are `pumzi-voice`'s.

mod home;
mod keep;
mod line;
mod load;
mod microphone;
mod store;
mod studio;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_supervising::parts::working;
use pumzi_web::ui::afresh;

use studio::Studio;

fn main() {
    pumzi_web::mount_page(screens);
}

fn screens() -> AnyView {
    let studio = Studio::open();
    let is_read = RwSignal::new(false);
    spawn_local(async move {
        match keep::read().await {
            Ok(pack) => studio.pack.set(pack),
            Err(cause) => studio.trouble.set(Some(cause)),
        }
        is_read.set(true);
    });
    let draw = move || {
        studio
            .line
            .get_value()
            .and_then(|place| line::screen(studio, place))
            .unwrap_or_else(|| home::screen(studio))
    };
    afresh(move || if is_read.get() { studio.router.screens(draw) } else { working() })
}
