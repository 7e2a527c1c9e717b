//! Storing and deleting. A visit is merged with the store's copy within the transaction, so no tab undoes another's work.

use std::collections::HashSet;

use idb::{Transaction, TransactionMode};
use pumzi_records::{Unreadable, Visit};
use wasm_bindgen::JsValue;
use web_sys::{CustomEvent, CustomEventInit};

use super::database::{ATTACHMENTS, Failure, RECORDS, ask_to_persist, ended, keys, texts, transact};
use super::{StoreError, Unsaved, clock, deleted, sent, spare};

/// Fired on the window when records have been saved. Its `detail` is the oldest one's id.
pub const SAVED_EVENT: &str = "pumzi-saved";

/// Saves a record, unless it has been deleted. Any attachments that it has are kept. If that fails, a spare copy waits
/// for the next time that the store is used.
pub async fn put(record: &Unsaved) -> Result<(), StoreError> {
    // The spare copy comes first, since the page may be closed before the database has answered.
    spare::keep(record, false);
    clock::note(&record.id);
    put_one(record).await.inspect_err(|_| spare::keep(record, true))?;
    ask_to_persist();
    put_spares().await;
    Ok(())
}

async fn put_one(record: &Unsaved) -> Result<(), StoreError> {
    let (mut record, copy) = (record.clone(), spare::text(&record.id));
    if let Some(spare) = spare::get(&record.id) {
        record.text = spare::merged(&record.text, &spare.text);
        // The record's own attachments are the later, and so are written last.
        record.attachments.splice(..0, spare.attachments);
    }
    write_all(std::slice::from_ref(&record), true).await?;
    // Another tab may have left a later one meanwhile.
    if spare::text(&record.id) == copy {
        spare::forget(&record.id, &record.attachments);
    }
    Ok(())
}

pub(super) async fn put_spares() {
    for record in spare::all() {
        _ = put_one(&record).await;
    }
}

/// Saves all of these or none of them, even any that are [`deleted`].
pub async fn put_all(records: &[Unsaved]) -> Result<(), StoreError> {
    write_all(records, false).await
}

pub(super) async fn write_all(records: &[Unsaved], heeds_deletion: bool) -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction| {
        if let Err(failure) = merge_in(&transaction, records, heeds_deletion).await {
            _ = transaction.abort();
            return Err(failure);
        }
        ended(transaction).await
    })
    .await?;
    if let Some(oldest) = records.iter().map(|record| &record.id).min() {
        let details = CustomEventInit::new();
        details.set_detail(&oldest.into());
        let event = CustomEvent::new_with_event_init_dict(SAVED_EVENT, &details);
        _ = event.and_then(|event| leptos::prelude::window().dispatch_event(&event));
    }
    Ok(())
}

async fn merge_in(
    transaction: &Transaction,
    records: &[Unsaved],
    heeds_deletion: bool,
) -> Result<(), Failure> {
    let (table, attachments) = (transaction.object_store(RECORDS)?, transaction.object_store(ATTACHMENTS)?);
    // A spare copy of a count in format 1 goes in as it is, and is migrated with the rest.
    let read = |record: &Unsaved| Visit::read(&record.text).ok().filter(|visit| visit.id == record.id);
    let visits: Vec<Option<Visit>> = records.iter().map(read).collect();
    // A visit takes the place of the records that format 1 made of its counts.
    let keys_of = |(record, visit): (&Unsaved, &Option<Visit>)| {
        let parts = visit.iter().flat_map(|visit| &visit.counts).filter(|count| count.is_from_format_1());
        parts.map(|count| count.id.clone()).chain([record.id.clone()]).collect::<Vec<String>>()
    };
    let keys: Vec<Vec<String>> = records.iter().zip(&visits).map(keys_of).collect();
    let mut held = texts(&table, &keys.concat()).await?.into_iter();
    let is_deleted = heeds_deletion.then(deleted::test);

    for ((record, mut visit), keys) in records.iter().zip(visits).zip(&keys) {
        let mut is_newer = false;
        for text in held.by_ref().take(keys.len()).flatten() {
            match (&mut visit, Visit::read(&text)) {
                (Some(visit), Ok(copy)) if copy.number == visit.number => visit.merge(&copy),
                (_, copy) => is_newer |= matches!(copy, Err(Unreadable::Newer(_))),
            }
        }
        if is_newer {
            return Err(Failure(StoreError::Blocked));
        }
        if is_deleted.as_ref().is_some_and(|is_deleted| is_deleted(&record.id)) {
            continue;
        }
        for key in keys.iter().filter(|&key| *key != record.id) {
            table.delete(JsValue::from(key))?;
        }
        let text = visit.map_or_else(|| JsValue::from(&record.text), |visit| visit.to_json().into());
        table.put(&text, Some(&JsValue::from(&record.id)))?;
        for (id, attachment) in &record.attachments {
            attachments.put(&attachment.into(), Some(&id.into()))?;
        }
    }
    Ok(())
}

/// Deletes the records with these ids, their attachments and marks and those of these `counts`, and every other copy here.
/// Whatever else another tab has saved meanwhile stays.
pub async fn delete(ids: &[String], counts: &[String], how: deleted::How) -> Result<(), StoreError> {
    let all = || ids.iter().chain(counts);
    let names: HashSet<&str> = all().map(|id| deleted::name(id)).collect();
    // Where the browser allows no database, there are only spare copies to delete.
    let stored = match keys(RECORDS).await {
        Err(error) if spare::all().is_empty() => return Err(error),
        stored => stored.ok(),
    };
    // The spare copies make room for the note, which comes before the database so that no tab can save in between.
    all().for_each(|id| spare::forget(id, &[]));
    deleted::note(ids, how);
    let Some(stored) = stored else { return Ok(()) };
    let copies = stored.iter().filter(|key| names.contains(deleted::name(key)));
    transact(TransactionMode::ReadWrite, async |transaction| {
        for (table, ids) in [(RECORDS, copies.clone().collect::<Vec<_>>()), (ATTACHMENTS, all().collect())] {
            let table = transaction.object_store(table)?;
            for id in ids {
                table.delete(JsValue::from(id))?;
            }
        }
        ended(transaction).await
    })
    .await
    .inspect_err(|_| deleted::pardon(ids))?;
    // The records are gone, whatever becomes of this.
    _ = sent::forget(|id, _| names.contains(deleted::name(id))).await;
    Ok(())
}
