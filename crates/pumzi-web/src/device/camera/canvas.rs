//! Moves pictures into and out of a canvas.

use leptos::prelude::document;
use pumzi_core::camera::frame_size;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlVideoElement, ImageData};

use super::object;

/// Brave shifts what a page reads by about one level, which is less than a camera's own noise.
const HARMLESS_ERROR: u8 = 3;

/// A canvas kept in main memory, where reading it back does not wait for the graphics chip.
pub struct Canvas {
    element: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
}

impl Canvas {
    /// Draws on this element.
    pub fn on(element: HtmlCanvasElement) -> Option<Self> {
        let options = object(r#"{"willReadFrequently":true}"#);
        let context = element.get_context_with_context_options("2d", &options).ok()??.unchecked_into();
        Some(Self { element, context })
    }

    /// A canvas off the page. `None` unless a known pattern reads back as it was drawn.
    pub fn faithful() -> Option<Self> {
        let canvas = Self::on(document().create_element("canvas").ok()?.unchecked_into())?;
        let pattern: Vec<u8> = (0..=u8::MAX).collect();
        canvas.show(16, &pattern);
        let is_near = |(colour, grey): (&[u8], u8)| {
            colour[..3].iter().all(|part| part.abs_diff(grey) <= HARMLESS_ERROR)
        };
        let is_faithful = canvas.read()?.data().chunks_exact(4).zip(pattern).all(is_near);
        is_faithful.then_some(canvas)
    }

    /// Draws a grey picture, at its own size.
    pub fn show(&self, width: u32, greys: &[u8]) {
        self.resize((width, greys.len() as u32 / width.max(1)));
        let colours: Vec<[u8; 4]> = greys.iter().map(|&grey| [grey, grey, grey, u8::MAX]).collect();
        if let Ok(data) = ImageData::new_with_u8_clamped_array(Clamped(colours.as_flattened()), width) {
            _ = self.context.put_image_data(&data, 0.0, 0.0);
        }
    }

    /// The video's present frame, at the detector's size. `None` until it has one.
    pub fn capture(&self, video: &HtmlVideoElement) -> Option<ImageData> {
        let (width, height) =
            (video.video_width() > 0).then(|| frame_size(video.video_width(), video.video_height()))?;
        self.resize((width, height));
        self.context
            .draw_image_with_html_video_element_and_dw_and_dh(video, 0.0, 0.0, width.into(), height.into())
            .ok()?;
        self.read()
    }

    fn read(&self) -> Option<ImageData> {
        let (width, height) = (self.element.width(), self.element.height());
        self.context.get_image_data(0.0, 0.0, width.into(), height.into()).ok()
    }

    /// Setting a canvas's size makes it anew, even to the same size.
    fn resize(&self, (width, height): (u32, u32)) {
        if (self.element.width(), self.element.height()) != (width, height) {
            self.element.set_width(width);
            self.element.set_height(height);
        }
    }
}
