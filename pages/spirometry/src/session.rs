//! What the page knows while it is open: the screen on show, the spirometer and the test in hand.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::GuessedTime;
use pumzi_spiro::{Blow, Person, Test};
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
    Report,
}

impl Step {
    /// The most screens that Back leads through from here.
    fn depth(self) -> usize {
        match self {
            Self::Opening | Self::Home => 0,
            Self::Person | Self::Syringe { in_test: false, .. } => 1,
            Self::Room(_) => 2,
            Self::Blows => 3,
            Self::Coach | Self::Report | Self::Syringe { .. } => 4,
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
    /// What was guessed about a file that gave the test in hand a blow.
    pub guessed_time: RwSignal<Option<GuessedTime>>,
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
            guessed_time: RwSignal::new(None),
            not_saved: RwSignal::new(None),
            not_opened: RwSignal::new(None),
        };
        if let Some(id) = report {
            spawn_local(async move {
                let opened = saving::open(&id).await;
                session.not_opened.set(opened.as_ref().err().cloned());
                let step = if opened.is_ok() { Step::Report } else { Step::Home };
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
        let (has_blows, is_open) =
            self.read(|sitting| (!sitting.test.blows().is_empty(), sitting.is_open())).unwrap_or_default();
        let person = self.read(|sitting| (!sitting.is_example).then_some(sitting.test.person)).flatten();
        self.go(match (self.step.get_untracked(), person) {
            (Step::Room(_), _) => Step::Person,
            (Step::Blows, Some(person)) if !has_blows => Step::Room(person),
            (Step::Coach | Step::Syringe { in_test: true, .. }, _) => Step::Blows,
            (Step::Report, _) if is_open => Step::Blows,
            _ => Step::Home,
        });
    }

    /// Looks at the test in hand, if there is one.
    pub fn read<T>(self, look: impl FnOnce(&Sitting) -> T) -> Option<T> {
        self.sitting.with_untracked(|sitting| sitting.as_ref().map(look))
    }

    /// Takes up another test, or none.
    pub fn take_up(self, sitting: Option<Sitting>) {
        self.sitting.set(sitting);
        self.miss.set(None);
        self.guessed_time.set(None);
        self.not_saved.set(None);
    }

    /// Adds a blow, or notes why there is none.
    pub fn add(self, blow: Result<Blow, Miss>) {
        self.miss.set(blow.as_ref().err().cloned());
        if let Ok(blow) = blow {
            // No screen offers a blow once the test is full.
            self.change(|test| _ = test.add(blow));
        }
    }

    /// Changes the test and saves it at once, so that nothing that happens later can lose a blow.
    pub fn change(self, change: impl FnOnce(&mut Test)) {
        self.sitting.update(|sitting| {
            if let Some(sitting) = sitting {
                change(&mut sitting.test);
                sitting.record.revision += 1;
            }
        });
        if let Some(sitting) = self.read(Sitting::clone).filter(|sitting| !sitting.is_example) {
            spawn_local(async move { self.not_saved.set(saving::save(sitting).await.err()) });
        }
        self.router.note(self.place());
    }

    /// Names the saved test in the address while it is on show, so that a reload comes back to it.
    fn place(self) -> Place {
        let is_shown = matches!(self.step.get_untracked(), Step::Blows | Step::Coach | Step::Report);
        let is_saved =
            |sitting: &Sitting| is_shown && !sitting.is_example && !sitting.test.blows().is_empty();
        let id =
            self.read(|sitting| is_saved(sitting).then(|| js_sys::encode_uri_component(&sitting.record.id)));
        let address = id.flatten().map_or("./".to_owned(), |id| format!("./?report={id}"));
        Place { depth: self.step.get_untracked().depth(), address: Some(address), kept: Vec::new() }
    }
}
