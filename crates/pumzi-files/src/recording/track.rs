//! Reads one table into a clock and a track for each sensor. The values stay in the table until they are needed.

use super::clock::Clock;
use super::{ColumnUse, Quantity, Reader, axes};
use crate::lab::Text;
use crate::table::number;
use crate::{Cause, Error, Table, channel};

/// One table's sensors, which share its clock.
#[derive(Debug)]
pub struct Sheet {
    table: Table,
    pub clock: Clock,
    pub tracks: Vec<Track>,
}

/// Where one sensor's values are, and how to bring them to the core's units.
#[derive(Debug)]
pub struct Track {
    pub column_use: ColumnUse,
    columns: Vec<usize>,
    factor: f64,
    zeros_are_missing: bool,
}

impl Sheet {
    pub fn read(file_name: &str, text: Text, reader: &Reader) -> Result<Self, Error> {
        let Text { table, sample_hz, .. } = text;
        let clock = Clock::read(&table, reader, sample_hz)?;
        let track = |columns: &[usize], quantity, unit| {
            let titles: Vec<&str> =
                columns.iter().map(|&column| table.columns()[column].title.as_str()).collect();
            let column_use = ColumnUse::new(&titles.join(", "), quantity, unit);
            Track { column_use, columns: columns.to_vec(), factor: 1.0, zeros_are_missing: false }
        };
        let checked = |columns: &[usize], quantity, unit| {
            columns
                .iter()
                .try_for_each(|&column| table.check_numbers(column))
                .map(|()| track(columns, quantity, unit))
        };
        let others = beside_time(&table, clock.column);

        let mut tracks = Vec::new();
        let triples = if reader.column.is_some() { Vec::new() } else { axes::triples(&table, &others)? };
        for triple in triples {
            tracks.extend(triple.read(&table, file_name)?.map(|sensor| Track {
                factor: sensor.factor,
                zeros_are_missing: sensor.zeros_are_missing,
                ..track(&triple.columns, sensor.quantity, Some(sensor.unit))
            }));
        }
        if tracks.is_empty() {
            let column = breathing_column(&table, clock.column, reader.column.as_deref())?;
            tracks.push(checked(&[column], Quantity::Breathing, None)?);
        } else if !table.has_header() && others.len() == 4 {
            tracks.push(checked(&others[..1], Quantity::Impedance, Some("Ω"))?);
        } else if let Some(column) = table.find(&["impedance"]) {
            tracks.push(checked(&[column], Quantity::Impedance, Some("Ω"))?);
        } else if let (Some(beta), Some(gamma)) = (table.find(&["beta"]), table.find(&["gamma"])) {
            tracks.push(checked(&[beta, gamma], Quantity::Orientation, Some("deg"))?);
        }
        Ok(Self { table, clock, tracks })
    }

    pub fn with_file(mut self, name: String) -> Self {
        for track in &mut self.tracks {
            track.column_use.file = Some(name.clone());
        }
        self.clock.column_use.file = Some(name);
        self
    }

    /// A track's value in each row. A sensor with fewer than three axes leaves the rest at zero.
    pub fn values<'a>(&'a self, track: &'a Track) -> impl Iterator<Item = Option<[f64; 3]>> {
        self.table.rows().map(|row| {
            let mut axes = [0.0; 3];
            for (axis, &column) in axes.iter_mut().zip(&track.columns) {
                *axis = number::value(row.cell(column))? * track.factor;
            }
            Some(axes).filter(|&axes| !(track.zeros_are_missing && axes == [0.0; 3]))
        })
    }
}

/// The columns of numbers that are not times.
fn beside_time(table: &Table, time: Option<usize>) -> Vec<usize> {
    let numbers: Vec<usize> = table.number_columns().collect();
    let is_other = |&column: &usize| {
        let header = &table.columns()[column];
        // A sensor may take a while to give its first reading.
        Some(column) != time && !header.is_time() && (numbers.contains(&column) || header.name == "value")
    };
    (0..table.columns().len()).filter(is_other).collect()
}

/// The columns that could be a breathing signal: not a row number, nor a board's own clock.
pub fn candidates(table: &Table, time: Option<usize>) -> Vec<usize> {
    let mut columns = beside_time(table, time);
    let is_alone = columns.len() == 1;
    columns.retain(|&column| {
        let header = &table.columns()[column];
        let never_falls = || table.values(column).flatten().is_sorted();
        let is_clock = || header.name.is_empty() && !is_alone && table.rises(column) && never_falls();
        let is_counter = || header.is_counter() && (table.rises(column) || never_falls());
        !is_counter() && !is_clock()
    });
    columns
}

fn breathing_column(table: &Table, time: Option<usize>, wanted: Option<&str>) -> Result<usize, Error> {
    let candidates = candidates(table, time);
    // Readings with words attached, such as `28.5 C`, are the fault to name.
    if candidates.is_empty()
        && let Err(error) = table.check_numbers(table.columns().len() - 1)
        && is_worded_reading(&error.cause)
    {
        return Err(error);
    }
    Ok(channel::choose(table.columns(), &candidates, wanted)?)
}

fn is_worded_reading(cause: &Cause) -> bool {
    matches!(cause, Cause::NotANumber { text, .. } if text.contains(char::is_numeric) && !text.contains(':'))
}
