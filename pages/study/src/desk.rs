//! What the screens share: which is on show, the folder, what is being marked and by whom.

use std::rc::Rc;

use leptos::prelude::*;
use pumzi_study::Request;
use pumzi_study::marks::{Event, Marking, Marks};
use pumzi_study::panel::{Draft, Reviewer};
use pumzi_supervising::drafts;
use pumzi_web::router::{Move, Place, Router};
use web_sys::File;

use crate::folder::Chosen;
use crate::kept;
use crate::subject::Subject;

#[derive(Clone)]
pub enum Stage {
    Home,
    Queue,
    Scoring,
    Opening(Wanted),
    Counting,
    Naming,
    /// She is asked whether marks with no name are hers.
    Claiming(Reviewer),
    Marking,
    Finished,
}

/// A recording to open.
#[derive(Clone)]
pub struct Wanted {
    pub files: Vec<File>,
    pub is_video: bool,
    pub request: Request,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Count,
    Mark,
    /// To mark the folder's entry at this place.
    Review(usize),
}

#[derive(Clone, Copy)]
pub struct Desk {
    router: Router,
    stage: StoredValue<Stage, LocalStorage>,
    pub folder: StoredValue<Option<Rc<Chosen>>, LocalStorage>,
    /// Who is at work on the folder. It is never remembered, since the next person may be another.
    pub reviewer: StoredValue<Option<Reviewer>>,
    pub subject: StoredValue<Option<Rc<Subject>>, LocalStorage>,
    /// The subject's place in the folder.
    pub place: StoredValue<Option<usize>>,
    pub draft: RwSignal<Option<Draft>>,
    /// Whether the marks would survive a reload.
    pub is_kept: RwSignal<bool>,
}

impl Desk {
    /// Shows what `draw` makes of each stage, for as long as the page is open.
    pub fn screens(draw: fn(Self, Stage) -> AnyView) -> AnyView {
        let desk = Self {
            router: Router::start(),
            stage: StoredValue::new_local(Stage::Home),
            folder: StoredValue::new_local(None),
            reviewer: StoredValue::new(None),
            subject: StoredValue::new_local(None),
            place: StoredValue::new(None),
            draft: RwSignal::new(None),
            is_kept: RwSignal::new(true),
        };
        desk.router.on_move(move |step| {
            if step == Move::Back {
                desk.back()
            }
        });
        // A browser forgets a chosen file at a reload.
        desk.router.note(Place::default());
        desk.router.screens(move || draw(desk, desk.stage.get_value()))
    }

    pub fn go(self, stage: Stage) {
        if matches!(stage, Stage::Home) {
            self.folder.set_value(None);
            self.reviewer.set_value(None);
        }
        let base = usize::from(self.folder.read_value().is_some());
        let depth = match stage {
            Stage::Home | Stage::Queue => base,
            Stage::Finished => base + 2,
            _ => base + 1,
        };
        if matches!(stage, Stage::Home | Stage::Queue | Stage::Opening(_)) {
            self.subject.set_value(None);
        }
        self.stage.set_value(stage);
        self.router.go(Place { depth, ..Place::default() });
    }

    pub fn back(self) {
        let has_folder = self.folder.read_value().is_some();
        self.go(match self.stage.get_value() {
            Stage::Finished => Stage::Marking,
            Stage::Home | Stage::Queue => Stage::Home,
            _ if has_folder => Stage::Queue,
            _ => Stage::Home,
        });
    }

    pub fn open(self, subject: Subject, purpose: Purpose) {
        self.subject.set_value(Some(Rc::new(subject)));
        self.place.set_value(if let Purpose::Review(place) = purpose { Some(place) } else { None });
        match (purpose, self.reviewer.get_value()) {
            (Purpose::Count, _) => self.go(Stage::Counting),
            (Purpose::Review(_), Some(reviewer)) => self.begin(reviewer),
            _ => self.go(Stage::Naming),
        }
    }

    /// Starts on her own marks, from wherever she left them: in this browser, or in the folder.
    pub fn begin(self, reviewer: Reviewer) {
        let Some(subject) = self.subject.get_value() else { return };
        let mut draft = kept::draft(&subject.key(&reviewer)).unwrap_or_else(|| Draft {
            reviewer: reviewer.clone(),
            recording: subject.fingerprint.clone(),
            marking: Marking::new(subject.length_s),
            is_finished: false,
            slowdown: subject.slowdown(),
            saved_s: 0,
        });
        if let Some((folder, place)) = self.folder.get_value().zip(self.place.get_value())
            && let Some(review) = folder.entries().get(place).and_then(|entry| entry.panel.by(&reviewer))
        {
            draft.catch_up(review);
        }
        let may_claim = draft.marking.is_empty() && kept::unnamed(&subject.unnamed_key).is_some();
        self.draft.set(Some(draft));
        self.is_kept.set(true);
        self.go(if may_claim { Stage::Claiming(reviewer) } else { Stage::Marking });
    }

    /// Makes the marks with no name hers.
    pub fn claim(self) {
        let Some(key) = self.subject.get_value().map(|subject| subject.unnamed_key.clone()) else { return };
        self.change(|draft| kept::unnamed(&key).map(|marking| draft.marking = marking).is_some());
        if self.is_kept.get_untracked() {
            drafts::forget(&key);
        }
        self.go(Stage::Marking);
    }

    pub fn send(self, event: Event) {
        self.change(|draft| draft.update(event));
    }

    /// From now on her marks count.
    pub fn finish(self) {
        self.change(|draft| {
            draft.is_finished = true;
            true
        });
    }

    pub fn marks(self) -> Marks {
        self.draft.read().as_ref().map(|draft| draft.marking.marks()).unwrap_or_default()
    }

    /// `edit` says whether it changed anything.
    fn change(self, edit: impl FnOnce(&mut Draft) -> bool) {
        let Some((subject, mut draft)) = self.subject.get_value().zip(self.draft.get_untracked()) else {
            return;
        };
        if edit(&mut draft) {
            draft.stamp((js_sys::Date::now() / 1e3) as u64);
            self.is_kept.set(kept::keep(&subject.key(&draft.reviewer), &draft));
            self.draft.set(Some(draft));
        }
    }
}
