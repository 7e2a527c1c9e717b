//! The connection to IndexedDB, and its transactions.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use gloo_timers::future::TimeoutFuture;
use idb::{Database, DatabaseEvent, Factory, ObjectStore, Request, Transaction, TransactionMode};
use js_sys::{Promise, Reflect};
use pumzi_visit::StoreError;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::IdbTransaction;

const DATABASE: &str = "pumzi";
pub(super) const RECORDS: &str = "records";
pub(super) const ATTACHMENTS: &str = "attachments";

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
pub(super) async fn transact<T>(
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

/// Every key of a table, in order.
pub(super) async fn keys(table: &str) -> Result<Vec<String>, StoreError> {
    transact(TransactionMode::ReadOnly, async |transaction| {
        let keys = transaction.object_store(table)?.get_all_keys(None, None)?.await?;
        Ok(keys.iter().filter_map(JsValue::as_string).collect())
    })
    .await
}

/// The text under each key. All are asked for at once, and the answers come in order, so only the last is waited for.
pub(super) async fn texts(table: &ObjectStore, keys: &[String]) -> Result<Vec<Option<String>>, Failure> {
    let mut requests = keys.iter().map(|key| table.get(JsValue::from(key))).collect::<Result<Vec<_>, _>>()?;
    let Some(last) = requests.pop() else { return Ok(Vec::new()) };
    let last = last.await?.and_then(|value| value.as_string());
    Ok(requests.iter().map(|request| request.result().ok()?.as_string()).chain([last]).collect())
}
