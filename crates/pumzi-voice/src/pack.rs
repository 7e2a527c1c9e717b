//! The pack's file. It is text, because Android's share sheet takes few other types, and messengers recompress audio.
//!
//! ```text
//! Pumzi voice pack 1
//! name Dholuo
//! KEY CHECK SOUND
//! end COUNT
//! ```
//!
//! There are `COUNT` lines of sound. `KEY` is a [`Prompt::key`], `SOUND` is a [`Clip`] in base64, and `CHECK` is the
//! CRC-32 of the key and then the clip's bytes, in hexadecimal. So no sound can move to another prompt by accident.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::{Clip, Prompt};

/// The largest file that is read: about 25 minutes of speech.
pub const MAX_BYTES: usize = 8_000_000;
/// A longer name is cut.
pub const MAX_NAME_CHARS: usize = 40;

const TITLE: &str = "Pumzi voice pack";
const VERSION: u32 = 1;

/// Why a file is not taken as a pack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    /// It is larger than [`MAX_BYTES`].
    TooLarge,
    /// It does not start as a pack does.
    NotAPack,
    /// Another program has saved it in another encoding.
    NotUtf8,
    /// It is in this later version of the format.
    Newer(u32),
    /// This line, counted from 1, is not as it was written.
    Damaged(usize),
    /// Its end, or some of its lines, are missing.
    Incomplete,
}

impl fmt::Display for Refused {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TooLarge => write!(out, "the file is larger than {} MB", MAX_BYTES / 1_000_000),
            Self::NotAPack => write!(out, "the file is not a voice pack: it does not start with \"{TITLE}\""),
            Self::NotUtf8 => write!(out, "the file was saved again as ANSI or UTF-16: use the original"),
            Self::Newer(version) => write!(out, "the pack is in format {version}, from a newer Pumzi"),
            Self::Damaged(line) => write!(out, "line {line} is damaged"),
            Self::Incomplete => write!(out, "part of the file is missing"),
        }
    }
}

impl std::error::Error for Refused {}

/// Some or all of the script, in one voice. Prompts that only another release knows are kept as they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pack {
    name: String,
    clips: BTreeMap<String, Clip>,
}

impl Pack {
    /// Reads a file whole, or not at all. Line endings, blank lines and spaces may have been changed.
    pub fn read(file: &[u8]) -> Result<Self, Refused> {
        if file.len() > MAX_BYTES {
            return Err(Refused::TooLarge);
        }
        let start: Vec<u8> = file.iter().copied().take(64).filter(|byte| (1..128).contains(byte)).collect();
        if !start.trim_ascii_start().starts_with(TITLE.as_bytes()) {
            return Err(Refused::NotAPack);
        }
        let text =
            str::from_utf8(file).ok().filter(|text| !text.starts_with("P\0") && !text.starts_with("\0P"));
        let text = text.ok_or(Refused::NotUtf8)?.trim_start_matches('\u{feff}');
        let ending = if text.contains('\n') { '\n' } else { '\r' };
        let mut lines =
            (1..).zip(text.split(ending).map(str::trim)).filter(|(_, line)| !line.is_empty()).peekable();

        match lines.next().and_then(|(_, line)| line.strip_prefix(TITLE)?.trim().parse().ok()) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => return Err(Refused::Newer(version)),
            _ => return Err(Refused::NotAPack),
        }
        let mut pack = Self::default();
        if let Some((_, line)) = lines.next_if(|(_, line)| line.starts_with("name")) {
            pack.set_name(&line["name".len()..]);
        }
        while let Some((number, line)) = lines.next() {
            let words: Vec<&str> = line.split_whitespace().take(4).collect();
            match (&words[..], lines.peek()) {
                (["end", count], None) if count.parse() == Ok(pack.clips.len()) => return Ok(pack),
                (_, None) => break,
                (["end", _], Some(&(next, _))) => return Err(Refused::Damaged(next)),
                (words, Some(_)) => pack.take_line(words).ok_or(Refused::Damaged(number))?,
            }
        }
        Err(Refused::Incomplete)
    }

    fn take_line(&mut self, words: &[&str]) -> Option<()> {
        let &[key, written_check, sound] = words else { return None };
        let clip = Clip::from_bytes(STANDARD.decode(sound).ok()?)?;
        let is_sound = u32::from_str_radix(written_check, 16) == Ok(check(key, &clip));
        (is_sound && self.clips.insert(key.to_owned(), clip).is_none()).then_some(())
    }

    /// The file, with one space between words and a line feed after each line. `web/boot/voice.ts` relies on that.
    pub fn write(&self) -> String {
        let mut text = format!("{TITLE} {VERSION}\nname {}\n", self.name);
        for (key, clip) in &self.clips {
            _ = writeln!(text, "{key} {:08x} {}", check(key, clip), STANDARD.encode(clip.bytes()));
        }
        _ = writeln!(text, "end {}", self.clips.len());
        text
    }

    /// What its speaker called its language, which need not be one that Pumzi has text for. It may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Names it, in one short line.
    pub fn set_name(&mut self, name: &str) {
        let letters = name.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
        let name: String = letters.skip_while(|letter| letter.is_whitespace()).take(MAX_NAME_CHARS).collect();
        self.name = name.trim_end().to_owned();
    }

    /// A prompt's sound, if it has been recorded.
    pub fn get(&self, prompt: Prompt) -> Option<&Clip> {
        self.clips.get(&prompt.key())
    }

    /// Adds a prompt's sound, or replaces it.
    pub fn set(&mut self, prompt: Prompt, clip: Clip) {
        self.clips.insert(prompt.key(), clip);
    }

    /// Whether it has no sound at all.
    pub fn is_empty(&self) -> bool {
        self.clips.is_empty()
    }
}

fn check(key: &str, clip: &Clip) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(key.as_bytes());
    hasher.update(clip.bytes());
    hasher.finalize()
}
