//! The components that give every page one look. Their styles are in `style/kit.css`.
//!
//! Each returns an `AnyView`, so that a screen's type does not grow with what is on it. That keeps both
//! the download and the compile time small.

mod baby;
mod button;
mod file_button;
mod keypad;
mod live_count;
mod notice;
mod picture;
mod rate_scale;
mod ring;
mod screen;
mod tap_pad;
mod trace_plot;

pub use baby::BreathingBaby;
pub use button::{Button, IconButton, LinkButton, Look, Tile};
pub use file_button::FileButton;
pub use keypad::Keypad;
pub use live_count::{LiveCount, finish_now};
pub use notice::{Notice, Tone, screen_may_sleep};
pub use picture::{Icon, Picture};
pub use rate_scale::rate_scale;
pub use ring::Ring;
pub use screen::{Screen, afresh, afterwards};
pub use tap_pad::TapPad;
pub use trace_plot::{live_trace, trace_plot};

use leptos::prelude::*;

/// Sets a signal without redrawing what has not changed.
pub fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|before| *before != value) {
        signal.set(value);
    }
}

/// Typed text with each accented letter in one form, whichever of several the keyboard made.
pub fn composed(text: &str) -> String {
    js_sys::JsString::from(text).normalize("NFC").into()
}
