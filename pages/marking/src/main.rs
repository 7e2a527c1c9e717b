//! Marking breaths on a video or a trace, to make a reference. What the marks mean is worked out in `pumzi-marks`.

mod attach;
mod choose;
mod compare;
mod editor;
mod opener;
mod player;
mod result;
mod strip;
mod subject;

use std::rc::Rc;

use leptos::prelude::*;
use pumzi_marks::{Event, Marking};
use pumzi_web::supervising::drafts;
use pumzi_web::ui::afresh;

use subject::Subject;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Choosing,
    Marking,
    Finished,
}

/// What is being marked, and the marks so far.
#[derive(Clone, Copy)]
struct Desk {
    stage: RwSignal<Stage>,
    subject: StoredValue<Option<Rc<Subject>>, LocalStorage>,
    marking: RwSignal<Marking>,
    /// Whether the marks would survive a reload.
    is_kept: RwSignal<bool>,
}

fn main() {
    pumzi_web::mount_page(screens);
}

fn screens() -> AnyView {
    let desk = Desk {
        stage: RwSignal::new(Stage::Choosing),
        subject: StoredValue::new_local(None),
        marking: RwSignal::new(Marking::new(0.0)),
        is_kept: RwSignal::new(true),
    };
    afresh(move || match (desk.stage.get(), desk.subject.get_value()) {
        (Stage::Marking, Some(subject)) => untrack(|| editor::screen(desk, &subject)),
        (Stage::Finished, Some(subject)) => untrack(|| result::screen(desk, &subject)),
        _ => untrack(|| choose::screen(desk)),
    })
}

impl Desk {
    /// Starts marking, from wherever it was left. It does nothing once the screen has been left.
    fn open(self, subject: Subject) {
        let kept = drafts::get(&subject.key).and_then(|text| serde_json::from_str(&text).ok());
        self.marking.try_set(kept.unwrap_or_else(|| Marking::new(subject.length_s)));
        self.subject.try_set_value(Some(Rc::new(subject)));
        self.stage.try_set(Stage::Marking);
    }

    fn close(self) {
        self.subject.set_value(None);
        self.stage.set(Stage::Choosing);
    }

    fn send(self, event: Event) {
        if self.marking.try_update(|marking| marking.update(event)) == Some(true)
            && let Some(subject) = self.subject.get_value()
        {
            self.is_kept.set(keep(&subject.key, &self.marking.read_untracked()));
        }
    }
}

/// Says whether the phone allowed it.
fn keep(key: &str, marking: &Marking) -> bool {
    if marking.is_empty() {
        drafts::forget(key);
        return true;
    }
    serde_json::to_string(marking).is_ok_and(|text| drafts::set(key, &text))
}
