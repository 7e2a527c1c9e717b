//! Where the outbox sends: a listed server, and the token that the supervisor gave for it.

use pumzi_records::{Row, fingerprint};
use serde::{Deserialize, Serialize};

use crate::delivery::Word;
use crate::fhir::Fhir;
use crate::{Cause, Fault, Network, Protocol, Server, Token, redcap};

/// A server and its token.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Destination {
    server: Server,
    token: Token,
}

impl Destination {
    /// Only a FHIR server can do without a token.
    pub fn new(server: &Server, token: &str) -> Result<Self, Fault> {
        let token =
            Token::new(token).filter(|token| server.protocol == Protocol::Fhir || !token.0.is_empty());
        Ok(Self { server: server.clone(), token: token.ok_or(Cause::BadToken)? })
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

    /// The text to keep. It holds the token.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The server.
    pub fn server(&self) -> &Server {
        &self.server
    }

    /// Its name in [marks](crate::mark). All the projects of a REDCap server share one address, and only the token
    /// tells them apart.
    pub fn place(&self) -> String {
        let project = if self.server.protocol == Protocol::Redcap { &self.token.0 } else { "" };
        fingerprint(&[self.server.base(), project].concat())
    }

    /// Asks whether the server answers and takes the token. It writes nothing.
    pub async fn test(&self, network: &impl Network) -> Result<(), Fault> {
        match self.server.protocol {
            Protocol::Redcap => redcap::test(network, &self.server, &self.token).await,
            _ => self.fhir().test(network).await,
        }
    }

    /// Fills in the server's word on each record. What it said before a fault stands.
    pub(crate) async fn deliver(
        &self,
        network: &impl Network,
        rows: &[Row<'_>],
        words: &mut [Word],
    ) -> Result<(), Fault> {
        match self.server.protocol {
            Protocol::Redcap => redcap::deliver(network, &self.server, &self.token, rows, words).await,
            _ => self.fhir().deliver(network, rows, words).await,
        }
    }

    fn fhir(&self) -> Fhir<'_> {
        Fhir { base: self.server.base(), token: &self.token, patient: None }
    }
}
