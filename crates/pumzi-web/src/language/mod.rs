//! The language in use and its digits. The sentences themselves are in [`t`](crate::t).
//!
//! Nothing here is reactive: the language changes only on the picker, and the next screen is drawn afresh.

mod loaded;

use std::cell::RefCell;
use std::fmt::Display;

pub use loaded::{Language, all, choose, current, digit_set};

/// Native tests have no page to ask. They get English, which their build holds in place of each key.
const IN_BROWSER: bool = cfg!(target_arch = "wasm32");
const WESTERN_DIGITS: &str = "0123456789";

/// The current language's code, such as `sw`.
pub fn code() -> &'static str {
    if IN_BROWSER { keep(current().code()) } else { "en" }
}

/// Writes a number in the user's own digits.
pub fn digits(number: impl Display) -> String {
    own_digits(&number.to_string())
}

/// A sentence in the current language. Numbers in it get the user's digits.
#[inline(never)]
pub(crate) fn pick(key: &'static str) -> &'static str {
    if IN_BROWSER { keep(own_digits(&loaded::sentence(key))) } else { key }
}

/// As [`pick`], with each `{name}` filled in by the value at its place among `names`, which are parted by spaces.
#[inline(never)]
pub(crate) fn fill(key: &'static str, names: &str, values: &[&dyn Display]) -> String {
    let mut pieces = pick(key).split(['{', '}']);
    let mut text = String::new();
    while let Some(words) = pieces.next() {
        text += words;
        let name = pieces.next();
        if let Some((_, value)) = names.split(' ').zip(values).find(|&(known, _)| Some(known) == name) {
            let value = value.to_string();
            text += &if is_number(&value) { own_digits(&value) } else { value };
        }
    }
    text
}

/// Any other value, such as a child's code or a file's name, keeps its digits.
fn is_number(value: &str) -> bool {
    !value.bytes().any(|byte| byte.is_ascii_alphabetic())
}

fn own_digits(text: &str) -> String {
    with_digits(text, &if IN_BROWSER { digit_set() } else { WESTERN_DIGITS.into() })
}

/// Changes the digits of every number, but not those in a name such as `FEV1` or `{fev1}`.
fn with_digits(text: &str, set: &str) -> String {
    let mut is_in_name = false;
    let own = |letter: char| {
        is_in_name = letter.is_ascii_alphabetic() || (is_in_name && letter.is_ascii_graphic());
        let digit = letter.to_digit(10).filter(|_| !is_in_name);
        digit.and_then(|digit| set.chars().nth(digit as usize)).unwrap_or(letter)
    };
    text.chars().map(own).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_filled_in_once_and_in_the_translations_order() {
        assert_eq!(fill("{all} of {some}", "some all", &[&"{all}", &7]), "7 of {all}");
    }

    #[test]
    fn numbers_get_the_languages_digits_and_codes_do_not() {
        let arabic = |text| with_digits(text, "٠١٢٣٤٥٦٧٨٩");
        assert_eq!(arabic("-40.5"), "-٤٠.٥");
        assert_eq!(arabic("{fev1} 20 FEV1"), "{fev1} ٢٠ FEV1");
        assert!(is_number("59.5") && !is_number("5K9"));
    }
}
