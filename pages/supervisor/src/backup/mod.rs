//! Backing up, restoring, and clearing the phone.

mod clear;
mod make;
mod restore;

use leptos::prelude::*;
use pumzi_web::t;
use pumzi_web::ui::Screen;

pub use restore::restorer;

use crate::navigation;
use crate::parts::section;

pub fn screen() -> AnyView {
    view! {
        <Screen title=t::supervisor::backup() back=navigation::back()>
            {section(t::supervisor::back_up(), t::supervisor::back_up_about(), make::maker())}
            {section(t::supervisor::restore(), t::supervisor::restore_about(restore::MAX_MEGABYTES), restorer(Callback::new(drop)))}
            {section(t::supervisor::clear(), t::supervisor::clear_about(), clear::clearer())}
        </Screen>
    }
    .into_any()
}
