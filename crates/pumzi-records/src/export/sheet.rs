//! Writing CSV that a spreadsheet opens unharmed.

/// How a spreadsheet expects CSV. Excel takes this from the computer's region, not from the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `a,1.5`
    #[default]
    Comma,
    /// `a;1,5`, where the decimal mark is a comma.
    Semicolon,
}

/// A value, and how it must be protected.
#[derive(Clone, Debug)]
pub enum Cell {
    /// Nothing.
    Empty,
    /// A number.
    Number(f64),
    /// Text of our own making, or text for a program that must get it as it is.
    Plain(String),
    /// Text from a user or a file.
    Text(String),
}

impl Cell {
    pub(super) fn number(value: Option<impl Into<f64>>) -> Self {
        value.map_or(Self::Empty, |value| Self::Number(value.into()))
    }

    pub(super) fn plain(text: Option<impl ToString>) -> Self {
        text.map_or(Self::Empty, |text| Self::Plain(text.to_string()))
    }

    fn written(self, dialect: Dialect) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Number(value) if dialect == Dialect::Semicolon => value.to_string().replace('.', ","),
            Self::Number(value) => value.to_string(),
            Self::Text(text) if would_be_converted(&text) => format!("'{text}"),
            // Guarding an apostrophe too means that dropping one always gives the text back.
            Self::Plain(text) | Self::Text(text)
                if text.trim_start().starts_with(['=', '+', '-', '@', '\'']) =>
            {
                format!("'{text}")
            }
            Self::Plain(text) | Self::Text(text) => text,
        }
    }
}

/// Excel shows a longer whole number with an exponent, and saves it so.
const MAX_PLAIN_DIGITS: usize = 11;

/// A spreadsheet takes these, or their first three letters or more, for a month: English, French, Spanish
/// and Portuguese.
const MONTHS: &str = "january february march april may june july august september october november december \
    janvier février mars avril mai juin juillet août septembre octobre novembre décembre \
    enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre \
    janeiro fevereiro março maio junho julho setembro outubro novembro dezembro";

/// Whether a spreadsheet would make another value of it, as of `007`, `3E5`, `(5)`, `MAR-1` or `true`.
fn would_be_converted(text: &str) -> bool {
    let text = text.to_lowercase();
    let survives = text.bytes().all(|byte| byte.is_ascii_digit())
        && !text.starts_with('0')
        && text.len() <= MAX_PLAIN_DIGITS;
    let fits_a_value = |word: &str| match word {
        "" | "am" | "pm" => true,
        "e" => !text.starts_with('e'),
        _ => word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word)),
    };
    let is_value =
        text.contains(char::is_numeric) && text.split(|c: char| !c.is_alphabetic()).all(fits_a_value);
    (is_value && !survives) || matches!(&*text, "true" | "false")
}

/// UTF-8 with a byte-order mark, without which Excel garbles every script but its own, and CRLF line ends.
pub fn write<'a>(
    dialect: Dialect,
    header: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = Vec<Cell>>,
) -> String {
    let delimiter = if dialect == Dialect::Comma { "," } else { ";" };
    let line =
        |cells: Vec<String>| cells.into_iter().map(quoted).collect::<Vec<_>>().join(delimiter) + "\r\n";
    let mut text = "\u{feff}".to_owned() + &line(header.into_iter().map(str::to_owned).collect());
    text.extend(
        rows.into_iter().map(|row| line(row.into_iter().map(|cell| cell.written(dialect)).collect())),
    );
    text
}

/// Quotes around every mark that a spreadsheet may split at, where the `csv` crate minds only the file's own:
/// LibreOffice splits at all three by default, which would set free the formula in `a;=1+1`.
fn quoted(text: String) -> String {
    if text.contains([',', ';', '\t', '"', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
