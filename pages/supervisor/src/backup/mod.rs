//! Backing up, restoring, and clearing the phone.

mod clear;
mod make;
mod restore;

use leptos::prelude::*;
use pumzi_web::t;
use pumzi_web::ui::Screen;

use crate::files::maker;
use crate::navigation;
use crate::parts::section;

pub fn screen() -> AnyView {
    view! {
        <Screen title=t::supervisor::backup() back=navigation::back()>
            {section(t::supervisor::back_up(), t::supervisor::back_up_about(), maker(t::supervisor::make_backup(), make::back_up))}
            {section(t::supervisor::restore(), t::supervisor::restore_about(restore::MAX_MEGABYTES), restore::restorer())}
            {section(t::supervisor::clear(), t::supervisor::clear_about(), clear::clearer())}
        </Screen>
    }
    .into_any()
}
