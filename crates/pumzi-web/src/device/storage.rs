//! The phone's store of records: IndexedDB, holding text under each record's id.
//!
//! Attachments have a table of their own, so that reading the history never loads them.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use gloo_timers::future::TimeoutFuture;
use idb::{CursorDirection, Database, DatabaseEvent, Factory, KeyRange, Query, Transaction, TransactionMode};
use js_sys::{Promise, Reflect};
use pumzi_records::{Kind, Record};
pub use pumzi_visit::{StoreError, Unsaved};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{CustomEvent, CustomEventInit, IdbTransaction};

use super::spare;

/// Fired on the window when records have been saved. Its `detail` is the oldest one's id.
pub const SAVED_EVENT: &str = "pumzi-saved";

const DATABASE: &str = "pumzi";
const RECORDS: &str = "records";
const ATTACHMENTS: &str = "attachments";

/// Opening takes well under a second, or never ends: Safari has hung here, and so does a store that is being erased.
const OPEN_TIMEOUT_MS: u32 = 10_000;

thread_local! {
    static CONNECTION: RefCell<Option<Database>> = const { RefCell::new(None) };
}

/// What `?` makes of the browser's errors.
pub(super) struct Failure(pub StoreError);

impl Failure {
    fn of(exception: &JsValue) -> Self {
        let name = Reflect::get(exception, &"name".into()).unwrap_or_default();
        Self(if name == "QuotaExceededError" { StoreError::Full } else { StoreError::Blocked })
    }
}

impl From<idb::Error> for Failure {
    fn from(error: idb::Error) -> Self {
        match error {
            idb::Error::DomException(exception) => Self::of(&exception),
            idb::Error::UpdateFailed(exception) => Self::of(&exception),
            _ => Self(StoreError::Blocked),
        }
    }
}

/// A record as it is stored, whether or not it can be read.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its key.
    pub id: String,
    /// Its text.
    pub text: String,
}

/// Saves a record, replacing one of the same id. With no attachment given, any that it has is kept. If that fails,
/// a spare copy waits for the next time that the store is used.
pub async fn put(record: &Unsaved) -> Result<(), StoreError> {
    put_one(record).await.inspect_err(|_| spare::keep(record))?;
    ask_to_persist();
    put_spares().await;
    Ok(())
}

async fn put_one(Unsaved { id, text, attachment }: &Unsaved) -> Result<(), StoreError> {
    put_all(&[(id, text, attachment.as_deref())]).await.map(|()| spare::forget(id))
}

async fn put_spares() {
    for record in spare::all() {
        _ = put_one(&record).await;
    }
}

/// Saves all of these, each an id, its text and its attachment, or none of them.
pub async fn put_all(records: &[(&str, &str, Option<&str>)]) -> Result<(), StoreError> {
    write(&|transaction| {
        for &(id, text, attachment) in records {
            transaction.object_store(RECORDS)?.put(&text.into(), Some(&id.into()))?;
            if let Some(attachment) = attachment {
                transaction.object_store(ATTACHMENTS)?.put(&attachment.into(), Some(&id.into()))?;
            }
        }
        Ok(())
    })
    .await?;
    if let Some(oldest) = records.iter().map(|&(id, ..)| id).min() {
        let details = CustomEventInit::new();
        details.set_detail(&oldest.into());
        let event = CustomEvent::new_with_event_init_dict(SAVED_EVENT, &details);
        _ = event.and_then(|event| leptos::prelude::window().dispatch_event(&event));
    }
    Ok(())
}

/// Deletes these records and their attachments. Whatever another tab has saved meanwhile stays.
pub async fn delete(ids: &[String]) -> Result<(), StoreError> {
    write(&|transaction| {
        for table in [transaction.object_store(RECORDS)?, transaction.object_store(ATTACHMENTS)?] {
            for id in ids {
                table.delete(JsValue::from(id))?;
            }
        }
        Ok(())
    })
    .await
}

/// A record and its attachment, or `None` if there is no readable record of this kind and id.
pub async fn get<Body: Kind>(id: &str) -> Result<Option<(Record<Body>, Option<String>)>, StoreError> {
    put_spares().await;
    let Some(record) = text(RECORDS, id).await?.and_then(|text| Record::read(&text).ok()) else {
        return Ok(None);
    };
    Ok(Some((record, attachment(id).await?)))
}

/// A record's text, as it is stored.
pub async fn stored(id: &str) -> Result<Option<String>, StoreError> {
    text(RECORDS, id).await
}

/// A record's attachment.
pub async fn attachment(id: &str) -> Result<Option<String>, StoreError> {
    text(ATTACHMENTS, id).await
}

/// The ids of the records that have an attachment, oldest first.
pub async fn attached() -> Result<Vec<String>, StoreError> {
    transact(TransactionMode::ReadOnly, async |transaction| {
        let ids = transaction.object_store(ATTACHMENTS)?.get_all_keys(None, None)?.await?;
        Ok(ids.iter().filter_map(JsValue::as_string).collect())
    })
    .await
}

/// The `limit` newest records whose ids come before `before`, newest first.
pub async fn page(before: Option<&str>, limit: u32) -> Result<Vec<Row>, StoreError> {
    if before.is_none() {
        put_spares().await;
    }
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
            .map(|(id, text)| Row { id: string(id), text: string(text) })
            .collect())
    })
    .await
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

async fn write(changes: &dyn Fn(&Transaction) -> Result<(), idb::Error>) -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction| {
        if let Err(error) = changes(&transaction) {
            let _ = transaction.abort();
            return Err(error.into());
        }
        ended(transaction).await
    })
    .await
}

/// Waits for a transaction's end and not its requests', since a full disk shows only there.
pub(super) async fn ended(transaction: Transaction) -> Result<(), Failure> {
    // `idb`'s own future drops its abort handler at the first failed request, and the abort that follows throws.
    let transaction = IdbTransaction::from(transaction);
    let end = Promise::new(&mut |complete, abort| {
        transaction.set_oncomplete(Some(&complete));
        transaction.set_onabort(Some(&abort));
    });
    JsFuture::from(end).await.map(drop).map_err(|_| Failure::of(&transaction.error().into()))
}

/// Does some work in a transaction, and once more on a new connection if the old one fails.
///
/// A browser may close the connection while the app is in the background. WebKit may also lose it and not say so:
/// transactions still begin, and then all their requests fail.
async fn transact<T>(
    mode: TransactionMode,
    work: impl AsyncFn(Transaction) -> Result<T, Failure>,
) -> Result<T, StoreError> {
    loop {
        let is_new = CONNECTION.with_borrow(Option::is_none);
        if is_new {
            let mut database =
                open(DATABASE, &[RECORDS, ATTACHMENTS]).await.map_err(|Failure(error)| error)?;
            // An open tab must not hold up a later release that adds a table.
            database.on_version_change(|_| disconnect());
            disconnect();
            CONNECTION.set(Some(database));
        }
        let begun =
            CONNECTION.with_borrow(|open| open.as_ref()?.transaction(&[RECORDS, ATTACHMENTS], mode).ok());
        let result = match begun {
            Some(transaction) => work(transaction).await.map_err(|Failure(error)| error),
            None => Err(StoreError::Blocked),
        };
        if !matches!(result, Err(StoreError::Blocked)) {
            return result;
        }
        disconnect();
        if is_new {
            return result;
        }
    }
}

/// Transactions that have begun still run to their end.
fn disconnect() {
    if let Some(open) = CONNECTION.take() {
        open.close();
    }
}

pub(super) async fn open(name: &str, tables: &'static [&str]) -> Result<Database, Failure> {
    let mut request = Factory::new()?.open(name, None)?;
    request.on_upgrade_needed(move |event| {
        for table in tables {
            // A table that could not be made fails the first transaction.
            let _ =
                event.database().and_then(|database| database.create_object_store(table, Default::default()));
        }
    });
    let (mut opened, mut timeout) = (pin!(request.into_future()), pin!(TimeoutFuture::new(OPEN_TIMEOUT_MS)));
    poll_fn(|context| match opened.as_mut().poll(context) {
        Poll::Ready(result) => Poll::Ready(result.map_err(Failure::from)),
        Poll::Pending => timeout.as_mut().poll(context).map(|()| Err(Failure(StoreError::Blocked))),
    })
    .await
}

/// Asks the browser, once a page, not to evict the store when the disk runs low. Any answer will do.
pub fn ask_to_persist() {
    static ASKED: std::sync::Once = std::sync::Once::new();
    ASKED.call_once(|| {
        let manager = leptos::prelude::window().navigator().storage();
        if let Some(Ok(answer)) = (!manager.is_undefined()).then(|| manager.persist()) {
            leptos::task::spawn_local(async { drop(JsFuture::from(answer).await) });
        }
    });
}
