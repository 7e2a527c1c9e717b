//! The language that `web/boot/language.ts` has chosen and fetched.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The `[language]` section of a file in `locales/`.
    #[derive(Clone)]
    pub type Language;
    /// Its file's name, such as `sw`.
    #[wasm_bindgen(method, getter)]
    pub fn code(this: &Language) -> String;
    /// Its name for itself.
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Language) -> String;
    /// A word by which someone who reads little may still know it.
    #[wasm_bindgen(method, getter)]
    pub fn sample(this: &Language) -> String;
    /// The sets of digits that its speakers use, zero to nine, parted by spaces. The usual set is first.
    #[wasm_bindgen(method, getter)]
    pub fn digits(this: &Language) -> String;
}

#[wasm_bindgen(js_namespace = pumziLanguage)]
extern "C" {
    /// English first, then the others by code.
    pub fn all() -> Vec<Language>;
    /// The language in use.
    pub fn current() -> Language;
    /// The set of digits in use, zero to nine.
    #[wasm_bindgen(js_name = digitSet)]
    pub fn digit_set() -> String;
    /// Changes the language and its set of digits, for this visit and later ones. It fails, and changes nothing, if
    /// the language is neither cached nor within reach.
    #[wasm_bindgen(catch)]
    pub async fn choose(code: &str, digits: &str) -> Result<(), JsValue>;
    pub(super) fn sentence(key: &str) -> String;
}
