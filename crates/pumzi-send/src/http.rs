//! Requests and replies as plain values, and what a reply's status means.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Cause, Fault};

/// Twenty times a full batch's reply. A [`Network`] stops reading there.
pub const MAX_REPLY_BYTES: usize = 4_000_000;

/// Servers refuse longer headers.
const MAX_TOKEN_BYTES: usize = 8192;

/// The way to a server. It follows no redirect and sends no cookie.
pub trait Network {
    /// The server's whole reply, whatever its status.
    fn fetch(&self, request: Request) -> impl Future<Output = Result<Reply, Fault>>;
}

/// A secret that a server knows. It prints as nothing, so it cannot reach a log.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Token(pub(crate) String);

impl Token {
    /// Pasted text, less the space around it. `None` if it cannot stand in a header.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim();
        let text = text.strip_prefix("Bearer ").unwrap_or(text);
        let fits = text.len() <= MAX_TOKEN_BYTES && text.bytes().all(|byte| byte.is_ascii_graphic());
        fits.then(|| Self(text.to_owned()))
    }

    /// Some servers quote the token that they refuse.
    pub(crate) fn hidden_in(&self, text: &str) -> String {
        if self.0.is_empty() { text.to_owned() } else { text.replace(&self.0, "…") }
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token")
    }
}

/// An HTTP request. It may hold a token, and so has no `Debug`.
pub struct Request {
    /// `GET`, `POST` or `PUT`.
    pub method: &'static str,
    /// The whole address.
    pub url: String,
    /// Names and values.
    pub headers: Vec<(&'static str, String)>,
    /// What is sent, if anything is.
    pub body: Option<String>,
}

impl Request {
    pub(crate) fn form(url: &str, fields: &[(&str, &str)]) -> Self {
        let headers = vec![
            ("Accept", "application/json".into()),
            ("Content-Type", "application/x-www-form-urlencoded".into()),
        ];
        Self { method: "POST", url: url.to_owned(), headers, body: Some(encoded(fields)) }
    }
}

pub(crate) fn encoded(fields: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}

/// An HTTP reply.
#[derive(Clone, Default)]
pub struct Reply {
    /// Its status. A browser hides that of a redirect, for which any from 300 to 399 will do.
    pub status: u16,
    /// Its `Retry-After` header, if that is a number of seconds.
    pub retry_after_s: Option<u32>,
    /// Its text.
    pub body: String,
}

impl Reply {
    /// The body's JSON, or null.
    pub(crate) fn value(&self) -> Value {
        serde_json::from_str(self.body.trim_start_matches('\u{feff}')).unwrap_or_default()
    }

    /// The JSON of a reply that reports success, which is null if there is no body. `token` is the request's.
    pub(crate) fn success(&self, token: &Token) -> Result<Value, Fault> {
        let value = self.value();
        let is_page = self.body.trim_start_matches('\u{feff}').trim_start().starts_with('<');
        let cause = match self.status {
            200..300 if is_page => Cause::WebPage,
            200..300 if value.is_null() && !self.body.trim().is_empty() => Cause::Unclear,
            200..300 => return Ok(value),
            300..400 => return Err(Fault::new(Cause::WebPage, "HTTP redirect")),
            status => cause_of(status),
        };
        Err(Fault { wait_s: self.retry_after_s, ..Fault::new(cause, &detail(self.status, &value, token)) })
    }
}

pub(crate) fn cause_of(status: u16) -> Cause {
    match status {
        401 | 403 => Cause::Denied,
        408 => Cause::NoAnswer,
        429 => Cause::Busy,
        // What a network that wants a sign-in of its own is meant to say.
        511 => Cause::WebPage,
        500.. => Cause::ServerFailed,
        400.. => Cause::Rejected,
        _ => Cause::Unclear,
    }
}

/// The status, and the words of an OperationOutcome, an OAuth error or a REDCap error.
pub(crate) fn detail(status: u16, body: &Value, token: &Token) -> String {
    let issue = &body["issue"][0];
    let places =
        [&issue["details"]["text"], &issue["diagnostics"], &body["error_description"], &body["error"]];
    match places.into_iter().find_map(Value::as_str) {
        Some(words) => format!("HTTP {status}: {}", token.hidden_in(words)),
        None => format!("HTTP {status}"),
    }
}
