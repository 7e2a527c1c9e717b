//! Servers of different abilities get each count once, and keep every version that a phone has not seen.

use std::cell::{Cell, RefCell};

use proptest::prelude::*;
use pumzi_core::{BreathsPerMinute, Method, Outcome, Reading};
use pumzi_records::{Attempt, Change, Code, Moment, Visit};
use pumzi_send::outbox::{Report, Store};
use pumzi_send::{Cause, Destination, Fault, Network, Protocol, Reply, Request};
use serde_json::{Value, json};

use crate::signing_in::session;
use crate::{Answering, ORIGIN, Phone, TOKEN, now, reply, seeded, server};

const TIME_MS: i64 = 1_772_438_400_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Batches and conditional creates, as Medplum states.
    Batches,
    /// Only transactions, as HAPI states.
    Transactions,
    /// No Bundle.
    Singly,
    /// No Bundle and no search by identifier. It demands `If-Match`, and drops identifiers and extensions.
    HealthRecord,
}

const FOR_OUTBOX: [Kind; 3] = [Kind::Batches, Kind::Transactions, Kind::Singly];

/// It does only what it states, and its CORS allows no conditional header but the health record's.
struct Fhir {
    kind: Kind,
    held: RefCell<Vec<Value>>,
    loses_writes_replies: Cell<bool>,
    /// A rate that staff enter just before the next update arrives.
    racing: Cell<Option<u16>>,
}

impl Fhir {
    fn new(kind: Kind) -> Self {
        Self { kind, held: RefCell::default(), loses_writes_replies: false.into(), racing: None.into() }
    }

    fn rates(&self) -> Vec<u64> {
        self.held.borrow().iter().filter_map(|copy| copy["valueQuantity"]["value"].as_u64()).collect()
    }

    /// What staff do.
    fn edit(&self, change: impl FnOnce(&mut Value)) {
        let copy = &mut self.held.borrow_mut()[0];
        change(copy);
        copy["meta"]["versionId"] = format!("{}1", copy["meta"]["versionId"].as_str().unwrap()).into();
    }

    fn set_rate(&self, rate: u16) {
        self.edit(|copy| copy["valueQuantity"]["value"] = rate.into());
    }

    fn bundle(&self) -> Option<&str> {
        [(Kind::Batches, "batch"), (Kind::Transactions, "transaction")]
            .iter()
            .find(|it| it.0 == self.kind)
            .map(|it| it.1)
    }

    fn statement(&self) -> Value {
        let searches =
            if self.kind == Kind::HealthRecord { ["patient", "date"] } else { ["patient", "identifier"] };
        let (searches, interaction) = (
            searches.map(|name| json!({"name": name})),
            ["create", "update"].map(|code| json!({"code": code})),
        );
        let observation = json!({
            "type": "Observation", "conditionalCreate": self.kind != Kind::HealthRecord, "searchParam": searches,
            "interaction": interaction,
        });
        json!({"rest": [{"mode": "server", "resource": [observation], "interaction": [{"code": self.bundle()}]}]})
    }

    fn find(&self, query: &str) -> Vec<Value> {
        let matches = |copy: &&Value| {
            form_urlencoded::parse(query.as_bytes()).all(|(name, value)| match (&*name, self.kind) {
                ("patient", _) => copy["subject"]["reference"] == format!("Patient/{value}"),
                ("date", Kind::HealthRecord) => {
                    let ms = |text: Value| serde_json::from_value::<Moment>(text).unwrap().unix_ms();
                    (ms(copy["effectiveDateTime"].clone()) >= ms(value[2..].into()))
                        == value.starts_with("ge")
                }
                ("identifier", kind) if kind != Kind::HealthRecord => {
                    value.ends_with(copy["identifier"][0]["value"].as_str().unwrap())
                }
                _ => panic!("a search by {name}, which it does not state"),
            })
        };
        self.held.borrow().iter().filter(matches).cloned().collect()
    }

    fn answer(&self, request: &Value, mut resource: Value) -> (u16, Value) {
        let url = request["url"].as_str().unwrap();
        if let (Kind::HealthRecord, Some(members)) = (self.kind, resource.as_object_mut()) {
            members.retain(|name, _| name != "identifier" && name != "extension");
        }
        match (request["method"].as_str().unwrap(), url.split_once(['?', '/'])) {
            ("GET", None) => (200, self.statement()),
            ("GET", Some((_, query))) => {
                let entries: Value = self.find(query).iter().map(|copy| json!({"resource": copy})).collect();
                (200, json!({"type": "searchset", "entry": entries}))
            }
            ("POST", None) => {
                match request["ifNoneExist"].as_str().and_then(|query| self.find(query).pop()) {
                    Some(_) => (200, Value::Null),
                    None => {
                        resource["id"] = self.held.borrow().len().to_string().into();
                        resource["meta"]["versionId"] = "1".into();
                        self.held.borrow_mut().push(resource);
                        (201, Value::Null)
                    }
                }
            }
            ("PUT", Some((_, "0"))) => {
                self.racing.take().inspect(|&rate| self.set_rate(rate));
                let version = self.held.borrow()[0]["meta"]["versionId"].clone();
                if self.kind != Kind::Singly && request["ifMatch"] != format!("W/{version}") {
                    return (412, Value::Null);
                }
                self.edit(|copy| *copy = resource);
                (200, Value::Null)
            }
            other => panic!("{other:?}"),
        }
    }
}

impl Network for Fhir {
    async fn fetch(&self, request: Request) -> Result<Reply, Fault> {
        let header = |name| request.headers.iter().find(|header| header.0 == name).map(|header| &header.1);
        if header("If-None-Exist").is_some()
            || header("If-Match").is_some() && self.kind != Kind::HealthRecord
        {
            return Err(Cause::NoAnswer.into());
        }
        let before = self.held.borrow().clone();
        let body: Value = serde_json::from_str(request.body.as_deref().unwrap_or("null")).unwrap();
        let (status, body) = match request.url.strip_prefix(&format!("{ORIGIN}/api/")) {
            Some(url) => self
                .answer(&json!({"method": request.method, "url": url, "ifMatch": header("If-Match")}), body),
            None => {
                assert_eq!(body["type"], self.bundle().expect("a server that states Bundles"));
                let entries = body["entry"].as_array().unwrap().iter();
                let answers: Vec<_> =
                    entries.map(|entry| self.answer(&entry["request"], entry["resource"].clone())).collect();
                let entry = |(status, resource): &(u16, Value)| json!({"response": {"status": status.to_string()}, "resource": resource});
                match answers.iter().find(|(status, _)| *status >= 400 && self.kind == Kind::Transactions) {
                    Some(failure) => failure.clone(),
                    None => (
                        200,
                        json!({"type": format!("{}-response", self.bundle().unwrap()), "entry": Value::from_iter(answers.iter().map(entry))}),
                    ),
                }
            }
        };
        let is_lost = self.loses_writes_replies.get() && before != *self.held.borrow();
        if is_lost {
            Err(Cause::NoAnswer.into())
        } else {
            reply(status, if body.is_null() { String::new() } else { body.to_string() })
        }
    }
}

/// A phone with one timed minute of 40, for the patient `p-1`.
fn phone() -> Phone {
    let (time, outcome) =
        (Moment::new(TIME_MS, 180), Outcome::Counted(Reading { rate: 40.0, from_s: 0.0, to_s: 60.0 }));
    let mut visit = Visit::new(time, 1, "1");
    visit.patient = Code::new("p-1");
    visit.change(Change::Age(pumzi_core::Age::Months(6)), time);
    visit.change(Change::Code(Code::new("p-1")), time);
    visit.change(Change::Add(Attempt::new(time, 2, "1", Method::Timer, outcome).into()), time);
    Phone { records: [(visit.id.clone(), visit.to_json())].into(), ..Phone::default() }
}

fn phone_for(fhir: &Fhir) -> Phone {
    let (phone, pasted) = (phone(), Destination::new(&server(Protocol::Fhir), TOKEN).unwrap());
    phone.keep(&now(pasted.tested(fhir)).unwrap()).unwrap();
    phone
}

fn correct(phone: &mut Phone, rate: u16) {
    for text in phone.records.values_mut() {
        let mut visit = Visit::read(text).unwrap();
        visit.change(Change::Correct(0, BreathsPerMinute(rate)), Moment::new(TIME_MS, 0));
        *text = visit.to_json();
    }
}

fn differences(report: &Report) -> Vec<&str> {
    report.differing.iter().map(|(_, mark)| &*mark.difference).collect()
}

#[test]
fn what_staff_corrected_stands_until_a_person_replaces_that_very_version() {
    for fhir in FOR_OUTBOX.map(Fhir::new) {
        let (first, second) = (phone_for(&fhir), phone_for(&fhir));
        assert_eq!(first.send_on(&fhir).sent, 1);
        fhir.set_rate(45);
        second.send_on(&fhir);
        let shown = second.send_on(&fhir);
        assert_eq!((differences(&shown), shown.unsent, fhir.rates()), (vec!["rate: 45 / 40"], 0, vec![45]));

        fhir.set_rate(46);
        now(second.amend(&[shown.differing[0].1.insisted()])).unwrap();
        let shown = second.send_on(&fhir);
        assert_eq!((differences(&shown), fhir.rates()), (vec!["rate: 46 / 40"], vec![46]));
        now(second.amend(&[shown.differing[0].1.insisted()])).unwrap();
        assert_eq!((second.send_on(&fhir).sent, fhir.rates()), (1, vec![40]));
    }
}

#[test]
fn conceding_settles_it_and_a_later_correction_asks_again() {
    let fhir = Fhir::new(Kind::Batches);
    let mut phone = phone_for(&fhir);
    phone.send_on(&fhir);
    fhir.set_rate(45);
    correct(&mut phone, 41);
    now(phone.amend(&[phone.send_on(&fhir).differing[0].1.conceded()])).unwrap();
    assert_eq!(phone.send_on(&fhir), Report { sent: 1, ..Report::default() });
    correct(&mut phone, 42);
    assert_eq!((differences(&phone.send_on(&fhir)), fhir.rates()), (vec!["rate: 45 / 42"], vec![45]));
}

#[test]
fn a_correction_keeps_what_staff_added_and_yields_to_one_that_races_it() {
    for fhir in [Kind::Batches, Kind::Transactions].map(Fhir::new) {
        let mut phone = phone_for(&fhir);
        phone.send_on(&fhir);
        fhir.edit(|copy| {
            (copy["note"], copy["subject"]["reference"]) = (json!([{"text": "Seen"}]), "Patient/9".into())
        });
        correct(&mut phone, 41);
        assert_eq!((phone.send_on(&fhir).sent, fhir.rates()), (1, vec![41]));
        let copy = fhir.held.borrow()[0].clone();
        assert_eq!([&copy["note"][0]["text"], &copy["subject"]["reference"]], ["Seen", "Patient/9"]);

        fhir.racing.set(Some(45));
        correct(&mut phone, 42);
        assert_eq!((differences(&phone.send_on(&fhir)), fhir.rates()), (vec!["rate: 45 / 42"], vec![45]));
    }
}

#[test]
fn a_launch_writes_once_and_corrects_on_every_kind_of_server() {
    for fhir in [Kind::Batches, Kind::Transactions, Kind::Singly, Kind::HealthRecord].map(Fhir::new) {
        let (mut phone, mut session) = (phone(), session("p-1"));
        let mut write = |phone: &Phone| {
            let offer = now(session.offer(phone)).unwrap();
            now(session.write(offer, phone, &fhir, |_| Ok(()))).err().map(|fault| fault.cause)
        };
        fhir.loses_writes_replies.set(true);
        assert_eq!(write(&phone), Some(Cause::NoAnswer));
        fhir.loses_writes_replies.set(false);
        assert_eq!((write(&phone), fhir.rates()), (None, vec![40]), "{:?}", fhir.kind);
        correct(&mut phone, 41);
        assert_eq!((write(&phone), fhir.rates()), (None, vec![41]), "{:?}", fhir.kind);
        fhir.set_rate(45);
        correct(&mut phone, 42);
        assert_eq!((write(&phone), fhir.rates()), (Some(Cause::Changed), vec![45]));
    }
}

#[test]
fn the_outbox_refuses_a_server_that_could_not_find_its_counts_again() {
    let pasted = Destination::new(&server(Protocol::Fhir), TOKEN).unwrap();
    let fault = now(pasted.tested(&Fhir::new(Kind::HealthRecord))).unwrap_err();
    assert_eq!(fault, Fault::new(Cause::Unable, "Observation: search by identifier"));
}

#[test]
fn redcaps_connection_works_only_if_an_import_reaches_the_project() {
    let (off, empty) = ("L'API est désactivée.", "No data");
    let cases = [([off, off], Some(Cause::Rejected)), ([empty, "Not found: pumzi_connection_test"], None)];
    for (errors, expected) in cases {
        let mut errors = errors.into_iter();
        let network = Answering((|_| reply(400, json!({"error": errors.next()}))).into());
        let pasted = Destination::new(&server(Protocol::Redcap), TOKEN).unwrap();
        assert_eq!(now(pasted.tested(&network)).err().map(|fault| fault.cause), expected);
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// Every correction makes a new rate, so a rate names its version.
    #[test]
    fn a_phone_replaces_only_versions_that_it_has_sent(
        kind in prop::sample::select(FOR_OUTBOX.to_vec()),
        turns in prop::collection::vec((0..5_usize, 0..2_usize), 1..25),
    ) {
        let fhir = Fhir::new(kind);
        // Each phone, its rate if that is unsent, and the rates that it has sent since the server last answered.
        let mut phones = [(); 2].map(|()| (phone_for(&fhir), Some(40), Vec::new()));
        for (rate, (act, who)) in (41..).zip(turns) {
            let ((phone, unsent, sent), before) = (&mut phones[who], fhir.rates());
            match act {
                0 if !before.is_empty() => fhir.set_rate(rate),
                0 | 1 => {
                    correct(phone, rate);
                    *unsent = Some(rate.into());
                }
                _ => {
                    fhir.loses_writes_replies.set(act == 2);
                    let report = phone.send_on(&fhir);
                    sent.extend(*unsent);
                    let written = unsent.filter(|_| before.iter().all(|rate| sent.contains(rate)));
                    prop_assert_eq!(fhir.rates(), written.map_or(before, |rate| vec![rate]));
                    if unsent.is_some() && report.fault.is_none() {
                        prop_assert_eq!(written.is_some(), report.differing.is_empty());
                        (*unsent, *sent) = (None, Vec::from_iter(written));
                    }
                }
            }
        }
    }
}
