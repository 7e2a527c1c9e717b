//! A link is for one child: it opens that child's visit, and only that visit's answer goes back.

use pumzi_core::Verdict;
use pumzi_records::link::{BadLink, Launch};
use pumzi_records::{Action, Change, Code, Row, Visit, fhir, fingerprint};
use serde::{Deserialize, Serialize};

use super::Round;
use super::children::MEETING_MS;
use super::snapshot::Kept;
use crate::setup::Opening;
use crate::step::{Step, Trail};

/// A form or health record that waits for one visit's answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Form {
    /// When its link was followed, in milliseconds since 1970.
    opened_ms: i64,
    /// The visit's number.
    visit: u64,
    /// The fingerprint of what it has been given, or nothing.
    handed: String,
    query: String,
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

impl Form {
    fn read(line: &str) -> Option<Self> {
        let mut words = line.splitn(4, ' ');
        let (opened_ms, visit) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        Some(Self { opened_ms, visit, handed: words.next()?.to_owned(), query: words.next()?.to_owned() })
    }
}

impl Round {
    /// The way back for the open visit, if a form waits for it and there is anything to say.
    pub fn way_back(&self) -> Option<WayBack> {
        let form = self.form()?;
        let Launch { patient, return_to } = Launch::from_query(&form.query);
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
        let is_handed = form.handed == gist(row);
        Some(WayBack::Open { place, address: address.with_observation(&fhir::observation(row)), is_handed })
    }

    /// The link's patient, if the open visit is that patient's and has an answer.
    pub fn answered_patient(&self) -> Option<Code> {
        self.form()?;
        self.visit.patient.clone().filter(|_| self.visit.is_linked() && self.visit.answer().is_some())
    }

    fn form(&self) -> Option<&Form> {
        self.forms.iter().rfind(|form| self.stand_in.is_none() && form.visit == self.visit.number)
    }

    /// The forms as text, a line each, which outlives the page.
    pub(super) fn forms_text(&self) -> String {
        let line = |Form { opened_ms, visit, handed, query }: &Form| {
            format!("{opened_ms} {visit} {handed} {query}\n")
        };
        self.forms.iter().map(line).collect()
    }

    /// Takes up the forms that the phone has kept, less those whose meeting is over.
    pub(super) fn read_forms(&mut self) {
        for kept in self.setup.forms.lines().filter_map(Form::read) {
            self.forms.retain(|form| form.visit != kept.visit);
            self.forms.push(kept);
        }
        self.forms.retain(|form| (self.now.time.unix_ms() - form.opened_ms).abs() < MEETING_MS);
    }

    pub(super) fn forget_form(&mut self, visit: u64) {
        self.forms.retain(|form| form.visit != visit);
    }

    pub(super) fn hand_over(&mut self, has_gone: bool) -> Option<()> {
        let handed = self.visit.answer().filter(|_| has_gone).map(gist).unwrap_or_default();
        let visit = self.form()?.visit;
        self.forms.iter_mut().rfind(|form| form.visit == visit)?.handed = handed;
        None
    }

    pub(super) fn follow_link(&mut self, query: &str) {
        let (Opening { age, method }, launch) = (Opening::from_query(query), Launch::from_query(query));
        let is_for_one = launch != Launch::default();
        self.method = method;
        if is_for_one {
            let (opened_ms, visit) = (self.now.time.unix_ms(), self.visit.number);
            self.forms.push(Form { opened_ms, visit, handed: String::new(), query: query.to_owned() });
        }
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

    /// Whether a form waits for the open visit, of which nothing has been found yet.
    pub(super) fn is_linked_and_blank(&self) -> bool {
        self.form().is_some() && self.visit.is_blank()
    }

    /// The link's patient may be known already: a newborn who waits for a second count, or a child who is due back.
    pub(super) fn recognise_patient(&mut self) -> Option<()> {
        let form = self.form().filter(|_| self.visit.is_blank() && self.visit.is_linked())?.clone();
        let known =
            self.history().find(|known| known.is_linked() && known.patient == self.visit.patient)?.clone();
        if self.is_current(&known) && !known.is_finished() {
            let age = Some(self.visit.age).filter(|&age| self.visit.has_age() && age != known.age);
            self.visit = Kept(known);
            let handed = self.form().map(|earlier| earlier.handed.clone()).unwrap_or_default();
            [form.visit, self.visit.number].into_iter().for_each(|visit| self.forget_form(visit));
            self.forms.push(Form { visit: self.visit.number, handed, ..form });
            self.change(Change::Age(age?));
        } else {
            let is_due = |visit: &&Visit| {
                !self.is_current(visit) && self.may_be_due(visit) && self.days_until_due(visit).is_some()
            };
            let due = self.history().filter(|visit| visit.child() == known.child()).find(is_due)?.clone();
            self.visit.follow(&due);
            self.visit.code.clone_from(&known.code);
        }
        None
    }
}

/// What a form must hear of again if it changes: the rate, its class and a referral.
fn gist(row: Row) -> String {
    let (visit, rate) = (row.visit, row.accepted_rate().map(|rate| rate.to_string()));
    let referral = visit.action().filter(|&action| action == Action::Referred).map(Action::name);
    let parts = [Some(row.id()), rate.as_deref(), row.verdict().map(Verdict::name), referral];
    fingerprint(
        &parts
            .into_iter()
            .flatten()
            .chain(visit.signs_found().iter().map(|sign| sign.name()))
            .collect::<String>(),
    )
}
