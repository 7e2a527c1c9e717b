//! The machine's state, and what a screen may ask of it. Every change starts in `update`.

mod children;
mod counting;
mod link;
mod snapshot;
mod update;

use pumzi_core::who::DangerSign;
use pumzi_core::{Advice, Method};
use pumzi_records::{Protocol, Visit};
use serde::{Deserialize, Serialize};

pub use children::Card;
pub use link::WayBack;

use crate::event::Context;
use crate::measurement::Origin;
use crate::outbox::{Outbox, StoreError};
use crate::profile::Profile;
use crate::setup::Setup;
use crate::step::{Step, Trail};
use counting::Run;
use link::Form;
use snapshot::Kept;

/// A worker's round of visits: where she is, with whom, who else waits, and what is still to be saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Round {
    trail: Trail,
    /// The open visit. Off a child's screens it is a blank one.
    visit: Kept,
    /// The visit of an example, a practice or a file. It is shown in the place of the real one, which stays untouched.
    stand_in: Option<(Origin, Kept)>,
    /// From the start of a count until its answer.
    run: Option<Run>,
    /// What would have saved the latest count.
    advice: Option<Advice>,
    full_minute: bool,
    /// Whether a danger sign has been marked since "refer now" was last shown.
    is_referral_due: bool,
    /// The method that the page's link asked for.
    method: Option<Method>,
    forms: Vec<Form>,
    /// Children who were set aside while there was nothing to store.
    set_aside: Vec<Kept>,
    outbox: Outbox,
    /// The last record's id, which the next one must follow.
    last_id: String,
    /// When the worker last did anything, in minutes since 1970.
    touched: i64,
    #[serde(skip)]
    setup: Setup,
    /// The phone's new set-up, while it waits for the open visit to end.
    #[serde(skip)]
    next_profile: Option<Box<Profile>>,
    #[serde(skip)]
    now: Context,
    /// The stored visits that have been read or made, oldest first.
    #[serde(skip)]
    known: Vec<Visit>,
}

impl Round {
    /// Opens where the link's `query` says, or else on `first`.
    pub fn new(setup: Setup, query: &str, first: Step, now: Context) -> Self {
        let mut round = Self {
            trail: Trail::at(first),
            visit: Kept(Visit::new(now.time, now.random, &setup.version)),
            stand_in: None,
            run: None,
            advice: None,
            full_minute: false,
            is_referral_due: false,
            method: None,
            forms: Vec::new(),
            set_aside: Vec::new(),
            outbox: Outbox::default(),
            last_id: String::new(),
            touched: 0,
            setup,
            next_profile: None,
            now,
            known: Vec::new(),
        };
        round.touch();
        round.read_forms();
        round.follow_link(query);
        round
    }

    /// The screen to show.
    pub fn step(&self) -> Step {
        self.trail.step
    }

    /// How many screens Back leads through.
    pub fn depth(&self) -> usize {
        self.trail.depth()
    }

    /// The visit on show, which may be an example's.
    pub fn visit(&self) -> &Visit {
        self.stand_in.as_ref().map_or(&self.visit, |(_, visit)| visit)
    }

    /// Where its counts come from.
    pub fn origin(&self) -> Origin {
        self.stand_in.as_ref().map_or(Origin::Live, |&(origin, _)| origin)
    }

    /// What would have saved the latest count, if it was refused.
    pub fn advice(&self) -> Option<Advice> {
        self.advice
    }

    /// The programme's rules.
    pub fn protocol(&self) -> &Protocol {
        &self.setup.profile.protocol
    }

    /// The danger signs to check: the programme's for the age, or for every age, and any other that is marked.
    pub fn signs_to_check(&self) -> Vec<DangerSign> {
        let visit = self.visit();
        let usual = if visit.has_age() { DangerSign::for_age(visit.age) } else { DangerSign::ALL };
        let age = visit.has_age().then_some(visit.age);
        let is_asked = |sign: &&DangerSign| usual.contains(sign) && self.protocol().asks(**sign, age);
        let marked = visit.signs_found().iter().filter(|sign| !is_asked(sign));
        usual.iter().filter(is_asked).chain(marked).copied().collect()
    }

    /// Why some record, of this child or an earlier one, is not in the store.
    pub fn save_failure(&self) -> Option<StoreError> {
        self.outbox.failure
    }

    /// Whether a newer Pumzi could take this one's place now, and nothing be lost.
    pub fn is_idle(&self) -> bool {
        self.step() == Step::Home
            && self.outbox.waiting().is_empty()
            && self.waiting_blanks().next().is_none()
    }
}
