//! The phone, as `pumzi-send` needs it.

use pumzi_records::is_format_1_count;
use pumzi_send::outbox::{BATCH, Report, Store, Walk};
use pumzi_send::{Cause, Destination, Fault, Mark};

use super::kept;
use pumzi_web::records;
use pumzi_web::store::{self, StoreError, sent};

/// This phone's records and marks.
pub struct Phone;

impl Store for Phone {
    async fn records(&self, before: Option<&str>) -> Result<Vec<(String, String)>, Fault> {
        let mut records = store::page(before, BATCH).await.map_err(store_fault)?;
        // A count alone does not know its standing in its visit.
        if records.iter().any(|record| is_format_1_count(&record.text)) && store::migrated().await {
            records = store::page(before, BATCH).await.map_err(store_fault)?;
        }
        Ok(records.into_iter().map(|record| (record.id, record.text)).collect())
    }

    async fn marks(&self, oldest: &str, newest: &str) -> Result<Vec<Mark>, Fault> {
        let texts = sent::marks(oldest, newest).await.map_err(store_fault)?;
        Ok(texts.iter().map(|text| Mark::read(text)).collect())
    }

    async fn mark(&self, marks: &[Mark]) -> Result<(), Fault> {
        put(marks, true).await
    }

    async fn amend(&self, marks: &[Mark]) -> Result<(), Fault> {
        put(marks, false).await
    }

    fn keep(&self, renewed: &Destination) -> Result<(), Fault> {
        // Another tab may have removed the server meanwhile.
        if kept::place() == Some(renewed.place()) {
            kept::set_destination(renewed)
        } else {
            Err(Cause::Expired.into())
        }
    }

    fn now_ms(&self) -> i64 {
        records::now().unix_ms()
    }
}

async fn put(marks: &[Mark], adds: bool) -> Result<(), Fault> {
    let (keys, texts): (Vec<_>, Vec<_>) = marks.iter().map(|mark| (mark.key(), mark.to_string())).unzip();
    sent::put(&keys, &texts, adds).await.map_err(store_fault)
}

/// The store's trouble as a cause of not sending.
pub fn store_fault(error: StoreError) -> Fault {
    if error == StoreError::Full { Cause::StoreFull } else { Cause::StoreBlocked }.into()
}

/// Counts what is sent to a place and what is not, for as long as that `is_wanted`.
pub async fn survey(place: &str, is_wanted: impl Fn() -> bool) -> Report {
    let mut walk = Walk::new(place, "");
    while is_wanted() && walk.survey(&Phone).await {}
    walk.report
}
