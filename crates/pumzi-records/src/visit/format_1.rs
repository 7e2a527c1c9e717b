//! Format 1 had a record for each count. One opens as a visit of that count alone, and merging makes the visit whole.

use pumzi_core::who::{DangerSign, Repeat};
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome, Verdict};
use serde::Deserialize;

use crate::attempt::{AsStored, StoredAge, StoredOutcome, StoredRepeat};
use crate::format::{from_json, id_ms, is_id};
use crate::{Attempt, Code, Moment, Sketch, Visit, fingerprint};

#[derive(Deserialize)]
struct Record {
    format: u32,
    kind: String,
    id: String,
    revision: u32,
    time: Moment,
    app: String,
    code: Option<Code>,
    linked: bool,
    margin: Option<f64>,
    body: Body,
}

#[derive(Deserialize)]
struct Body {
    visit: u64,
    #[serde(with = "StoredAge")]
    age: Age,
    method: Method,
    full_minute: bool,
    #[serde(with = "StoredOutcome")]
    outcome: Outcome,
    verdict: Verdict,
    first_rate: Option<BreathsPerMinute>,
    #[serde(with = "StoredRepeat")]
    repeat: Repeat,
    signs: Option<Vec<DangerSign>>,
    matches_child: Option<bool>,
    reference: Option<BreathsPerMinute>,
    breaths: Vec<f64>,
    trace: Option<Sketch>,
}

/// Whether stored text starts as format 1 wrote a count.
pub fn is_format_1_count(json: &str) -> bool {
    json.starts_with(r#"{"format":1,"kind":"count""#)
}

pub(crate) fn read(json: &str) -> Option<Visit> {
    let Record { format, kind, id, revision, time, app, code, linked, margin, body } = from_json(json)?;
    if format != 1 || kind != "count" || !is_id(&id) {
        return None;
    }
    // Format 1 noted no time of change. A later count knew more than an earlier one, and so did a higher revision.
    // But a revision also grew for other reasons, so within one count a blank never beats a value.
    let blank_ms = id_ms(&id);
    let set_ms = blank_ms + 1 + i64::from(revision);
    let stamp = |is_set: bool| if is_set { set_ms } else { blank_ms };

    let mut visit = Visit::new(time, body.visit, &app);
    visit.id = Visit::key(blank_ms, body.visit);
    visit.age = body.age;
    visit.code.clone_from(&code);
    visit.patient = code.clone().filter(|_| linked);
    visit.signs.clone_from(&body.signs);
    visit.cannot_repeat = body.repeat == Repeat::Impossible;
    visit.changed.set("age", set_ms);
    visit.changed.set("code", stamp(code.is_some()));
    if body.outcome.reading().is_some() {
        visit.changed.set("cannot_repeat", stamp(visit.cannot_repeat));
    }
    if let Some(signs) = &body.signs {
        visit.changed.set("signs_checked", set_ms);
        for sign in DangerSign::ALL {
            visit.changed.set(sign.name(), set_ms + i64::from(signs.contains(sign)));
        }
    }

    let Body { signs, verdict, first_rate, repeat, .. } = body;
    let mut count = Attempt {
        id,
        age: body.age,
        full_minute: body.full_minute,
        carries_on: body.method == Method::Tap && body.full_minute && first_rate.is_none(),
        margin,
        matches_child: body.matches_child,
        reference: body.reference,
        breaths: body.breaths,
        trace: body.trace,
        format_1: Some(AsStored {
            revision,
            fingerprint: fingerprint(json),
            code,
            linked,
            signs,
            verdict,
            first_rate,
            repeat,
        }),
        ..Attempt::new(time, 0, &app, body.method, body.outcome)
    };
    for (part, is_set) in
        [("matches_child", count.matches_child.is_some()), ("reference", count.reference.is_some())]
    {
        if is_set {
            count.changed.set(part, set_ms);
        }
    }
    visit.counts.push(count);
    Some(visit)
}
