//! Brings a FHIR server's copy of each count up to date, by the means that the server says it has.
//!
//! A count is created only if the server lacks it. A copy that differs from ours is replaced only if it is a version that
//! this phone has seen, and only while it is still that version. The server chooses every id.

mod abilities;
pub(crate) mod copy;
mod exchange;

use pumzi_records::fhir::{IDENTIFIER_SYSTEM, LOINC_CODE};
use pumzi_records::{Moment, Row};
use serde_json::Value;

pub(crate) use abilities::Abilities;
use abilities::items;
use exchange::{Answer, Call};

use crate::due::{Due, Word};
use crate::http::{cause_of, detail, encoded};
use crate::{Cause, Fault, Network, Token};

/// Halving a batch finds a bad record in 8 requests. Twice as many refusals in a row are no record's fault.
const MAX_REJECTIONS: usize = 16;
/// Enough to create, look and update, and to look and update twice more if others are changing the copy.
const MAX_STEPS: usize = 7;

pub(crate) struct Fhir<'a> {
    pub base: &'a str,
    pub token: &'a Token,
    pub abilities: &'a Abilities,
    /// The patient of a SMART launch.
    pub patient: Option<&'a str>,
}

/// What is to be asked next about one count.
enum Step {
    Create,
    Look,
    /// The copy, corrected. It still has the server's id and version.
    Update(Value),
}

/// What an answer leads to.
enum Next {
    Ask(Step),
    End(Word),
}

/// One count on its way.
struct Errand {
    index: usize,
    step: Step,
    steps_taken: usize,
    /// Whether its update names the version that it replaces.
    is_guarded: bool,
}

impl Fhir<'_> {
    /// Reads the server's CapabilityStatement. Some keep theirs from us.
    pub async fn discover(&self, network: &impl Network) -> Result<Abilities, Fault> {
        let reply = network.fetch(self.request(Call::get("metadata".into()))).await;
        match reply.and_then(|reply| reply.success(self.token)) {
            Err(fault) if matches!(fault.cause, Cause::NoAnswer | Cause::Busy) => Err(fault),
            statement => Abilities::read(&statement.unwrap_or_default(), self.patient.is_some()),
        }
    }

    /// Makes the search that the outbox relies on.
    pub async fn test(&self, network: &impl Network) -> Result<(), Fault> {
        let reply = network.fetch(self.request(Call::get(by_identifier("connection-test")))).await?;
        if reply.success(self.token)?["type"] == "searchset" { Ok(()) } else { Err(Cause::Unclear.into()) }
    }

    pub async fn deliver(
        &self,
        network: &impl Network,
        due: &[Due<'_>],
        words: &mut [Word],
    ) -> Result<(), Fault> {
        let first = || if self.abilities.creates_once { Step::Create } else { Step::Look };
        let all =
            (0..due.len()).map(|index| Errand { index, step: first(), steps_taken: 0, is_guarded: true });
        let is_singly = self.abilities.bundle.is_none();
        let mut lots: Vec<Vec<Errand>> =
            if is_singly { all.map(|errand| vec![errand]).collect() } else { vec![all.collect()] };
        let mut rejections = 0;
        while let Some(mut lot) = lots.pop() {
            let Some(leader) = lot.first() else { continue };
            let is_update = matches!(leader.step, Step::Update(_));
            let calls = lot.iter().map(|errand| self.call(due[errand.index].row, errand)).collect();
            let answers = match (self.exchange(network, calls).await, &mut lot[..]) {
                (Ok(answers), _) => answers,
                (Err((status @ (409 | 412), _)), [_]) if is_update => vec![(status, Value::Null)],
                // A browser reports a header that CORS forbids as it does a lost signal. If a fresh look gets through
                // and finds the version unchanged, the update follows it at once without the header.
                (Err((0, fault)), [errand])
                    if is_singly && is_update && errand.is_guarded && fault.cause == Cause::NoAnswer =>
                {
                    (errand.step, errand.is_guarded) = (Step::Look, false);
                    lots.push(lot);
                    continue;
                }
                // A whole Bundle may be refused for its size, or for one entry.
                (Err((400 | 409 | 412 | 413 | 422, fault)), errands) if rejections < MAX_REJECTIONS => {
                    rejections += 1;
                    match errands {
                        [errand] => words[errand.index] = Word::Refused(fault),
                        _ => lots.extend([lot.split_off(lot.len() / 2), lot]),
                    }
                    continue;
                }
                (Err((_, fault)), _) => return Err(fault),
            };
            rejections = 0;
            let (mut next, mut stop) = (Vec::new(), None);
            for (errand, answer) in lot.into_iter().zip(answers) {
                let Errand { index, steps_taken, .. } = errand;
                match self.follow(&due[index], &errand.step, answer) {
                    Ok(Next::Ask(step)) if steps_taken < MAX_STEPS => {
                        next.push(Errand { step, steps_taken: steps_taken + 1, ..errand });
                    }
                    Ok(Next::Ask(_)) => words[index] = Word::Refused(Cause::Busy.into()),
                    Ok(Next::End(word)) => words[index] = word,
                    Err(fault) if matches!(fault.cause, Cause::Busy | Cause::Denied) => stop = Some(fault),
                    Err(fault) => words[index] = Word::Refused(fault),
                }
            }
            stop.map_or(Ok(()), Err)?;
            lots.push(next);
        }
        Ok(())
    }

    fn call(&self, row: Row, errand: &Errand) -> Call {
        match &errand.step {
            Step::Look => Call::get(self.search(row)),
            Step::Create => Call {
                method: "POST",
                url: "Observation".into(),
                if_none_exist: (self.abilities.creates_once)
                    .then(|| format!("identifier={IDENTIFIER_SYSTEM}|{}", row.id())),
                resource: Some(copy::observation(row, self.patient)),
                ..Call::default()
            },
            Step::Update(resource) => Call {
                method: "PUT",
                url: ["Observation/", fhir_id(&resource["id"]).unwrap_or_default()].concat(),
                if_match: fhir_id(&resource["meta"]["versionId"])
                    .filter(|_| errand.is_guarded)
                    .map(|version| format!("W/\"{version}\"")),
                resource: Some(resource.clone()),
                ..Call::default()
            },
        }
    }

    fn search(&self, row: Row) -> String {
        let Some(patient) = self.patient.filter(|_| !self.abilities.finds_identifier) else {
            return by_identifier(row.id());
        };
        let at = |prefix: &str, ms: i64| format!("{prefix}{}", Moment::new(row.time().unix_ms() + ms, 0));
        let terms = [("patient", patient), ("date", &at("ge", -1000)), ("date", &at("le", 1000))];
        ["Observation?", &encoded(&terms)].concat()
    }

    /// A health record may drop our identifier. One patient has only one count that starts in a given second.
    fn is_copy(&self, row: Row, found: &Value) -> bool {
        let mut names =
            items(&found["identifier"]).filter(|name| name["system"] == IDENTIFIER_SYSTEM).peekable();
        if names.peek().is_some() || self.abilities.finds_identifier {
            return names.any(|name| name["value"] == row.id());
        }
        let time = serde_json::from_value::<Moment>(found["effectiveDateTime"].clone());
        items(&found["code"]["coding"]).any(|coding| coding["code"] == LOINC_CODE)
            && time.is_ok_and(|time| (time.unix_ms() - row.time().unix_ms()).abs() < 1000)
    }

    fn follow(&self, due: &Due, step: &Step, (status, body): Answer) -> Result<Next, Fault> {
        let unclear = |why| Fault::new(Cause::Unclear, why);
        let is_copy = |found: &Value| self.is_copy(due.row, found);
        // A Bundle's replies are known only by their order, so one that names another count is not believed.
        let is_pumzis = items(&body["identifier"]).any(|name| name["system"] == IDENTIFIER_SYSTEM);
        if is_pumzis && !is_copy(&body) {
            return Err(unclear("The reply is about another Observation"));
        }
        match (step, status) {
            (Step::Create, 201) | (Step::Update(_), 200 | 201 | 204) => Ok(Next::End(Word::Held)),
            (Step::Create, 200) if is_copy(&body) => self.compare(due, &body),
            (Step::Create, 200) if !self.abilities.creates_once => Ok(Next::End(Word::Held)),
            (Step::Create, 200) | (Step::Update(_), 409 | 412) => Ok(Next::Ask(Step::Look)),
            (Step::Look, 200) => {
                let is_whole = body["type"] == "searchset"
                    && items(&body["link"]).all(|link| link["relation"] != "next");
                match items(&body["entry"]).map(|entry| &entry["resource"]).find(|found| is_copy(found)) {
                    Some(copy) => self.compare(due, copy),
                    None if is_whole && !self.abilities.creates_once => Ok(Next::Ask(Step::Create)),
                    None => Err(unclear("The search does not show whether the server has the count")),
                }
            }
            // Within a batch, 403 is about one record, such as one for a patient out of bounds.
            (_, 403) => Err(Fault::new(Cause::Rejected, &detail(status, &body, self.token))),
            _ => Err(Fault::new(cause_of(status), &detail(status, &body, self.token))),
        }
    }

    fn compare(&self, due: &Due, copy: &Value) -> Result<Next, Fault> {
        let (ours, digest) = (copy::observation(due.row, self.patient), copy::digest(copy));
        if due.digests.contains(&digest) && !copy::lacks_patient(copy, &ours) {
            return Ok(Next::End(Word::Held));
        }
        if !due.doubt.seen.contains(&digest) {
            let difference =
                Fault::new(Cause::Changed, &self.token.hidden_in(&copy::difference(copy, &ours)));
            return Ok(Next::End(Word::Differs { digest, difference: difference.detail }));
        }
        if !self.abilities.updates {
            return Err(Fault::new(Cause::Unable, "Observation: update"));
        }
        let corrected = fhir_id(&copy["id"]).and_then(|_| copy::corrected(copy, ours));
        Ok(Next::Ask(Step::Update(corrected.ok_or(Fault::new(Cause::Unclear, "The copy has no id"))?)))
    }
}

/// The text, if it is an id as FHIR allows, which needs no escape in an address or a header.
pub(crate) fn fhir_id(value: &Value) -> Option<&str> {
    let is_id_byte = |byte: u8| byte.is_ascii_alphanumeric() || b"-.".contains(&byte);
    value.as_str().filter(|text| (1..=64).contains(&text.len()) && text.bytes().all(is_id_byte))
}

/// A record's id is letters, digits and hyphens, so it needs no escape.
fn by_identifier(id: &str) -> String {
    format!("Observation?identifier={IDENTIFIER_SYSTEM}%7C{id}")
}
