//! Any other table, whose preamble may state a sample rate and the channels' names, as BioSPPy's does.

use std::borrow::Cow;

use super::{SAMPLE_RATES, Text};
use crate::table::{letters_and_digits, number};
use crate::text::lines;
use crate::{Error, Table};

const PREAMBLE_LINES: usize = 50;
const RATE_NAMES: [&str; 7] =
    ["samplingrate", "samplerate", "samplingfrequency", "samplefrequency", "fs", "srate", "samplespersecond"];

pub fn read(text: Cow<str>) -> Result<Text, Error> {
    let preamble = || lines(&text).take(PREAMBLE_LINES).map(|(line, _)| line);
    let sample_hz = preamble().find_map(stated_rate);
    let labels = preamble().find_map(|line| line.strip_prefix("# Labels:="));
    let labels: Vec<String> = labels.unwrap_or_default().split_whitespace().map(str::to_owned).collect();
    let table = Table::of_text(text, None)?.named(&labels);
    Ok(Text { table, sample_hz, note: None, blocks: 1 })
}

/// As in `# Sampling Rate (Hz):= 1000.00` and `Sample rate,2 kHz`.
fn stated_rate(line: &str) -> Option<f64> {
    let (name, rest) = line.split_at(line.find(|c: char| c.is_ascii_digit())?);
    let (value, unit) =
        rest.split_at(rest.find(|c: char| !(c.is_ascii_digit() || ".,".contains(c))).unwrap_or(rest.len()));
    let said = letters_and_digits(name) + &letters_and_digits(unit);
    let factor = match RATE_NAMES.iter().find_map(|name| said.strip_prefix(name))? {
        "" | "hz" | "sps" | "sampless" => 1.0,
        "khz" => 1e3,
        _ => return None,
    };
    // `1,000` is a thousand to some and one to others.
    let number = number::parse(value.trim_end_matches(','))
        .filter(|number| !number.could_be_thousands || number.mark == Some('.'))?;
    Some(number.value * factor).filter(|hz| SAMPLE_RATES.contains(hz))
}
