//! The microphone, as plain samples. `MediaRecorder` would give Android and iPhone different formats.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Float32Array, JSON, Promise};
use leptos::prelude::window;
use pumzi_voice::LONGEST_S;
use pumzi_web::device::{Listener, property, sound};
use pumzi_web::site;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AudioContext, AudioNode, EventTarget, MediaStream, MediaStreamTrack, MediaStreamTrackState, MessageEvent,
};

/// Nothing plays meanwhile, and a gain that follows the voice would raise the room's noise between words.
const WISHES: &str = r#"{"audio":{"echoCancellation":false,"autoGainControl":false}}"#;
/// The loudness is that of so many of the latest samples.
const RECENT: usize = 4096;

#[wasm_bindgen]
extern "C" {
    type Context;
    #[wasm_bindgen(method, catch, js_name = createMediaStreamSource)]
    fn source(this: &Context, stream: &MediaStream) -> Result<AudioNode, JsValue>;

    type Worklet;
    #[wasm_bindgen(method, js_name = addModule)]
    fn add_module(this: &Worklet, address: &str) -> Promise;

    #[wasm_bindgen(extends = AudioNode)]
    type AudioWorkletNode;
    #[wasm_bindgen(constructor, catch)]
    fn new(context: &AudioContext, name: &str) -> Result<AudioWorkletNode, JsValue>;
    #[wasm_bindgen(method, getter)]
    fn port(this: &AudioWorkletNode) -> Port;

    #[wasm_bindgen(extends = EventTarget)]
    type Port;
    #[wasm_bindgen(method)]
    fn start(this: &Port);
}

/// Why there is no recording.
#[derive(Clone, Copy)]
pub enum Failure {
    Denied,
    /// There is none, it is busy, or it has stopped.
    Missing,
    Insecure,
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        let name = property(&error, "name").unwrap_or_default();
        if name == "NotAllowedError" || name == "SecurityError" { Self::Denied } else { Self::Missing }
    }
}

/// Records for as long as it lives.
pub struct Microphone {
    stream: MediaStream,
    context: Option<AudioContext>,
    /// Some browsers collect a source that nothing holds, and fall silent.
    wiring: Option<(AudioNode, Listener)>,
    samples: Rc<RefCell<Vec<f32>>>,
}

/// How a recording is going.
pub struct Progress {
    pub samples: usize,
    /// From 0 to 1.
    pub loudness: f32,
    /// Whether it is too long already, and takes no more.
    pub is_full: bool,
    /// Whether the microphone has been taken away.
    pub has_ended: bool,
}

impl Microphone {
    pub async fn open() -> Result<Self, Failure> {
        if !window().is_secure_context() {
            return Err(Failure::Insecure);
        }
        let devices = property(&window().navigator(), "mediaDevices").ok_or(Failure::Missing)?;
        // An iPhone refuses the microphone to a page that has said that it only plays.
        sound::set_session("play-and-record");
        let asked = devices
            .unchecked_into::<web_sys::MediaDevices>()
            .get_user_media_with_constraints(JSON::parse(WISHES)?.unchecked_ref())?;
        let stream = JsFuture::from(asked).await?.unchecked_into();
        let mut microphone = Self { stream, context: None, wiring: None, samples: Rc::default() };

        // Only now, since opening the microphone can change the phone's sample rate.
        let context = microphone.context.insert(AudioContext::new()?).clone();
        let worklet: Worklet = property(&context, "audioWorklet").ok_or(Failure::Missing)?.unchecked_into();
        JsFuture::from(worklet.add_module(&site::worklet())).await?;
        let tap = AudioWorkletNode::new(&context, "microphone")?;
        let (samples, most) = (microphone.samples.clone(), microphone.most());
        let listener = Listener::new(&tap.port(), "message", move |event| {
            let mut samples = samples.borrow_mut();
            if samples.len() <= most {
                samples.extend(
                    event.unchecked_into::<MessageEvent>().data().unchecked_into::<Float32Array>().to_vec(),
                );
            }
        });
        tap.port().start();
        let source = context.unchecked_ref::<Context>().source(&microphone.stream)?;
        // The tap gives out silence. It runs only if it leads to the loudspeaker.
        source.connect_with_audio_node(&tap)?.connect_with_audio_node(&context.destination())?;
        _ = context.resume();
        microphone.wiring = Some((source, listener));
        Ok(microphone)
    }

    pub fn progress(&self) -> Progress {
        let samples = self.samples.borrow();
        Progress {
            samples: samples.len(),
            loudness: samples.iter().rev().take(RECENT).fold(0.0, |peak, sample| sample.abs().max(peak)),
            is_full: samples.len() > self.most(),
            has_ended: self.tracks().any(|track| track.ready_state() == MediaStreamTrackState::Ended),
        }
    }

    /// What it heard, and at how many samples a second.
    pub fn close(self) -> (Vec<f32>, f32) {
        (self.samples.take(), self.sample_rate())
    }

    fn sample_rate(&self) -> f32 {
        self.context.as_ref().map_or(0.0, |context| context.sample_rate())
    }

    fn most(&self) -> usize {
        LONGEST_S * self.sample_rate() as usize
    }

    fn tracks(&self) -> impl Iterator<Item = MediaStreamTrack> {
        self.stream.get_tracks().into_iter().map(JsCast::unchecked_into)
    }
}

impl Drop for Microphone {
    fn drop(&mut self) {
        self.tracks().for_each(|track| track.stop());
        _ = self.context.as_ref().map(AudioContext::close);
    }
}
