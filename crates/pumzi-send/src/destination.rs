//! Where the outbox sends: a listed server, and a token that the supervisor pasted or signed in for.

use pumzi_records::fingerprint;
use serde::{Deserialize, Serialize};

use crate::due::{Due, Word};
use crate::fhir::{Abilities, Fhir};
use crate::grant::Renewal;
use crate::{Cause, Fault, Network, Protocol, Server, Token, redcap};

/// A server and its token.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Destination {
    server: Server,
    token: Token,
    #[serde(default)]
    abilities: Abilities,
    #[serde(default)]
    renewal: Option<Renewal>,
}

impl Destination {
    /// With a pasted token. Only a FHIR server can do without one.
    pub fn new(server: &Server, token: &str) -> Result<Self, Fault> {
        let token =
            Token::new(token).filter(|token| server.protocol == Protocol::Fhir || !token.0.is_empty());
        Ok(Self::signed_in(server.clone(), token.ok_or(Cause::BadToken)?, None))
    }

    pub(crate) fn signed_in(server: Server, token: Token, renewal: Option<Renewal>) -> Self {
        Self { server, token, abilities: Abilities::default(), renewal }
    }

    /// Reads what [`Self::to_json`] wrote. A later build may list the server no more.
    pub fn read(json: &str, listed: &[Server]) -> Result<Self, Fault> {
        let saved: Self = serde_json::from_str(json).map_err(|_| Cause::Unlisted)?;
        let is_listed = listed.iter().any(|server| saved.is_at(server));
        if is_listed { Ok(saved) } else { Err(Fault::new(Cause::Unlisted, &saved.server.url)) }
    }

    /// Whether this is its server.
    pub fn is_at(&self, server: &Server) -> bool {
        server.protocol == self.server.protocol && server.url == self.server.url
    }

    /// The text to keep. It holds the tokens.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The server.
    pub fn server(&self) -> &Server {
        &self.server
    }

    /// Its name in [marks](crate::Mark). All the projects of a REDCap server share one address, and only the token
    /// tells them apart.
    pub fn place(&self) -> String {
        let project = if self.server.protocol == Protocol::Redcap { &self.token.0 } else { "" };
        fingerprint(&[self.server.base(), project].concat())
    }

    /// Asks whether the server answers and takes the token, and learns how to write to it. It writes nothing.
    pub async fn tested(mut self, network: &impl Network) -> Result<Self, Fault> {
        if self.server.protocol == Protocol::Redcap {
            redcap::test(network, &self.server, &self.token).await?;
        } else {
            self.abilities = self.fhir().discover(network).await?;
            self.fhir().test(network).await.map_err(|fault| fault.at(&self.server))?;
        }
        Ok(self)
    }

    /// Fills in the server's word on each row. What it said before a fault stands. `keep` stores a renewed sign-in.
    pub(crate) async fn deliver(
        &mut self,
        now_ms: impl Fn() -> i64,
        keep: impl Fn(&Self) -> Result<(), Fault>,
        network: &impl Network,
        due: &[Due<'_>],
        words: &mut [Word],
    ) -> Result<(), Fault> {
        if self.server.protocol == Protocol::Redcap {
            return redcap::deliver(network, &self.server, &self.token, due, words).await;
        }
        // A refusal may come without CORS headers, and then looks like a lost signal, so the clock is asked first.
        let mut must_renew = self.renewal.as_ref().is_some_and(|renewal| renewal.is_due(now_ms()));
        loop {
            if let Some(renewal) = self.renewal.as_mut().filter(|_| must_renew) {
                self.token = renewal.renew(network, &self.server, now_ms()).await?;
                keep(self)?;
            }
            match self.fhir().deliver(network, due, words).await.map_err(|fault| fault.at(&self.server)) {
                Err(fault) if fault.cause == Cause::Expired && self.renewal.is_some() && !must_renew => {
                    must_renew = true;
                }
                ending => return ending,
            }
        }
    }

    fn fhir(&self) -> Fhir<'_> {
        Fhir { base: self.server.base(), token: &self.token, abilities: &self.abilities, patient: None }
    }
}
