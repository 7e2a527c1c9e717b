//! The outbox and the SMART launch. The protocols are `pumzi-send`'s.
//!
//! Where the supervisor has asked for sending whenever there is signal, `web/boot/sender.ts` starts this program
//! behind every other page too. There it draws nothing.

mod by_itself;
mod differing;
mod health_record;
mod network;
mod outbox;
mod set_up;
mod sign_in;
mod tab;
mod walk;

use leptos::prelude::*;
use pumzi_supervising::sending::kept;
use pumzi_web::ui::Screen;
use pumzi_web::{site, t};

use network::Browser;
use sign_in::Errand;

fn main() {
    if site::this_page() == "send/" {
        pumzi_web::mount_page(screen);
    } else {
        by_itself::start(async |place, oldest| {
            walk::send(&place, &oldest, &Browser::new(), |_| kept::is_by_itself()).await
        });
    }
}

fn screen() -> AnyView {
    let (for_patient, for_outbox) = match sign_in::errand() {
        Errand::Outbox(back) => (Errand::None, Some(back)),
        errand => (errand, None),
    };
    view! {
        <Screen title=t::send::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            {health_record::card(for_patient)}
            {outbox::card(for_outbox)}
        </Screen>
    }
    .into_any()
}
