//! Sending whenever there is signal, for as long as a page is open. `pumzi-send`'s [`Schedule`] says when.

use std::cell::RefCell;
use std::mem::forget;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::window;
use pumzi_send::Schedule;
use pumzi_send::outbox::Report;
use pumzi_supervising::sending::kept;
use pumzi_web::device::{Listener, now_s, property};
use pumzi_web::store::SAVED_EVENT;
use wasm_bindgen_futures::spawn_local;

thread_local! {
    static SCHEDULE: RefCell<Schedule> = RefCell::default();
}

/// `send` is given the server's place, and the id of the oldest record that may be unsent.
pub fn start(send: impl AsyncFn(String, String) -> Report + 'static) {
    forget(Listener::new(&window(), SAVED_EVENT, |event| {
        let id = property(&event, "detail").and_then(|id| id.as_string()).unwrap_or_default();
        SCHEDULE.with_borrow_mut(|schedule| schedule.saved(&id, now_s()));
    }));
    forget(Listener::new(&window(), "online", |_| SCHEDULE.with_borrow_mut(Schedule::signal_returned)));
    spawn_local(async move {
        loop {
            if kept::is_by_itself()
                && window().navigator().on_line()
                && let Some(place) = kept::place()
                && let Some(oldest) = SCHEDULE.with_borrow_mut(|schedule| schedule.take_due(now_s()))
            {
                let report = send(place, oldest.clone()).await;
                SCHEDULE.with_borrow_mut(|schedule| schedule.walked(&oldest, &report, now_s()));
            }
            TimeoutFuture::new(1000).await;
        }
    });
}

/// Looks at every record again, as after a change of settings.
pub fn restart() {
    SCHEDULE.take();
}
