//! The phone's own pack, in the store. Each change returns the pack that is now kept, or why nothing changed.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use pumzi_voice::{MAX_BYTES, Pack, Refused};
use pumzi_web::store::ask_to_persist;
use pumzi_web::{device, t};
use wasm_bindgen::JsValue;

use crate::store;

pub const MAX_MEGABYTES: usize = MAX_BYTES / 1_000_000;

thread_local! {
    static IS_CHANGING: Cell<bool> = const { Cell::new(false) };
}

/// An empty pack if there is none.
pub async fn read() -> Result<Pack, String> {
    match store::own().await.map_err(trouble)?.as_string() {
        Some(text) => Pack::read(text.as_bytes()).map_err(refusal),
        None => Ok(Pack::default()),
    }
}

/// Starts from the store and not from the screen, so that another tab's lines are kept.
pub async fn change(change: impl FnOnce(&mut Pack)) -> Result<Pack, String> {
    in_turn(async {
        let mut pack = read().await?;
        change(&mut pack);
        write(pack).await
    })
    .await
}

pub async fn replace(pack: Pack) -> Result<Pack, String> {
    in_turn(write(pack)).await
}

async fn in_turn<T>(work: impl Future<Output = T>) -> T {
    while IS_CHANGING.replace(true) {
        TimeoutFuture::new(20).await;
    }
    let result = work.await;
    IS_CHANGING.set(false);
    result
}

async fn write(pack: Pack) -> Result<Pack, String> {
    if pack == Pack::default() {
        return store::keep_own("").await.map(|()| pack).map_err(trouble);
    }
    let text = pack.write();
    if text.len() > MAX_BYTES {
        return Err(refusal(Refused::TooLarge));
    }
    store::keep_own(&text).await.map_err(trouble)?;
    ask_to_persist();
    Ok(pack)
}

fn trouble(error: JsValue) -> String {
    let is_full = device::property(&error, "name").is_some_and(|name| name == "QuotaExceededError");
    if is_full { t::supervisor::store_full() } else { t::voice::blocked() }.into()
}

/// Why a file is not taken.
pub fn refusal(reason: Refused) -> String {
    match reason {
        Refused::TooLarge => t::supervisor::too_large(MAX_MEGABYTES),
        Refused::NotAPack => t::voice::not_a_pack().into(),
        Refused::NotUtf8 => t::supervisor::not_utf8().into(),
        Refused::Newer(_) => t::voice::newer().into(),
        Refused::Damaged(line) => t::voice::damaged(line),
        Refused::Incomplete => t::voice::incomplete().into(),
    }
}

/// A cause, and that all is as it was.
pub fn unchanged(cause: &str) -> String {
    [cause, " ", t::supervisor::nothing_changed()].concat()
}
