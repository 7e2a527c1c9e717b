//! The numbers on one line.

use super::{Line, Said};
use crate::Column;
use crate::table::number;

/// A line of readings, and when it was measured.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// Seconds on the receiver's clock. It never goes back, and it keeps the steps of the board's clock where there
    /// is one; else it is when the line arrived.
    pub time_s: f64,
    /// The board's own clock in seconds, from a field that names its unit, such as `ms`.
    pub clock_s: Option<f64>,
    /// NaN says that the sensor has no reading.
    pub(super) readings: Vec<(Column, f64)>,
}

impl Sample {
    /// A line, with no time yet. Anything that is not wholly readings, such as a greeting, gives `None`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let fields: Vec<(&str, &str, &str)> = match Line::parse(text).said {
            Said::Named(fields) => fields,
            Said::Cells(cells) => match cells[..] {
                [value] => vec![("value", value, "")],
                [name, value] if name.starts_with(char::is_alphabetic) && reading(name).is_none() => {
                    vec![(name, value, "")]
                }
                _ => cells.into_iter().map(|value| ("", value, "")).collect(),
            },
            Said::Banner => return None,
        };
        let mut sample = Self { time_s: 0.0, clock_s: None, readings: Vec::new() };
        for (index, (name, value, unit)) in fields.into_iter().enumerate() {
            let (column, value) = (Column::named(index, name, unit), reading(value)?);
            match column.time_unit() {
                Some(unit) => sample.clock_s = Some(value / unit.in_a_second).filter(|s| !s.is_nan()),
                None => sample.readings.push((column, value)),
            }
        }
        // Beside other readings `t` is a time with no unit. Alone, it is a temperature.
        if sample.readings.iter().any(|(column, _)| !column.is_time()) {
            sample.readings.retain(|(column, _)| !column.is_time());
        }
        (!sample.readings.is_empty()).then_some(sample)
    }

    /// The reading of the channel with this lower-case name. A bare number is the channel `value`.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.named(name).map(|reading| reading.1)
    }

    /// The unit that came with that reading, in lower case.
    pub fn unit(&self, name: &str) -> Option<&str> {
        self.named(name)?.0.unit.as_deref()
    }

    fn named(&self, name: &str) -> Option<&(Column, f64)> {
        self.readings.iter().find(|(column, _)| column.name == name)
    }
}

/// Arduino prints `nan`, `inf` and `ovf` for numbers that it cannot show.
fn reading(text: &str) -> Option<f64> {
    let is_word = text.trim_start_matches('-').starts_with(char::is_alphabetic);
    number::value(text).or((is_word && number::is_missing(text)).then_some(f64::NAN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readings_are_told_from_other_text() {
        for (text, expected) in [
            (" 28.50 ", Some("None value=28.5")),
            ("ms=1500 temp=28.5", Some("Some(1.5) temp=28.5")),
            ("Impedance:512,AX:-0.5,\tms:20", Some("Some(0.02) Impedance=512 AX=-0.5")),
            ("Temp = 28.5 °C", Some("None Temp=28.5")),
            ("time:7,belt:ovf", Some("None belt=NaN")),
            ("512,300", Some("None column 1=512 column 2=300")),
            ("ms=20 T=28.5", Some("Some(0.02) T=28.5")),
            ("Belt 512", Some("None Belt=512")),
            ("MCP9808 demo", None),
            ("# temp=28.5", None),
            ("28.5028.75", None),
            ("ms=1500", None),
            ("ms=10 temp=28 ms=20 temp=29", None),
            ("temp=28 temp=29", None),
            ("12:41", None),
            ("", None),
        ] {
            let shown = Sample::parse(text).map(|Sample { clock_s, readings, .. }| {
                let each = readings.iter().map(|(column, value)| format!(" {}={value}", column.title));
                format!("{clock_s:?}{}", each.collect::<String>())
            });
            assert_eq!(shown.as_deref(), expected, "{text:?}");
        }
    }
}
