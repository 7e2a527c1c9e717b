//! A row of a visit as a FHIR R4 Observation in the `resprate` profile.
//!
//! The JSON is put together from templates, since a tree of values would weigh on the counter's download.
//! Every text from outside goes through `to_json`.

use pumzi_core::Verdict;
use pumzi_core::who::AgeBand;

use crate::format::to_json;
use crate::row::sign_names;
use crate::visit::name;
use crate::{Action, Code, Row, fingerprint};

const FIXED: &str = concat!(
    r#""meta":{"profile":["http://hl7.org/fhir/StructureDefinition/resprate"]},"#,
    r#""category":[{"coding":[{"system":"http://terminology.hl7.org/CodeSystem/observation-category","#,
    r#""code":"vital-signs","display":"Vital Signs"}]}],"#,
    r#""code":{"coding":[{"system":"http://loinc.org","code":"9279-1","display":"Respiratory rate"}]}"#,
);
const UNIT: &str = r#""unit":"breaths/minute","system":"http://unitsofmeasure.org","code":"/min""#;
const ABSENT: &str = "http://terminology.hl7.org/CodeSystem/data-absent-reason";
/// "Not fast" has no code beside this one: the nearest is "normal".
const HIGH: &str = r#""coding":[{"system":"http://terminology.hl7.org/CodeSystem/v3-ObservationInterpretation","code":"H"}],"#;

/// The `system` of the identifier by which a server knows a row. Its `value` is the row's id.
pub const IDENTIFIER_SYSTEM: &str = "urn:pumzi:count";
/// What every Observation measures: the respiratory rate.
pub const LOINC_CODE: &str = "9279-1";
/// What the `url` of each of our extensions starts with.
pub const EXTENSIONS: &str = "urn:pumzi:";

impl Row<'_> {
    /// It differs whenever a server's copy would have to.
    pub fn fingerprint(self) -> String {
        self.as_stored().map_or_else(|| fingerprint(&observation(self)), |stored| stored.fingerprint.clone())
    }
}

/// One Observation. A refusal and an uncounted visit have no value.
pub fn observation(row: Row) -> String {
    write(row, &[r#""id":"#, &to_json(row.id())].concat(), &subject(row))
}

/// An Observation for a server, which chooses the `id` itself and finds the row again by its identifier.
///
/// `patient` is the id of a Patient on that very server. Without one the subject is only the child's code, even if
/// that came in a link: a form app's patient 12 need not be this server's.
pub fn for_server(row: Row, patient: Option<&str>) -> String {
    let identifier =
        format!(r#""identifier":[{{"system":"{IDENTIFIER_SYSTEM}","value":{}}}]"#, to_json(row.id()));
    let reference = |id| format!(r#"{{"reference":{}}}"#, to_json(&["Patient/", id].concat()));
    write(row, &identifier, &patient.map_or_else(|| coded_subject(row), reference))
}

/// A `batch` Bundle of conditional creates, so a server that is given it twice adds nothing the second time.
pub fn batch<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let entry = |row: Row| {
        format!(
            r#"{{"resource":{},"request":{{"method":"POST","url":"Observation","ifNoneExist":{}}}}}"#,
            for_server(row, None),
            to_json(&format!("identifier={IDENTIFIER_SYSTEM}|{}", row.id())),
        )
    };
    wrap("batch", rows.into_iter().map(entry).collect())
}

/// A `collection` Bundle of Observations.
pub fn bundle<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> String {
    let entry = |row: Row| {
        let full_url = to_json(&format!("urn:pumzi:{}", row.id()));
        format!(r#"{{"fullUrl":{full_url},"resource":{}}}"#, observation(row))
    };
    wrap("collection", rows.into_iter().map(entry).collect())
}

/// `identity` is the member that names the Observation.
fn write(row: Row, identity: &str, subject: &str) -> String {
    let status = match (row.accepted_rate(), row.verdict()) {
        _ if row.is_withdrawn => "entered-in-error",
        (Some(_), None | Some(Verdict::CountAgain)) => "preliminary",
        _ => "final",
    };
    let absent = |code: &str, text: &str| {
        format!(
            r#""dataAbsentReason":{{"coding":[{{"system":"{ABSENT}","code":"{code}"}}],"text":"{text}"}}"#
        )
    };
    let mut found = match row.count.map(|count| (count.rate(), count.refusal())) {
        Some((Some(rate), _)) => format!(r#""valueQuantity":{{"value":{rate},{UNIT}}}"#),
        Some((_, Some(reason))) => absent("error", reason.name()),
        _ => absent("not-performed", "not-counted"),
    };
    if let Some(verdict) = row.verdict() {
        let coding = if verdict == Verdict::Fast { HIGH } else { "" };
        found += &[r#","interpretation":[{"#, coding, r#""text":""#, verdict.name(), r#""}]"#].concat();
    }
    if let Some(warning) = row.warning() {
        found += &[r#","note":[{"text":""#, warning.name(), r#""}]"#].concat();
    }
    if let Some(count) = row.count {
        found += &[r#","method":{"text":""#, count.method.name(), r#""}"#].concat();
    }
    format!(
        concat!(
            r#"{{"resourceType":"Observation",{identity},"extension":[{extensions}],"status":"{status}",{fixed},"#,
            r#""subject":{subject},"effectiveDateTime":"{time}",{found},"device":{{"display":{app}}}}}"#,
        ),
        identity = identity,
        extensions = extensions(row),
        status = status,
        fixed = FIXED,
        subject = subject,
        time = row.time(),
        found = found,
        app = to_json(&["Pumzi ", row.app()].concat()),
    )
}

/// What the visit says of the child. The profile allows a component only with a unit, which these lack.
fn extensions(row: Row) -> String {
    let visit = row.visit;
    let months = visit.age.months().map(|months| months.to_string());
    let (own, follows) = (visit.name(), visit.follows.map(|earlier| name(earlier.visit)));
    let signs = row.signs().map(sign_names);
    let facts = [
        ("visit", Some(own.as_str())),
        ("standing", row.count.map(|count| count.standing.into())),
        ("age-band", visit.age.band().map(AgeBand::name)),
        ("age-months", months.as_deref()),
        ("danger-signs", signs.as_deref()),
        ("action", visit.action().map(Action::name)),
        ("follows", follows.as_deref()),
        ("worker", visit.worker.as_ref().map(Code::as_str)),
        ("unit", visit.unit.as_ref().map(Code::as_str)),
    ];
    let extension = |(name, value): (&str, Option<&str>)| {
        Some([r#"{"url":""#, EXTENSIONS, name, r#"","valueString":"#, &to_json(value?), "}"].concat())
    };
    facts.into_iter().filter_map(extension).collect::<Vec<_>>().join(",")
}

fn wrap(kind: &str, entries: Vec<String>) -> String {
    // FHIR allows no empty list.
    let entry =
        if entries.is_empty() { String::new() } else { format!(r#","entry":[{}]"#, entries.join(",\n")) };
    format!(r#"{{"resourceType":"Bundle","type":"{kind}"{entry}}}"#)
}

/// Only an id from the caller's link becomes a reference: a typed "12" is not that server's Patient/12.
fn subject(row: Row) -> String {
    let is_id_byte = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.');
    match row.code() {
        Some(code) if row.is_linked() && code.as_str().bytes().all(is_id_byte) => {
            format!(r#"{{"reference":"Patient/{}"}}"#, code.as_str())
        }
        _ => coded_subject(row),
    }
}

fn coded_subject(row: Row) -> String {
    match row.code() {
        Some(code) => format!(r#"{{"type":"Patient","identifier":{{"value":{}}}}}"#, to_json(code.as_str())),
        None => r#"{"type":"Patient","display":"Not identified"}"#.to_owned(),
    }
}
