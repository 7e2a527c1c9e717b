//! A link is for one child: it opens that child's visit, and only that visit's answer goes back.

use pumzi_core::{Method, Verdict};
use pumzi_records::link::{BadLink, Launch};
use pumzi_records::{Action, Change, Code, Row, Visit, fhir};
use serde::{Deserialize, Serialize};

use super::Round;
use super::snapshot::Kept;
use crate::setup::Opening;
use crate::step::{Step, Trail};

/// What is left of the link that opened the page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Link {
    query: String,
    pub method: Option<Method>,
    /// The number of the visit that it opened, if it names a patient or a form.
    visit: Option<u64>,
    /// That visit, if it was left while there was nothing to store.
    pub set_aside: Option<Kept>,
    /// What the form has been given.
    handed: Option<String>,
}

/// The way back to the form that opened Pumzi.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WayBack {
    /// The link is not followed.
    Bad(BadLink),
    /// The visit's code is no longer this patient's.
    OtherPatient(Code),
    /// There is an answer to send.
    Open {
        /// The scheme and host, and the patient, to show.
        place: String,
        /// The address with the answer in it.
        address: String,
        /// Whether this very answer has gone already.
        is_handed: bool,
    },
}

impl Link {
    /// Notes that one visit has been left for another.
    pub fn swap(&mut self, left: Kept, opened: u64) {
        if self.visit == Some(opened) {
            self.set_aside = None;
        } else if self.visit == Some(left.number) && left.is_blank() {
            self.set_aside = Some(left);
        }
    }
}

impl Round {
    /// The way back for the open visit, if it is the link's and there is anything to say.
    pub fn way_back(&self) -> Option<WayBack> {
        let Launch { patient, return_to } = self.launch()?;
        let address = match return_to? {
            Ok(address) => address,
            Err(fault) => return Some(WayBack::Bad(fault)),
        };
        let row = self.visit.answer()?;
        let place = match patient {
            // The caller is waiting for its own patient's rate, and must not get another child's.
            Some(patient) if !self.visit.is_linked() => return Some(WayBack::OtherPatient(patient)),
            Some(patient) => [address.destination(), " (", patient.as_str(), ")"].concat(),
            None => address.destination().to_owned(),
        };
        let is_handed = self.link.handed == Some(gist(row));
        Some(WayBack::Open { place, address: address.with_observation(&fhir::observation(row)), is_handed })
    }

    /// The link's patient, if the open visit is that patient's and has an answer.
    pub fn answered_patient(&self) -> Option<Code> {
        self.launch()?.patient.filter(|_| self.visit.is_linked() && self.visit.answer().is_some())
    }

    fn launch(&self) -> Option<Launch> {
        let is_open = self.stand_in.is_none() && self.link.visit == Some(self.visit.number);
        is_open.then(|| Launch::from_query(&self.link.query))
    }

    /// Whether the link's visit can still be taken up, and has sent nothing yet.
    pub(super) fn is_form_waiting(&self) -> bool {
        let visit = self.link.visit.and_then(|number| self.find(number));
        self.link.handed.is_none()
            && visit.is_some_and(|visit| self.is_current(visit) && !visit.is_finished())
    }

    pub(super) fn hand_over(&mut self, has_gone: bool) {
        if self.launch().is_some() {
            self.link.handed = self.visit.answer().filter(|_| has_gone).map(gist);
        }
    }

    pub(super) fn follow_link(&mut self, query: &str) {
        let (Opening { age, method }, launch) = (Opening::from_query(query), Launch::from_query(query));
        let is_for_one = launch != Launch::default();
        self.link = Link {
            query: query.to_owned(),
            method,
            visit: is_for_one.then_some(self.visit.number),
            ..Link::default()
        };
        if launch.patient.is_some() {
            self.visit.patient.clone_from(&launch.patient);
            self.change(Change::Code(launch.patient));
        }
        if let Some(age) = age {
            self.change(Change::Age(age));
            self.trail = Trail::at(Step::Start(self.first_method()));
        } else if is_for_one || method.is_some() {
            // Whoever follows a link has a child waiting, so one with no age asks for it and skips the guide.
            self.trail = Trail::at(Step::Age);
        }
    }

    /// Whether Back from the link's first screen should ask for the same child's age.
    pub(super) fn is_linked_and_blank(&self) -> bool {
        self.launch().is_some() && self.visit.is_blank()
    }

    /// The link's patient may be known already: a newborn who waits for a second count, or a child who is due back.
    pub(super) fn recognise_patient(&mut self) -> Option<()> {
        let is_same = |known: &&Visit| known.is_linked() && known.patient == self.visit.patient;
        let known = self
            .history()
            .find(is_same)
            .filter(|_| self.is_linked_and_blank() && self.visit.is_linked())?
            .clone();
        if self.is_current(&known) && !known.is_finished() {
            let age = Some(self.visit.age).filter(|&age| self.visit.has_age() && age != known.age);
            (self.link.visit, self.visit) = (Some(known.number), Kept(known));
            self.change(Change::Age(age?));
        } else if !self.is_current(&known) && self.may_be_due(&known) && self.days_until_due(&known).is_some()
        {
            self.visit.follow(&known);
        }
        None
    }
}

/// What a form must hear of again if it changes: the rate, its class and a referral.
fn gist(row: Row) -> String {
    let (visit, rate) = (row.visit, row.accepted_rate().map(|rate| rate.to_string()));
    let referral = visit.action().filter(|&action| action == Action::Referred).map(Action::name);
    let parts = [Some(row.id()), rate.as_deref(), row.verdict().map(Verdict::name), referral];
    parts.into_iter().flatten().chain(visit.signs_found().iter().map(|sign| sign.name())).collect()
}
