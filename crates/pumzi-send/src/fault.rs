//! Why something was not sent.

use serde::{Deserialize, Serialize};

use crate::{Protocol, Server};

/// Enough for a server's sentence or two.
const MAX_DETAIL_CHARS: usize = 300;

/// A kind of fault. The page has a sentence for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    /// No whole reply came. A browser does not say whether the signal, the server or its CORS settings are to blame.
    NoAnswer,
    /// 401 or 403.
    Denied,
    /// 429.
    Busy,
    /// A status from 500 up.
    ServerFailed,
    /// A web page or a redirect came in place of the API's reply.
    WebPage,
    /// Any other refusal of a whole request.
    Rejected,
    /// The reply is not what the protocol prescribes.
    Unclear,
    /// What was typed cannot be a token.
    BadToken,
    /// The phone has no room to note what was sent.
    StoreFull,
    /// The browser allows no storage.
    StoreBlocked,
    /// The host has not listed this address.
    Unlisted,
    /// A sign-in came back that this tab did not start, or has already used.
    WrongState,
    /// The user or the server withheld permission to write.
    Declined,
    /// The sign-in names no patient.
    NoPatient,
    /// The sign-in has run out.
    Expired,
    /// The server says that it cannot do what is needed.
    Unable,
    /// The server has another version of the count, which was left alone.
    Changed,
}

/// A cause, and what the server said of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    /// Its kind.
    pub cause: Cause,
    /// For whoever will mend it. It may be empty, and never holds a token.
    pub detail: String,
    /// How many seconds the server asked to be left alone.
    pub wait_s: Option<u32>,
}

impl Fault {
    /// A fault with this detail, cut to a length that fits a screen.
    pub fn new(cause: Cause, detail: &str) -> Self {
        Self { cause, detail: detail.trim().chars().take(MAX_DETAIL_CHARS).collect(), wait_s: None }
    }

    /// Where the user signs in she has no token to mend: 401 calls for a new sign-in, and 403 for other rights.
    pub(crate) fn at(self, server: &Server) -> Self {
        if self.cause != Cause::Denied || server.protocol != Protocol::Smart {
            return self;
        }
        Self {
            cause: if self.detail.starts_with("HTTP 401") { Cause::Expired } else { Cause::Declined },
            ..self
        }
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self::new(cause, "")
    }
}
