//! What the page knows while it is open: the screen on show, the spirometer and the test in hand.

use std::collections::VecDeque;
use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_spiro::{Blow, Person};
use pumzi_web::device::{self, Listener};
use pumzi_web::records;
use pumzi_web::router::{Move, Place, Router};
use pumzi_web::store::StoreError;
use web_sys::UrlSearchParams;

use crate::form::PersonForm;
use crate::saving::{self, NotOpened};
use crate::sitting::{Miss, Sitting};
use crate::spirometer::Spirometer;

/// What the syringe's strokes are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Calibrate,
    Check,
}

/// A screen.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// Nothing, while a saved test is fetched.
    Opening,
    Home,
    /// `in_test`: it was reached from a test's blows, and leads back to them.
    Syringe {
        purpose: Purpose,
        in_test: bool,
    },
    Person,
    Room(Person),
    /// Between blows.
    Blows,
    /// During a blow.
    Coach,
    /// `from_blows`: it leads back to them. One that a link opened never does, since they may be another person's.
    Report {
        from_blows: bool,
    },
    /// Putting the person's details right, from the blows or from a report with this `from_blows`.
    Correct(Option<bool>),
    /// The same for the room, which comes next.
    CorrectRoom(Option<bool>),
}

/// Something done to a test.
type Change = Rc<dyn Fn(&mut Sitting)>;

impl Step {
    /// The most screens that Back leads through from here.
    fn depth(self) -> usize {
        match self {
            Self::Opening | Self::Home => 0,
            Self::Person | Self::Syringe { in_test: false, .. } => 1,
            Self::Room(_) => 2,
            Self::Blows => 3,
            Self::Coach | Self::Report { .. } | Self::Syringe { .. } => 4,
            Self::Correct(None) | Self::CorrectRoom(None) => 4,
            Self::Correct(_) | Self::CorrectRoom(_) => 5,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Session {
    pub router: Router,
    step: RwSignal<Step>,
    /// The id and the time of the last record in the store, when the test in hand began.
    pub last_record: RwSignal<(String, i64)>,
    pub spirometer: Spirometer,
    /// What was typed, kept for going back.
    pub form: PersonForm,
    pub sitting: RwSignal<Option<Sitting>>,
    pub miss: RwSignal<Option<Miss>>,
    /// The changes that are being saved, in order, each with the test as it was before.
    unsaved: StoredValue<VecDeque<(Sitting, Change)>, LocalStorage>,
    pub not_saved: RwSignal<Option<StoreError>>,
    pub not_opened: RwSignal<Option<NotOpened>>,
}

impl Session {
    /// Starts on the saved test that the address names, or else on the first screen.
    pub fn start() -> Self {
        let query = window().location().search().and_then(|query| UrlSearchParams::new_with_str(&query));
        let report = query.ok().and_then(|query| query.get("report"));
        let session = Self {
            step: RwSignal::new(if report.is_some() { Step::Opening } else { Step::Home }),
            router: Router::start(),
            last_record: RwSignal::default(),
            spirometer: Spirometer::new(),
            form: PersonForm::new(),
            sitting: RwSignal::new(None),
            miss: RwSignal::new(None),
            unsaved: StoredValue::new_local(VecDeque::new()),
            not_saved: RwSignal::new(None),
            not_opened: RwSignal::new(None),
        };
        if let Some(id) = report {
            spawn_local(async move {
                let opened = saving::open(&id).await;
                session.not_opened.set(opened.as_ref().err().cloned());
                let step = if opened.is_ok() { Step::Report { from_blows: false } } else { Step::Home };
                session.sitting.set(opened.ok());
                session.step.set(step);
                // Nothing lies behind a test that a link opened, so Back returns to where the link was.
                session
                    .router
                    .go(Place { depth: session.router.depth().min(step.depth()), ..session.place() });
            });
        } else {
            session.go(Step::Home);
        }
        session.router.on_move(move |to| {
            if to == Move::Back {
                session.back();
            }
        });
        device::hold(Listener::new(&document(), "visibilitychange", move |_| {
            spawn_local(session.catch_up())
        }));
        session
    }

    pub fn step(self) -> Step {
        self.step.get()
    }

    /// Shows a screen.
    pub fn go(self, step: Step) {
        self.not_opened.set(None);
        self.step.set(step);
        self.router.go(self.place());
        if step == Step::Person {
            spawn_local(async move { self.last_record.set(records::last().await.unwrap_or_default()) });
        }
    }

    pub fn back(self) {
        let has_blows = self.read(|sitting| !sitting.test.blows().is_empty()) == Some(true);
        let person = self.read(|sitting| (!sitting.is_example).then_some(sitting.test.person)).flatten();
        self.go(match (self.step.get_untracked(), person) {
            (Step::Room(_), _) => Step::Person,
            (Step::Blows, Some(person)) if !has_blows => Step::Room(person),
            (Step::Coach | Step::Syringe { in_test: true, .. }, _) => Step::Blows,
            (Step::Report { from_blows: true } | Step::Correct(None) | Step::CorrectRoom(None), _) => {
                Step::Blows
            }
            (Step::Correct(Some(from_blows)) | Step::CorrectRoom(Some(from_blows)), _) => {
                Step::Report { from_blows }
            }
            _ => Step::Home,
        });
    }

    /// Asks who is next.
    pub fn new_test(self) {
        self.take_up(None);
        self.form.clear();
        self.go(Step::Person);
    }

    /// Opens the person's details, to put them right.
    pub fn correct(self) {
        self.read(|Sitting { test, record, .. }| {
            self.form.fill(test.person, record.code.as_ref().map_or("", |code| code.as_str()))
        });
        let report =
            if let Step::Report { from_blows } = self.step.get_untracked() { Some(from_blows) } else { None };
        self.go(Step::Correct(report));
    }

    /// Looks at the test in hand, if there is one.
    pub fn read<T>(self, look: impl FnOnce(&Sitting) -> T) -> Option<T> {
        self.sitting.with_untracked(|sitting| sitting.as_ref().map(look))
    }

    /// Takes up another test, or none.
    pub fn take_up(self, sitting: Option<Sitting>) {
        self.sitting.set(sitting);
        self.miss.set(None);
        self.not_saved.set(None);
    }

    /// Adds a blow, or notes why there is none.
    pub fn add(self, blow: Result<Blow, Miss>) {
        self.miss.set(blow.as_ref().err().cloned());
        if let Ok(blow) = blow {
            // No screen offers a blow once the test is full.
            self.change(move |sitting| _ = sitting.test.add(blow.clone()));
        }
    }

    /// Changes the test and saves it at once, so that nothing that happens later can lose a blow.
    pub fn change(self, change: impl Fn(&mut Sitting) + 'static) {
        let Some(before) = self.read(Sitting::clone) else { return };
        let after = before.clone().changed(&change);
        let is_kept = !after.is_example && !after.test.blows().is_empty();
        self.sitting.set(Some(after));
        if is_kept {
            self.unsaved.write_value().push_back((before, Rc::new(change)));
            if self.unsaved.read_value().len() == 1 {
                spawn_local(self.save());
            }
        }
        self.router.note(self.place());
    }

    /// Makes each change to the store's own copy, which another tab may have added to.
    async fn save(self) {
        while let Some((before, change)) = self.unsaved.with_value(|unsaved| unsaved.front().cloned()) {
            let is_new = before.test.blows().is_empty();
            let stored = if is_new { None } else { saving::open(&before.record.id).await.ok() };
            let latest =
                stored.filter(|stored| stored.record.revision >= before.record.revision).unwrap_or(before);
            let latest = latest.changed(&*change);
            self.not_saved.set(saving::save(latest.clone()).await.err());
            self.unsaved.write_value().pop_front();
            self.show_if_latest(latest);
        }
    }

    /// Shows what another tab has added meanwhile.
    async fn catch_up(self) {
        if let Some(id) =
            self.read(|sitting| (!sitting.is_example).then(|| sitting.record.id.clone())).flatten()
            && let Ok(stored) = saving::open(&id).await
        {
            self.show_if_latest(stored);
        }
    }

    fn show_if_latest(self, other: Sitting) {
        let is_behind = |Sitting { record, .. }: &Sitting| {
            record.id == other.record.id && record.revision < other.record.revision
        };
        if self.unsaved.read_value().is_empty() && self.read(is_behind) == Some(true) {
            self.sitting.set(Some(other));
        }
    }

    /// Names the saved test in the address while it is on show, so that a reload comes back to it.
    fn place(self) -> Place {
        let is_shown = matches!(
            self.step.get_untracked(),
            Step::Blows | Step::Coach | Step::Report { .. } | Step::Correct(_) | Step::CorrectRoom(_)
        );
        let is_saved =
            |sitting: &Sitting| is_shown && !sitting.is_example && !sitting.test.blows().is_empty();
        let id =
            self.read(|sitting| is_saved(sitting).then(|| js_sys::encode_uri_component(&sitting.record.id)));
        let address = id.flatten().map_or("./".to_owned(), |id| format!("./?report={id}"));
        Place { depth: self.step.get_untracked().depth(), address: Some(address), kept: Vec::new() }
    }
}
