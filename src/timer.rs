//! The timed minute: silent until it ends, with a tally for taps and a keypad for a count kept in the head.

use leptos::prelude::*;
use pumzi_core::manual::{MINUTE_S, Timer};
use pumzi_core::{BreathsPerMinute, Method};
use pumzi_visit::{Event, Visit};
use pumzi_web::flow::Flow;
use pumzi_web::screens::{
    CountingScreen, StartScreen, TICK_MS, figure, speak_button, stop_question, tally_ring,
};
use pumzi_web::ui::{Button, Keypad, Look, Notice, Screen, TapPad, Tone};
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
            <Button label=t::timer::undo() icon="undo" disabled on_press=move || timer.write().undo() />
        </CountingScreen>
    }
    .into_any()
}

pub fn keypad(flow: Flow) -> AnyView {
    let value = RwSignal::new(u16::try_from(flow.read(Visit::tally)).ok().filter(|&taps| taps > 0));
    let enter = move || {
        if let Some(breaths) = value.get_untracked() {
            flow.send(Event::Entered(BreathsPerMinute(breaths)));
        }
    };
    let footer = move || {
        let disabled = Signal::derive(move || value.get().is_none());
        view! { <Button label=t::common::done() icon="yes" look=Look::Primary disabled on_press=enter /> }
    };
    view! {
        <Screen title=t::timer::how_many() class="after-taps time-up" back=flow.sender(Event::Back) tools=move || speak_button(flow) footer>
            {stop_question(flow)}
            <Notice text=t::timer::time_is_up() tone=Tone::Warning picture="method-timer" />
            <Keypad value />
        </Screen>
    }
    .into_any()
}
