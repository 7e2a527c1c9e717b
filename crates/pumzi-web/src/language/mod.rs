//! The language in use and its digits. The sentences themselves are in [`t`](crate::t).
//!
//! Nothing here is reactive: the language changes only on the picker, and the next screen is drawn afresh.

mod loaded;

use std::cell::RefCell;
use std::fmt::Display;

pub use loaded::{Language, all, choose, current, digit_set};
use pumzi_show::text;

/// The current language's code, such as `sw`.
pub fn code() -> &'static str {
    keep(current().code())
}

/// Writes a number in the user's own digits.
pub fn digits(number: impl Display) -> String {
    own_digits(&number.to_string())
}

/// A sentence in the current language. Numbers in it get the user's digits.
#[inline(never)]
pub(crate) fn pick(key: &'static str) -> &'static str {
    keep(own_digits(&loaded::sentence(key)))
}

/// As [`pick`], with its placeholders filled in.
#[inline(never)]
pub(crate) fn fill(key: &'static str, names: &str, values: &[&dyn Display]) -> String {
    text::fill(pick(key), names, values, &digit_set())
}

fn own_digits(text: &str) -> String {
    text::with_digits(text, &digit_set())
}

/// Holds each different sentence once, for as long as the page is open.
fn keep(text: String) -> &'static str {
    thread_local!(static KEPT: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) });
    KEPT.with_borrow_mut(|kept| {
        kept.iter().copied().find(|&known| known == text).unwrap_or_else(|| {
            let text: &'static str = text.leak();
            kept.push(text);
            text
        })
    })
}
