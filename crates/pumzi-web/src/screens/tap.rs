//! Counting by taps: one for each breath in, until five are even or the minute is full.

use leptos::prelude::*;
use pumzi_core::manual::{Interval, MINUTE_S, TapCounter};
use pumzi_core::{Length, Method};
use pumzi_visit::{Event, Measurement, Origin};

use super::counting::CountingScreen;
use super::parts::figure;
use super::start::StartScreen;
use crate::flow::Flow;
use crate::ui::{Picture, Ring, TapPad, afresh};
use crate::{device, language, t};

/// How often the clock is read, for a ring that moves smoothly and an end that comes on time.
pub const TICK_MS: u32 = 100;
/// The longest short count has this many intervals.
const INTERVALS_SHOWN: usize = 11;
/// The fewest taps that can give a rate, drawn as empty places to fill.
const FEWEST_TAPS: usize = 5;

pub(super) fn start(flow: Flow) -> AnyView {
    view! {
        <StartScreen flow method=Method::Tap>
            <div class="how">{figure("one-breath", t::tap::one_breath())}{figure("method-tap", t::tap::pad())}</div>
        </StartScreen>
    }.into_any()
}

pub(super) fn pad(flow: Flow) -> AnyView {
    let earlier = flow.read(|round| round.earlier_taps().unwrap_or_default().to_vec());
    let is_full_minute = flow.plan().length == Length::FullMinute;
    let counter =
        RwSignal::new(if is_full_minute { TapCounter::full_minute(&earlier) } else { TapCounter::new() });
    let fraction = RwSignal::new(0.0);
    let review = move || {
        let counter = counter.get_untracked();
        fraction.set((counter.elapsed_s(device::now_s()) / MINUTE_S) as f32);
        if let Some(outcome) = counter.outcome() {
            let measured =
                Measurement { breaths: counter.times().to_vec(), ..Measurement::new(Method::Tap, outcome) };
            flow.send(Event::Counted(Origin::Live, measured));
        }
    };
    device::every(TICK_MS, move || {
        counter.write_untracked().wait(device::now_s());
        review();
    });
    let on_tap = move |time_s| {
        counter.write().tap(time_s);
        flow.send(Event::Breath);
        review();
    };
    let centre = if is_full_minute {
        tally_ring(fraction, Signal::derive(move || counter.read().times().len()))
    } else {
        view! { <Picture name="method-tap" /> }.into_any()
    };
    view! {
        <CountingScreen flow title=t::tap::pad()>
            <TapPad on_tap>{centre}{afresh(move || beats(&counter.read()))}</TapPad>
        </CountingScreen>
    }
    .into_any()
}

/// The minute as a ring, around the number of taps or, before the first, a tapping finger.
pub fn tally_ring(fraction: RwSignal<f32>, taps: Signal<usize>) -> AnyView {
    let inside = afresh(move || match taps.get() {
        0 => view! { <Picture name="method-tap" /> }.into_any(),
        taps => view! { <b data-testid="tally">{language::digits(taps)}</b> }.into_any(),
    });
    view! { <Ring fraction>{inside}</Ring> }.into_any()
}

/// A dot for each tap. Even taps sit on the line; a late one hangs below it and an early one rides above.
fn beats(counter: &TapCounter) -> AnyView {
    let first = counter.times().first().map(|_| Interval { ratio: 1.0, is_even: true });
    let taps: Vec<Interval> = first.into_iter().chain(counter.intervals()).collect();
    let shown = &taps[taps.len().saturating_sub(INTERVALS_SHOWN + 1)..];
    let places = shown.len().max(FEWEST_TAPS);
    let dot = |place: usize| {
        let (class, ratio) = match shown.get(place) {
            Some(tap) => (if tap.is_even { "even" } else { "uneven" }, tap.ratio),
            None => ("to-come", 1.0),
        };
        let x = (2 * place + 1) * 150 / places;
        let y = ((ratio - 1.0) * 60.0).clamp(-24.0, 24.0) as i32;
        view! { <circle class=class cx=x.to_string() cy=y.to_string() r="10" /> }
    };
    view! {
        <svg class="beats" viewBox="0 -36 300 72" role="img" aria-label=t::tap::so_far(taps.len())>
            <path d="M0 0H300" />
            {(0..places).map(dot).collect_view()}
        </svg>
    }
    .into_any()
}
