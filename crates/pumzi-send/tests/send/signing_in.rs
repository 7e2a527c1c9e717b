//! The outbox's sign-in outlives its tokens.

use std::cell::Cell;

use pumzi_send::outbox::Store;
use pumzi_send::smart::{Arrival, Callback, Launch, Pending, Session};
use pumzi_send::{Cause, Fault, Network, Protocol, Reply, Request};
use serde_json::{Value, json};

use crate::{Answering, ORIGIN, Phone, now, reply, server};

/// A sign-in that has come back, and the scope that it asked for.
fn back_from(launch: Launch) -> (Pending, Callback, String) {
    let found = json!({"authorization_endpoint": format!("{ORIGIN}/in"), "token_endpoint": format!("{ORIGIN}/token")});
    let network = Answering((|_| reply(200, &found)).into());
    let (pending, address) = now(Pending::begin(&network, launch, "", [[1; 32], [2; 32]])).unwrap();
    let Arrival::Callback(callback) = Arrival::read(&format!("{address}&code=c"), &[]) else {
        panic!("{address}")
    };
    let (_, scope) = form_urlencoded::parse(address.as_bytes()).find(|(name, _)| name == "scope").unwrap();
    (pending, callback, scope.into())
}

pub fn session(patient: &str) -> Session {
    let (pending, callback, _) = back_from(Launch::standalone(&server(Protocol::Smart)));
    let grant = json!({"access_token": "t", "token_type": "Bearer", "patient": patient});
    now(pending.finish(&Answering((|_| reply(200, &grant)).into()), callback, "", 0)).unwrap()
}

/// Only its latest tokens work, and only while they are not revoked.
#[derive(Default)]
struct Rotating {
    latest: Cell<u32>,
    is_access_revoked: Cell<bool>,
    is_refresh_revoked: Cell<bool>,
    refusals: Cell<u32>,
}

impl Network for Rotating {
    async fn fetch(&self, request: Request) -> Result<Reply, Fault> {
        let (body, latest) = (request.body.unwrap_or_default(), self.latest.get());
        if request.url.ends_with("/token") {
            if latest > 0
                && (self.is_refresh_revoked.get() || !body.contains(&format!("token=refresh{latest}&")))
            {
                return reply(400, json!({"error_description": format!("refresh{latest} is spent")}));
            }
            self.latest.set(latest + 1);
            self.is_access_revoked.set(false);
            let [access, refresh] = ["access", "refresh"].map(|kind| format!("{kind}{}", latest + 1));
            return reply(
                200,
                json!({"access_token": access, "refresh_token": refresh, "token_type": "bearer", "expires_in": 3600}),
            );
        }
        if self.is_access_revoked.get()
            || request.headers.iter().all(|(_, value)| *value != format!("Bearer access{latest}"))
        {
            self.refusals.set(self.refusals.get() + 1);
            return reply(401, "");
        }
        let count = serde_json::from_str::<Value>(&body).unwrap()["entry"].as_array().unwrap().len();
        reply(
            200,
            json!({"type": "batch-response", "entry": vec![json!({"response": {"status": "201"}}); count]}),
        )
    }
}

#[test]
fn the_outbox_renews_its_token_by_the_clock_or_on_a_refusal_and_says_when_it_cannot() {
    let (phone, network) = (Phone::with(150), Rotating::default());
    let (pending, callback, scope) = back_from(Launch::for_outbox(&server(Protocol::Smart)));
    assert_eq!(scope, "offline_access user/Observation.read user/Observation.write");
    phone.keep(&now(pending.finish_for_outbox(&network, callback, 0)).unwrap()).unwrap();
    let send_all = |minutes: i64| {
        phone.clock_ms.set(minutes * 60_000);
        phone.marks.take();
        let report = phone.send_on(&network);
        (report.sent, report.fault, network.latest.get(), network.refusals.get())
    };
    assert_eq!(send_all(50), (150, None, 1, 0));
    assert_eq!(send_all(59), (150, None, 2, 0));
    network.is_access_revoked.set(true);
    assert_eq!(send_all(60), (150, None, 3, 1));
    network.is_refresh_revoked.set(true);
    assert_eq!(send_all(200), (0, Some(Fault::new(Cause::Expired, "HTTP 400: … is spent")), 3, 1));
}
