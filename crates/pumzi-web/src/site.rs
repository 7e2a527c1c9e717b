//! What the build and `web/boot/` tell a program: where things are, and which version this is.

use leptos::prelude::document;
use wasm_bindgen::prelude::wasm_bindgen;

/// The relative address of a page, such as `supervisor/`. The counter's own is the empty path.
pub fn page(path: &str) -> String {
    fact("data-root") + path
}

#[wasm_bindgen]
extern "C" {
    /// The SVG of a picture in `public/pictures/`, by its name less `.svg`.
    #[wasm_bindgen(js_name = pumziDrawing)]
    pub(crate) fn drawing(name: &str) -> String;
}

/// The version of this build.
pub fn version() -> String {
    fact("data-version")
}

/// The address of the `worklet.js` beside this page's `Cargo.toml`.
pub fn worklet() -> String {
    fact("data-worklet")
}

/// The path of the page that is open, as [`page`] takes it.
pub fn this_page() -> String {
    fact("data-page")
}

/// The host's list of the servers that Pumzi may reach, as JSON. It is empty if there are none.
pub fn servers() -> String {
    fact("data-servers")
}

fn fact(attribute: &str) -> String {
    document().document_element().and_then(|root| root.get_attribute(attribute)).unwrap_or_default()
}
