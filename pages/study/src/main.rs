//! A whole study with no terminal: marking breaths, counting films and scoring. What the marks and the answers come to
//! is worked out in `pumzi-study`.

mod attach;
mod compare;
mod count;
mod desk;
mod download;
mod editor;
mod film;
mod folder;
mod home;
mod kept;
mod keys;
mod opener;
mod player;
mod queue;
mod result;
mod scoring;
mod strip;
mod subject;
mod trouble;
mod who;

use leptos::prelude::*;

use desk::{Desk, Stage};

fn main() {
    pumzi_web::mount_page(screens);
}

fn screens() -> AnyView {
    keys::press_buttons();
    Desk::screens(|desk, stage| match (stage, desk.folder.get_value(), desk.subject.get_value()) {
        (Stage::Queue, Some(folder), _) => queue::screen(desk, &folder),
        (Stage::Scoring, Some(folder), _) => scoring::screen(desk, folder),
        (Stage::Opening(wanted), ..) => opener::screen(desk, wanted),
        (Stage::Counting, _, Some(subject)) => count::screen(desk, subject),
        (Stage::Naming, _, Some(subject)) => who::screen(desk, &subject),
        (Stage::Claiming(reviewer), _, Some(subject)) => who::claim(desk, &subject, reviewer),
        (Stage::Marking, _, Some(subject)) => editor::screen(desk, &subject),
        (Stage::Finished, _, Some(subject)) => result::screen(desk, subject),
        _ => home::screen(desk),
    })
}
