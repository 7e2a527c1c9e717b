//! What the screens share, and the keeping of unfinished marks.

use std::rc::Rc;

use leptos::prelude::*;
use pumzi_study::marks::{Event, Marking};
use pumzi_supervising::drafts;

use crate::subject::Subject;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Choosing,
    Marking,
    Finished,
}

/// What is being marked, and the marks so far.
#[derive(Clone, Copy)]
pub struct Desk {
    pub stage: RwSignal<Stage>,
    pub subject: StoredValue<Option<Rc<Subject>>, LocalStorage>,
    pub marking: RwSignal<Marking>,
    /// Whether the marks would survive a reload.
    pub is_kept: RwSignal<bool>,
}

impl Desk {
    pub fn empty() -> Self {
        Self {
            stage: RwSignal::new(Stage::Choosing),
            subject: StoredValue::new_local(None),
            marking: RwSignal::new(Marking::new(0.0)),
            is_kept: RwSignal::new(true),
        }
    }

    /// Starts marking, from wherever it was left. It does nothing once the screen has been left.
    pub fn open(self, subject: Subject) {
        let kept = drafts::get(&subject.key).and_then(|text| serde_json::from_str(&text).ok());
        self.marking.try_set(kept.unwrap_or_else(|| Marking::new(subject.length_s)));
        self.subject.try_set_value(Some(Rc::new(subject)));
        self.stage.try_set(Stage::Marking);
    }

    pub fn close(self) {
        self.subject.set_value(None);
        self.stage.set(Stage::Choosing);
    }

    pub fn send(self, event: Event) {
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
