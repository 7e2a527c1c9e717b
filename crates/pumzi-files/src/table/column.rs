//! A column's title, taken apart into a name and a unit.

use super::number::narrow;
use crate::Cause;
use crate::error::excerpt;

/// What people put in a row of units for a column whose unit goes without saying.
const NO_UNIT: [&str; 4] = ["", "-", "unit", "units"];

/// What a table's header says of one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// The title as written, or `column 2` where there is none.
    pub title: String,
    /// The title's letters and digits in lower case, without the unit: `Flow rate (L/s)` gives `flowrate`.
    pub name: String,
    /// The unit in lower case and without spaces, from brackets, a last word or a row of units.
    pub unit: Option<String>,
}

impl Column {
    pub(crate) fn unnamed(index: usize) -> Self {
        Self { title: format!("column {}", index + 1), name: String::new(), unit: None }
    }

    pub(crate) fn named(index: usize, title: &str, unit_below: &str) -> Self {
        if title.is_empty() {
            return Self::unnamed(index);
        }
        let plain = fold(title);
        let bracketed = plain.split_once(['(', '[']).filter(|(name, _)| !name.is_empty());
        let last_word = || plain.rsplit_once([' ', '_']).filter(|(_, word)| is_unit(word));
        let (name, unit) = bracketed.or_else(last_word).unwrap_or((&plain, unit_below));
        Self {
            title: excerpt(title),
            name: letters_and_digits(name),
            unit: Some(bare_unit(unit)).filter(|unit| !NO_UNIT.contains(&unit.as_str())),
        }
    }

    /// The title's words in lower case, without digits: `VolumeResp 2` gives `volume` and `resp`.
    pub(crate) fn words(&self) -> Vec<String> {
        let (mut spaced, mut after_lower) = (String::new(), false);
        for character in self.title.chars().map(narrow).filter(|_| !self.name.is_empty()) {
            spaced.extend((after_lower && character.is_uppercase()).then_some(' '));
            spaced.extend(character.to_lowercase());
            after_lower = character.is_lowercase();
        }
        spaced
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    }

    /// Whether a word of the title is on a list with spaces between its entries. One that ends in `*` is a word's start.
    pub fn says(&self, list: &str) -> bool {
        let fits = |word: &str, entry: &str| {
            entry.strip_suffix('*').map_or(word == entry, |start| word.starts_with(start))
        };
        self.words().iter().any(|word| list.split(' ').any(|entry| fits(word, entry)))
    }

    /// Whether the whole name is on a list with spaces between its entries.
    pub(crate) fn is_named(&self, list: &str) -> bool {
        list.split(' ').any(|entry| entry == self.name)
    }

    /// Whether the name, apart from a unit in brackets, has bytes that are not UTF-8. Its words are then in pieces.
    pub(crate) fn is_unreadable(&self) -> bool {
        self.title.split(['(', '[']).next().is_some_and(|name| name.contains(crate::text::UNREADABLE))
    }

    /// How a message refers to this column.
    pub(crate) fn label(&self) -> String {
        if self.name.is_empty() { self.title.clone() } else { format!("\"{}\"", self.title) }
    }
}

/// The one column that a person means by `wanted`: by its title, its name, a word of its title, or its place
/// counted from 1.
pub fn chosen(columns: &[Column], wanted: &str) -> Result<Option<usize>, Cause> {
    let (plain, place) = (letters_and_digits(wanted), wanted.trim().parse::<usize>().ok());
    let place = place.or_else(|| plain.strip_prefix("column")?.parse().ok());
    type Test<'a> = &'a dyn Fn(usize, &Column) -> bool;
    let tests: [Test; 5] = [
        &|_, column| column.title == wanted.trim(),
        &|_, column| letters_and_digits(&column.title) == plain,
        &|_, column| column.name == plain,
        &|index, _| Some(index + 1) == place,
        &|_, column| column.title.split(' ').any(|word| letters_and_digits(word) == plain),
    ];
    for test in &tests[..if plain.is_empty() { 1 } else { tests.len() }] {
        let mut found = (0..columns.len()).filter(|&index| test(index, &columns[index]));
        match (found.next(), found.next()) {
            (None, _) => {}
            (only, None) => return Ok(only),
            _ => return Err(Cause::RepeatedColumn(excerpt(wanted))),
        }
    }
    Ok(None)
}

/// A name as [`Column::name`] spells it.
pub fn letters_and_digits(text: &str) -> String {
    fold(text).chars().filter(|character| character.is_alphanumeric()).collect()
}

/// Whether a cell or a word is a unit, and so not a name.
pub fn is_unit(text: &str) -> bool {
    const UNITS: &str = "s sec secs seconds ms msec millis milliseconds us µs micros microseconds ns nanos \
        nanoseconds min g mg m/s2 m/s^2 m/s² mps2 rad rad/s deg deg/s °/s dps ° c °c degc v mv ohm ohms ω pa kpa \
        l ml l/s l/min ml/s mm cm hz % bpm /min 1/min a.u. au unit units -";
    let unit = bare_unit(text);
    (text.starts_with(['(', '[']) && text.ends_with([')', ']']))
        || UNITS.split(' ').any(|known| known == unit)
}

fn bare_unit(text: &str) -> String {
    let text = fold(text);
    let inside = text.trim_start_matches(['(', '[']).split([')', ']']).next().unwrap_or_default();
    // The micro sign and the Greek letter look the same.
    inside.replace(' ', "").replace('μ', "µ")
}

fn fold(text: &str) -> String {
    text.chars().map(narrow).flat_map(char::to_lowercase).collect()
}
