//! What the worker's script (`web/detector/main.ts`) calls. Each call gives the bytes of its answer.

fn main() {}

#[cfg(target_arch = "wasm32")]
mod exports {
    use pumzi_core::camera::{self, grey_frame, luma_frame};
    use pumzi_detector::{News, Request};
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    #[derive(Default)]
    pub struct Job(pumzi_detector::Job);

    #[wasm_bindgen]
    impl Job {
        #[wasm_bindgen(constructor)]
        pub fn new() -> Self {
            Self::default()
        }

        pub fn handle(&mut self, request: &[u8]) -> Option<Vec<u8>> {
            Some(News::to_bytes(&self.0.handle(Request::from_bytes(request)?)))
        }

        pub fn brightness(
            &mut self,
            time_s: f64,
            width: u32,
            height: u32,
            levels: &[u8],
            is_full_range: bool,
        ) -> Option<Vec<u8>> {
            Some(News::to_bytes(&self.0.see(time_s, &luma_frame(width, height, levels, is_full_range)?)))
        }

        pub fn colours(&mut self, time_s: f64, width: u32, height: u32, colours: &[u8]) -> Option<Vec<u8>> {
            Some(News::to_bytes(&self.0.see(time_s, &grey_frame(width, height, colours)?)))
        }
    }

    #[wasm_bindgen(js_name = frameSize)]
    pub fn frame_size(width: u32, height: u32) -> Vec<u32> {
        <[u32; 2]>::from(camera::frame_size(width, height)).into()
    }
}
