//! Turns format 1's counts into visits, oldest first.
//!
//! Each lot is one transaction, which deletes a count only as it stores the visit that holds it. Readers open either
//! format, so a migration that is cut off, or finds no room, loses nothing and goes on when a page is next opened.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use gloo_timers::future::TimeoutFuture;
use idb::TransactionMode;
use js_sys::{Function, Promise};
use pumzi_records::{Visit, id_ms};
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::database::{RECORDS, keys, texts, transact};
use super::write::write_all;
use super::{StoreError, Unsaved};
use crate::device::WakeLock;

/// Counts in one transaction: few enough that the page still answers a touch.
const LOT: usize = 100;

thread_local! {
    static ENDED: OnceCell<Promise> = const { OnceCell::new() };
}

/// Runs it behind the page, once for each page that is opened.
pub(super) fn start() {
    let mut start = |resolve: Function, _| {
        spawn_local(async move {
            _ = run().await;
            _ = resolve.call0(&resolve);
        });
    };
    ENDED.with(|ended| _ = ended.get_or_init(|| Promise::new(&mut start)));
}

/// Waits for the migration, if reading has begun one, and says whether it has. Each visit is then under its own key.
pub async fn migrated() -> bool {
    let Some(ended) = ENDED.with(|ended| ended.get().cloned()) else { return false };
    JsFuture::from(ended).await.is_ok()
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
        // A count in progress needs the processor more.
        while WakeLock::is_held() {
            TimeoutFuture::new(1000).await;
        }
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
        write_all(&whole.iter().map(Unsaved::of).collect::<Vec<_>>(), true).await?;
    }
    Ok(())
}
