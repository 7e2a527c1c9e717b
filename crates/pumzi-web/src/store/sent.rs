//! The marks that say which records a server has. `pumzi-send` makes and reads them.
//!
//! They have a database of their own, so no backup or export can hold one, and sending never writes to the records.

use idb::{KeyRange, ObjectStore, Transaction, TransactionMode};
use wasm_bindgen::JsValue;

use super::StoreError;
use super::database::{Failure, ended, open};
use crate::device::setting;

const DATABASE: &str = "pumzi-sent";
const MARKS: &str = "marks";

/// The setting that names, as marks do, where the outbox sends.
pub const PLACE: &str = "pumzi-send-place";

/// Where the outbox sends, if it is set up.
pub fn place() -> Option<String> {
    setting::get(PLACE)
}

/// The marks of the rows from one id to another, both included.
pub async fn marks(oldest: &str, newest: &str) -> Result<Vec<String>, StoreError> {
    transact(TransactionMode::ReadOnly, async |_, table| {
        // A key is an id, a space and more, and `!` is the character after the space.
        let range = KeyRange::bound(&oldest.into(), &[newest, "!"].concat().into(), None, None)?;
        Ok(table.get_all(Some(range.into()), None)?.await?.iter().filter_map(JsValue::as_string).collect())
    })
    .await
}

/// Keeps all of these, each a key and its mark, or none of them.
pub async fn put(marks: &[(&str, &str)]) -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction, table| {
        for &(key, mark) in marks {
            table.put(&mark.into(), Some(&key.into()))?;
        }
        ended(transaction).await
    })
    .await
}

/// Forgets what was sent, and where.
pub async fn clear() -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction, table| {
        table.clear()?;
        ended(transaction).await
    })
    .await
}

/// Each use has a connection of its own, so none can have gone stale while the app was in the background.
async fn transact<T>(
    mode: TransactionMode,
    work: impl AsyncFnOnce(Transaction, ObjectStore) -> Result<T, Failure>,
) -> Result<T, StoreError> {
    let result = async {
        let database = open(DATABASE, &[MARKS]).await?;
        let transaction = database.transaction(&[MARKS], mode);
        // It closes once the transaction has ended.
        database.close();
        let transaction = transaction?;
        let table = transaction.object_store(MARKS)?;
        work(transaction, table).await
    };
    result.await.map_err(|Failure(error)| error)
}
