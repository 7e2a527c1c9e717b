//! From bytes to text.

use std::borrow::Cow;

use crate::{Cause, Error, MAX_FILE_BYTES};

/// Stands for bytes that are not UTF-8. Digits are the same in every code page, so only names and units have it.
pub const UNREADABLE: char = char::REPLACEMENT_CHARACTER;

/// Decodes UTF-8, or UTF-16 that has a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Cause::TooLarge.into());
    }
    if matches!(bytes, [0xD0, 0xCF, 0x11, 0xE0, ..] | [b'P', b'K', 3, 4, ..]) {
        return Err(Cause::Spreadsheet.into());
    }
    let (mut text, ..) = encoding_rs::UTF_8.decode(bytes);
    // A logger that loses power leaves the rest of its last block as zeros.
    let length = text.trim_end_matches('\0').len();
    match &mut text {
        Cow::Borrowed(text) => *text = &text[..length],
        Cow::Owned(text) => text.truncate(length),
    }
    if text.contains('\0') {
        Err(Cause::NotText.into())
    } else if text.trim().is_empty() {
        Err(Cause::Empty.into())
    } else {
        Ok(text)
    }
}

/// The lines of a text, whatever ends them, each with whether anything does.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, bool)> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (line, end) = rest.split_at(rest.find(['\n', '\r']).unwrap_or(rest.len()));
        let is_line = !rest.is_empty();
        rest = end.strip_prefix("\r\n").or(end.get(1..)).unwrap_or_default();
        is_line.then_some((line, !end.is_empty()))
    })
}
