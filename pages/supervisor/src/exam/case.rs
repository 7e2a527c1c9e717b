//! One case: the age, the minute, her rate and her class. She hears nothing of the truth until the last.

use leptos::prelude::*;
use pumzi_core::manual::MINUTE_S;
use pumzi_core::{Age, Verdict};
use pumzi_programme::cases::Case;
use pumzi_records::Answer;
use pumzi_show::baby;
use pumzi_web::device::{self, Listener, WakeLock, sound};
use pumzi_web::screens::{TICK_MS, age_picture, figure, tally_ring};
use pumzi_web::ui::{Button, Keypad, Look, Notice, Screen, TapPad, Tile, afresh};
use pumzi_web::{language, t, words};

use crate::navigation;

/// Poses a second. The browser draws those in between.
const POSE_HZ: u16 = 20;

#[derive(Clone, Copy)]
enum Stage {
    Ready,
    Counting,
    /// With her taps, if she tapped the minute through.
    Rate(Option<u16>),
    Class(u16),
}

#[derive(Clone, Copy)]
struct Showing {
    case: StoredValue<Case>,
    title: StoredValue<String>,
    stage: RwSignal<Stage>,
}

pub fn screens(case: Case, title: String, on_answer: Callback<Answer>) -> AnyView {
    let showing = Showing {
        case: StoredValue::new(case),
        title: StoredValue::new(title),
        stage: RwSignal::new(Stage::Ready),
    };
    afresh(move || match showing.stage.get() {
        Stage::Ready => showing.ready(),
        Stage::Counting => showing.counting(),
        Stage::Rate(taps) => showing.rate(taps),
        Stage::Class(rate) => showing.class(rate, on_answer),
    })
}

impl Showing {
    fn to(self, stage: Stage) -> Callback<()> {
        Callback::new(move |()| self.stage.set(stage))
    }

    fn age(self) -> (String, &'static str) {
        let age = Age::Band(self.case.read_value().age);
        (age_picture(age), words::age(age))
    }

    fn ready(self) -> AnyView {
        let on_press = move || {
            sound::unlock();
            self.stage.set(Stage::Counting);
        };
        let footer = move || view! { <Button label=t::common::start() icon="play" look=Look::Primary hook="start" on_press /> };
        let (picture, age) = self.age();
        view! {
            <Screen title=self.title.get_value() back=navigation::back() footer>
                <div class="how">{figure(&picture, age)}{figure("method-timer", t::timer::how())}</div>
            </Screen>
        }
        .into_any()
    }

    fn counting(self) -> AnyView {
        let times = (0..=POSE_HZ * MINUTE_S as u16).map(|pose| f64::from(pose) / f64::from(POSE_HZ));
        let poses: Vec<_> = self.case.with_value(|case| times.map(|time_s| case.pose(time_s)).collect());
        let drawing = baby::acting(&poses, POSE_HZ.into());
        let (start_s, fraction, taps) = (device::now_s(), RwSignal::new(0.0), RwSignal::new(0_usize));
        device::hold(WakeLock::request());
        // She cannot have counted what she did not see.
        device::hold(Listener::new(&document(), "visibilitychange", move |_| self.stage.set(Stage::Ready)));
        device::every(TICK_MS, move || {
            let elapsed_s = device::now_s() - start_s;
            fraction.set((elapsed_s / MINUTE_S) as f32);
            if elapsed_s >= MINUTE_S {
                sound::chime();
                self.stage
                    .set(Stage::Rate(u16::try_from(taps.get_untracked()).ok().filter(|&taps| taps > 0)));
            }
        });
        view! {
            <Screen title=self.title.get_value() class="counting case" back=self.to(Stage::Ready)>
                <div class="baby" role="img" aria-label=t::supervisor::practice_baby() inner_html=drawing></div>
                <TapPad on_tap=move |_| *taps.write() += 1>{tally_ring(fraction, taps.into())}</TapPad>
                <Button label=t::common::finish_now() icon="stop" look=Look::Quiet on_press=self.to(Stage::Rate(None)) />
            </Screen>
        }
        .into_any()
    }

    fn rate(self, taps: Option<u16>) -> AnyView {
        let value = RwSignal::new(taps);
        let disabled = Signal::derive(move || value.get().is_none());
        let on_press = move || value.get_untracked().map_or((), |rate| self.stage.set(Stage::Class(rate)));
        let footer = move || view! { <Button label=t::common::done() icon="yes" look=Look::Primary disabled on_press /> };
        view! { <Screen title=t::timer::how_many() back=self.to(Stage::Ready) footer><Keypad value /></Screen> }.into_any()
    }

    fn class(self, rate: u16, on_answer: Callback<Answer>) -> AnyView {
        let chosen = RwSignal::new(None);
        let tile = move |class: Verdict| {
            let pressed = Signal::derive(move || chosen.get() == Some(class));
            view! { <Tile label=words::verdict(class) picture=["verdict-", class.name()].concat() pressed on_press=move || chosen.set(Some(class)) /> }
        };
        let disabled = Signal::derive(move || chosen.get().is_none());
        let on_press = move || {
            on_answer.run(
                self.case.with_value(|case| case.answer(rate, chosen.get_untracked() == Some(Verdict::Fast))),
            )
        };
        let footer = move || view! { <Button label=t::common::next() icon="next" look=Look::Primary disabled on_press /> };
        let (picture, age) = self.age();
        view! {
            <Screen title=t::test::which_class() back=self.to(Stage::Rate(Some(rate))) footer>
                <Notice text=format!("{age}: {} {}", language::digits(rate), t::common::per_minute()) picture />
                <div class="grid">{tile(Verdict::Fast)}{tile(Verdict::NotFast)}</div>
            </Screen>
        }
        .into_any()
    }
}
