//! What a server's CapabilityStatement says that it can do with Observations.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Cause, Fault};

/// The ways of writing that a server offers. The default is for one that makes no statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Abilities {
    /// The type of Bundle that it takes, if any. Conditions travel inside one, where CORS cannot forbid them.
    pub bundle: Option<String>,
    /// Whether a create within a Bundle can be conditional.
    pub creates_once: bool,
    pub finds_identifier: bool,
    pub updates: bool,
}

impl Default for Abilities {
    fn default() -> Self {
        Self { bundle: Some("batch".into()), creates_once: true, finds_identifier: true, updates: true }
    }
}

impl Abilities {
    /// `has_patient`: the writes are for a launch's patient, among whose Observations ours can be found by its time.
    pub fn read(statement: &Value, has_patient: bool) -> Result<Self, Fault> {
        let rest = items(&statement["rest"]).find(|rest| rest["mode"] != "client").unwrap_or(&Value::Null);
        if !rest["resource"].is_array() {
            // Health records seldom take Bundles.
            let singly = Self { bundle: None, creates_once: false, ..Self::default() };
            return Ok(if has_patient { singly } else { Self::default() });
        }
        let unable = |what| Fault::new(Cause::Unable, what);
        let ours = items(&rest["resource"]).find(|resource| resource["type"] == "Observation");
        let ours = ours.ok_or(unable("Observation"))?;
        // A list that is left out forbids nothing.
        let allows = |list: &str, key: &str, name: &str| {
            !ours[list].is_array() || items(&ours[list]).any(|item| item[key] == name)
        };
        let finds = |name| allows("searchParam", "name", name);
        if !allows("interaction", "code", "create") {
            return Err(unable("Observation: create"));
        }
        if !(finds("identifier") || has_patient && finds("patient") && finds("date")) {
            return Err(unable("Observation: search by identifier"));
        }
        let takes = |kind: &&str| items(&rest["interaction"]).any(|interaction| interaction["code"] == *kind);
        let bundle = ["batch", "transaction"].into_iter().find(takes).map(str::to_owned);
        Ok(Self {
            creates_once: bundle.is_some() && finds("identifier") && ours["conditionalCreate"] == true,
            bundle,
            finds_identifier: finds("identifier"),
            updates: allows("interaction", "code", "update"),
        })
    }
}

/// The members of a list, which FHIR leaves out when it is empty.
pub(super) fn items(list: &Value) -> impl Iterator<Item = &Value> + Clone {
    list.as_array().into_iter().flatten()
}
