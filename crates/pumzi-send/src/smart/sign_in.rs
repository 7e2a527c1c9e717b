//! Discovery, PKCE and `state`: from a launch to a token.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::session::{Claim, Session};
use crate::fhir::fhir_id;
use crate::grant::{Grant, Renewal};
use crate::http::encoded;
use crate::{Cause, Destination, Fault, Network, Protocol, Request, Server, Token};

/// The rights to create, update and search, in the words of SMART 2 and of SMART 1.
const RIGHTS_V2: &[&str] = &["cus"];
const RIGHTS_V1: &[&str] = &["read", "write"];

/// What the page's address asks for.
pub enum Arrival {
    /// Nothing.
    Plain,
    /// A health record has opened Pumzi.
    Launch(Result<Launch, Fault>),
    /// The browser is back from a sign-in.
    Callback(Callback),
}

impl Arrival {
    /// Reads a query, with or without its `?`. An `iss` must be one of the listed health records.
    pub fn read(query: &str, listed: &[Server]) -> Self {
        let pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
        let get = |name: &str| { pairs }.find(|(key, _)| key == name).map(|(_, value)| value.into_owned());
        let [state, code, error, issuer] = ["state", "code", "error", "iss"].map(get);
        if state.is_some() || code.is_some() || error.is_some() {
            return Self::Callback(Callback { state, code, error, issuer });
        }
        let Some(iss) = issuer else { return Self::Plain };
        let is_named = |server: &&Server| {
            server.protocol == Protocol::Smart && server.base() == iss.trim_end_matches('/')
        };
        Self::Launch(match listed.iter().find(is_named) {
            Some(server) => {
                Ok(Launch { context: get("launch"), audience: iss, ..Launch::standalone(server) })
            }
            None => Err(Fault::new(Cause::Unlisted, &iss)),
        })
    }
}

/// A wish to sign in to a listed health record.
pub struct Launch {
    server: Server,
    audience: String,
    /// The health record's `launch`, which stands for the patient on its screen.
    context: Option<String>,
    pub(super) claim: Option<Claim>,
    is_for_outbox: bool,
}

impl Launch {
    /// A launch in which the user chooses the patient while signing in.
    pub fn standalone(server: &Server) -> Self {
        let audience = server.url.clone();
        Self { server: server.clone(), audience, context: None, claim: None, is_for_outbox: false }
    }

    /// A sign-in for no one patient, which lasts while the user is away.
    pub fn for_outbox(server: &Server) -> Self {
        Self { is_for_outbox: true, ..Self::standalone(server) }
    }
}

/// What a sign-in sent back.
pub struct Callback {
    state: Option<String>,
    code: Option<String>,
    error: Option<String>,
    issuer: Option<String>,
}

/// A sign-in that this tab has started. The page keeps it while the user is away, and uses it once.
#[derive(Serialize, Deserialize)]
pub struct Pending {
    server: Server,
    issuer: Option<String>,
    token_endpoint: String,
    redirect_uri: String,
    state: String,
    verifier: String,
    claim: Option<Claim>,
    /// Whether it is to be finished by [`Self::finish_for_outbox`].
    #[serde(default)]
    pub is_for_outbox: bool,
}

impl Pending {
    /// Finds the server's endpoints, and gives the address at which to sign in. `random` must be unguessable.
    pub async fn begin(
        network: &impl Network,
        Launch { server, audience, context, claim, is_for_outbox }: Launch,
        redirect_uri: &str,
        random: [[u8; 32]; 2],
    ) -> Result<(Self, String), Fault> {
        let url = [server.base(), "/.well-known/smart-configuration"].concat();
        let headers = vec![("Accept", "application/json".into())];
        let reply = network.fetch(Request { method: "GET", url, headers, body: None }).await?;
        let found = reply.success(&Token::default())?;
        let endpoint = |name: &str| match found[name].as_str() {
            Some(address) if server.covers(address) => Ok(address.to_owned()),
            Some(address) => Err(Fault::new(Cause::Unlisted, address)),
            None => Err(Fault::new(Cause::Unclear, &["No ", name].concat())),
        };
        let (sign_in, token_endpoint) = (endpoint("authorization_endpoint")?, endpoint("token_endpoint")?);
        let offers = |list: &str, item: &str| Some(found[list].as_array()?.contains(&item.into()));
        if offers("code_challenge_methods_supported", "S256") == Some(false) {
            return Err(Fault::new(Cause::Unclear, "No PKCE with S256"));
        }
        let rights =
            if offers("capabilities", "permission-v2") == Some(true) { RIGHTS_V2 } else { RIGHTS_V1 };
        let (first, whose) = match context {
            _ if is_for_outbox => ("offline_access", "user"),
            Some(_) => ("launch", "patient"),
            None => ("launch/patient", "patient"),
        };
        let scope = rights
            .iter()
            .fold(first.to_owned(), |scope, right| format!("{scope} {whose}/Observation.{right}"));

        let [state, verifier] = random.map(|bytes| URL_SAFE_NO_PAD.encode(bytes));
        let challenge = URL_SAFE_NO_PAD.encode(Sha256::digest(&verifier));
        let mut fields = vec![
            ("response_type", "code"),
            ("client_id", &server.client_id),
            ("redirect_uri", redirect_uri),
            ("scope", &scope),
            ("state", &state),
            ("aud", &audience),
            ("code_challenge", &challenge),
            ("code_challenge_method", "S256"),
        ];
        fields.extend(context.as_deref().map(|context| ("launch", context)));
        // OpenID Connect ignores `offline_access` without it.
        fields.extend(is_for_outbox.then_some(("prompt", "consent")));
        let address = [&*sign_in, if sign_in.contains('?') { "&" } else { "?" }, &encoded(&fields)].concat();
        let (issuer, redirect_uri) = (found["issuer"].as_str().map(str::to_owned), redirect_uri.to_owned());
        Ok((
            Self { server, issuer, token_endpoint, redirect_uri, state, verifier, claim, is_for_outbox },
            address,
        ))
    }

    /// Checks what came back, and trades its code for a token. `last_id` is that of the newest record on the phone,
    /// which, like all before it, is not this patient's.
    pub async fn finish(
        self,
        network: &impl Network,
        callback: Callback,
        last_id: &str,
        now_ms: i64,
    ) -> Result<Session, Fault> {
        let Grant { token, expires_ms, reply, .. } = self.trade(network, callback, now_ms).await?;
        let patient = fhir_id(&reply["patient"]).ok_or(Cause::NoPatient)?;
        let claim = self
            .claim
            .filter(|claim| claim.patient == patient)
            .unwrap_or_else(|| Claim::new(patient, last_id, now_ms));
        Ok(Session { server: self.server, token, expires_ms, abilities: None, claim })
    }

    /// The same, for the outbox. It is not yet [tested](Destination::tested).
    pub async fn finish_for_outbox(
        self,
        network: &impl Network,
        callback: Callback,
        now_ms: i64,
    ) -> Result<Destination, Fault> {
        let Grant { token, expires_ms, refresh_token, .. } = self.trade(network, callback, now_ms).await?;
        let endpoint = self.token_endpoint;
        let renewal = refresh_token.map(|refresh_token| Renewal { endpoint, refresh_token, expires_ms });
        Ok(Destination::signed_in(self.server, token, renewal))
    }

    async fn trade(&self, network: &impl Network, callback: Callback, now_ms: i64) -> Result<Grant, Fault> {
        // RFC 9207: an answer that names its sender must name the one that was asked.
        let is_from_another =
            self.issuer.as_ref().zip(callback.issuer).is_some_and(|(asked, sender)| *asked != sender);
        if callback.state.as_ref() != Some(&self.state) || is_from_another {
            return Err(Cause::WrongState.into());
        }
        if let Some(error) = callback.error {
            return Err(Fault::new(
                if error == "access_denied" { Cause::Declined } else { Cause::Rejected },
                &error,
            ));
        }
        let code = Token(callback.code.ok_or(Fault::new(Cause::Unclear, "No code"))?);
        let fields = [
            ("grant_type", "authorization_code"),
            ("code", &code.0),
            ("redirect_uri", &self.redirect_uri),
            ("code_verifier", &self.verifier),
            ("client_id", &self.server.client_id),
        ];
        let grant = Grant::fetch(network, &self.token_endpoint, &fields, &code, now_ms).await?;
        grant.check_scope().map(|()| grant)
    }
}
