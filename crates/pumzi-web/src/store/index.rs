//! Finding the store's copies of some records without reading all the others.

use std::collections::{HashMap, HashSet};

use idb::{Transaction, TransactionMode};
use pumzi_records::{Entry, Shelf};

use super::database::{RECORDS, keys, texts, transact};
use super::write::put_spares;
use super::{StoreError, deleted};

/// Every record's key, by what all copies of the record have in common.
pub struct Index(HashMap<String, String>);

impl Index {
    /// Of the store as it is now.
    pub async fn read() -> Result<Self, StoreError> {
        put_spares().await;
        let mut index = Self(HashMap::new());
        keys(RECORDS).await?.iter().for_each(|key| index.add(key));
        Ok(index)
    }

    /// Takes in a key that has been stored since.
    pub fn add(&mut self, key: &str) {
        self.0.insert(deleted::name(key).to_owned(), key.to_owned());
    }

    /// What the store holds of these records.
    pub async fn copies(&self, entries: &[Entry]) -> Result<Shelf, StoreError> {
        self.named(entries.iter().flat_map(Entry::keys).map(deleted::name).collect()).await
    }

    /// What the store holds under these names.
    pub async fn named(&self, names: HashSet<&str>) -> Result<Shelf, StoreError> {
        let keys: Vec<String> = names.into_iter().filter_map(|name| self.0.get(name).cloned()).collect();
        let read = async |transaction: Transaction| texts(&transaction.object_store(RECORDS)?, &keys).await;
        let mut shelf = Shelf::default();
        for (key, text) in keys.iter().zip(transact(TransactionMode::ReadOnly, read).await?) {
            shelf.add_stored(key, &text.unwrap_or_default());
        }
        Ok(shelf)
    }
}
