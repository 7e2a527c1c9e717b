//! The optional code that stands for a person. Pumzi asks for no name.

use serde::{Deserialize, Serialize};

/// One line of a user's text, in any script. It is data wherever it goes, never markup or a formula.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Code(String);

impl Code {
    /// The length of the longest FHIR id, so that any patient in a link fits.
    pub const MAX_CHARS: usize = 64;

    /// The text without outer spaces, or `None` if it is empty or too long: cut short, it could be another's.
    pub fn new(text: &str) -> Option<Self> {
        let line: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        let line = line.trim();
        (1..=Self::MAX_CHARS).contains(&line.chars().count()).then(|| Self(line.to_owned()))
    }

    /// As [`Self::new`], of the [`plain_text`], so that one child has one code on any keyboard.
    pub fn typed(text: &str) -> Option<Self> {
        Self::new(&plain_text(text))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Typed text, less what differs between keyboards: every digit is 0 to 9, any run of spaces is one space, and
/// there is no joiner, direction mark or other character that cannot be seen.
pub fn plain_text(text: &str) -> String {
    let is_invisible = |letter: &char| {
        matches!(*letter, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
    };
    let seen: String =
        text.chars().filter(|letter| !is_invisible(letter)).map(pumzi_files::ascii_digit).collect();
    seen.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl TryFrom<String> for Code {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        // Most are plain, and a history reads tens of thousands.
        if (1..=Self::MAX_CHARS).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Ok(Self(text));
        }
        Self::new(&text).ok_or("a code is empty or too long")
    }
}
