//! One line, from a board or from its log: perhaps a terminal's stamp, then whatever the board printed.

use crate::table::{is_value, number};

/// Several times the glove's line. Anything longer is noise.
pub const LONGEST_BYTES: usize = 1024;

/// A line, taken apart.
pub struct Line<'a> {
    /// When the terminal received it.
    pub stamp: Option<&'a str>,
    pub said: Said<'a>,
}

/// What a board printed.
pub enum Said<'a> {
    /// `ms=1520 temp=28.50`, `belt:512,pulse:300` or `Temp = 28.5 C`: each name, value and unit.
    Named(Vec<(&'a str, &'a str, &'a str)>),
    /// `50040,533`, a header or a message.
    Cells(Vec<&'a str>),
    /// PuTTY's heading, after which the next line may have lost its start.
    Banner,
}

impl<'a> Line<'a> {
    pub fn parse(text: &'a str) -> Self {
        let text = if text.len() > LONGEST_BYTES { "" } else { text.trim() };
        if text.starts_with("=~=~=") {
            return Self { stamp: None, said: Said::Banner };
        }
        let (stamp, text) = stamp(text).map_or((None, text), |(stamp, rest)| (Some(stamp), rest.trim()));
        Self { stamp, said: named(text).map_or_else(|| Said::Cells(cells(text)), Said::Named) }
    }
}

/// Arduino's monitor writes `12:41:21.871 -> `, PlatformIO `12:41:21.871 > `, and others put the time in brackets.
fn stamp(text: &str) -> Option<(&str, &str)> {
    let (stamp, rest) =
        text.strip_prefix('[').map_or_else(|| text.split_once('>'), |text| text.split_once(']'))?;
    let stamp = stamp.trim_end_matches([' ', '-']);
    (stamp.contains(':') && !stamp.contains(['"', '\t']) && is_value(stamp)).then_some((stamp, rest))
}

fn named(text: &str) -> Option<Vec<(&str, &str, &str)>> {
    const BETWEEN: [char; 4] = [',', ';', '\t', '|'];
    // The Teleplot viewer asks for `>` before each name.
    let mut pieces = text.trim_start_matches('>').split([':', '=']).peekable();
    let (mut name, mut readings) = (pieces.next()?.trim(), Vec::new());
    while let Some(piece) = pieces.next() {
        let piece = piece.trim();
        let (reading, next_name) = match pieces.peek() {
            Some(_) => piece.rsplit_once(BETWEEN).or_else(|| piece.rsplit_once(' '))?,
            None => (piece, ""),
        };
        let reading = reading.trim().trim_end_matches(BETWEEN);
        let unit_at = reading.find(|c: char| !(c.is_ascii_digit() || "+-.,".contains(c)));
        let (value, unit) = if is_reading(reading) { (reading, "") } else { reading.split_at(unit_at?) };
        // A repeated name means that two lines ran together.
        let is_name = name.starts_with(char::is_alphabetic) && !name.contains(BETWEEN);
        let is_new = readings.iter().all(|&(known, _, _)| known != name);
        if !(is_name && is_new && is_reading(value)) || unit.trim().contains(BETWEEN) {
            return None;
        }
        readings.push((name, value, unit.trim()));
        name = next_name.trim();
    }
    (!readings.is_empty()).then_some(readings)
}

fn cells(text: &str) -> Vec<&str> {
    let cells: Vec<&str> = match ['\t', ';', ','].into_iter().find(|&separator| text.contains(separator)) {
        Some(separator) => text.trim_end_matches(separator).split(separator).collect(),
        None => text.split_whitespace().collect(),
    };
    cells.into_iter().map(str::trim).collect()
}

fn is_reading(text: &str) -> bool {
    number::parse(text).is_some() || (text.starts_with(char::is_alphabetic) && number::is_missing(text))
}
