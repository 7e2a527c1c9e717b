//! The outbox and the SMART launch. The protocols are `pumzi-send`'s.
//!
//! Where the supervisor has asked for sending whenever there is signal, `web/boot/sender.ts` starts this program
//! behind every other page too. There it draws nothing.

mod by_itself;
mod faults;
mod health_record;
mod kept;
mod network;
mod outbox;
mod phone;
mod set_up;

use leptos::prelude::*;
use pumzi_web::ui::Screen;
use pumzi_web::{site, t};

fn main() {
    if site::this_page() == "send/" {
        pumzi_web::mount_page(screen);
    } else {
        by_itself::start(async |destination, oldest| {
            phone::send(&destination, &oldest, |_| kept::is_by_itself()).await
        });
    }
}

fn screen() -> AnyView {
    view! {
        <Screen title=t::send::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            {health_record::card()}
            {outbox::card()}
        </Screen>
    }
    .into_any()
}
