//! Reading records and attachments, with any spare copies in their places.

use std::collections::VecDeque;

use idb::{CursorDirection, KeyRange, Query, TransactionMode};
use js_sys::{Array, JsString, RegExp};
use pumzi_records::{Shelf, is_format_1_count};
use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::wasm_bindgen;

use super::database::{ATTACHMENTS, RECORDS, keys, transact};
use super::write::put_spares;
use super::{StoreError, migration, spare};

#[wasm_bindgen]
extern "C" {
    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    /// The browser's own is many times quicker than the loop by which a string is handed over.
    #[wasm_bindgen(method)]
    fn encode(this: &TextEncoder, text: &JsString) -> Vec<u8>;
}

/// A record as it is stored, whether or not it can be read.
#[derive(Clone, Debug)]
pub struct Stored {
    /// Its key.
    pub id: String,
    /// Its text.
    pub text: String,
}

/// About the `limit` newest records whose ids come before `before`, newest first. Only the end gives none.
pub async fn page(before: Option<&str>, limit: u32) -> Result<Vec<Stored>, StoreError> {
    if before.is_none() {
        put_spares().await;
    }
    let records = page_of_database(before, limit).await;
    if records.iter().flatten().any(|record| is_format_1_count(&record.text)) {
        migration::start();
    }
    let spares = spare::all();
    // Where the browser allows no database, the spare copies are all that there is.
    let mut records = if spares.is_empty() { records? } else { records.unwrap_or_default() };
    let oldest = records.last().filter(|_| records.len() >= limit as usize).map(|record| record.id.clone());
    for spare in spares {
        if oldest.as_ref().is_none_or(|oldest| *oldest <= spare.id)
            && before.is_none_or(|before| *spare.id < *before)
        {
            let place = records.partition_point(|record| record.id > spare.id);
            match records.get_mut(place).filter(|record| record.id == spare.id) {
                Some(record) => record.text = spare::merged(&spare.text, &record.text),
                None => records.insert(place, Stored { id: spare.id, text: spare.text }),
            }
        }
    }
    Ok(records)
}

async fn page_of_database(before: Option<&str>, limit: u32) -> Result<Vec<Stored>, StoreError> {
    let end = JsValue::from(before.unwrap_or("\u{ffff}"));
    let from =
        |start: &JsValue| KeyRange::bound(start, &end, Some(true), Some(true)).map(Query::from).map(Some);
    transact(TransactionMode::ReadOnly, async |transaction| {
        let table = transaction.object_store(RECORDS)?;
        // Reading in bulk goes only forwards, so first step back to the key just before the page.
        let mut start = JsValue::from("");
        if let Some(cursor) = table.open_key_cursor(from(&start)?, Some(CursorDirection::Prev))?.await? {
            let mut cursor = cursor.into_managed();
            cursor.advance(limit).await?;
            start = cursor.key()?.unwrap_or(start);
        }
        let ids = table.get_all_keys(from(&start)?, None)?.await?;
        let texts = table.get_all(from(&start)?, None)?.await?;
        let string = |value: &JsValue| value.as_string().unwrap_or_default();
        Ok(ids
            .iter()
            .zip(&texts)
            .rev()
            .map(|(id, text)| Stored { id: string(id), text: string(text) })
            .collect())
    })
    .await
}

/// Every record, newest first, with no breath times or trace in its counts. It is for figures, and must never be stored.
pub async fn outlines() -> Result<Shelf, StoreError> {
    /// Chromium hands over small batches at nearly twice the pace of large ones.
    const BATCH: usize = 100;
    /// The batches that the browser reads while one is being parsed.
    const AHEAD: usize = 16;
    put_spares().await;
    let shelf = transact(TransactionMode::ReadOnly, async |transaction| {
        let table = transaction.object_store(RECORDS)?;
        let keys = table.get_all_keys(None, None)?.await?;
        let (mut shelf, mut unasked, mut asked) = (Shelf::default(), keys.chunks(BATCH), VecDeque::new());
        loop {
            for batch in unasked.by_ref().take(AHEAD - asked.len()) {
                let from = KeyRange::lower_bound(&batch[0], None)?;
                asked.push_back((batch, table.get_all(Some(from.into()), Some(BATCH as u32))?.into_future()));
            }
            let Some((batch, texts)) = asked.pop_front() else { return Ok(shelf) };
            add_outlines(&mut shelf, batch, &texts.await?);
        }
    })
    .await;
    let spares = spare::all();
    let mut shelf = if spares.is_empty() { shelf? } else { shelf.unwrap_or_default() };
    spares.iter().for_each(|spare| shelf.add_stored(&spare.id, &spare.text));
    shelf.put_newest_first();
    Ok(shelf)
}

/// Breath times and traces are most of the text, and the browser drops them far faster than they can be parsed.
fn add_outlines(shelf: &mut Shelf, keys: &[JsValue], texts: &[JsValue]) {
    // Within a JSON string every quote is escaped, so no user's text can match.
    let bulk = RegExp::new(r#""breaths":\[[^\]\n]*\],"trace":(?:\{[^}\n]*\}|null)"#, "g");
    let joined = texts.iter().collect::<Array>().join("\n").replace_by_pattern(&bulk, r#""breaths":[]"#);
    let joined = String::from_utf8(TextEncoder::new().encode(&joined)).unwrap_or_default();
    let mut lines: Vec<&str> = joined.split('\n').collect();
    // A damaged record may hold a line's end.
    if lines.len() != texts.len() {
        lines.clear();
    }
    for (place, (key, text)) in keys.iter().zip(texts).enumerate() {
        let key = key.as_string().unwrap_or_default();
        // A count in format 1 is not stored under its visit's key, so the rest of it could not be fetched later.
        if let Some(line) = lines.get(place).filter(|line| !is_format_1_count(line)) {
            shelf.add_stored(&key, line);
            continue;
        }
        let whole = text.as_string().unwrap_or_default();
        if is_format_1_count(&whole) {
            migration::start();
        }
        shelf.add_stored(&key, &whole);
    }
}

/// A record's text.
pub async fn stored(id: &str) -> Result<Option<String>, StoreError> {
    match (spare::text(id), text(RECORDS, id).await) {
        (Some(spare), Ok(Some(held))) => Ok(Some(spare::merged(&spare, &held))),
        (Some(spare), _) => Ok(Some(spare)),
        (None, held) => held,
    }
}

/// The attachment of a count or a test.
pub async fn attachment(id: &str) -> Result<Option<String>, StoreError> {
    match spare::attachment(id) {
        Some(spare) => Ok(Some(spare)),
        None => text(ATTACHMENTS, id).await,
    }
}

/// The ids of the counts and tests that have an attachment.
pub async fn attached() -> Result<Vec<String>, StoreError> {
    let (spares, stored) = (spare::all(), keys(ATTACHMENTS).await);
    let stored = if spares.is_empty() { stored? } else { stored.unwrap_or_default() };
    Ok(spares.into_iter().flat_map(|spare| spare.attachments).map(|(id, _)| id).chain(stored).collect())
}

async fn text(table: &str, id: &str) -> Result<Option<String>, StoreError> {
    transact(TransactionMode::ReadOnly, async |transaction| {
        Ok(transaction
            .object_store(table)?
            .get(JsValue::from(id))?
            .await?
            .and_then(|value| value.as_string()))
    })
    .await
}
