//! Records on their way to the store. One leaves only when the store has said that it holds it.

use pumzi_records::Visit;
use serde::{Deserialize, Serialize};

/// Why the store did not do what was asked. A write that fails changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoreError {
    /// There is no room.
    Full,
    /// The browser does not allow storage, or it is broken.
    Blocked,
}

/// A record to store.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unsaved {
    /// Its key.
    pub id: String,
    /// Its text.
    pub text: String,
    /// Raw signals or curves, each with the id of its count or test. They are too large to outlive a reload.
    #[serde(skip)]
    pub attachments: Vec<(String, String)>,
}

impl Unsaved {
    /// A visit, with no new attachment.
    pub fn of(visit: &Visit) -> Self {
        Self { id: visit.id.clone(), text: visit.to_json(), attachments: Vec::new() }
    }
}

/// Each change goes at once, since the page may be closed at any time. The store merges, so their order does not matter.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Outbox {
    waiting: Vec<Unsaved>,
    /// Whether there is a reason to send: a failure alone is none, or the phone would never rest.
    #[serde(skip)]
    pub is_due: bool,
    #[serde(skip)]
    pub failure: Option<StoreError>,
}

impl Outbox {
    /// Adds a record, in the place of an earlier revision of it.
    pub fn put(&mut self, record: Unsaved) {
        match self.waiting.iter_mut().find(|waiting| waiting.id == record.id) {
            Some(earlier) => earlier.text = record.text,
            None => self.waiting.push(record),
        }
        self.is_due = true;
    }

    /// Adds a raw signal, if there is one, to the waiting record with this id.
    pub fn attach(&mut self, id: &str, attachment: Option<(String, String)>) {
        if let Some(record) = self.waiting.iter_mut().find(|record| record.id == id) {
            record.attachments.extend(attachment);
        }
    }

    /// Gives up the record with this id.
    pub fn forget(&mut self, id: &str) {
        self.waiting.retain(|record| record.id != id);
        self.failure = self.failure.filter(|_| !self.waiting.is_empty());
    }

    /// What the store has not yet taken.
    pub fn waiting(&self) -> &[Unsaved] {
        &self.waiting
    }

    /// All that waits, if it is time to send it.
    pub fn send(&mut self) -> Option<Vec<Unsaved>> {
        (std::mem::take(&mut self.is_due) && !self.waiting.is_empty()).then(|| self.waiting.clone())
    }

    /// Takes the store's answer about the record with this text.
    pub fn settle(&mut self, text: &str, result: Result<(), StoreError>) {
        self.waiting.retain(|record| result.is_err() || record.text != text);
        self.failure = result.err().or(self.failure).filter(|_| !self.waiting.is_empty());
    }
}
