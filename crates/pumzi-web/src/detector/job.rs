//! One job of the worker's, and how it can fail.

use js_sys::Promise;
use pumzi_core::Plan;
use pumzi_detector::{News, Request, Work};
use wasm_bindgen::prelude::*;

use crate::t;

type Hear = Closure<dyn FnMut(Option<Vec<u8>>, u8)>;

/// Dropping it cancels the work, and nothing more is heard of it.
pub struct Job {
    pub remote: Remote,
    _hear: Hear,
}

impl Job {
    /// The worker has fallen behind once a request has waited for `patience_s`. Nothing is heard after a fault.
    pub fn start(
        plan: Plan,
        work: Work,
        patience_s: u32,
        mut hear: Box<dyn FnMut(Result<News, Fault>)>,
    ) -> Self {
        let mut has_failed = false;
        let hear = Hear::new(move |answer: Option<Vec<u8>>, fault: u8| {
            let answer = match (answer, fault) {
                _ if has_failed => return,
                (Some(bytes), _) => News::from_bytes(&bytes).ok_or(Fault::Crashed),
                (None, 0) => Err(Fault::NotLoaded),
                (None, 1) => Err(Fault::Crashed),
                (None, _) => Err(Fault::FellBehind),
            };
            has_failed = answer.is_err();
            match answer {
                Ok(all) => all.into_iter().for_each(|news| hear(Ok(news))),
                Err(fault) => hear(Err(fault)),
            }
        });
        let job = Self { remote: open(patience_s, &hear), _hear: hear };
        job.send(&Request::Start(plan, work));
        job
    }

    pub fn send(&self, request: &Request) {
        self.remote.send(&request.to_bytes());
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.remote.close();
    }
}

/// Why the detector gave no answer. The next job starts it afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It could not be fetched or started.
    NotLoaded,
    /// It failed in mid-count.
    Crashed,
    /// It hangs, or is slower than the samples come.
    FellBehind,
}

impl Fault {
    /// What is wrong, and what to do.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::NotLoaded => (t::detector::not_loaded(), t::detector::not_loaded_advice()),
            Self::Crashed => (t::detector::crashed(), t::detector::busy_advice()),
            Self::FellBehind => (t::detector::fell_behind(), t::detector::busy_advice()),
        }
    }
}

#[wasm_bindgen]
extern "C" {
    /// `Job` in `web/boot/detector.ts`.
    pub type Remote;
    #[wasm_bindgen(js_name = pumziOpenJob)]
    fn open(patience_s: u32, hear: &Hear) -> Remote;
    #[wasm_bindgen(method)]
    fn send(this: &Remote, request: &[u8]);
    #[wasm_bindgen(method)]
    pub fn offer(this: &Remote, time_s: f64, frame: &JsValue);
    #[wasm_bindgen(method, js_name = hasRoom)]
    pub fn has_room(this: &Remote) -> bool;
    #[wasm_bindgen(method, js_name = isIdle)]
    pub fn is_idle(this: &Remote) -> bool;
    #[wasm_bindgen(method)]
    pub fn next(this: &Remote) -> Promise;
    #[wasm_bindgen(method)]
    fn close(this: &Remote);
}
