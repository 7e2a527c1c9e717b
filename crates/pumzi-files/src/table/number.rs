//! Numbers, in the spellings of different countries and programs.

/// A cell read as a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// The value, taking a lone point or comma as the decimal mark.
    pub value: f64,
    /// That mark, if there is one.
    pub mark: Option<char>,
    /// Whether the mark could as well be one of thousands, as in `1,234`.
    pub could_be_thousands: bool,
}

/// Reads a finite number.
pub fn parse(cell: &str) -> Option<Number> {
    if cell.is_ascii() {
        return parse_ascii(cell);
    }
    // Spaces that do not break are how French and others group thousands.
    parse_ascii(&cell.chars().filter(|c| !['\u{a0}', '\u{202f}'].contains(c)).map(narrow).collect::<String>())
}

/// A typed number that is often over 1,000 and needs no three decimals, so that `1,800`, `1.800` and `1 800` are one.
pub fn large_number(text: &str) -> Option<f64> {
    let number = parse(&text.replace(|c: char| c.is_whitespace() || c == '\'', "").replace('٬', ","))?;
    Some(if number.could_be_thousands { (1000.0 * number.value).round() } else { number.value })
}

/// The value of a finite number.
pub fn value(cell: &str) -> Option<f64> {
    parse(cell).map(|number| number.value)
}

fn parse_ascii(cell: &str) -> Option<Number> {
    let mark_at = cell.bytes().rposition(|byte| byte == b'.' || byte == b',');
    let Some((whole, rest)) = mark_at.map(|at| cell.split_at(at)) else {
        return finite(cell).map(|value| Number { value, mark: None, could_be_thousands: false });
    };
    let (mark, other) = if rest.starts_with('.') { ('.', ',') } else { (',', '.') };
    let digits = whole.strip_prefix('-').or(whole.strip_prefix('+')).unwrap_or(whole);
    let is_grouped = digits.bytes().any(|byte| byte == other as u8);
    if is_grouped
        && !digits.split(other).enumerate().all(|(n, group)| group.len() == 3 || (n == 0 && group.len() < 3))
    {
        return None;
    }
    let value = if mark == '.' && !is_grouped {
        finite(cell)
    } else {
        finite(&[&whole.replace(other, ""), ".", &rest[1..]].concat())
    }?;
    let could_be_thousands = rest.len() == 4 && (1..=3).contains(&digits.len()) && !digits.starts_with('0');
    Some(Number { value, mark: Some(mark), could_be_thousands })
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell says that there is no value, as programs and spreadsheets do.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 11] = ["", ".", "nan", "na", "n/a", "null", "none", "inf", "infinity", "ovf", "#n/a"];
    let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    WORDS.iter().any(|word| unsigned.eq_ignore_ascii_case(word))
        || cell.chars().all(|character| narrow(character) == '-')
        // One sign that cannot be read, as a code page's dash, is no number.
        || cell.chars().eq([crate::text::UNREADABLE])
        || (cell.starts_with('#') && cell.ends_with(['!', '?']))
}

/// A digit of any script as 0 to 9. Any other character stays as it is.
pub fn ascii_digit(character: char) -> char {
    /// The zero of each script whose keyboards may type digits of their own: Arabic, Persian, N'Ko, ten scripts of
    /// South Asia, Thai, Lao, Tibetan, Burmese, Shan, Khmer, Mongolian, full-width and Adlam.
    const ZEROS: &str = "٠۰߀०০੦૦୦௦౦೦൦෦๐໐༠၀႐០᠐０𞥐";
    let digit = |zero: char| char::from_digit(u32::from(character).checked_sub(zero.into())?, 10);
    ZEROS.chars().find_map(digit).unwrap_or(character)
}

/// The ASCII form of a digit or sign from another script or a full-width keyboard.
pub fn narrow(character: char) -> char {
    match character {
        '\0'..='~' => character,
        '！'..='～' => char::from(b'!' + (character as u32 - '！' as u32) as u8),
        '٫' => '.',
        '−' | '‐'..='―' => '-',
        other => ascii_digit(other),
    }
}
