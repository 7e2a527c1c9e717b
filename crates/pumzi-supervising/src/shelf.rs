//! Reading the store. Every screen reads it afresh, so what another tab has saved is never missed.

use leptos::prelude::*;
use pumzi_records::{Entry, Shelf};

use crate::parts::caution;
use pumzi_web::store::{self, StoreError, Stored};
use pumzi_web::t;

/// Records read at a time: about a megabyte, after which the page gets its turn to answer a touch.
const BATCH: u32 = 500;

/// Every stored record, newest first.
pub async fn load() -> Result<Shelf, StoreError> {
    let (mut shelf, mut batches) = (Shelf::default(), Batches::default());
    while let Some(records) = batches.next().await? {
        add(&mut shelf, &records);
    }
    Ok(shelf)
}

/// Only the newest, which takes no longer however many there are.
pub async fn newest(limit: u32) -> Result<Shelf, StoreError> {
    let mut shelf = Shelf::default();
    add(&mut shelf, &store::page(None, limit).await?);
    Ok(shelf)
}

/// A record from [`store::outlines`] with all that the store has of it.
pub async fn whole(outline: Entry) -> Entry {
    let text = store::stored(outline.id()).await.ok().flatten();
    text.and_then(|text| Entry::read(&text).ok())
        .filter(|entry| entry.id() == outline.id())
        .unwrap_or(outline)
}

fn add(shelf: &mut Shelf, records: &[Stored]) {
    records.iter().for_each(|record| shelf.add_stored(&record.id, &record.text));
}

/// A walk through the whole store, from the newest record back.
#[derive(Default)]
pub struct Batches {
    last_id: Option<String>,
}

impl Batches {
    /// The next records, or `None` after the oldest.
    pub async fn next(&mut self) -> Result<Option<Vec<Stored>>, StoreError> {
        let records = store::page(self.last_id.as_deref(), BATCH).await?;
        let Some(last) = records.last() else { return Ok(None) };
        self.last_id = Some(last.id.clone());
        Ok(Some(records))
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
    (count > 0).then(|| caution(t::supervisor::unreadable(count)))
}
