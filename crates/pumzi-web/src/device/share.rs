//! The ways by which a user hands something on: the share sheet, a download, and the clipboard.

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use js_sys::{Array, Reflect, Uint8Array};
use leptos::prelude::{document, window};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, FilePropertyBag, HtmlAnchorElement, ShareData, Url};

use super::property;

/// Chromium shares only these of our types, though `canShare` says yes to any.
const SHAREABLE: [&str; 2] = ["text/csv", "text/plain"];

/// Safari reads the file only after its user has answered a question.
const DOWNLOAD_LIFE_MS: u32 = 60_000;

thread_local! {
    /// The browser holds a file for as long as its address stands.
    static LAST_ADDRESS: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Hands bytes to the browser, which holds them outside the wasm heap.
pub fn blob(bytes: &[u8]) -> Result<Blob, JsValue> {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))
}

/// Makes a file of these pieces.
pub fn file(name: &str, media_type: &str, pieces: &[Blob]) -> Result<File, JsValue> {
    let options = FilePropertyBag::new();
    options.set_type(media_type);
    File::new_with_blob_sequence_and_options(&pieces.iter().collect::<Array>(), name, &options)
}

/// Whether to offer the share sheet for this file.
pub fn can_share(file: &File) -> bool {
    SHAREABLE.contains(&file.type_().as_str())
        && has("canShare")
        && window().navigator().can_share_with_data(&share_data(file))
}

/// Whether a touch is recent enough for the browser to open the share sheet.
pub fn is_just_touched() -> bool {
    let activation = property(&window().navigator(), "userActivation");
    activation.and_then(|it| property(&it, "isActive")).is_none_or(|is_active| is_active.is_truthy())
}

/// Opens the share sheet, and downloads instead if that fails for any reason but the user's "cancel". It says whether
/// the file has left.
pub async fn share(file: &File) -> Result<bool, JsValue> {
    match JsFuture::from(window().navigator().share_with_data(&share_data(file))).await {
        Err(error) if Reflect::get(&error, &"name".into())? != "AbortError" => download(file).map(|()| true),
        ending => Ok(ending.is_ok()),
    }
}

/// Saves the file among the browser's downloads.
pub fn download(file: &File) -> Result<(), JsValue> {
    let address = Url::create_object_url_with_blob(file)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(&file.name());
    link.click();
    release_download();
    LAST_ADDRESS.set(address.clone());
    Timeout::new(DOWNLOAD_LIFE_MS, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}

/// Lets the browser free the file that was last downloaded, once it has saved it.
pub fn release_download() {
    _ = Url::revoke_object_url(&LAST_ADDRESS.take());
}

/// Puts text on the clipboard, and says whether it got there.
pub async fn copy(text: &str) -> bool {
    has("clipboard") && JsFuture::from(window().navigator().clipboard().write_text(text)).await.is_ok()
}

fn share_data(file: &File) -> ShareData {
    let data = ShareData::new();
    data.set_files(&Array::of1(file));
    data
}

fn has(feature: &str) -> bool {
    Reflect::get(&window().navigator(), &feature.into()).is_ok_and(|found| found.is_truthy())
}
