//! Turns format 1's counts into visits, oldest first.
//!
//! Each lot is one transaction, which deletes a count only as it stores the visit that holds it. Readers open either
//! format, so a migration that is cut off, or finds no room, loses nothing and goes on when a page is next opened.

use std::cell::Cell;
use std::collections::BTreeMap;

use idb::TransactionMode;
use pumzi_records::{Visit, id_ms};

use super::database::{RECORDS, keys, texts, transact};
use super::write::put_all;
use super::{StoreError, Unsaved};

/// Counts in one transaction: few enough that the page still answers a touch.
const LOT: usize = 200;

/// Says whether it ran, which it does once for each page that is opened.
pub(super) async fn run_once() -> bool {
    thread_local!(static HAS_RUN: Cell<bool> = const { Cell::new(false) });
    let is_due = !HAS_RUN.replace(true);
    if is_due {
        _ = run().await;
    }
    is_due
}

async fn run() -> Result<(), StoreError> {
    // The time in each visit's key, by the visit's name.
    let (mut begun, mut others) = (BTreeMap::<String, i64>::new(), Vec::new());
    for key in keys(RECORDS).await? {
        match Visit::name_in(&key) {
            Some(name) => _ = begun.insert(name.to_owned(), id_ms(&key)),
            None => others.push(key),
        }
    }
    for lot in others.chunks(LOT) {
        let read =
            async |transaction: idb::Transaction| texts(&transaction.object_store(RECORDS)?, lot).await;
        let texts = transact(TransactionMode::ReadOnly, read).await?;
        let mut whole: Vec<Visit> = Vec::new();
        for (key, text) in lot.iter().zip(texts) {
            let part = text.and_then(|text| Visit::read(&text).ok());
            let Some(mut part) = part.filter(|part| part.counts.iter().any(|count| count.id == *key)) else {
                continue;
            };
            // A visit keeps the key that its first count gave it, in whichever lot that was.
            let first_ms = begun.get(&part.name()).copied().unwrap_or(id_ms(key));
            begun.insert(part.name(), first_ms);
            part.id = Visit::key(first_ms, part.number);
            match whole.iter_mut().rfind(|visit| visit.number == part.number) {
                Some(visit) => visit.merge(&part),
                None => whole.push(part),
            }
        }
        put_all(&whole.iter().map(Unsaved::of).collect::<Vec<_>>()).await?;
    }
    Ok(())
}
