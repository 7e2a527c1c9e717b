//! The sounds that end a count, with a vibration where there is one, and recorded speech. The screen always shows the
//! end too.

use std::any::Any;
use std::cell::{Cell, RefCell};

use js_sys::{Array, Reflect};
use leptos::prelude::window;
use pumzi_voice::{SAMPLE_RATE, decode};
use wasm_bindgen::prelude::*;
use web_sys::{AudioContext, AudioNode, AudioParam, AudioScheduledSourceNode, OscillatorType};

use super::{call, now_s, property};

/// How a sound goes: the pitch of each note in hertz, and the length of a note. Phone speakers are weak
/// below about 700 Hz.
struct Tune {
    pitches: &'static [f32],
    note_s: f64,
}

const CHIME: Tune = Tune { pitches: &[784.0, 988.0, 1319.0], note_s: 0.25 };
const ALERT: Tune =
    Tune { pitches: &[1568.0, 1109.0, 1568.0, 1109.0, 1568.0, 1109.0, 1568.0, 1109.0], note_s: 0.3 };

thread_local! {
    /// One for the life of the page: browsers allow only a few, and only a touch can start one.
    static CONTEXT: RefCell<Option<AudioContext>> = const { RefCell::new(None) };
    /// When the last chime or alert ends.
    static TUNE_END_S: Cell<f64> = const { Cell::new(0.0) };
    /// Whatever is speaking, or waiting to. Dropping it silences it.
    static SPEAKER: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
extern "C" {
    type Player;
    #[wasm_bindgen(method, catch, js_name = createBuffer)]
    fn buffer(this: &Player, channels: u32, length: usize, sample_rate: usize) -> Result<Buffer, JsValue>;
    #[wasm_bindgen(method, js_name = createBufferSource)]
    fn source(this: &Player) -> Source;
    #[wasm_bindgen(method, js_name = createBiquadFilter)]
    fn low_pass(this: &Player) -> Filter;

    type Buffer;
    #[wasm_bindgen(method, js_name = copyToChannel)]
    fn fill(this: &Buffer, samples: &[f32], channel: u32, start: usize);

    #[wasm_bindgen(extends = AudioScheduledSourceNode)]
    type Source;
    #[wasm_bindgen(method, setter)]
    fn set_buffer(this: &Source, buffer: &Buffer);

    #[wasm_bindgen(extends = AudioNode)]
    type Filter;
    #[wasm_bindgen(method, getter)]
    fn frequency(this: &Filter) -> AudioParam;
}

/// Makes later sounds possible. Call it in the `click` that starts each count, since iOS suspends audio
/// between them.
pub fn unlock() {
    prepare();
    CONTEXT.with_borrow(|context| _ = context.as_ref().map(AudioContext::resume));
}

/// Does the slow part of the first [`unlock`], which needs no touch.
pub fn prepare() {
    // Without this the iPhone's silent switch mutes Web Audio.
    set_session("playback");
    CONTEXT.with_borrow_mut(|context| *context = context.take().or_else(|| AudioContext::new().ok()));
}

/// Tells an iPhone what the page does with sound.
pub fn set_session(kind: &str) {
    if let Some(session) = property(&window().navigator(), "audioSession") {
        _ = Reflect::set(&session, &"type".into(), &kind.into());
    }
}

/// Says that the count has ended.
pub fn chime() {
    play(&CHIME);
}

/// Says that the child, or the sensor, needs attention now.
pub fn alert() {
    play(&ALERT);
}

fn play(tune: &Tune) {
    let pulses: Array = tune.pitches.iter().map(|_| JsValue::from(tune.note_s * 1000.0)).collect();
    call(&window().navigator(), "vibrate", &pulses);
    notes(tune.pitches, tune.note_s);
    TUNE_END_S.set(now_s() + tune.pitches.len() as f64 * tune.note_s);
}

/// How long speech must wait, so that no chime or alert drowns it.
pub fn tune_left_ms() -> u32 {
    (1000.0 * (TUNE_END_S.get() - now_s())) as u32
}

/// Silences speech, and forgets any that is waiting.
pub fn hush() {
    SPEAKER.take();
}

/// Keeps something that speaks, in the place of the last, until [`hush`] drops it.
pub fn until_hushed(speaker: impl Any) {
    SPEAKER.replace(Some(Box::new(speaker)));
}

/// Plays clips, one after another, until [`hush`]. Before the page's first touch, it waits for the [`unlock`] in that.
pub fn speak(clips: &[Vec<u8>]) {
    unlock();
    if let Some(Ok(speaking)) = CONTEXT.with_borrow(|context| Some(Speaking::start(context.as_ref()?, clips)))
    {
        until_hushed(speaking);
    }
}

struct Speaking(Source);

impl Speaking {
    fn start(context: &AudioContext, clips: &[Vec<u8>]) -> Result<Self, JsValue> {
        let player: &Player = context.unchecked_ref();
        let length = clips.iter().map(|clip| 2 * clip.len()).sum();
        let (buffer, source, filter) =
            (player.buffer(1, length, SAMPLE_RATE)?, player.source(), player.low_pass());
        // One at a time, which keeps the heap small. The pause between two is that of their own margins.
        let mut start = 0;
        for clip in clips {
            buffer.fill(&decode(clip), 0, start);
            start += 2 * clip.len();
        }
        source.set_buffer(&buffer);
        // A browser may join the samples with straight lines, which rings above the recording's highest pitch.
        filter.frequency().set_value(0.45 * SAMPLE_RATE as f32);
        source.connect_with_audio_node(&filter)?.connect_with_audio_node(&context.destination())?;
        source.start()?;
        Ok(Self(source))
    }
}

impl Drop for Speaking {
    fn drop(&mut self) {
        _ = self.0.stop();
    }
}

/// Plays one note after another, with no vibration. Pitches are in hertz.
pub fn notes(pitches: &[f32], note_s: f64) {
    CONTEXT.with_borrow(|context| {
        let Some(context) = context else { return };
        _ = context.resume();
        for (index, &pitch) in pitches.iter().enumerate() {
            _ = note(context, pitch, context.current_time() + index as f64 * note_s, note_s);
        }
    });
}

fn note(context: &AudioContext, pitch: f32, start_s: f64, length_s: f64) -> Result<(), JsValue> {
    let (oscillator, volume) = (context.create_oscillator()?, context.create_gain()?);
    oscillator.set_type(OscillatorType::Triangle);
    oscillator.frequency().set_value(pitch);
    // Fading out, as a note cut off at full volume clicks.
    volume.gain().set_value_at_time(1.0, start_s + length_s / 2.0)?;
    volume.gain().linear_ramp_to_value_at_time(0.0, start_s + length_s)?;
    oscillator.connect_with_audio_node(&volume)?.connect_with_audio_node(&context.destination())?;
    oscillator.start_with_when(start_s)?;
    oscillator.stop_with_when(start_s + length_s)
}
