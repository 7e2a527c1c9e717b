//! A count as a FHIR R4 Observation in the `resprate` profile.
//!
//! The JSON is put together from templates, since a tree of values would weigh on the counter's download.
//! Every text from outside goes through `to_json`.

use crate::record::to_json;
use crate::{Count, Kind, Record};

const FIXED: &str = concat!(
    r#""meta":{"profile":["http://hl7.org/fhir/StructureDefinition/resprate"]},"#,
    r#""category":[{"coding":[{"system":"http://terminology.hl7.org/CodeSystem/observation-category","#,
    r#""code":"vital-signs","display":"Vital Signs"}]}],"#,
    r#""code":{"coding":[{"system":"http://loinc.org","code":"9279-1","display":"Respiratory rate"}]}"#,
);
const UNIT: &str = r#""unit":"breaths/minute","system":"http://unitsofmeasure.org","code":"/min""#;
const NO_VALUE: &str =
    r#""coding":[{"system":"http://terminology.hl7.org/CodeSystem/data-absent-reason","code":"error"}]"#;

/// The `system` of the identifier by which a server knows a count. Its `value` is the record's id.
pub const IDENTIFIER_SYSTEM: &str = "urn:pumzi:count";

/// One Observation. A refusal has no value, and a count that the worker rejected is `entered-in-error`.
pub fn observation(record: &Record<Count>) -> String {
    write(record, &[r#""id":"#, &to_json(&record.id)].concat(), &subject(record))
}

/// An Observation for a server, which chooses the `id` itself and finds the count again by its identifier.
///
/// `patient` is the id of a Patient on that very server. Without one the subject is only the child's code, even if
/// that came in a link: a form app's patient 12 need not be this server's.
pub fn for_server(record: &Record<Count>, patient: Option<&str>) -> String {
    let identifier =
        format!(r#""identifier":[{{"system":"{IDENTIFIER_SYSTEM}","value":{}}}]"#, to_json(&record.id));
    let reference = |id| format!(r#"{{"reference":{}}}"#, to_json(&["Patient/", id].concat()));
    write(record, &identifier, &patient.map_or_else(|| coded_subject(record), reference))
}

/// A `batch` Bundle of conditional creates, so a server that is given it twice adds nothing the second time.
pub fn batch<'a>(records: impl IntoIterator<Item = &'a Record<Count>>) -> String {
    let entry = |record: &Record<Count>| {
        format!(
            r#"{{"resource":{},"request":{{"method":"POST","url":"Observation","ifNoneExist":{}}}}}"#,
            for_server(record, None),
            to_json(&format!("identifier={IDENTIFIER_SYSTEM}|{}", record.id)),
        )
    };
    wrap("batch", records.into_iter().map(entry).collect())
}

/// `identity` is the member that names the Observation.
fn write(record: &Record<Count>, identity: &str, subject: &str) -> String {
    let count = &record.body;
    let status = if count.matches_child == Some(false) { "entered-in-error" } else { "final" };
    let value = match (count.rate(), count.refusal()) {
        (Some(rate), _) => format!(r#""valueQuantity":{{"value":{rate},{UNIT}}}"#),
        (None, reason) => format!(r#""dataAbsentReason":{{{NO_VALUE},"text":{}}}"#, to_json(&reason)),
    };
    let note = count.warning().map(|warning| [r#","note":[{"text":""#, warning.name(), r#""}]"#].concat());
    format!(
        concat!(
            r#"{{"resourceType":"Observation",{identity},"status":"{status}",{fixed},"subject":{subject},"#,
            r#""effectiveDateTime":"{time}",{value}{note},"method":{{"text":"{method}"}},"device":{{"display":{app}}}}}"#,
        ),
        identity = identity,
        status = status,
        fixed = FIXED,
        subject = subject,
        time = record.time,
        value = value,
        note = note.unwrap_or_default(),
        method = count.method.name(),
        app = to_json(&format!("Pumzi {}", record.app)),
    )
}

/// A `collection` Bundle of Observations.
pub fn bundle<'a>(records: impl IntoIterator<Item = &'a Record<Count>>) -> String {
    let entries: Vec<String> = records
        .into_iter()
        .map(|record| {
            let full_url = to_json(&format!("urn:pumzi:{}", record.id));
            format!(r#"{{"fullUrl":{full_url},"resource":{}}}"#, observation(record))
        })
        .collect();
    wrap("collection", entries)
}

fn wrap(kind: &str, entries: Vec<String>) -> String {
    // FHIR allows no empty list.
    let entry =
        if entries.is_empty() { String::new() } else { format!(r#","entry":[{}]"#, entries.join(",\n")) };
    format!(r#"{{"resourceType":"Bundle","type":"{kind}"{entry}}}"#)
}

/// Only an id from the caller's link becomes a reference: a typed "12" is not that server's Patient/12.
fn subject(record: &Record<Count>) -> String {
    let is_id_byte = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.');
    match &record.code {
        Some(code) if record.linked && code.as_str().bytes().all(is_id_byte) => {
            format!(r#"{{"reference":"Patient/{}"}}"#, code.as_str())
        }
        _ => coded_subject(record),
    }
}

fn coded_subject(record: &Record<Count>) -> String {
    match &record.code {
        Some(code) => format!(r#"{{"type":"Patient","identifier":{{"value":{}}}}}"#, to_json(code)),
        None => r#"{"type":"Patient","display":"Not identified"}"#.to_owned(),
    }
}
