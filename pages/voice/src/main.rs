//! Recording, sending and loading a voice pack. The script, the sound and the file are `pumzi-voice`'s.

mod home;
mod keep;
mod line;
mod load;
mod microphone;
mod store;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_voice::Pack;
use pumzi_web::device::sound;
use pumzi_web::router::{Place, Router};
use pumzi_web::supervising::parts::working;
use pumzi_web::ui::afresh;

/// What the screens share.
#[derive(Clone, Copy)]
struct Studio {
    router: Router,
    /// The place in the script of the line on show, which the address holds too.
    line: StoredValue<Option<usize>>,
    /// The phone's pack, as it is kept.
    pack: RwSignal<Pack>,
    /// Why the kept pack could not be read.
    trouble: RwSignal<Option<String>>,
}

fn main() {
    pumzi_web::mount_page(screens);
}

fn screens() -> AnyView {
    let studio = Studio {
        router: Router::start(),
        line: StoredValue::new(addressed()),
        pack: RwSignal::default(),
        trouble: RwSignal::new(None),
    };
    studio.router.on_move(move |_| studio.show_at(studio.router.depth(), addressed()));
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

fn addressed() -> Option<usize> {
    location().hash().ok()?.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
}

impl Studio {
    /// Shows a line of the script, or else the first screen.
    fn show(self, line: Option<usize>) {
        self.show_at(line.is_some().into(), line);
    }

    fn show_at(self, depth: usize, line: Option<usize>) {
        sound::hush();
        self.line.set_value(line);
        let address = line.map_or("#".into(), |place| format!("#{}", place + 1));
        self.router.go(Place { depth, address: Some(address), kept: Vec::new() });
    }

    /// Takes up the pack that a change has left on the phone.
    fn follow(self, changed: Result<Pack, String>) -> Result<(), String> {
        self.pack.set(changed?);
        self.trouble.set(None);
        Ok(())
    }
}
