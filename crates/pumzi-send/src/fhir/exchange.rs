//! Interactions as HTTP requests: in a Bundle where the server takes one, and otherwise alone.

use serde_json::{Value, json};

use super::Fhir;
use crate::{Cause, Fault, Network, Request};

const MEDIA_TYPE: &str = "application/fhir+json";

/// One interaction.
#[derive(Default)]
pub(super) struct Call {
    pub method: &'static str,
    pub url: String,
    /// Only within a Bundle.
    pub if_none_exist: Option<String>,
    pub if_match: Option<String>,
    pub resource: Option<Value>,
}

/// The status of one interaction, and its resource or OperationOutcome.
pub(super) type Answer = (u16, Value);

impl Fhir<'_> {
    /// An answer for each call, or the status and fault of a request that failed as a whole.
    pub(super) async fn exchange(
        &self,
        network: &impl Network,
        mut calls: Vec<Call>,
    ) -> Result<Vec<Answer>, (u16, Fault)> {
        let count = calls.len();
        let request = match &self.abilities.bundle {
            None => self.request(calls.pop().unwrap_or_default()),
            Some(kind) => {
                let entries: Value = calls.into_iter().map(Call::into_entry).collect();
                let resource = Some(json!({"resourceType": "Bundle", "type": kind, "entry": entries}));
                self.request(Call { method: "POST", resource, ..Call::default() })
            }
        };
        let reply = network.fetch(request).await.map_err(|fault| (0, fault))?;
        let body = reply.success(self.token).map_err(|fault| (reply.status, fault))?;
        let Some(kind) = &self.abilities.bundle else { return Ok(vec![(reply.status, body)]) };
        match body["entry"].as_array() {
            Some(entries) if body["type"] == format!("{kind}-response") && entries.len() == count => {
                Ok(entries.iter().map(answer).collect())
            }
            _ => Err((0, Fault::new(Cause::Unclear, "Not a Bundle with a response for each record"))),
        }
    }

    pub(super) fn request(&self, Call { method, url, if_match, resource, .. }: Call) -> Request {
        let mut headers = vec![("Accept", MEDIA_TYPE.to_owned())];
        headers.extend(resource.is_some().then(|| ("Content-Type", MEDIA_TYPE.to_owned())));
        headers.extend(if_match.map(|version| ("If-Match", version)));
        headers.extend(
            (!self.token.0.is_empty()).then(|| ("Authorization", ["Bearer ", &self.token.0].concat())),
        );
        let url = if url.is_empty() { self.base.to_owned() } else { [self.base, "/", &url].concat() };
        Request { method, url, headers, body: resource.map(|body| body.to_string()) }
    }
}

impl Call {
    pub fn get(url: String) -> Self {
        Self { method: "GET", url, ..Self::default() }
    }

    fn into_entry(self) -> Value {
        let mut entry = json!({"request": {"method": self.method, "url": self.url}});
        for (name, condition) in [("ifNoneExist", self.if_none_exist), ("ifMatch", self.if_match)] {
            if let Some(condition) = condition {
                entry["request"][name] = condition.into();
            }
        }
        if let Some(resource) = self.resource {
            entry["resource"] = resource;
        }
        entry
    }
}

/// An entry's status starts with its three digits, as in `201 Created`.
fn answer(entry: &Value) -> Answer {
    let response = &entry["response"];
    let status = response["status"].as_str().and_then(|text| text.split(' ').next()?.parse().ok());
    (status.unwrap_or(0), entry.get("resource").unwrap_or(&response["outcome"]).clone())
}
