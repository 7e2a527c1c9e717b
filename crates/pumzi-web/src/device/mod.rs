//! One thin wrapper for each browser resource. Each releases what it holds when dropped.

pub mod bluetooth;
pub mod camera;
mod listener;
pub mod motion;
pub mod serial;
pub mod setting;
pub mod share;
pub mod sound;
pub mod speech;
mod wake_lock;

use js_sys::{Function, Reflect};
use leptos::prelude::{StoredValue, window};
use wasm_bindgen::prelude::*;

pub use listener::Listener;
pub use wake_lock::WakeLock;

/// Keeps a resource until the component that calls this leaves the page.
pub fn hold<T: 'static>(resource: T) {
    StoredValue::new_local(resource);
}

/// Calls `tick` at a steady pace until the component that calls this leaves the page.
pub fn every(period_ms: u32, tick: impl FnMut() + 'static) {
    hold(gloo_timers::callback::Interval::new(period_ms, Box::new(tick) as Box<dyn FnMut()>));
}

/// Does `work` in a task of its own, so that the page can take touches and samples between two heavy steps.
pub fn soon(work: impl FnOnce() + 'static) {
    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_name = pumziSoon)]
        fn post(work: &JsValue);
    }
    post(&Closure::once_into_js(Box::new(work) as Box<dyn FnOnce()>));
}

/// Seconds on the clock that stamps events. Setting the phone's time does not move it.
pub fn now_s() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now() / 1000.0)
}

/// A property that only some browsers have.
pub fn property(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into()).ok().filter(|value| !value.is_undefined() && !value.is_null())
}

/// Calls a method that only some browsers have. `None` if it is missing or throws.
pub fn call(object: &JsValue, method: &str, argument: &JsValue) -> Option<JsValue> {
    property(object, method)?.dyn_ref::<Function>()?.call1(object, argument).ok()
}
