//! How to put Pumzi on the home screen.

use leptos::prelude::*;

use super::{ask_for, user_agent, watch_attribute};
use crate::t;
use crate::ui::{Button, Picture};

/// Asks `web/boot/` to open the browser's own dialog.
const INSTALL_EVENT: &str = "pumzi-install";

/// The steps for this phone, or for both kinds on any other device, with a button where the browser offers one.
#[component]
pub fn InstallHelp() -> impl IntoView {
    let offer = watch_attribute("data-installable");
    let user_agent = user_agent();
    let android =
        (!user_agent.contains("iPhone")).then(|| steps("install-android", &[t::offline::android()]));
    let iphone = (!user_agent.contains("Android"))
        .then(|| steps("install-iphone", &[t::offline::iphone(), t::offline::iphone_first()]));
    let button = move || {
        offer
            .get()
            .map(|_| view! { <Button label=t::offline::install_now() icon="install" on_press=|| ask_for(INSTALL_EVENT) /> })
    };
    view! {
        <section class="install-help stack">
            <h2>{t::offline::install()}</h2>
            {button}
            {android}
            {iphone}
        </section>
    }
}

fn steps(picture: &'static str, lines: &[&'static str]) -> AnyView {
    let lines = lines.iter().map(|line| view! { <p>{*line}</p> }).collect_view();
    view! { <div class="card stack"><Picture name=picture />{lines}</div> }.into_any()
}
