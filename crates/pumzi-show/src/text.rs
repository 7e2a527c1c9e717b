//! Numbers in sentences, and as people type them, in any set of digits.

use std::fmt::Display;

use pumzi_records::plain_text;

/// A `sentence` with each `{name}` filled in by the value at its place among `names`, which are parted by spaces. A
/// number gets this set of `digits`. Any other value, such as a child's code or a file's name, keeps its own.
pub fn fill(sentence: &str, names: &str, values: &[&dyn Display], digits: &str) -> String {
    let mut pieces = sentence.split(['{', '}']);
    let mut text = String::new();
    while let Some(words) = pieces.next() {
        text += words;
        let name = pieces.next();
        if let Some((_, value)) = names.split(' ').zip(values).find(|&(known, _)| Some(known) == name) {
            let value = value.to_string();
            let is_number = !value.bytes().any(|byte| byte.is_ascii_alphabetic());
            text += &if is_number { with_digits(&value, digits) } else { value };
        }
    }
    text
}

/// Changes the digits of every number, but not those in a name such as `FEV1` or `{fev1}`.
pub fn with_digits(text: &str, set: &str) -> String {
    let mut is_in_name = false;
    let own = |letter: char| {
        is_in_name = letter.is_ascii_alphabetic() || (is_in_name && letter.is_ascii_graphic());
        let digit = letter.to_digit(10).filter(|_| !is_in_name);
        digit.and_then(|digit| set.chars().nth(digit as usize)).unwrap_or(letter)
    };
    text.chars().map(own).collect()
}

/// A number as people type it: with a decimal point or comma, on any keyboard.
/// `None` if the field is empty, and NaN, which every check refuses, if it is no number.
pub fn parse(text: &str) -> Option<f64> {
    let text = plain_text(text).replace([',', '٫'], ".");
    (!text.is_empty()).then(|| text.parse().unwrap_or(f64::NAN))
}

#[cfg(test)]
mod tests {
    use super::*;

    const ARABIC: &str = "٠١٢٣٤٥٦٧٨٩";

    #[test]
    fn values_are_filled_in_once_and_in_the_translations_order() {
        assert_eq!(fill("{all} of {some}", "some all", &[&"{all}", &7], "0123456789"), "7 of {all}");
    }

    #[test]
    fn numbers_get_the_languages_digits_and_codes_do_not() {
        assert_eq!(with_digits("-40.5", ARABIC), "-٤٠.٥");
        assert_eq!(with_digits("{fev1} 20 FEV1", ARABIC), "{fev1} ٢٠ FEV1");
        assert_eq!(fill("{rate} {code}", "rate code", &[&59.5, &"5K9"], ARABIC), "٥٩.٥ 5K9");
    }

    #[test]
    fn a_number_is_read_from_any_keyboard() {
        for text in ["170", " 170,0 ", "१७०", "১৭০", "١٧٠٫٠", "17\u{200d}0", "\u{200e}१७०"]
        {
            assert_eq!(parse(text), Some(170.0), "{text:?}");
        }
        assert_eq!(parse("\u{200b} "), None);
        assert!(parse("1 70").is_some_and(f64::is_nan));
    }
}
