//! A sign-in for one patient, and which count is that patient's.

use pumzi_core::Warning;
use pumzi_records::{Count, Kind, Record};
use serde::{Deserialize, Serialize};

use super::Launch;
use crate::fhir::Fhir;
use crate::mark::{self, fingerprint};
use crate::outbox::{Due, Report, Store, sendable};
use crate::{Cause, Fault, Network, Server, Token};

/// A token for one patient of one health record.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Session {
    pub(super) server: Server,
    pub(super) token: Token,
    pub(super) expires_ms: Option<i64>,
    pub(super) claim: Claim,
}

/// What tells the patient's counts from all others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Claim {
    pub patient: String,
    /// The newest record at the launch.
    last_id: String,
    /// The counts that may have reached the server.
    written: Vec<String>,
}

impl Claim {
    pub fn new(patient: &str, last_id: &str) -> Self {
        Self { patient: patient.to_owned(), last_id: last_id.to_owned(), written: Vec::new() }
    }
}

/// What a touch would write for the patient.
#[derive(Clone, Debug, Default)]
pub struct Offer {
    /// The patient's latest rate, then any that was written before and has since been corrected. Each has its mark.
    counts: Vec<(Record<Count>, String)>,
    /// Whether the server holds all of that.
    pub is_sent: bool,
}

impl Offer {
    /// The counts, newest first.
    pub fn counts(&self) -> impl Iterator<Item = &Record<Count>> {
        self.counts.iter().map(|(record, _)| record)
    }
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

    /// Finds the patient's count. The patient is the first child since the launch to have been counted under the
    /// patient's id, so no older record and no later child is ever offered, whatever its code.
    pub async fn offer(&self, store: &impl Store) -> Result<Offer, Fault> {
        let Claim { patient, last_id, written } = &self.claim;
        let (mut since, mut before) = (Vec::new(), None);
        while before.as_ref().is_none_or(|before| before > last_id) {
            let rows = store.records(before.as_deref()).await?;
            let Some((oldest, _)) = rows.last() else { break };
            before = Some(oldest.clone());
            let rows = rows.into_iter().filter(|(id, _)| id > last_id);
            since.extend(rows.filter_map(|(id, text)| Some((sendable(&id, &text)?, text))));
        }
        let has_id = |record: &Record<Count>| {
            record.linked && record.code.as_ref().is_some_and(|code| code.as_str() == patient)
        };
        let first = since.iter().rfind(|(record, _)| has_id(record) || written.contains(&record.id));
        let visit = first.map(|(record, _)| record.body.visit);
        since.retain(|(record, _)| Some(record.body.visit) == visit);

        // The code may have been changed since an earlier count of the visit, which then keeps the old one.
        let is_patient = since.first().is_some_and(|(record, _)| has_id(record));
        let latest =
            since.iter().map(|(record, _)| record).find(|record| record.body.accepted_rate().is_some());
        // A rate that may be an adult's waits for the worker's answer.
        let is_answered =
            |count: &Count| count.warning() != Some(Warning::AdultPace) || count.matches_child.is_some();
        let latest =
            latest.filter(|record| is_patient && is_answered(&record.body)).map(|record| record.id.clone());

        let (mut offer, place) =
            (Offer { is_sent: true, ..Offer::default() }, fingerprint(self.server.base()));
        for (mut record, text) in since {
            let is_latest = latest.as_ref() == Some(&record.id);
            if !is_latest && !written.contains(&record.id) {
                continue;
            }
            if !is_patient {
                // It turned out to be another child's, and is taken back.
                record.body.matches_child = Some(false);
            }
            let mark = mark::new(&record.id, &place, &text);
            // The outbox's mark for the same server does not say that the count is tied to the patient.
            let is_sent =
                written.contains(&record.id) && store.marks(&record.id, &record.id).await?.contains(&mark);
            offer.is_sent &= is_sent;
            if is_latest || !is_sent {
                offer.counts.push((record, mark));
            }
        }
        Ok(offer)
    }

    /// Writes what was offered. `keep` must store the session, and is called before anything leaves.
    pub async fn write(
        &mut self,
        offer: Offer,
        store: &impl Store,
        network: &impl Network,
        now_ms: i64,
        keep: impl FnOnce(&Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.expires_ms.is_some_and(|expires_ms| now_ms >= expires_ms) {
            return Err(Cause::Expired.into());
        }
        let mut due = Due::default();
        for (record, mark) in offer.counts {
            self.claim.written.retain(|id| *id != record.id);
            self.claim.written.push(record.id.clone());
            due.add(record, mark, true);
        }
        store.mark(&std::mem::take(&mut due.doubts)).await?;
        keep(self)?;
        let fhir = Fhir { base: self.server.base(), token: &self.token, patient: Some(self.patient()) };
        let mut report = Report::default();
        let deliver = async |records: &[_], words: &mut [_]| fhir.deliver(network, records, words).await;
        match due.send(store, deliver, &mut report).await {
            // The user has no token to mend: 401 calls for a new sign-in, and 403 for other rights.
            Err(fault) if fault.cause == Cause::Denied => {
                let cause =
                    if fault.detail.starts_with("HTTP 401") { Cause::Expired } else { Cause::Declined };
                Err(Fault { cause, ..fault })
            }
            Err(fault) => Err(fault),
            Ok(()) => report.reasons.pop().map_or(Ok(()), |(_, fault)| Err(fault)),
        }
    }
}
