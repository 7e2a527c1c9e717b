//! Reading the store. Every screen reads it afresh, so what another tab has saved is never missed.

use leptos::prelude::*;
use pumzi_records::{Count, Entry, Record};

use crate::device::storage::{self, Row, StoreError};
use crate::t;
use crate::ui::{Notice, Tone};

/// Records read at a time: about a megabyte, after which the page gets its turn to answer a touch.
const BATCH: u32 = 500;

/// Stored records, newest first.
#[derive(Clone, Default)]
pub struct Shelf {
    /// Those that this release can read.
    pub entries: Vec<Entry>,
    /// The ids of those that are damaged, or from a newer release. They stay in the store.
    pub unreadable: Vec<String>,
}

impl Shelf {
    /// All of them.
    pub async fn load() -> Result<Self, StoreError> {
        let (mut shelf, mut batches) = (Self::default(), Batches::default());
        while let Some(rows) = batches.next().await? {
            shelf.add(rows);
        }
        Ok(shelf)
    }

    /// Only the newest, which takes no longer however many there are.
    pub async fn newest(limit: u32) -> Result<Self, StoreError> {
        let mut shelf = Self::default();
        shelf.add(storage::page(None, limit).await?);
        Ok(shelf)
    }

    /// The counts, oldest first.
    pub fn counts(&self) -> impl Iterator<Item = &Record<Count>> {
        self.entries.iter().rev().filter_map(Entry::count)
    }

    fn add(&mut self, rows: Vec<Row>) {
        for row in rows {
            match Entry::read(&row.text) {
                Ok(entry) if entry.id() == row.id => self.entries.push(entry),
                _ => self.unreadable.push(row.id),
            }
        }
    }
}

/// A walk through the whole store, from the newest record back.
#[derive(Default)]
pub struct Batches {
    last_id: Option<String>,
}

impl Batches {
    /// The next records, or `None` after the oldest.
    pub async fn next(&mut self) -> Result<Option<Vec<Row>>, StoreError> {
        let rows = storage::page(self.last_id.as_deref(), BATCH).await?;
        let Some(last) = rows.last() else { return Ok(None) };
        self.last_id = Some(last.id.clone());
        Ok(Some(rows))
    }
}

/// What to say when the store fails.
pub fn trouble(error: StoreError) -> String {
    match error {
        StoreError::Full => t::supervisor::store_full().into(),
        StoreError::Blocked => t::supervisor::store_blocked().into(),
    }
}

/// Says that some records are left out, if any are.
pub fn unreadable_notice(count: usize) -> Option<AnyView> {
    (count > 0)
        .then(|| view! { <Notice text=t::supervisor::unreadable(count) tone=Tone::Warning /> }.into_any())
}
