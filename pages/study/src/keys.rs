//! A key for each button, which is printed on it where there is a keyboard.

use leptos::prelude::*;
use pumzi_web::device::{self, Listener};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

/// Gives the first control in `view` this key, by its name in [`listen`].
pub fn keyed(key: &'static str, view: impl IntoView + 'static) -> AnyView {
    view! { <div class="keyed" data-key=key>{view}</div> }.into_any()
}

/// Lets each key press the control that has it, and Escape the way back, for as long as the page is open.
pub fn press_buttons() {
    listen(|key, event| {
        let selector = match key {
            "Escape" => r#".screen > header [data-icon="back"]"#.to_owned(),
            _ => format!(r#"[data-key="{key}"] :is(button, input, select)"#),
        };
        let found = document().query_selector(&selector).ok().flatten().filter(|_| !event.repeat());
        let Some(control) = found.and_then(|found| found.closest("button, input, select").ok()?) else {
            return false;
        };
        let is_filled_in = control.matches("select, [type=text]") == Ok(true);
        let control: HtmlElement = control.unchecked_into();
        if is_filled_in {
            _ = control.focus()
        } else {
            control.click()
        }
        true
    });
}

/// Tells `act` of each key that is not meant for the browser or for a field, until the screen is left. A letter comes
/// as its capital. `act` says whether it had a use for the key.
pub fn listen(act: impl Fn(&str, &KeyboardEvent) -> bool + 'static) {
    device::hold(Listener::new(&window(), "keydown", move |event| {
        if let Some(event) = event.dyn_ref::<KeyboardEvent>()
            && name(event).is_some_and(|key| act(&key, event))
        {
            event.prevent_default();
        }
    }));
}

fn name(event: &KeyboardEvent) -> Option<String> {
    // On a keyboard of another script, a key goes by the Latin letter that is printed beside its own.
    let (key, code) = (event.key(), event.code());
    let key = match code.strip_prefix("Digit") {
        Some(digit) => digit.to_owned(),
        None if key.is_ascii() => key,
        None => code.replace("Key", ""),
    };
    let key = match key.as_str() {
        "Backspace" | "Delete" => "Del".to_owned(),
        letter if letter.len() == 1 => letter.to_uppercase(),
        _ => key,
    };
    let owners = match key.as_str() {
        "Escape" => "dialog",
        "Enter" | " " => "dialog, button, a, summary, select, input:not([type=range])",
        _ => "dialog, [type=text], [type=number]",
    };
    let is_owned = event.target()?.dyn_into::<Element>().ok()?.closest(owners).ok()?.is_some();
    let is_for_browser = event.alt_key() || ((event.ctrl_key() || event.meta_key()) && key != "Z");
    (!is_owned && !is_for_browser).then_some(key)
}
