//! A fault in words.

use leptos::prelude::*;
use pumzi_send::{Cause, Fault};

use crate::parts::failure;
use pumzi_web::t;

/// The cause, and under it the server's own words.
pub fn notice(fault: &Fault) -> AnyView {
    view! { <div class="stack" data-testid="fault">{failure(words(fault.cause))}{detail(&fault.detail)}</div> }.into_any()
}

/// A server's own words, if it gave any.
pub fn detail(text: &str) -> Option<AnyView> {
    (!text.is_empty()).then(|| view! { <p class="muted detail" dir="auto">{text.to_owned()}</p> }.into_any())
}

/// The sentence for a cause.
pub fn words(cause: Cause) -> &'static str {
    match cause {
        Cause::NoAnswer => t::send::no_answer(),
        Cause::Denied => t::send::denied(),
        Cause::Busy => t::send::busy(),
        Cause::ServerFailed => t::send::server_failed(),
        Cause::WebPage => t::send::web_page(),
        Cause::Rejected => t::send::rejected(),
        Cause::Unclear => t::send::unclear(),
        Cause::BadToken => t::send::bad_token(),
        Cause::StoreFull => t::supervisor::store_full(),
        Cause::StoreBlocked => t::supervisor::store_blocked(),
        Cause::Unlisted => t::send::unlisted(),
        Cause::WrongState => t::send::wrong_state(),
        Cause::Declined => t::send::declined(),
        Cause::NoPatient => t::send::no_patient(),
        Cause::Expired => t::send::expired(),
        Cause::Unable => t::send::unable(),
        Cause::Changed => t::send::changed(),
    }
}
