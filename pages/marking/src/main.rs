//! Marking breaths on a video or a trace, to make a reference. What the marks mean is worked out in `pumzi-marks`.

mod attach;
mod choose;
mod compare;
mod desk;
mod editor;
mod opener;
mod player;
mod result;
mod strip;
mod subject;

use leptos::prelude::*;
use pumzi_web::ui::afresh;

use desk::{Desk, Stage};

fn main() {
    pumzi_web::mount_page(screens);
}

fn screens() -> AnyView {
    let desk = Desk::empty();
    afresh(move || match (desk.stage.get(), desk.subject.get_value()) {
        (Stage::Marking, Some(subject)) => untrack(|| editor::screen(desk, &subject)),
        (Stage::Finished, Some(subject)) => untrack(|| result::screen(desk, &subject)),
        _ => untrack(|| choose::screen(desk)),
    })
}
