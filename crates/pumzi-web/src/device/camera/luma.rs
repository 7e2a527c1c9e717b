//! Reads a frame's brightness as the camera sent it. That spares a canvas's turning it into colour and back.

use image::GrayImage;
use js_sys::{Promise, Uint8Array};
use pumzi_core::camera::{frame_size, luma_frame};
use wasm_bindgen::prelude::*;
use web_sys::HtmlVideoElement;

/// The formats that start with a plane of 8-bit brightness, and take half as much again for colour.
const FORMATS: [&str; 2] = ["I420", "NV12"];

// The parts of WebCodecs that are used. Looking each up by name, for every frame, costs more than copying the picture.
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
    #[wasm_bindgen(method, getter, js_name = colorSpace)]
    fn color_space(this: &VideoFrame) -> Option<ColorSpace>;
    #[wasm_bindgen(method, catch, js_name = copyTo)]
    fn copy_to(this: &VideoFrame, store: &Uint8Array) -> Result<Promise, JsValue>;
    #[wasm_bindgen(method)]
    fn close(this: &VideoFrame);

    type Rect;
    #[wasm_bindgen(method, getter)]
    fn width(this: &Rect) -> u32;
    #[wasm_bindgen(method, getter)]
    fn height(this: &Rect) -> u32;

    type ColorSpace;
    #[wasm_bindgen(method, getter, js_name = fullRange)]
    fn full_range(this: &ColorSpace) -> Option<bool>;

    type PlaneLayout;
    #[wasm_bindgen(method, getter, catch)]
    fn stride(this: &PlaneLayout) -> Result<u32, JsValue>;
}

/// One of the camera's frames, on its way into a store. The camera has only a few, so dropping this gives it back.
pub struct Luma {
    frame: VideoFrame,
    size: (u32, u32),
}

impl Luma {
    /// Starts to copy the video's present frame. `None` where the browser cannot, and unless the frame is stored the
    /// way up that `video` shows it. `store` is kept between calls, so that frames make no garbage.
    pub fn copy(video: &HtmlVideoElement, store: &mut Uint8Array) -> Option<(Self, Promise)> {
        let mut luma = Self { frame: VideoFrame::new(video).ok()?, size: (0, 0) };
        let (frame, shown) = (&luma.frame, luma.frame.visible_rect()?);
        let (width, height) = (shown.width(), shown.height());
        let is_upright = frame.rotation().unwrap_or(0.0) == 0.0
            && frame.flip() != Some(true)
            && frame_size(width, height) == frame_size(video.video_width(), video.video_height());
        if !is_upright || !FORMATS.contains(&frame.format()?.as_str()) {
            return None;
        }
        let area = width.checked_mul(height)?;
        if store.length() / 2 < area {
            *store = Uint8Array::new_with_length(area.checked_mul(2)?);
        }
        let copied = frame.copy_to(store).ok()?;
        luma.size = (width, height);
        Some((luma, copied))
    }

    /// The frame at the detector's size, given what the copy came to. `None` if that failed, or is not in a form that
    /// [`luma_frame`] takes.
    pub fn read(self, planes: &JsValue, store: &Uint8Array) -> Option<GrayImage> {
        let (width, height) = self.size;
        // Padded rows would shear the picture.
        let plane: PlaneLayout = js_sys::Reflect::get_u32(planes, 0).ok()?.unchecked_into();
        plane.stride().ok().filter(|&stride| stride == width)?;
        let is_full_range = self.frame.color_space()?.full_range() == Some(true);
        luma_frame(width, height, &store.subarray(0, width * height).to_vec(), is_full_range)
    }
}

impl Drop for Luma {
    fn drop(&mut self) {
        self.frame.close();
    }
}
