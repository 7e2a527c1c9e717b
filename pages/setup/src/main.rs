//! Setting up a phone: its worker, its check and its programme. The logic is `pumzi-programme`'s.
//!
//! When the host's programme file has changed, `web/boot/programme.ts` starts this program behind another page, to read
//! it. There it draws nothing.

mod check;
mod hosted;
mod phones;
mod programme;
mod rules;

use leptos::prelude::*;
use pumzi_web::device::{self, Listener};
use pumzi_web::site;
use pumzi_web::ui::afresh;

fn main() {
    hosted::read();
    if site::this_page() == "setup/" {
        pumzi_web::mount_page(screens);
    }
}

fn screens() -> AnyView {
    let moved = Trigger::new();
    device::hold(Listener::new(&window(), "hashchange", move |_| moved.notify()));
    afresh(move || {
        moved.track();
        untrack(|| match location().hash().unwrap_or_default().as_str() {
            "" | "#phones" => phones::screen(),
            "#check" => check::screen(),
            "#programme" => programme::screen(),
            link => phones::question(link),
        })
    })
}

/// Goes to another page, in this one's place.
fn leave_for(page: &'static str) -> Callback<()> {
    Callback::new(move |()| _ = location().replace(&site::page(page)))
}

/// Keeps a setting, or forgets it, and says whether the phone now holds that.
fn keep(name: &str, value: Option<&str>) -> bool {
    value.map_or_else(|| device::setting::remove(name), |value| device::setting::set(name, value));
    device::setting::get(name).as_deref() == value
}
