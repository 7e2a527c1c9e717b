//! Practice on the drawn baby, whose rate is hidden until it has been counted. Nothing here is saved.

use leptos::prelude::*;
use pumzi_core::manual::{MINUTE_S, TapCounter, Timer};
use pumzi_core::{CLOSE, Method, Outcome, Refusal};
use pumzi_visit::{Event, Measurement, Origin, Step};
use pumzi_web::flow::Flow;
use pumzi_web::screens::{self, CountingScreen, TICK_MS};
use pumzi_web::ui::{BreathingBaby, Button, Look, Notice, Picture, Ring, Screen, TapPad, Tone};
use pumzi_web::{device, language, t, words};

use crate::navigation;
use crate::parts::{fact, share};

/// From well under the lowest cut-off to well over the highest.
const RATES: std::ops::Range<u16> = 28..76;

#[derive(Clone, Copy)]
struct Practice {
    flow: Flow,
    hidden_rate: StoredValue<u16>,
    /// Close counts, and all counts.
    score: StoredValue<(usize, usize)>,
}

pub fn screen() -> AnyView {
    let flow = Flow::within_screen(&[Method::Tap, Method::Timer]);
    let practice = Practice { flow, hidden_rate: StoredValue::new(0), score: StoredValue::default() };
    flow.screens(move |step| match (step, flow.visit().latest().map(|count| count.outcome)) {
        (Step::Counting(Method::Tap, _), _) => practice.tapping(),
        (Step::Counting(..), _) => practice.timing(),
        (Step::Keypad(keyed), _) => screens::keypad(flow, keyed),
        (Step::Doubt(_, breaths), _) => screens::doubt(flow, breaths),
        (Step::Answer, Some(Outcome::Counted(reading))) => practice.counted(Ok(reading.shown().0)),
        (Step::Answer, Some(Outcome::Refused(reason))) => practice.counted(Err(reason)),
        _ => practice.choosing(),
    })
}

impl Practice {
    fn start(self, method: Method) {
        self.hidden_rate.set_value(RATES.start + (js_sys::Math::random() * RATES.len() as f64) as u16);
        self.flow.send(Event::ChooseMethod(method));
        self.flow.send(Event::Begin(Origin::Practice));
    }

    fn is_close(self, count: u16) -> bool {
        f64::from(count.abs_diff(self.hidden_rate.get_value())) <= CLOSE
    }

    fn choosing(self) -> AnyView {
        view! {
            <Screen title=t::supervisor::practice() back=navigation::back() footer=move || self.starts()>
                <div class="message"><Picture name="supervisor-practice" /><p>{t::supervisor::practice_about()}</p></div>
            </Screen>
        }
        .into_any()
    }

    fn tapping(self) -> AnyView {
        let counter = RwSignal::new(TapCounter::new());
        let on_tap = move |time_s| {
            counter.write().tap(time_s);
            if let Some(outcome) = counter.with_untracked(TapCounter::outcome) {
                self.flow.send(Event::Counted(Origin::Practice, Measurement::new(Method::Tap, outcome)));
            }
        };
        let so_far = move || t::tap::so_far(counter.read().times().len());
        view! {
            <CountingScreen flow=self.flow title=t::tap::pad()>
                <TapPad on_tap>{self.baby()}<p class="lead" prop:textContent=so_far></p></TapPad>
            </CountingScreen>
        }
        .into_any()
    }

    fn timing(self) -> AnyView {
        let (timer, fraction) = (Timer::start(device::now_s()), RwSignal::new(0.0));
        device::every(TICK_MS, move || {
            let elapsed_s = timer.elapsed_s(device::now_s());
            fraction.set((elapsed_s / MINUTE_S) as f32);
            if elapsed_s >= MINUTE_S {
                self.flow.send(Event::MinuteOver(timer.clone()));
            }
        });
        view! {
            <CountingScreen flow=self.flow title=t::timer::running()>
                {self.baby()}
                <Ring fraction><Picture name="method-timer" /></Ring>
            </CountingScreen>
        }
        .into_any()
    }

    /// Each count's answer is drawn once, and joins the score then.
    fn counted(self, count: Result<u16, Refusal>) -> AnyView {
        if count != Err(Refusal::Interrupted) {
            let is_close = count.is_ok_and(|count| self.is_close(count));
            self.score
                .update_value(|(close, all)| (*close, *all) = (*close + usize::from(is_close), *all + 1));
        }
        let (rate, (close, all)) = (self.hidden_rate.get_value(), self.score.get_value());
        let (text, tone) = match count {
            Ok(count) if self.is_close(count) => (t::supervisor::close().into(), Tone::Info),
            Ok(count) if count > rate => (t::supervisor::too_high(count - rate), Tone::Warning),
            Ok(count) => (t::supervisor::too_low(rate - count), Tone::Warning),
            Err(reason) => (words::refusal(reason).into(), Tone::Warning),
        };
        view! {
            <Screen title=t::supervisor::practice() back=navigation::back() footer=move || self.starts()>
                <dl class="card figures">
                    {fact(t::supervisor::your_count(), count.map_or("–".into(), language::digits))}
                    {fact(t::supervisor::true_rate(), language::digits(rate))}
                </dl>
                <Notice text tone />
                {self.baby()}
                <dl class="facts">{fact(t::supervisor::within2(), share(close, all))}</dl>
            </Screen>
        }
        .into_any()
    }

    fn baby(self) -> AnyView {
        view! { <BreathingBaby rate=f64::from(self.hidden_rate.get_value()) label=t::supervisor::practice_baby() /> }.into_any()
    }

    fn starts(self) -> AnyView {
        view! {
            <div class="row">
                <Button label=t::method::timer() icon="timer" on_press=move || self.start(Method::Timer) />
                <Button label=t::method::tap() icon="tap" look=Look::Primary on_press=move || self.start(Method::Tap) />
            </div>
        }
        .into_any()
    }
}
