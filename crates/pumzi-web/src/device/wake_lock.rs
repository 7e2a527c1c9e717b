//! Keeps the screen on during a count. A phone may refuse, and the count goes on all the same.

use std::cell::Cell;

use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::{call, property};

thread_local! {
    /// Whether the phone refused the latest request, as it may when it is saving its battery.
    static WAS_REFUSED: ArcRwSignal<bool> = ArcRwSignal::new(false);
    static HOLDERS: Cell<i32> = const { Cell::new(0) };
}

/// On `<html>` while a lock is asked for, where another program in the same page can see it.
const HELD: &str = "data-measuring";

/// A request to keep the screen on, withdrawn when dropped.
pub struct WakeLock(Option<Promise>);

impl WakeLock {
    /// Asks for the lock. Call it in the `click` that starts each count: hiding the page drops a lock.
    pub fn request() -> Self {
        let request = property(&window().navigator(), "wakeLock")
            .and_then(|api| call(&api, "request", &"screen".into()))
            .map(|request| Promise::resolve(&request));
        if let Some(answer) = request.clone().map(JsFuture::from) {
            let was_refused = WAS_REFUSED.with(Clone::clone);
            spawn_local(async move { was_refused.set(answer.await.is_err()) });
        }
        count_holders(1);
        Self(request)
    }

    /// Whether any program in this page is keeping the screen on, and so is measuring.
    pub fn is_held() -> bool {
        document().document_element().is_some_and(|root| root.has_attribute(HELD))
    }

    /// Whether the phone refused the latest request. It is reactive.
    pub fn was_refused() -> bool {
        WAS_REFUSED.with(|was_refused| was_refused.get())
    }

    /// Whether this phone's screen may go dark in spite of a request.
    pub fn is_unreliable() -> bool {
        let navigator = window().navigator();
        // An installed iOS app grants the lock but ignores it before 18.4, and does not tell its version
        // truly. `standalone` exists on iOS alone.
        let is_installed_on_ios = property(&navigator, "standalone").is_some_and(|value| value.is_truthy());
        is_installed_on_ios || untrack(Self::was_refused) || property(&navigator, "wakeLock").is_none()
    }
}

impl Drop for WakeLock {
    fn drop(&mut self) {
        count_holders(-1);
        let Some(request) = self.0.take() else { return };
        spawn_local(async {
            if let Ok(sentinel) = JsFuture::from(request).await {
                call(&sentinel, "release", &JsValue::UNDEFINED);
            }
        });
    }
}

fn count_holders(change: i32) {
    HOLDERS.set(HOLDERS.get() + change);
    _ = document().document_element().map(|root| root.toggle_attribute_with_force(HELD, HOLDERS.get() > 0));
}
