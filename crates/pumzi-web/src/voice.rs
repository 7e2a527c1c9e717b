//! Saying things aloud: in a recorded voice where a pack has all of a message, and else in the phone's own.
//!
//! No part of a message's gist is ever left out, since a rate without its warning would mislead. `web/boot/voice.ts` holds the
//! pack, outside the wasm heap.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use pumzi_visit::narration::Said;
use pumzi_voice::Prompt;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::device::speech::Speech;
use crate::device::{self, Listener, setting, sound};
use crate::ui::{IconButton, afresh};
use crate::{language, t, words};

const ON_REQUEST_SETTING: &str = "pumzi-voice-on-request";

#[wasm_bindgen(js_namespace = pumziVoice)]
extern "C" {
    #[wasm_bindgen(js_name = follow)]
    fn has_pack(language: &str) -> bool;
    fn has(key: &str) -> bool;
    fn clip(key: &str) -> Vec<u8>;
}

/// Something to say.
#[derive(Clone)]
pub(crate) struct Message {
    /// For a pack. If it is empty, only the phone's voice can say the message.
    pub said: Said,
    /// For the phone's voice.
    pub text: String,
}

impl Message {
    /// These prompts, and their words in the current language.
    pub fn new(said: Said) -> Self {
        Self { text: words::spoken(&said.whole), said }
    }

    /// As much of it as the pack can say, if that is enough.
    fn recorded(&self) -> Option<&Vec<Prompt>> {
        let is_held =
            |prompts: &&Vec<Prompt>| !prompts.is_empty() && prompts.iter().all(|prompt| has(&prompt.key()));
        [&self.said.whole, &self.said.gist].into_iter().find(is_held)
    }

    /// Says it in the place of whatever is being said, until the next screen.
    fn say(&self) {
        sound::hush();
        if let Some(prompts) = self.recorded() {
            sound::speak(&prompts.iter().map(|prompt| clip(&prompt.key())).collect::<Vec<_>>());
        } else if let Some(speech) = Speech::open(|| ()) {
            speech.say(&self.text, language::code());
            sound::until_hushed(speech);
        }
    }

    /// Says it, if this phone speaks unasked.
    pub fn announce(self) {
        if !has_pack(language::code()) || is_on_request() {
            return;
        }
        match sound::tune_left_ms() {
            0 => self.say(),
            wait_ms => sound::until_hushed(Timeout::new(wait_ms, move || self.say())),
        }
    }
}

/// Whether a phone that has a pack waits for its loudspeaker button all the same.
pub fn is_on_request() -> bool {
    setting::get(ON_REQUEST_SETTING).is_some_and(|value| !value.is_empty())
}

/// Sets [`is_on_request`].
pub fn set_on_request(is_on: bool) {
    setting::set(ON_REQUEST_SETTING, if is_on { "yes" } else { "" });
}

/// A button that says a screen's message, if some voice can. With a pack the message is also said when the screen
/// appears, and again if it grows.
pub(crate) fn button(message: impl Fn() -> Message + Send + 'static) -> AnyView {
    let voices = Trigger::new();
    let speech = StoredValue::new_local(Speech::open(move || voices.notify()));
    let announced = StoredValue::new(0);
    device::hold(Listener::new(&window(), "pumzi-voice", move |_| voices.notify()));
    afresh(move || {
        voices.track();
        let (message, has_pack) = (message(), has_pack(language::code()));
        if has_pack {
            // A browser holds sound back until a touch, and an iPhone does so again after each interruption.
            device::hold(Listener::new(&document(), "click", |_| sound::unlock()));
        }
        let has_voice = speech.read_value().as_ref().is_some_and(|speech| speech.knows(language::code()));
        if message.text.is_empty() || !(has_voice || message.recorded().is_some()) {
            return ().into_any();
        }
        if has_pack && message.text.len() > announced.get_value() {
            announced.set_value(message.text.len());
            message.clone().announce();
        }
        view! { <IconButton label=t::common::speak() icon="speak" on_press=move || message.say() /> }
            .into_any()
    })
}
