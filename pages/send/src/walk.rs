//! A walk through the records that shares the phone with counts and other tabs.

use gloo_timers::future::TimeoutFuture;
use js_sys::{Object, Promise, Reflect};
use pumzi_send::outbox::{Report, Walk};
use pumzi_supervising::sending::{Phone, kept};
use pumzi_web::device::WakeLock;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::network::Browser;

const LOCK: &str = "pumzi-send";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(name: &str, options: &Object, on_grant: &JsValue) -> Result<Promise, JsValue>;
}

/// Sends what is unsent, as far back as the id `oldest`. Before each batch it asks whether to go on, and it stops
/// if any tab has changed the server or removed its token.
pub async fn send(place: &str, oldest: &str, network: &Browser, goes_on: impl Fn(&Report) -> bool) -> Report {
    let mut walk = Walk::new(place, oldest);
    loop {
        // A count in progress needs the processor more.
        while WakeLock::is_held() {
            TimeoutFuture::new(1000).await;
        }
        let step = async {
            // It is read under the lock, since a refresh token that another tab has used may end the sign-in.
            match kept::destination() {
                Some(Ok(to)) if to.place() == place && goes_on(&walk.report) && !network.is_stopped() => {
                    walk.send(to, &Phone, network).await
                }
                _ => false,
            }
        };
        if !alone(network, step).await {
            break;
        }
    }
    if network.is_stopped() {
        walk.report.fault = None;
    }
    if kept::place().as_deref() == Some(place) {
        kept::set_last_fault(walk.report.faults().next());
    }
    walk.report
}

/// Does the work while no other tab is sending, since many servers let two conditional creates race. A stop ends the wait.
pub async fn alone<T>(network: &Browser, work: impl Future<Output = T>) -> T {
    let options = Object::new();
    _ = network.signal().map(|signal| Reflect::set(&options, &"signal".into(), signal));
    let mut release = None;
    let held = Promise::new(&mut |resolve, _| release = Some(resolve));
    let granted = Promise::new(&mut |grant, fail| {
        let held = held.clone();
        let on_grant = Closure::once_into_js(move || {
            _ = grant.call0(&JsValue::UNDEFINED);
            held
        });
        match request_lock(LOCK, &options, &on_grant) {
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
