//! One line of the script: its picture and words, to record, hear and record again.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_supervising::parts::{failure, working};
use pumzi_voice::{BadTake, Clip, LONGEST_S, Line, Prompt, script};
use pumzi_web::device::{self, Listener, sound};
use pumzi_web::ui::{Button, Look, Picture, Screen, afresh, set_if_changed};
use pumzi_web::{language, t, words};

use crate::keep;
use crate::microphone::{Failure, Microphone};
use crate::studio::Studio;

const TICK_MS: u32 = 100;
/// A microphone that has given nothing for so many ticks never will.
const DEAD_TICKS: u32 = 50;

#[derive(Clone, PartialEq)]
enum Stage {
    Idle,
    Failed(String),
    /// The browser is asking, or the microphone is waking.
    Opening,
    Recording,
    Saving,
}

#[derive(Clone, Copy)]
struct Take {
    studio: Studio,
    prompt: Prompt,
    stage: RwSignal<Stage>,
    /// It belongs to the screen, so leaving turns it off.
    microphone: StoredValue<Option<Microphone>, LocalStorage>,
    loudness: RwSignal<f32>,
}

/// `None` if the script has no such place.
pub fn screen(studio: Studio, place: usize) -> Option<AnyView> {
    let script = script();
    let (prompt, all) = (*script.get(place)?, script.len());
    let take = Take {
        studio,
        prompt,
        stage: RwSignal::new(Stage::Idle),
        microphone: StoredValue::new_local(None),
        loudness: RwSignal::new(0.0),
    };
    let mut last = (0, 0);
    device::every(TICK_MS, move || take.watch(&mut last));
    device::hold(Listener::new(&document(), "visibilitychange", move |_| {
        if document().hidden() && *take.stage.read_untracked() != Stage::Saving {
            take.end(Stage::Idle);
        }
    }));
    let (picture, class, hint) = match prompt {
        Prompt::Line(Line::Rate) => (Line::Rate.picture(), "", Some(t::voice::label_hint())),
        Prompt::Line(line) => (line.picture(), "", None),
        Prompt::Number(_) => (Line::Rate.picture(), "number", Some(t::voice::number_hint())),
    };
    // The end of the core leads to the first screen, which says that the voice can now be used.
    let following =
        script.get(place + 1).filter(|next| next.is_core() == prompt.is_core()).map(|_| place + 1);
    let next = Callback::new(move |()| studio.show(following));
    let footer = move || afresh(move || take.controls(next));
    let title = [t::voice::line(), " ", &language::digits(place + 1), " / ", &language::digits(all)].concat();
    let screen = view! {
        <Screen title class="voice-line" back=move || studio.show(None) footer>
            {afresh(move || chooser(studio, place))}
            <section class="message">
                <Picture name=picture />
                <h2 class=class>{text(prompt)}</h2>
                {hint.map(|hint| view! { <p class="muted">{hint}</p> })}
            </section>
        </Screen>
    };
    Some(screen.into_any())
}

fn text(prompt: Prompt) -> String {
    match prompt {
        Prompt::Line(line) => words::line(line).into(),
        Prompt::Number(number) => language::digits(number),
    }
}

/// Every line, with a tick on those that are recorded.
fn chooser(studio: Studio, current: usize) -> AnyView {
    let pack = studio.pack.read();
    let option = |(place, prompt): (usize, Prompt)| {
        let words = [if pack.get(prompt).is_some() { "✓ " } else { "" }, &text(prompt)].concat();
        view! { <option value=place.to_string() selected=place == current>{words}</option> }
    };
    let options = script().into_iter().enumerate().map(option).collect_view();
    let on_change = move |event| studio.show(event_target_value(&event).parse().ok());
    view! { <select aria-label=t::voice::line() on:change=on_change>{options}</select> }.into_any()
}

impl Take {
    fn controls(self, next: Callback<()>) -> AnyView {
        let cause = match self.stage.get() {
            Stage::Idle => None,
            Stage::Failed(cause) => Some(cause),
            Stage::Saving => return working(),
            Stage::Opening => {
                return view! { {working()}<Button label=t::common::cancel() icon="close" on_press=move || self.end(Stage::Idle) /> }.into_any();
            }
            Stage::Recording => {
                return view! {
                    <p class="lead" role="alert">{t::voice::speak_now()}</p>
                    <progress aria-hidden="true" value=move || self.loudness.get().sqrt().to_string()></progress>
                    <Button label=t::voice::stop() icon="stop" look=Look::Danger on_press=move || self.finish() />
                }
                .into_any();
            }
        };
        let buttons = if self.studio.pack.read().get(self.prompt).is_some() {
            view! {
                <div class="row">
                    <Button label=t::voice::listen() icon="speak" on_press=move || self.play() />
                    <Button label=t::voice::again() icon="microphone" on_press=move || self.record() />
                </div>
                <Button label=t::common::next() icon="next" look=Look::Primary on_press=next />
            }
            .into_any()
        } else {
            view! {
                <Button label=t::guide::skip() icon="next" look=Look::Quiet on_press=next />
                <Button label=t::voice::record() icon="microphone" look=Look::Primary on_press=move || self.record() />
            }
            .into_any()
        };
        (cause.map(failure), buttons).into_any()
    }

    fn record(self) {
        sound::hush();
        self.stage.set(Stage::Opening);
        spawn_local(async move {
            let opened = Microphone::open().await;
            // If she has left or cancelled meanwhile, dropping it turns it off.
            if self.stage.try_get_untracked() == Some(Stage::Opening) {
                match opened {
                    Ok(microphone) => self.microphone.set_value(Some(microphone)),
                    Err(failure) => self.fail(failure),
                }
            }
        });
    }

    /// `last` is how many samples there were at the last tick, and for how many ticks there have been no more.
    fn watch(self, last: &mut (usize, u32)) {
        let Some(progress) = self.microphone.read_value().as_ref().map(Microphone::progress) else {
            return *last = (0, 0);
        };
        *last = (progress.samples, if progress.samples == last.0 { last.1 + 1 } else { 0 });
        self.loudness.set(progress.loudness);
        if progress.has_ended || last.1 >= DEAD_TICKS {
            self.fail(Failure::Missing);
        } else if progress.is_full {
            self.finish();
        } else if progress.samples > 0 {
            set_if_changed(self.stage, Stage::Recording);
        }
    }

    fn finish(self) {
        let Some(microphone) = self.microphone.write_value().take() else { return };
        let (samples, sample_rate) = microphone.close();
        // Within the touch, so that she can hear the line once it is saved.
        sound::unlock();
        let clip = match Clip::from_take(&samples, sample_rate) {
            Ok(clip) => clip,
            Err(BadTake::Silent) => return self.end(Stage::Failed(t::voice::silence().into())),
            Err(BadTake::TooLong) => return self.end(Stage::Failed(t::voice::too_long(LONGEST_S))),
            Err(_) => return self.fail(Failure::Missing),
        };
        self.stage.set(Stage::Saving);
        spawn_local(async move {
            match self.studio.follow(keep::change(|pack| pack.set(self.prompt, clip)).await) {
                Ok(()) if self.stage.try_set(Stage::Idle).is_none() => self.play(),
                Ok(()) => {}
                Err(cause) => _ = self.stage.try_set(Stage::Failed(keep::unchanged(&cause))),
            }
        });
    }

    /// As a worker will hear it.
    fn play(self) {
        if let Some(clip) = self.studio.pack.read_untracked().get(self.prompt) {
            sound::speak(&[clip.bytes().to_vec()]);
        }
    }

    fn fail(self, failure: Failure) {
        let cause = match failure {
            Failure::Denied => t::voice::denied(),
            Failure::Missing => t::voice::no_microphone(),
            Failure::Insecure => t::voice::insecure(),
        };
        self.end(Stage::Failed(cause.into()));
    }

    fn end(self, stage: Stage) {
        self.microphone.set_value(None);
        set_if_changed(self.stage, stage);
    }
}
