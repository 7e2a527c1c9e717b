//! The timed minute: silent until it ends, with a tally for taps.

use leptos::prelude::*;
use pumzi_core::Method;
use pumzi_core::manual::{MINUTE_S, Timer};
use pumzi_visit::Event;
use pumzi_web::flow::Flow;
use pumzi_web::screens::{CountingScreen, StartScreen, TICK_MS, figure, tally_ring};
use pumzi_web::ui::{Button, TapPad};
use pumzi_web::{device, t};

pub fn start(flow: Flow) -> AnyView {
    view! {
        <StartScreen flow method=Method::Timer>
            <div class="how">{figure("one-breath", t::tap::one_breath())}{figure("method-timer", t::timer::how())}</div>
        </StartScreen>
    }.into_any()
}

pub fn running(flow: Flow) -> AnyView {
    let (timer, fraction) = (RwSignal::new(Timer::start(device::now_s())), RwSignal::new(0.0));
    device::every(TICK_MS, move || {
        let elapsed_s = timer.read_untracked().elapsed_s(device::now_s());
        fraction.set((elapsed_s / MINUTE_S) as f32);
        if elapsed_s >= MINUTE_S {
            flow.send(Event::MinuteOver(timer.get_untracked()));
        }
    });
    let taps = Signal::derive(move || timer.read().taps().len());
    let disabled = Signal::derive(move || taps.get() == 0);
    view! {
        <CountingScreen flow title=t::timer::running()>
            <TapPad on_tap=move |time_s| timer.write().tap(time_s)>{tally_ring(fraction, taps)}</TapPad>
            <div class="stack repeats"><Button label=t::timer::undo() icon="undo" disabled on_press=move || timer.write().undo() /></div>
        </CountingScreen>
    }
    .into_any()
}
