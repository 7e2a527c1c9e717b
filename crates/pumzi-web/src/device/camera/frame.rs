//! One picture, on its way to the detector.

use pumzi_core::camera::frame_size;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlVideoElement, ImageData};

/// The formats whose brightness the detector reads with no canvas.
const FORMATS: [&str; 2] = ["I420", "NV12"];

/// A camera or a decoder has only a few frames to lend, so dropping this gives it back.
pub struct Frame {
    /// A `VideoFrame` or an `ImageData`.
    pub(crate) picture: JsValue,
    is_lent: bool,
}

impl Frame {
    /// Of a WebCodecs `VideoFrame`.
    pub(crate) fn lent(picture: JsValue) -> Self {
        Self { picture, is_lent: true }
    }

    pub(super) fn drawn(picture: ImageData) -> Self {
        Self { picture: picture.into(), is_lent: false }
    }

    /// The camera's own frame, if the browser lends it, and it is stored the way up that the video shows it.
    pub(super) fn of(video: &HtmlVideoElement) -> Option<Self> {
        let lent = Self::lent(VideoFrame::new(video).ok()?.into());
        let frame: &VideoFrame = lent.picture.unchecked_ref();
        let stored = frame.visible_rect()?;
        let is_upright = frame.rotation().unwrap_or(0.0) == 0.0
            && frame.flip() != Some(true)
            && frame_size(stored.width(), stored.height())
                == frame_size(video.video_width(), video.video_height());
        (is_upright && FORMATS.contains(&frame.format()?.as_str())).then_some(lent)
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        if self.is_lent {
            self.picture.unchecked_ref::<VideoFrame>().close();
        }
    }
}

#[wasm_bindgen]
extern "C" {
    type VideoFrame;
    #[wasm_bindgen(constructor, catch)]
    fn new(video: &HtmlVideoElement) -> Result<VideoFrame, JsValue>;
    #[wasm_bindgen(method, getter)]
    fn format(this: &VideoFrame) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn rotation(this: &VideoFrame) -> Option<f64>;
    #[wasm_bindgen(method, getter)]
    fn flip(this: &VideoFrame) -> Option<bool>;
    #[wasm_bindgen(method, getter, js_name = visibleRect)]
    fn visible_rect(this: &VideoFrame) -> Option<Rect>;
    #[wasm_bindgen(method)]
    fn close(this: &VideoFrame);

    type Rect;
    #[wasm_bindgen(method, getter)]
    fn width(this: &Rect) -> u32;
    #[wasm_bindgen(method, getter)]
    fn height(this: &Rect) -> u32;
}
