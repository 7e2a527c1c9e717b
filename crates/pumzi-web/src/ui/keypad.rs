//! A large keypad for a count of breaths, in the user's own digits.

use leptos::prelude::*;

use super::{Button, IconButton};
use crate::{language, t};

/// No count has more than three digits.
const MOST: u16 = 999;

/// The number so far, and the keys that change it.
#[component]
pub fn Keypad(
    /// The number, or `None` while there is no digit.
    value: RwSignal<Option<u16>>,
) -> AnyView {
    let key = move |digit: u16| {
        let press = move || {
            let so_far = value.get_untracked().unwrap_or(0);
            if so_far <= MOST / 10 {
                value.set(Some(so_far * 10 + digit));
            }
        };
        view! { <Button label=language::digits(digit) on_press=press /> }
    };
    let delete =
        move || value.set(value.get_untracked().filter(|&number| number >= 10).map(|number| number / 10));
    view! {
        <div class="keypad repeats" dir="ltr">
            // Set whole, since a translator that ignores `translate="no"` swaps the text's own node for another.
            <output prop:textContent=move || value.get().map(language::digits).unwrap_or_default()></output>
            {[1, 2, 3, 4, 5, 6, 7, 8, 9, 0].into_iter().map(key).collect_view()}
            <IconButton label=t::common::delete_digit() icon="delete-digit" on_press=delete />
        </div>
    }
    .into_any()
}
