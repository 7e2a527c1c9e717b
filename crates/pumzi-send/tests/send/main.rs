//! The crate from outside, against made-up phones and servers.

mod mishaps;
mod servers;
mod signing_in;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use proptest::test_runner::{Config, RngSeed};
use pumzi_records::Visit;
use pumzi_send::outbox::{BATCH, Report, Store, Walk};
use pumzi_send::{Destination, Fault, Mark, Network, Protocol, Reply, Request, Server};
use serde_json::json;

const ORIGIN: &str = "https://clinic.example";
const TOKEN: &str = "5EC2E7-70CE4";

fn server(protocol: Protocol) -> Server {
    Server { protocol, url: format!("{ORIGIN}/api"), client_id: "pumzi".into(), origins: vec![ORIGIN.into()] }
}

/// Nothing here ever waits.
fn now<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("it waited"),
    }
}

#[derive(Clone, Default)]
struct Phone {
    records: BTreeMap<String, String>,
    marks: RefCell<BTreeMap<String, String>>,
    destination: RefCell<Option<Destination>>,
    clock_ms: Cell<i64>,
}

impl Phone {
    fn with(counts: usize) -> Self {
        let record = |index: usize| {
            let id = format!("019cb1da4a1f-{index:014x}");
            let body = json!({
                "visit": index, "age": {"months": 6}, "method": "tap", "full_minute": false,
                "outcome": {"counted": {"rate": 37.5, "from_s": 0.0, "to_s": 6.4}}, "verdict": "not-fast",
                "repeat": "not-taken", "breaths": [],
            });
            let record = json!({
                "format": 1, "kind": "count", "id": id, "revision": 0, "time": "2026-03-02T09:15:00.000+03:00",
                "app": "0.1.0", "linked": false, "body": body,
            });
            (id, record.to_string())
        };
        Self { records: (0..counts).map(record).collect(), ..Self::default() }
    }

    fn send(&self, protocol: Protocol, network: &impl Network) -> Report {
        self.keep(&Destination::new(&server(protocol), TOKEN).expect("a token")).expect("room");
        self.send_on(network)
    }

    /// Sends to the destination that it keeps.
    fn send_on(&self, network: &impl Network) -> Report {
        let kept = || self.destination.borrow().clone().expect("a destination");
        let place = kept().place();
        let mut walk = Walk::new(&place, "");
        while now(walk.send(kept(), self, network)) {}
        walk.report
    }

    fn sent(&self) -> BTreeSet<String> {
        let is_sent = |id: &String, text: &String| {
            let visit = Visit::read(text).expect("a visit");
            visit
                .rows()
                .all(|row| now(self.marks(id, id)).expect("marks").iter().any(|mark| mark.is_current(row)))
        };
        self.records.iter().filter(|(id, text)| is_sent(id, text)).map(|(id, _)| id.clone()).collect()
    }
}

impl Store for Phone {
    async fn records(&self, before: Option<&str>) -> Result<Vec<(String, String)>, Fault> {
        let older =
            self.records.iter().rev().filter(|(id, _)| before.is_none_or(|before| id.as_str() < before));
        Ok(older.take(BATCH as usize).map(|(id, text)| (id.clone(), text.clone())).collect())
    }

    async fn marks(&self, oldest: &str, newest: &str) -> Result<Vec<Mark>, Fault> {
        let marks = self.marks.borrow();
        Ok(marks
            .values()
            .map(|text| Mark::read(text))
            .filter(|mark| (oldest..=newest).contains(&&*mark.id))
            .collect())
    }

    async fn mark(&self, marks: &[Mark]) -> Result<(), Fault> {
        self.marks.borrow_mut().extend(marks.iter().map(|mark| (mark.key(), mark.to_string())));
        Ok(())
    }

    async fn amend(&self, marks: &[Mark]) -> Result<(), Fault> {
        assert!(marks.iter().all(|mark| self.marks.borrow().contains_key(&mark.key())));
        self.mark(marks).await
    }

    fn keep(&self, renewed: &Destination) -> Result<(), Fault> {
        self.destination.replace(Some(Destination::read(&renewed.to_json(), &[renewed.server().clone()])?));
        Ok(())
    }

    fn now_ms(&self) -> i64 {
        self.clock_ms.get()
    }
}

/// A network that is a function.
struct Answering<F>(RefCell<F>);

impl<F: FnMut(Request) -> Result<Reply, Fault>> Network for Answering<F> {
    async fn fetch(&self, request: Request) -> Result<Reply, Fault> {
        self.0.borrow_mut()(request)
    }
}

fn reply(status: u16, body: impl ToString) -> Result<Reply, Fault> {
    Ok(Reply { status, retry_after_s: None, body: body.to_string() })
}

fn seeded() -> Config {
    Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
