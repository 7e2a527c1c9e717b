//! The servers that the host has listed. No request goes to any other.

use serde::{Deserialize, Serialize};

/// How a server is spoken to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    /// The outbox sends it FHIR batches.
    Fhir,
    /// The outbox uses its REDCap API.
    Redcap,
    /// A FHIR server to sign in to: for one patient, or for the outbox.
    Smart,
}

/// One entry of the host's list, which the build has checked and put in normal form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Server {
    /// How it is spoken to.
    pub protocol: Protocol,
    /// The FHIR base, or REDCap's API.
    pub url: String,
    /// Pumzi's name at a health record.
    #[serde(default)]
    pub client_id: String,
    /// Its own origin, and those of its sign-in.
    pub origins: Vec<String>,
}

impl Server {
    /// Reads the list that the build wrote. What cannot be read lists nothing.
    pub fn list(json: &str) -> Vec<Self> {
        serde_json::from_str(json).unwrap_or_default()
    }

    /// The address less its scheme, to show to the user.
    pub fn name(&self) -> &str {
        self.base().split_once("://").map_or(self.base(), |(_, name)| name)
    }

    pub(crate) fn base(&self) -> &str {
        self.url.trim_end_matches('/')
    }

    /// Whether every browser would take `address` to one of this server's origins.
    pub(crate) fn covers(&self, address: &str) -> bool {
        let is_under =
            |origin: &String| address.strip_prefix(origin).is_some_and(|path| path.starts_with('/'));
        self.origins.iter().any(is_under)
            && address.bytes().all(|byte| byte.is_ascii_graphic() && !b"\\#".contains(&byte))
    }
}
