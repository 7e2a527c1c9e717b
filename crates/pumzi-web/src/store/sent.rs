//! The marks that say which records a server has. `pumzi-send` makes and reads them.
//!
//! They have a database of their own, so no backup or export can hold one, and sending never writes to the records.

use idb::{KeyRange, ObjectStore, Transaction, TransactionMode};
use wasm_bindgen::JsValue;

use super::StoreError;
use super::database::{Failure, ended, open, texts};

const DATABASE: &str = "pumzi-sent";
const MARKS: &str = "marks";

/// The marks of the rows from one id to another, both included.
pub async fn marks(oldest: &str, newest: &str) -> Result<Vec<String>, StoreError> {
    transact(TransactionMode::ReadOnly, async |_, table| {
        // A key is an id, a space and more, and `!` is the character after the space.
        let range = KeyRange::bound(&oldest.into(), &[newest, "!"].concat().into(), None, None)?;
        Ok(table.get_all(Some(range.into()), None)?.await?.iter().filter_map(JsValue::as_string).collect())
    })
    .await
}

/// Keeps all of these marks under their keys, or none of them. Unless it `adds`, it only replaces those that are there.
pub async fn put(keys: &[String], marks: &[String], adds: bool) -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction, table| {
        let held = if adds { Vec::new() } else { texts(&table, keys).await? };
        for (at, (key, mark)) in keys.iter().zip(marks).enumerate() {
            if held.get(at).is_none_or(Option::is_some) {
                table.put(&mark.into(), Some(&key.into()))?;
            }
        }
        ended(transaction).await
    })
    .await
}

/// Erases the marks that `is_gone` picks by their row's id and their place.
pub async fn forget(is_gone: impl Fn(&str, &str) -> bool) -> Result<(), StoreError> {
    transact(TransactionMode::ReadWrite, async |transaction, table| {
        for key in table.get_all_keys(None, None)?.await? {
            if key
                .as_string()
                .unwrap_or_default()
                .split_once(' ')
                .is_some_and(|(id, place)| is_gone(id, place))
            {
                table.delete(key)?;
            }
        }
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
