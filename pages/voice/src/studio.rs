//! What the screens share.

use leptos::prelude::*;
use pumzi_voice::Pack;
use pumzi_web::device::sound;
use pumzi_web::router::{Place, Router};

#[derive(Clone, Copy)]
pub struct Studio {
    pub router: Router,
    /// The place in the script of the line on show, which the address holds too.
    pub line: StoredValue<Option<usize>>,
    /// The phone's pack, as it is kept.
    pub pack: RwSignal<Pack>,
    /// Why the kept pack could not be read.
    pub trouble: RwSignal<Option<String>>,
}

fn addressed() -> Option<usize> {
    location().hash().ok()?.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
}

impl Studio {
    /// At the line that the address names, and with no pack yet.
    pub fn open() -> Self {
        let studio = Self {
            router: Router::start(),
            line: StoredValue::new(addressed()),
            pack: RwSignal::default(),
            trouble: RwSignal::new(None),
        };
        studio.router.on_move(move |_| studio.show_at(studio.router.depth(), addressed()));
        studio
    }

    /// Shows a line of the script, or else the first screen.
    pub fn show(self, line: Option<usize>) {
        self.show_at(line.is_some().into(), line);
    }

    fn show_at(self, depth: usize, line: Option<usize>) {
        sound::hush();
        self.line.set_value(line);
        let address = line.map_or("#".into(), |place| format!("#{}", place + 1));
        self.router.go(Place { depth, address: Some(address), kept: Vec::new() });
    }

    /// Takes up the pack that a change has left on the phone.
    pub fn follow(self, changed: Result<Pack, String>) -> Result<(), String> {
        self.pack.set(changed?);
        self.trouble.set(None);
        Ok(())
    }
}
