//! A server's copy of a count beside ours: whether it is one that we know, how it differs, and its correction.
//!
//! A version is known by a digest of what it says, and not by the server's number for it. A lost reply tells no number,
//! and a note that staff add makes a new one without contradicting us.

use std::collections::{BTreeMap, BTreeSet};

use pumzi_core::Warning;
use pumzi_records::fhir::{EXTENSIONS, for_server};
use pumzi_records::{Row, fingerprint};
use serde_json::Value;

use super::abilities::items;

type Facts<'a> = BTreeMap<&'a str, String>;

pub(crate) fn observation(row: Row, patient: Option<&str>) -> Value {
    serde_json::from_str(&for_server(row, patient)).unwrap_or_default()
}

/// The digests that a copy of this Observation can have: on a server that keeps our extensions, and on one that does not.
pub(crate) fn digests(ours: &Value) -> Vec<String> {
    [true, false].map(|is_whole| digest_of(&facts(ours, is_whole))).into()
}

pub(super) fn digest(copy: &Value) -> String {
    digest_of(&facts(copy, is_whole(copy)))
}

/// Each fact on which they disagree, as `rate: 45 / 40`, with the server's first.
pub(super) fn difference(copy: &Value, ours: &Value) -> String {
    let both = [copy, ours].map(|observation| facts(observation, is_whole(copy)));
    let names: BTreeSet<&str> = both.iter().flat_map(Facts::keys).copied().collect();
    let line = |name: &str| {
        let [theirs, own] = both.each_ref().map(|facts| facts.get(name).map_or("–", String::as_str));
        (theirs != own).then(|| format!("{name}: {theirs} / {own}"))
    };
    names.into_iter().filter_map(line).collect::<Vec<_>>().join("; ")
}

/// The copy with our findings in it. Whatever else the server has added stays.
pub(super) fn corrected(copy: &Value, mut ours: Value) -> Option<Value> {
    let mut updated = copy.as_object()?.clone();
    let theirs = items(&copy["extension"]).filter(|extension| own_name(extension).is_none());
    ours["extension"].as_array_mut()?.extend(theirs.cloned());
    // A launch, or the programme's staff, may have tied the copy to a Patient. That stands while the code does.
    let subject = (child(copy) != child(&ours) || lacks_patient(copy, &ours)).then_some("subject");
    // A note is ours if it is a warning's name and no more.
    let is_warning = |note: &Value| note["text"].as_str().and_then(Warning::from_name).is_some();
    let note = items(&copy["note"]).all(is_warning).then_some("note");
    let found = ["status", "valueQuantity", "dataAbsentReason", "interpretation", "extension"];
    for name in found.into_iter().chain(subject).chain(note) {
        match ours.get(name) {
            Some(value) => updated.insert(name.into(), value.clone()),
            None => updated.remove(name),
        };
    }
    Some(updated.into())
}

/// Whether ours is a launch's, and the copy is not yet tied to a Patient.
pub(super) fn lacks_patient(copy: &Value, ours: &Value) -> bool {
    ours["subject"]["reference"].is_string() && !copy["subject"]["reference"].is_string()
}

fn is_whole(copy: &Value) -> bool {
    items(&copy["extension"]).any(|extension| own_name(extension).is_some())
}

fn own_name(extension: &Value) -> Option<&str> {
    extension["url"].as_str()?.strip_prefix(EXTENSIONS)
}

/// The child's code, or else the Patient's id.
fn child(observation: &Value) -> Option<&str> {
    let subject = &observation["subject"];
    subject["identifier"]["value"].as_str().or_else(|| subject["reference"].as_str()?.rsplit('/').next())
}

fn facts(observation: &Value, is_whole: bool) -> Facts<'_> {
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let mut facts = vec![
        ("status", text(&observation["status"])),
        ("rate", observation["valueQuantity"]["value"].as_f64().map(|rate| rate.to_string())),
        ("code", child(observation).map(str::to_owned)),
    ];
    if is_whole {
        let mut class = Vec::new();
        for concept in items(&observation["interpretation"]) {
            class.extend(concept["text"].as_str());
            class.extend(items(&concept["coding"]).filter_map(|coding| coding["code"].as_str()));
        }
        facts.push(("class", (!class.is_empty()).then(|| class.join(" "))));
        facts.push(("absent", text(&observation["dataAbsentReason"]["text"])));
        for extension in items(&observation["extension"]) {
            facts.extend(own_name(extension).map(|name| (name, text(&extension["valueString"]))));
        }
    }
    facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn digest_of(facts: &Facts) -> String {
    fingerprint(&serde_json::to_string(facts).unwrap_or_default())
}
