//! Backing up, restoring, and clearing the phone.

mod clear;
mod make;
mod restore;

use leptos::prelude::*;
use pumzi_web::t;
use pumzi_web::ui::{Screen, afresh};

pub use restore::restorer;

use crate::parts::section;
use crate::{gathered, navigation};

pub fn screen() -> AnyView {
    let restored = Trigger::new();
    let offer = afresh(move || {
        restored.track();
        gathered::offer()
    });
    let restoring = (restorer(Callback::new(move |()| restored.notify())), offer).into_any();
    view! {
        <Screen title=t::supervisor::backup() back=navigation::back()>
            {section(t::supervisor::back_up(), t::supervisor::back_up_about(), make::maker())}
            {section(t::supervisor::restore(), t::supervisor::restore_about(restore::MAX_MEGABYTES), restoring)}
            {section(t::supervisor::clear(), t::supervisor::clear_about(), clear::clearer())}
        </Screen>
    }
    .into_any()
}
