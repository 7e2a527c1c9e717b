//! What `web/boot/voice.ts` keeps on the phone, and fetches from the host.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A pack that the host put in the build.
    #[derive(Clone)]
    pub type Hosted;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Hosted) -> String;
}

#[wasm_bindgen(js_namespace = pumziVoice)]
extern "C" {
    pub fn hosted() -> Vec<Hosted>;
    /// Its text.
    #[wasm_bindgen(catch)]
    pub async fn download(pack: &Hosted) -> Result<JsValue, JsValue>;
    /// The text of the phone's own pack, or `undefined`.
    #[wasm_bindgen(catch)]
    pub async fn own() -> Result<JsValue, JsValue>;
    /// Keeps what `Pack::write` made. An empty text deletes the pack.
    #[wasm_bindgen(catch, js_name = keepOwn)]
    pub async fn keep_own(text: &str) -> Result<(), JsValue>;
}
