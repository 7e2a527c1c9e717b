//! Practice on the drawn baby, whose rate is hidden until it has been counted. Nothing here is saved.

use leptos::prelude::*;
use pumzi_core::manual::{MINUTE_S, TapCounter};
use pumzi_core::{CLOSE, Outcome, Refusal};
use pumzi_web::device::{self, Listener, WakeLock, sound};
use pumzi_web::screens::TICK_MS;
use pumzi_web::ui::{
    BreathingBaby, Button, Keypad, Look, Notice, Picture, Ring, Screen, TapPad, Tone, afresh,
};
use pumzi_web::{language, t, words};

use crate::navigation;
use crate::parts::{fact, share};

/// From well under the lowest cut-off to well over the highest.
const RATES: std::ops::Range<u16> = 28..76;

#[derive(Clone, Copy)]
enum Stage {
    Choosing,
    Tapping,
    Timing,
    Keying,
    Counted(Result<u16, Refusal>),
}

#[derive(Clone, Copy)]
struct Practice {
    stage: RwSignal<Stage>,
    hidden_rate: StoredValue<u16>,
    /// Close counts, and all counts.
    score: StoredValue<(usize, usize)>,
}

pub fn screen() -> AnyView {
    let (hidden_rate, score) = (StoredValue::new(0), StoredValue::default());
    let practice = Practice { stage: RwSignal::new(Stage::Choosing), hidden_rate, score };
    afresh(move || match practice.stage.get() {
        Stage::Choosing => practice.choosing(),
        Stage::Tapping => practice.tapping(),
        Stage::Timing => practice.timing(),
        Stage::Keying => practice.keying(),
        Stage::Counted(count) => practice.counted(count),
    })
}

impl Practice {
    fn start(self, stage: Stage) {
        sound::unlock();
        self.hidden_rate.set_value(RATES.start + (js_sys::Math::random() * RATES.len() as f64) as u16);
        self.stage.set(stage);
    }

    fn give_up(self) -> Callback<()> {
        Callback::new(move |()| self.stage.set(Stage::Choosing))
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

    fn counting(self, title: &'static str, content: AnyView) -> AnyView {
        device::hold(WakeLock::request());
        // She cannot have counted what she did not see.
        device::hold(Listener::new(&document(), "visibilitychange", move |_| {
            self.stage.set(Stage::Choosing)
        }));
        view! { <Screen title class="counting" back=self.give_up()>{content}</Screen> }.into_any()
    }

    fn tapping(self) -> AnyView {
        let (counter, taps) = (StoredValue::new(TapCounter::new()), RwSignal::new(0_usize));
        let on_tap = move |time_s| {
            counter.write_value().tap(time_s);
            taps.set(counter.read_value().times().len());
            let Some(outcome) = counter.with_value(TapCounter::outcome) else { return };
            sound::chime();
            self.stage.set(Stage::Counted(match outcome {
                Outcome::Counted(reading) => Ok(reading.shown().0),
                Outcome::Refused(reason) => Err(reason),
            }));
        };
        let so_far = move || t::tap::so_far(taps.get());
        let pad = view! { <TapPad on_tap>{self.baby()}<p class="lead" prop:textContent=so_far></p></TapPad> };
        self.counting(t::tap::pad(), pad.into_any())
    }

    fn timing(self) -> AnyView {
        let (start_s, fraction) = (device::now_s(), RwSignal::new(0.0));
        device::every(TICK_MS, move || {
            let elapsed_s = device::now_s() - start_s;
            fraction.set((elapsed_s / MINUTE_S) as f32);
            if elapsed_s >= MINUTE_S {
                sound::chime();
                self.stage.set(Stage::Keying);
            }
        });
        let content = view! { {self.baby()}<Ring fraction><Picture name="method-timer" /></Ring> };
        self.counting(t::timer::running(), content.into_any())
    }

    fn keying(self) -> AnyView {
        let value = RwSignal::new(None);
        let disabled = Signal::derive(move || value.get().is_none());
        let on_press =
            move || value.get_untracked().map_or((), |count| self.stage.set(Stage::Counted(Ok(count))));
        let footer = move || view! { <Button label=t::common::done() icon="yes" look=Look::Primary disabled on_press /> };
        view! { <Screen title=t::timer::how_many() back=self.give_up() footer><Keypad value /></Screen> }
            .into_any()
    }

    /// Each count's answer is drawn once, and joins the score then.
    fn counted(self, count: Result<u16, Refusal>) -> AnyView {
        let is_close = count.is_ok_and(|count| self.is_close(count));
        self.score.update_value(|(close, all)| (*close, *all) = (*close + usize::from(is_close), *all + 1));
        let (rate, (close, all)) = (self.hidden_rate.get_value(), self.score.get_value());
        let (text, tone) = match count {
            Ok(_) if is_close => (t::supervisor::close().into(), Tone::Info),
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
                <Button label=t::method::timer() icon="timer" on_press=move || self.start(Stage::Timing) />
                <Button label=t::method::tap() icon="tap" look=Look::Primary on_press=move || self.start(Stage::Tapping) />
            </div>
        }
        .into_any()
    }
}
