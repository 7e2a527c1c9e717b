//! Whatever a server, a signal or a link does, no count is marked without the server's word, and no token gets out.

use std::collections::BTreeSet;

use proptest::prelude::*;
use pumzi_core::who::DangerSign;
use pumzi_core::{Method, Outcome, Reading};
use pumzi_records::{Attempt, Change, Moment, Visit, fingerprint};
use pumzi_send::outbox::Store;
use pumzi_send::smart::{Arrival, Launch, Pending};
use pumzi_send::{Cause, Destination, Fault, Mark, Protocol, Reply, Request};
use serde_json::{Value, json};

use crate::{Answering, ORIGIN, Phone, TOKEN, now, reply, seeded, server};

#[derive(Clone, Debug)]
enum Mishap {
    RequestLost,
    ReplyLost,
    ReplyCut(usize),
    Status(u16),
    /// Every so many entries of the batch fail.
    EntriesFail(usize),
}

fn mishaps() -> impl Strategy<Value = Vec<Option<Mishap>>> {
    let mishap = prop_oneof![
        Just(Mishap::RequestLost),
        Just(Mishap::ReplyLost),
        (0..60_usize).prop_map(Mishap::ReplyCut),
        prop::sample::select(vec![302, 400, 401, 413, 429, 500]).prop_map(Mishap::Status),
        (1..5_usize).prop_map(Mishap::EntriesFail),
    ];
    prop::collection::vec(prop::option::of(mishap), 0..8)
}

/// Answers a batch of creates, which add a copy unless they are conditional and one is there.
fn fhir(held: &mut Vec<Value>, request: &Request, mishap: Option<Mishap>) -> Result<Reply, Fault> {
    match mishap {
        Some(Mishap::RequestLost) => return Err(Cause::NoAnswer.into()),
        Some(Mishap::Status(status)) => return reply(status, ""),
        _ => {}
    }
    let batch: Value = serde_json::from_str(request.body.as_deref().expect("a body")).expect("JSON");
    let answer = |(index, entry): (usize, &Value)| {
        let condition = entry["request"]["ifNoneExist"].as_str().unwrap_or_default();
        if matches!(mishap, Some(Mishap::EntriesFail(every)) if index % every == 0) {
            json!({"response": {"status": "422"}})
        } else if let Some(copy) = held.iter().find(|copy| condition.ends_with(id_of(copy))) {
            json!({"response": {"status": "200 OK"}, "resource": copy})
        } else {
            held.push(entry["resource"].clone());
            json!({"response": {"status": "201 Created"}})
        }
    };
    let entries: Value = batch["entry"].as_array().expect("entries").iter().enumerate().map(answer).collect();
    let body = json!({"resourceType": "Bundle", "type": "batch-response", "entry": entries}).to_string();
    match mishap {
        Some(Mishap::ReplyLost) => Err(Cause::NoAnswer.into()),
        Some(Mishap::ReplyCut(length)) => reply(200, &body[..length]),
        _ => reply(200, body),
    }
}

fn id_of(observation: &Value) -> &str {
    observation["identifier"][0]["value"].as_str().expect("an identifier")
}

/// JSON in the words that the protocols use, with the token among them, which names no record and no success.
fn nonsense() -> impl Strategy<Value = Value> {
    let keys =
        ["type", "entry", "response", "status", "issue", "diagnostics", "error", "resource", "identifier"];
    let words = ["batch-response", "searchset", "Observation", "200 OK", "404", "", "é\n\"", TOKEN];
    let leaf = prop_oneof![
        prop::sample::select(words.to_vec()).prop_map(Value::from),
        any::<i64>().prop_map(Value::from)
    ];
    leaf.prop_recursive(4, 24, 4, move |inner| {
        let fields = prop::collection::vec((prop::sample::select(keys.to_vec()), inner.clone()), 0..4);
        prop_oneof![
            prop::collection::vec(inner, 0..3).prop_map(Value::from),
            fields.prop_map(Value::from_iter)
        ]
    })
}

/// Sends to a REDCap that takes everything, and gives the outcome of each row that it was sent.
fn outcomes_sent(phone: &Phone) -> Vec<String> {
    let mut outcomes = Vec::new();
    let network = |request: Request| {
        let body = request.body.expect("a body");
        let (_, data) =
            form_urlencoded::parse(body.as_bytes()).find(|(name, _)| name == "data").expect("data");
        let rows: Vec<Value> = serde_json::from_str(&data).expect("JSON");
        outcomes.extend(rows.iter().map(|row| row["pumzi_outcome"].as_str().expect("an outcome").to_owned()));
        reply(200, Value::from_iter(rows.iter().map(|row| row["record_id"].clone())))
    };
    assert_eq!(phone.send(Protocol::Redcap, &Answering(network.into())).unsent, 0);
    outcomes
}

#[test]
fn a_referral_is_sent_uncounted_and_taken_back_once_a_count_carries_it() {
    let (mut phone, time) = (Phone::with(0), Moment::new(1_772_438_400_000, 0));
    let (mut visit, outcome) =
        (Visit::new(time, 1, "1"), Outcome::Counted(Reading { rate: 56.0, from_s: 0.0, to_s: 5.0 }));
    let rows: [(Change, &[&str]); 3] = [
        (Change::Sign(DangerSign::Stridor, true), &["not-counted"]),
        (Change::Add(Attempt::new(time, 2, "1", Method::Tap, outcome).into()), &["counted", "counted-later"]),
        (Change::Reference(0, None), &[]),
    ];
    for (change, expected) in rows {
        visit.change(change, time);
        phone.records.insert(visit.id.clone(), visit.to_json());
        assert_eq!(outcomes_sent(&phone), expected);
    }
}

#[test]
fn what_format_1_had_sent_is_not_sent_again_once_migrated() {
    let mut phone = Phone::with(2);
    let place = Destination::new(&server(Protocol::Redcap), TOKEN).expect("a token").place();
    let (id, text) = phone.records.first_key_value().expect("a record");
    now(phone.mark(&[Mark::read(&format!("{id} {place} {}", fingerprint(text)))])).expect("a mark");
    let visits = phone.records.values().map(|text| Visit::read(text).expect("a visit"));
    phone.records = visits.map(|visit| (visit.id.clone(), visit.to_json())).collect();
    assert_eq!(outcomes_sent(&phone).len(), 1);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn after_any_mishaps_each_count_is_on_the_server_once(counts in 1..130_usize, mut mishaps in mishaps()) {
        let (phone, mut held) = (Phone::with(counts), Vec::new());
        loop {
            let is_calm = mishaps.is_empty();
            let network = |request: Request| fhir(&mut held, &request, mishaps.pop().flatten());
            let report = phone.send(Protocol::Fhir, &Answering(network.into()));
            let ids: BTreeSet<String> = held.iter().map(|copy| id_of(copy).to_owned()).collect();
            prop_assert_eq!(ids.len(), held.len());
            prop_assert!(phone.sent().is_subset(&ids));
            prop_assert_eq!(report.fault.is_none() && report.refused == 0, phone.sent().len() == counts);
            if is_calm || phone.sent().len() == counts {
                prop_assert_eq!(phone.sent().len(), counts);
                break;
            }
        }
    }

    #[test]
    fn nonsense_marks_nothing_and_never_shows_the_token(
        protocol in prop::sample::select(vec![Protocol::Fhir, Protocol::Redcap]),
        replies in prop::collection::vec((prop_oneof![Just(200), Just(400), any::<u16>()], nonsense()), 1..6),
    ) {
        for (status, body) in replies {
            let phone = Phone::with(2);
            let report = phone.send(protocol, &Answering((|_| reply(status, &body)).into()));
            prop_assert!(phone.sent().is_empty());
            prop_assert!(report.fault.is_some() || report.refused == 2);
            let shown = format!("{report:?}");
            prop_assert!(!shown.contains(TOKEN), "{}", shown);
        }
    }

    #[test]
    fn only_the_listed_address_launches(before in "(https://evil.example/)?", after in "[/.@?#%\\\\a-z]{0,4}") {
        let iss = format!("{before}{ORIGIN}/api{after}");
        let query = form_urlencoded::Serializer::new(String::new()).append_pair("iss", &iss).finish();
        let launches = matches!(Arrival::read(&query, &[server(Protocol::Smart)]), Arrival::Launch(Ok(_)));
        prop_assert_eq!(launches, before.is_empty() && after.chars().all(|letter| letter == '/'));
    }

    #[test]
    fn a_sign_in_stays_on_the_listed_origins(after in "(\\.evil\\.example|@evil\\.example|:444|\\\\@evil\\.example|)/[a-z]{0,4}") {
        let found = json!({"authorization_endpoint": format!("{ORIGIN}/in"), "token_endpoint": format!("{ORIGIN}{after}")});
        let network = Answering((|_| reply(200, &found)).into());
        let begun = now(Pending::begin(&network, Launch::standalone(&server(Protocol::Smart)), "", [[1; 32], [2; 32]]));
        prop_assert_eq!(begun.err().map(|fault| fault.cause), (!after.starts_with('/')).then_some(Cause::Unlisted));
    }
}
