//! Brings a FHIR server's copy of each count up to date.
//!
//! A conditional create comes first. If the server already has the count, that changes nothing there, so its copy is
//! compared with ours and, if it differs, replaced by a conditional update. Nothing depends on what the phone
//! remembers, and the server chooses every id.

use pumzi_core::Warning;
use pumzi_records::Row;
use pumzi_records::fhir::{EXTENSIONS, IDENTIFIER_SYSTEM, for_server};
use serde_json::{Value, json};

use crate::delivery::Word;
use crate::http::{cause_of, detail};
use crate::{Cause, Fault, Network, Request, Token};

const MEDIA_TYPE: &str = "application/fhir+json";

/// Halving a batch finds a bad record in 8 requests. Twice as many refusals in a row are no record's fault.
const MAX_REJECTIONS: usize = 16;

pub(crate) struct Fhir<'a> {
    pub base: &'a str,
    pub token: &'a Token,
    /// The patient of a SMART launch. Health records seldom take batches, so these requests go one by one.
    pub patient: Option<&'a str>,
}

/// What is to be asked next about one count.
enum Step {
    Create,
    /// The server has the count, and did not show its copy.
    Look,
    Update(Value),
}

/// One interaction, alone or as an entry of a batch.
struct Call {
    method: &'static str,
    url: String,
    if_none_exist: Option<String>,
    resource: Option<Value>,
}

/// The status of one interaction, and its resource or OperationOutcome.
type Answer = (u16, Value);

impl Fhir<'_> {
    /// Makes the search that every conditional request relies on.
    pub async fn test(&self, network: &impl Network) -> Result<(), Fault> {
        let reply = network.fetch(self.request("GET", &search("connection-test"), None)).await?;
        if reply.success(self.token)?["type"] == "searchset" { Ok(()) } else { Err(Cause::Unclear.into()) }
    }

    pub async fn deliver(
        &self,
        network: &impl Network,
        rows: &[Row<'_>],
        words: &mut [Word],
    ) -> Result<(), Fault> {
        let all: Vec<(usize, Step)> = (0..rows.len()).map(|index| (index, Step::Create)).collect();
        let mut lots = match self.patient {
            Some(_) => all.into_iter().map(|step| vec![step]).collect(),
            None => vec![all],
        };
        let mut rejections = 0;
        while let Some(mut lot) = lots.pop() {
            if lot.is_empty() {
                continue;
            }
            let calls = lot.iter().map(|(index, step)| self.call(rows[*index], step)).collect();
            let answers = match self.exchange(network, calls).await {
                Ok(answers) => answers,
                // Some servers refuse a whole batch for its size, or for one entry.
                Err((400 | 413 | 422, fault)) if rejections < MAX_REJECTIONS => {
                    rejections += 1;
                    match lot[..] {
                        [(index, _)] => words[index] = Word::Refused(fault),
                        _ => lots.extend([lot.split_off(lot.len() / 2), lot]),
                    }
                    continue;
                }
                Err((_, fault)) => return Err(fault),
            };
            rejections = 0;
            let (mut next, mut stop) = (Vec::new(), None);
            for ((index, step), answer) in lot.into_iter().zip(answers) {
                match self.follow(rows[index], &step, answer) {
                    Ok(Some(step)) => next.push((index, step)),
                    Ok(None) => words[index] = Word::Held,
                    Err(fault) if matches!(fault.cause, Cause::Busy | Cause::Denied) => stop = Some(fault),
                    Err(fault) => words[index] = Word::Refused(fault),
                }
            }
            stop.map_or(Ok(()), Err)?;
            lots.push(next);
        }
        Ok(())
    }

    fn call(&self, row: Row, step: &Step) -> Call {
        let (method, resource) = match step {
            Step::Create => ("POST", Some(self.observation(row))),
            Step::Look => ("GET", None),
            Step::Update(resource) => ("PUT", Some(resource.clone())),
        };
        let if_none_exist =
            (method == "POST").then(|| format!("identifier={IDENTIFIER_SYSTEM}|{}", row.id()));
        let url = if method == "POST" { "Observation".into() } else { search(row.id()) };
        Call { method, url, if_none_exist, resource }
    }

    /// The next step, or `None` once the server holds the count as it is.
    fn follow(&self, row: Row, step: &Step, (status, body): Answer) -> Result<Option<Step>, Fault> {
        let is_ours = |copy: &Value| {
            let names_it = |name: &Value| name["system"] == IDENTIFIER_SYSTEM && name["value"] == row.id();
            copy["identifier"].as_array().is_some_and(|names| names.iter().any(names_it))
        };
        let unclear = || Fault::new(Cause::Unclear, "The reply is about another Observation");
        // A batch's replies are known only by their order, so one that names another count is not believed.
        if body["resourceType"] == "Observation" && body["identifier"].is_array() && !is_ours(&body) {
            return Err(unclear());
        }
        match (step, status) {
            (Step::Create, 201) | (Step::Update(_), 200 | 201 | 204) => Ok(None),
            (Step::Create, 200) if is_ours(&body) => Ok(self.correction(row, &body)),
            (Step::Create, 200) => Ok(Some(Step::Look)),
            (Step::Look, 200) => {
                let mut found =
                    body["entry"].as_array().into_iter().flatten().map(|entry| &entry["resource"]);
                Ok(self.correction(row, found.find(|copy| is_ours(copy)).ok_or_else(unclear)?))
            }
            // Within a batch, 403 is about one record, such as one for a patient out of bounds.
            (_, 403) => Err(Fault::new(Cause::Rejected, &detail(status, &body, self.token))),
            _ => Err(Fault::new(cause_of(status), &detail(status, &body, self.token))),
        }
    }

    /// The update that the server's copy needs, if it needs one.
    fn correction(&self, row: Row, copy: &Value) -> Option<Step> {
        let mut ours = self.observation(row);
        // A launch, or the programme's staff, may have tied the copy to a Patient. That stands while the code does.
        let keeps_subject = self.patient.is_none()
            && row.code().is_some_and(|code| {
                let reference = copy["subject"]["reference"].as_str().unwrap_or_default();
                copy["subject"]["identifier"]["value"] == code.as_str()
                    || (row.is_linked() && reference.ends_with(&["Patient/", code.as_str()].concat()))
            });
        // Whatever else the server has added to its copy stays.
        let mut updated = copy.as_object()?.clone();
        let is_theirs =
            |extension: &&Value| !extension["url"].as_str().is_some_and(|url| url.starts_with(EXTENSIONS));
        let theirs = copy["extension"].as_array().into_iter().flatten().filter(is_theirs);
        ours["extension"].as_array_mut()?.extend(theirs.cloned());
        let subject = (!keeps_subject).then_some("subject");
        // A note is ours if it is a warning's name and no more.
        let is_warning = |note: &Value| note["text"].as_str().and_then(Warning::from_name).is_some();
        let note = copy["note"].as_array().is_none_or(|notes| notes.iter().all(is_warning)).then_some("note");
        let found = ["status", "valueQuantity", "dataAbsentReason", "interpretation", "extension"];
        for name in found.into_iter().chain(subject).chain(note) {
            match ours.get(name) {
                Some(value) => updated.insert(name.into(), value.clone()),
                None => updated.remove(name),
            };
        }
        (Some(&updated) != copy.as_object()).then(|| Step::Update(updated.into()))
    }

    fn observation(&self, row: Row) -> Value {
        serde_json::from_str(&for_server(row, self.patient)).unwrap_or_default()
    }

    /// An answer for each call, or the status and fault of a request that failed as a whole.
    async fn exchange(
        &self,
        network: &impl Network,
        mut calls: Vec<Call>,
    ) -> Result<Vec<Answer>, (u16, Fault)> {
        let count = calls.len();
        let alone = self.patient.and_then(|_| calls.pop());
        let is_batch = alone.is_none();
        let request = match alone {
            Some(Call { method, url, if_none_exist, resource }) => {
                let mut request = self.request(method, &url, resource);
                request.headers.extend(if_none_exist.map(|condition| ("If-None-Exist", condition)));
                request
            }
            None => {
                let entries: Value = calls.into_iter().map(Call::into_entry).collect();
                self.request(
                    "POST",
                    "",
                    Some(json!({"resourceType": "Bundle", "type": "batch", "entry": entries})),
                )
            }
        };
        let reply = network.fetch(request).await.map_err(|fault| (0, fault))?;
        let mut body = reply.success(self.token).map_err(|fault| (reply.status, fault))?;
        if !is_batch {
            return Ok(vec![(reply.status, body)]);
        }
        let is_response = body["type"] == "batch-response";
        match body.get_mut("entry").and_then(Value::as_array_mut) {
            Some(entries) if is_response && entries.len() == count => {
                Ok(entries.iter().map(answer).collect())
            }
            _ => Err((0, Fault::new(Cause::Unclear, "Not a batch-response with an entry for each record"))),
        }
    }

    fn request(&self, method: &'static str, path: &str, body: Option<Value>) -> Request {
        let mut headers = vec![("Accept", MEDIA_TYPE.to_owned())];
        headers.extend(body.is_some().then(|| ("Content-Type", MEDIA_TYPE.to_owned())));
        headers.extend(
            (!self.token.0.is_empty()).then(|| ("Authorization", ["Bearer ", &self.token.0].concat())),
        );
        let url = if path.is_empty() { self.base.to_owned() } else { [self.base, "/", path].concat() };
        Request { method, url, headers, body: body.map(|body| body.to_string()) }
    }
}

impl Call {
    fn into_entry(self) -> Value {
        let mut entry = json!({"request": {"method": self.method, "url": self.url}});
        if let Some(condition) = self.if_none_exist {
            entry["request"]["ifNoneExist"] = condition.into();
        }
        if let Some(resource) = self.resource {
            entry["resource"] = resource;
        }
        entry
    }
}

/// A record's id is letters, digits and hyphens, so it needs no escape.
fn search(id: &str) -> String {
    format!("Observation?identifier={IDENTIFIER_SYSTEM}%7C{id}")
}

/// An entry's status starts with its three digits, as in `201 Created`.
fn answer(entry: &Value) -> Answer {
    let response = &entry["response"];
    let status = response["status"].as_str().and_then(|text| text.split(' ').next()?.parse().ok());
    (status.unwrap_or(0), entry.get("resource").unwrap_or(&response["outcome"]).clone())
}
