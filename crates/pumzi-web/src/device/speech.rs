//! Speaks with a voice that is on the phone. A network voice would send the result away, so none is asked for.
//! Android has the last word: it calls every voice local, and leaves the choice to its speech engine.

use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{SpeechSynthesis, SpeechSynthesisUtterance, SpeechSynthesisVoice};

use super::{Listener, property};

/// The phone's speech, which falls silent when this is dropped.
pub struct Speech {
    synthesis: SpeechSynthesis,
    _voices_changed: Listener,
}

impl Speech {
    /// `None` where the browser has no speech. Voices load late, and `on_voices` is called when they do.
    pub fn open(on_voices: impl Fn() + 'static) -> Option<Self> {
        let synthesis: SpeechSynthesis = property(&window(), "speechSynthesis")?.unchecked_into();
        Some(Self {
            _voices_changed: Listener::new(&synthesis, "voiceschanged", move |_| on_voices()),
            synthesis,
        })
    }

    /// Whether the phone has its own voice for a language, given by its code.
    pub fn knows(&self, language: &str) -> bool {
        self.voice(language).is_some()
    }

    /// Says `text` in the place of whatever is being said, or nothing if there is no such voice.
    pub fn say(&self, text: &str, language: &str) {
        let (Some(voice), Ok(utterance)) =
            (self.voice(language), SpeechSynthesisUtterance::new_with_text(text))
        else {
            return;
        };
        utterance.set_voice(Some(&voice));
        // Chrome on Android goes by the language and ignores the voice.
        utterance.set_lang(&voice.lang());
        self.synthesis.cancel();
        self.synthesis.speak(&utterance);
    }

    fn voice(&self, language: &str) -> Option<SpeechSynthesisVoice> {
        // Android writes `sw_KE` where others write `sw-KE`.
        let base = |tag: &str| tag.split(['-', '_']).next().map(str::to_owned);
        let mut voices =
            self.synthesis.get_voices().into_iter().map(JsCast::unchecked_into::<SpeechSynthesisVoice>);
        voices.find(|voice| voice.local_service() && base(&voice.lang()) == base(language))
    }
}

impl Drop for Speech {
    fn drop(&mut self) {
        self.synthesis.cancel();
    }
}
