//! A sign-in for one patient, and which visit is that patient's.

use pumzi_records::{Row, Visit, fingerprint};
use serde::{Deserialize, Serialize};

use super::Launch;
use crate::delivery::{self, Report};
use crate::due::Due;
use crate::fhir::{Abilities, Fhir};
use crate::store::{Store, visits};
use crate::{Cause, Fault, Mark, Network, Server, Token};

/// A token for one patient of one health record.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Session {
    pub(super) server: Server,
    pub(super) token: Token,
    pub(super) expires_ms: Option<i64>,
    /// Known from the first write on.
    pub(super) abilities: Option<Abilities>,
    pub(super) claim: Claim,
}

/// What tells the patient's visit from all others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Claim {
    pub patient: String,
    /// The newest record at the launch.
    last_id: String,
    /// The time of the launch, in milliseconds since 1970.
    since_ms: i64,
    /// The rows that may have reached the server.
    written: Vec<String>,
}

impl Claim {
    pub fn new(patient: &str, last_id: &str, since_ms: i64) -> Self {
        Self { patient: patient.to_owned(), last_id: last_id.to_owned(), since_ms, written: Vec::new() }
    }
}

/// What a touch would write for the patient.
#[derive(Clone, Debug, Default)]
pub struct Offer {
    visit: Option<Visit>,
    /// The ids of the visit's answer, and of any row that was written before and has since been corrected.
    due: Vec<String>,
    /// Whether the server holds all of that.
    pub is_sent: bool,
}

impl Offer {
    /// The rows, newest first.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.visit.iter().flat_map(all_rows).filter(|row| self.due.iter().any(|id| id == row.id()))
    }
}

/// Every row that can have been written of a visit. If it turned out to be another child's, all are taken back.
fn all_rows(visit: &Visit) -> impl Iterator<Item = Row<'_>> {
    visit.counts.iter().rev().map(Some).chain([None]).map(|count| {
        let row = visit.row(count);
        let row = visit.answer().filter(|answer| answer.id() == row.id()).unwrap_or(row);
        Row { is_withdrawn: row.is_withdrawn || !visit.is_linked(), ..row }
    })
}

impl Session {
    /// The health record.
    pub fn server(&self) -> &Server {
        &self.server
    }

    /// The patient's id there.
    pub fn patient(&self) -> &str {
        &self.claim.patient
    }

    /// A new sign-in. If it is for the same patient, the count that was made meanwhile can still be written.
    pub fn renewal(&self) -> Launch {
        let mut launch = Launch::standalone(&self.server);
        launch.claim = Some(self.claim.clone());
        launch
    }

    /// Finds the patient's visit: the first that a link with the patient's id has begun or taken up since the launch.
    /// So no finished older record and no later child is ever offered, whatever its code.
    pub async fn offer(&self, store: &impl Store) -> Result<Offer, Fault> {
        let Claim { patient, last_id, since_ms, written } = &self.claim;
        let is_patients = |visit: &Visit| {
            // A record restored from a phone whose clock is ahead has not been changed since.
            let is_new =
                visit.id > *last_id || (*since_ms + 1..=store.now_ms()).contains(&visit.last_changed_ms());
            is_new && visit.patient.as_ref().is_some_and(|id| id.as_str() == patient)
        };
        let (mut found, mut before) = (None, None);
        while before.as_ref().is_none_or(|before| before > last_id) {
            let records = store.records(before.as_deref()).await?;
            let Some((oldest, _)) = records.last() else { break };
            before = Some(oldest.clone());
            found = visits(&records).into_iter().rfind(is_patients).or(found);
        }
        let (mut due, mut is_all_sent) = (Vec::new(), true);
        for row in found.iter().flat_map(all_rows) {
            let is_answer =
                !row.is_withdrawn && row.visit.answer().is_some_and(|answer| answer.id() == row.id());
            let was_written = written.iter().any(|id| id == row.id());
            if is_answer || was_written {
                // The outbox's mark for the same server does not say that the row is tied to the patient.
                let is_sent = was_written
                    && self
                        .mark(row, store)
                        .await?
                        .is_some_and(|mark| mark.is_current(row) && !mark.differs());
                is_all_sent &= is_sent;
                due.extend((is_answer || !is_sent).then(|| row.id().to_owned()));
            }
        }
        Ok(Offer { visit: found, due, is_sent: is_all_sent })
    }

    fn place(&self) -> String {
        fingerprint(self.server.base())
    }

    async fn mark(&self, row: Row<'_>, store: &impl Store) -> Result<Option<Mark>, Fault> {
        Ok(store.marks(row.id(), row.id()).await?.into_iter().find(|mark| mark.place == self.place()))
    }

    fn fhir<'a>(&'a self, abilities: &'a Abilities) -> Fhir<'a> {
        Fhir { base: self.server.base(), token: &self.token, abilities, patient: Some(self.patient()) }
    }

    /// Writes what was offered. `keep` must store the session, and is called before anything leaves.
    pub async fn write(
        &mut self,
        offer: Offer,
        store: &impl Store,
        network: &impl Network,
        keep: impl FnOnce(&Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.expires_ms.is_some_and(|expires_ms| store.now_ms() >= expires_ms) {
            return Err(Cause::Expired.into());
        }
        let abilities = match &self.abilities {
            Some(known) => known.clone(),
            None => self.fhir(&Abilities::default()).discover(network).await?,
        };
        let mut due = Vec::new();
        for row in offer.rows() {
            let earlier = self.mark(row, store).await?;
            due.push(Due::new(row, &self.place(), Some(self.patient()), earlier.as_ref()));
        }
        self.abilities = Some(abilities.clone());
        self.claim.written.retain(|id| !offer.due.contains(id));
        self.claim.written.extend_from_slice(&offer.due);
        let deliver = async |words: &mut [_]| {
            keep(self)?;
            self.fhir(&abilities).deliver(network, &due, words).await
        };
        let mut report = Report::default();
        delivery::send(&due, store, deliver, &mut report).await.map_err(|fault| fault.at(&self.server))?;
        let changed = report.differing.pop().map(|(_, mark)| Fault::new(Cause::Changed, &mark.difference));
        report.reasons.pop().map(|(_, fault)| fault).or(changed).map_or(Ok(()), Err)
    }
}
