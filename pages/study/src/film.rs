//! A video's file, taken apart and decoded by `film.ts`. Each frame goes straight to the detector, which closes it.

use pumzi_core::{Outcome, Plan, Progress};
use pumzi_files::Filming;
use pumzi_web::detector;
use wasm_bindgen::prelude::*;
use web_sys::File;

use crate::trouble::Trouble;

/// An open video file. Dropping it lets go of the file.
pub struct Container(Demuxed);

impl Container {
    pub async fn open(file: &File) -> Result<Self, Trouble> {
        demux(file, Filming::TAG).await.map(|found| Self(found.unchecked_into())).or(Err(Trouble::NoVideo))
    }

    pub fn filming(&self) -> Filming {
        Filming::new(self.0.played_fps(), self.0.filmed_fps(), self.0.has_sound())
    }

    /// Names its coding, if this browser lacks that.
    pub fn check(&self) -> Result<(), Trouble> {
        if self.0.can_decode() { Ok(()) } else { Err(Trouble::NoDecoder(self.0.coding())) }
    }

    /// Counts it as fast as it decodes. `tell` hears what share is done, and says whether to go on.
    pub async fn count(
        &self,
        plan: Plan,
        slowdown: f64,
        tell: impl Fn(f64) -> bool,
    ) -> Result<(Outcome, Progress), Trouble> {
        /// Most counts are over by then.
        const USUAL_S: f64 = 62.0;
        self.check()?;
        let (film, frames) = (detector::Film::start(plan), Decoding(self.0.frames()));
        let (length_s, mut first_s) = (USUAL_S.min(self.0.length_s() / slowdown), None);
        while let Some(frame) = frames.next().await? {
            let time_s = frame.timestamp() / 1e6 / slowdown;
            let share = (time_s - *first_s.get_or_insert(time_s)) / length_s;
            if !film.push(time_s, frame.into()).await? {
                break;
            }
            tell(share).then_some(()).ok_or(Trouble::Left)?;
        }
        first_s.ok_or(Trouble::Damaged("it holds no whole frame".into()))?;
        Ok(film.finish().await?)
    }
}

impl Drop for Container {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// A running decoder, which stops when dropped.
struct Decoding(Frames);

impl Decoding {
    async fn next(&self) -> Result<Option<VideoFrame>, Trouble> {
        let cause = |error: JsValue| error.dyn_into::<js_sys::Error>().map(|error| error.message().into());
        let frame =
            self.0.next().await.map_err(|error| Trouble::Damaged(cause(error).unwrap_or_default()))?;
        Ok((!frame.is_undefined()).then(|| frame.unchecked_into()))
    }
}

impl Drop for Decoding {
    fn drop(&mut self) {
        self.0.close();
    }
}

#[wasm_bindgen(module = "/film.ts")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn demux(file: &File, tag: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen]
extern "C" {
    type Demuxed;
    #[wasm_bindgen(method, getter)]
    fn coding(this: &Demuxed) -> String;
    #[wasm_bindgen(method, getter, js_name = canDecode)]
    fn can_decode(this: &Demuxed) -> bool;
    #[wasm_bindgen(method, getter, js_name = lengthS)]
    fn length_s(this: &Demuxed) -> f64;
    #[wasm_bindgen(method, getter, js_name = playedFps)]
    fn played_fps(this: &Demuxed) -> f64;
    #[wasm_bindgen(method, getter, js_name = filmedFps)]
    fn filmed_fps(this: &Demuxed) -> Option<f64>;
    #[wasm_bindgen(method, getter, js_name = hasSound)]
    fn has_sound(this: &Demuxed) -> bool;
    #[wasm_bindgen(method)]
    fn frames(this: &Demuxed) -> Frames;
    #[wasm_bindgen(method)]
    fn close(this: &Demuxed);

    type Frames;
    #[wasm_bindgen(method, catch)]
    async fn next(this: &Frames) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    fn close(this: &Frames);

    type VideoFrame;
    #[wasm_bindgen(method, getter)]
    fn timestamp(this: &VideoFrame) -> f64;
}
