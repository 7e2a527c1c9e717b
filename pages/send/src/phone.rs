//! The phone's records and marks, and a walk through them that shares the phone with counts and other tabs.

use gloo_timers::future::TimeoutFuture;
use js_sys::Promise;
use pumzi_records::is_format_1_count;
use pumzi_send::outbox::{BATCH, Report, Store, Walk};
use pumzi_send::{Cause, Destination, Fault, mark};
use pumzi_web::device::WakeLock;
use pumzi_web::store::{self, StoreError, sent};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::kept;
use crate::network::Browser;

const LOCK: &str = "pumzi-send";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(name: &str, on_grant: &JsValue) -> Result<Promise, JsValue>;
}

pub struct Phone;

impl Store for Phone {
    async fn records(&self, before: Option<&str>) -> Result<Vec<(String, String)>, Fault> {
        let mut records = store::page(before, BATCH).await.map_err(fault)?;
        // A count alone does not know its standing in its visit.
        if records.iter().any(|record| is_format_1_count(&record.text)) && store::migrated().await {
            records = store::page(before, BATCH).await.map_err(fault)?;
        }
        Ok(records.into_iter().map(|record| (record.id, record.text)).collect())
    }

    async fn marks(&self, oldest: &str, newest: &str) -> Result<Vec<String>, Fault> {
        sent::marks(oldest, newest).await.map_err(fault)
    }

    async fn mark(&self, marks: &[String]) -> Result<(), Fault> {
        let keyed: Vec<_> = marks.iter().map(|mark| (mark::key(mark), mark.as_str())).collect();
        sent::put(&keyed).await.map_err(fault)
    }
}

pub fn fault(error: StoreError) -> Fault {
    if error == StoreError::Full { Cause::StoreFull } else { Cause::StoreBlocked }.into()
}

/// Counts what is sent and what is not.
pub async fn survey(destination: &Destination) -> Report {
    let mut walk = Walk::new(destination, "");
    while walk.survey(&Phone).await {}
    walk.report
}

/// Sends what is unsent, as far back as the id `oldest`. Before each batch it asks whether to go on, and it stops
/// if any tab has changed the server or removed its token.
pub async fn send(destination: &Destination, oldest: &str, goes_on: impl Fn(&Report) -> bool) -> Report {
    let mut walk = Walk::new(destination, oldest);
    loop {
        // A count in progress needs the processor more.
        while WakeLock::is_held() {
            TimeoutFuture::new(1000).await;
        }
        let step = async {
            let is_wanted = goes_on(&walk.report) && kept::destination() == Some(Ok(destination.clone()));
            is_wanted && walk.send(&Phone, &Browser).await
        };
        if !alone(step).await {
            return walk.report;
        }
    }
}

/// Does the work while no other tab is sending, since many servers let two conditional creates race.
pub async fn alone<T>(work: impl Future<Output = T>) -> T {
    let mut release = None;
    let held = Promise::new(&mut |resolve, _| release = Some(resolve));
    let granted = Promise::new(&mut |grant, fail| {
        let held = held.clone();
        let on_grant = Closure::once_into_js(move || {
            _ = grant.call0(&JsValue::UNDEFINED);
            held
        });
        match request_lock(LOCK, &on_grant) {
            Ok(request) => _ = pumzi_web::device::call(&request, "catch", &fail),
            Err(_) => _ = fail.call0(&JsValue::UNDEFINED),
        }
    });
    // A browser that gives no locks still sends.
    _ = JsFuture::from(granted).await;
    let result = work.await;
    _ = release.map(|release| release.call0(&JsValue::UNDEFINED));
    result
}
