//! What a token endpoint gives, and trading a refresh token for more.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Cause, Fault, Network, Request, Server, Token};

/// A token with less life than this may die while a batch is on its way.
const SPARE_MS: i64 = 120_000;

/// A token endpoint's answer.
pub(crate) struct Grant {
    pub token: Token,
    pub expires_ms: Option<i64>,
    pub refresh_token: Option<Token>,
    /// The whole reply.
    pub reply: Value,
}

impl Grant {
    /// `secret` is the one among `fields` that no fault may quote.
    pub async fn fetch(
        network: &impl Network,
        endpoint: &str,
        fields: &[(&str, &str)],
        secret: &Token,
        now_ms: i64,
    ) -> Result<Self, Fault> {
        let reply = network.fetch(Request::form(endpoint, fields)).await?.success(secret)?;
        let read = |name: &str| reply[name].as_str().and_then(Token::new).filter(|token| !token.0.is_empty());
        let is_bearer = reply["token_type"].as_str().is_some_and(|kind| kind.eq_ignore_ascii_case("bearer"));
        let token = read("access_token").filter(|_| is_bearer);
        let token = token.ok_or(Fault::new(Cause::Unclear, "No bearer token"))?;
        // Some servers write the number as text.
        let life = reply["expires_in"].as_i64().or_else(|| reply["expires_in"].as_str()?.parse().ok());
        let expires_ms = life.map(|seconds| now_ms.saturating_add(seconds.saturating_mul(1000)));
        Ok(Self { token, expires_ms, refresh_token: read("refresh_token"), reply })
    }

    /// The user or the server may have granted less than was asked for.
    pub fn check_scope(&self) -> Result<(), Fault> {
        match self.reply["scope"].as_str().filter(|scope| !scope.split(' ').any(allows_create)) {
            Some(scope) => Err(Fault::new(Cause::Declined, &self.token.hidden_in(scope))),
            None => Ok(()),
        }
    }
}

/// Whether one scope, of either version, lets an Observation be created.
fn allows_create(scope: &str) -> bool {
    let name = scope.split('?').next().unwrap_or_default().rsplit('/').next().unwrap_or_default();
    matches!(name.split_once('.'), Some(("Observation" | "*", rights))
        if matches!(rights, "write" | "*") || rights.starts_with('c'))
}

/// The means to a new token, with nobody there to sign in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Renewal {
    pub(crate) endpoint: String,
    pub(crate) refresh_token: Token,
    /// When the token in use dies.
    pub(crate) expires_ms: Option<i64>,
}

impl Renewal {
    pub fn is_due(&self, now_ms: i64) -> bool {
        self.expires_ms.is_some_and(|expires_ms| now_ms >= expires_ms.saturating_sub(SPARE_MS))
    }

    /// The new token. The server may have changed the refresh token too, so this must be stored again.
    pub async fn renew(
        &mut self,
        network: &impl Network,
        server: &Server,
        now_ms: i64,
    ) -> Result<Token, Fault> {
        let fields = [
            ("grant_type", "refresh_token"),
            ("refresh_token", &self.refresh_token.0),
            ("client_id", &server.client_id),
        ];
        let grant = match Grant::fetch(network, &self.endpoint, &fields, &self.refresh_token, now_ms).await {
            Err(fault) if matches!(fault.cause, Cause::Rejected | Cause::Denied) => {
                return Err(Fault { cause: Cause::Expired, ..fault });
            }
            grant => grant?,
        };
        self.expires_ms = grant.expires_ms;
        self.refresh_token = grant.refresh_token.unwrap_or_else(|| self.refresh_token.clone());
        Ok(grant.token)
    }
}
