//! The browser's history, kept in step with a page. It is the only code that touches it.
//!
//! The page's own state says which screen is on show and how many lie behind it. The router keeps that many entries
//! behind the current one, so the phone's Back reaches the page as an event, and leaves it only from its first screen.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};

use crate::device::{self, Listener};
use crate::ui::afresh;

/// A browser that has forgotten the entries behind never answers a step back.
const PATIENCE_MS: u32 = 2000;

/// Where a page is.
#[derive(Clone, Default, PartialEq)]
pub struct Place {
    /// How many screens Back leads through.
    pub depth: usize,
    /// The address to show, or `None` to leave it as it is.
    pub address: Option<String>,
    /// What [`Router::kept`] gives after a reload.
    pub kept: Vec<u8>,
}

/// One step that the user took through the history.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// Back.
    Back,
    /// Forward, or a link to another `#name` on this page.
    Forward,
}

/// A handle on the history.
#[derive(Clone, Copy)]
pub struct Router {
    state: StoredValue<State, LocalStorage>,
    redraw: Trigger,
}

#[derive(Default)]
struct State {
    place: Place,
    /// The depth of the browser's current entry.
    entry: usize,
    /// Present while the browser is on its way back.
    going_back: Option<Timeout>,
    /// Whether the page is being told of moves, and may go to several places before it rests.
    is_telling: bool,
    is_drawing_due: bool,
    /// Whether the page has run in this entry before.
    is_revisited: bool,
}

impl Router {
    /// Starts at the browser's current entry.
    pub fn start() -> Self {
        let entry = read_entry().filter(|_| !is_opened_anew());
        let (is_revisited, (depth, kept)) = (entry.is_some(), entry.unwrap_or_default());
        let state = State {
            place: Place { depth, address: None, kept },
            entry: depth,
            is_revisited,
            ..State::default()
        };
        let router = Self { state: StoredValue::new_local(state), redraw: Trigger::new() };
        router.write_entry();
        router
    }

    /// Tells the page of each step that the user takes. If it goes nowhere, the step is undone.
    pub fn on_move(self, tell: impl Fn(Move) + 'static) {
        device::hold(Listener::new(&window(), "popstate", move |_| {
            let (from, to) = {
                let mut state = self.state.write_value();
                let from = state.entry;
                state.entry = read_entry().map_or(from + 1, |(depth, _)| depth);
                state.is_telling = true;
                (if state.going_back.take().is_some() { state.entry } else { from }, state.entry)
            };
            for _ in 0..from.abs_diff(to) {
                tell(if to < from { Move::Back } else { Move::Forward });
            }
            self.state.write_value().is_telling = false;
            self.follow();
        }));
    }

    /// What the page last kept here, before a reload or a visit to another site.
    pub fn kept(self) -> Vec<u8> {
        self.state.read_value().place.kept.clone()
    }

    /// The query of the link that opened the page. After a reload or Back it is empty: a link is followed once.
    pub fn query(self) -> String {
        location().search().ok().filter(|_| !self.state.read_value().is_revisited).unwrap_or_default()
    }

    /// The depth of the browser's current entry.
    pub fn depth(self) -> usize {
        self.state.read_value().entry
    }

    /// Takes up a new place, and draws its screen.
    pub fn go(self, place: Place) {
        self.state.update_value(|state| (state.place, state.is_drawing_due) = (place, true));
        self.follow();
    }

    /// Takes up a new place that has the same screen.
    pub fn note(self, place: Place) {
        if self.state.read_value().place != place {
            self.state.write_value().place = place;
            self.follow();
        }
    }

    /// Shows what `draw` returns, afresh at each [`Self::go`].
    pub fn screens(self, draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
        afresh(move || {
            self.redraw.track();
            untrack(&draw)
        })
    }

    /// Brings the history to the page's place. A screen is drawn only then, so that Back from it goes where it should.
    fn follow(self) {
        let Ok(history) = window().history() else { return };
        let mut state = self.state.write_value();
        if state.is_telling {
            return;
        }
        if state.going_back.is_none() && state.place.depth < state.entry {
            _ = history.go_with_delta(state.place.depth as i32 - state.entry as i32);
            state.going_back = Some(Timeout::new(PATIENCE_MS, move || {
                self.state.update_value(|state| (state.entry, state.going_back) = (state.place.depth, None));
                self.follow();
            }));
        }
        while state.going_back.is_none() && state.entry < state.place.depth {
            // An entry that is left behind keeps nothing, or a jump to it would bring back an old state.
            _ = history.replace_state(&entry(state.entry, &[]), "");
            // Safari limits how often a page may do this. An entry that it refused must not be gone back through.
            if history.push_state(&entry(state.entry + 1, &[]), "").is_err() {
                break;
            }
            state.entry += 1;
        }
        let is_settled = state.going_back.is_none();
        let must_draw = is_settled && std::mem::take(&mut state.is_drawing_due);
        drop(state);
        // Some browsers drop a step back if the entry is written meanwhile.
        if is_settled {
            self.write_entry();
        }
        if must_draw {
            self.redraw.notify();
        }
    }

    fn write_entry(self) {
        let State { place, entry: depth, .. } = &*self.state.read_value();
        let state = entry(*depth, &place.kept);
        _ = window()
            .history()
            .and_then(|history| history.replace_state_with_url(&state, "", place.address.as_deref()));
    }
}

fn entry(depth: usize, kept: &[u8]) -> JsValue {
    Array::of2(&depth.into(), &Uint8Array::from(kept)).into()
}

fn read_entry() -> Option<(usize, Vec<u8>)> {
    let entry: Array = window().history().ok()?.state().ok()?.dyn_into().ok()?;
    Some((entry.get(0).as_f64()? as usize, entry.get(1).dyn_into::<Uint8Array>().ok()?.to_vec()))
}

/// Chromium keeps the entry when the same link is opened again. That is a new child, who must not be shown the last
/// one's result. The Navigation API says how the page was reached or, in older browsers, the load timing does.
fn is_opened_anew() -> bool {
    let follow =
        |from: JsValue, path: &[&str]| path.iter().try_fold(from, |at, name| device::property(&at, name));
    let arrival = follow(window().into(), &["navigation", "activation", "navigationType"]).or_else(|| {
        let performance = window().performance()?;
        follow(device::call(&performance, "getEntriesByType", &"navigation".into())?, &["0", "type"])
    });
    arrival.is_some_and(|kind| kind == "push" || kind == "replace" || kind == "navigate")
}
