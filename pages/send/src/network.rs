//! The browser's `fetch`, as `pumzi-send` needs it.

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use js_sys::Uint8Array;
use leptos::prelude::*;
use pumzi_send::{Cause, Fault, MAX_REPLY_BYTES, Network, Reply, Request};
use pumzi_supervising::parts::working;
use pumzi_web::device::{Listener, property};
use pumzi_web::t;
use pumzi_web::ui::Button;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortController, AbortSignal, Headers, ReadableStreamDefaultReader, RequestCache, RequestCredentials,
    RequestInit, RequestRedirect, Response,
};

/// A weak signal can hold a connection open for ever. A full batch and its reply need less than this at 20 kbit/s.
const PATIENCE_MS: u32 = 120_000;

thread_local! {
    static STOP: RefCell<Option<AbortController>> = RefCell::new(AbortController::new().ok());
}

/// The network for one job, until the next [`stop`].
pub struct Browser(Option<AbortSignal>);

impl Browser {
    pub fn new() -> Self {
        Self(STOP.with_borrow(|stop| stop.as_ref().map(AbortController::signal)))
    }

    pub fn signal(&self) -> Option<&AbortSignal> {
        self.0.as_ref()
    }

    pub fn is_stopped(&self) -> bool {
        self.signal().is_some_and(AbortSignal::aborted)
    }
}

/// Cuts off every job that this page has begun.
pub fn stop() {
    STOP.replace(AbortController::new().ok()).inspect(AbortController::abort);
}

pub fn stop_button() -> AnyView {
    view! { <Button label=t::send::stop() icon="stop" on_press=stop /> }.into_any()
}

/// What shows while a server is waited for.
pub fn waiting() -> AnyView {
    (working(), stop_button()).into_any()
}

impl Network for Browser {
    async fn fetch(&self, request: Request) -> Result<Reply, Fault> {
        let lost = Err(Cause::NoAnswer.into());
        if self.is_stopped() { lost } else { exchange(request, self.signal()).await.unwrap_or(lost) }
    }
}

async fn exchange(request: Request, stop: Option<&AbortSignal>) -> Result<Result<Reply, Fault>, JsValue> {
    let (options, headers, control) = (RequestInit::new(), Headers::new()?, AbortController::new()?);
    for (name, value) in &request.headers {
        headers.set(name, value)?;
    }
    options.set_method(request.method);
    options.set_headers(&headers);
    options.set_body(&request.body.into());
    options.set_credentials(RequestCredentials::Omit);
    options.set_redirect(RequestRedirect::Manual);
    options.set_cache(RequestCache::NoStore);
    options.set_signal(Some(&control.signal()));
    let cut = control.clone();
    let _stop = stop.map(|stop| Listener::new(stop, "abort", move |_| cut.abort()));
    let _patience = Timeout::new(PATIENCE_MS, move || control.abort());

    let response: Response =
        JsFuture::from(window().fetch_with_str_and_init(&request.url, &options)).await?.into();
    let mut bytes = Vec::new();
    if let Some(stream) = response.body() {
        let reader: ReadableStreamDefaultReader = stream.get_reader().unchecked_into();
        while let Some(piece) = property(&JsFuture::from(reader.read()).await?, "value") {
            bytes.extend(Uint8Array::from(piece).to_vec());
            if bytes.len() > MAX_REPLY_BYTES {
                _ = reader.cancel();
                return Ok(Err(Fault::new(Cause::Unclear, "The reply is too large")));
            }
        }
    }
    Ok(Ok(Reply {
        // A redirect that is not followed shows no status.
        status: if response.status() == 0 { 302 } else { response.status() },
        retry_after_s: response.headers().get("Retry-After")?.and_then(|seconds| seconds.parse().ok()),
        body: String::from_utf8_lossy(&bytes).into_owned(),
    }))
}
