//! When each row of a table was measured: by its own times, or by a sample rate.

use super::{ColumnUse, Quantity, Reader};
use crate::{Cause, Error, Question, Table, TimeUnit};

/// Loggers stamp rows on arrival, so times may step back a little. More than this is a restart.
const MOST_BACKWARD_S: f64 = 1.0;
/// A board's nominal rate and its real one differ by less than this share.
const SAME_RATE: f64 = 0.1;
/// Two samples to a breath at the top of the range.
const SLOWEST_USEFUL_HZ: f64 = 4.0;

/// The time of each row.
#[derive(Debug)]
pub struct Clock {
    ticks: Ticks,
    /// The column that holds times or sample numbers.
    pub column: Option<usize>,
    pub column_use: ColumnUse,
}

#[derive(Debug)]
enum Ticks {
    Listed(Vec<f64>),
    Even { hz: f64, rows: usize },
}

impl Clock {
    /// `stated` is the sample rate in the file's preamble.
    pub fn read(table: &Table, told: &Reader, stated: Option<f64>) -> Result<Self, Error> {
        let (column, given) = (table.time_column().filter(|_| table.columns().len() > 1), told.sample_hz);
        let in_unit = |unit| Self::of_times(table, column.ok_or(Cause::NoTime)?, unit);
        let (open, hz) = match (in_unit(told.time_unit), given.or(stated)) {
            (Ok(clock), _) => return check_rate(clock.rows_a_second(), given).map(|()| clock),
            (Err(error), Some(hz)) if error.cause.question() == Some(Question::SampleRate) => {
                (error.cause, hz)
            }
            (Err(error), _) => return Err(error),
        };
        check_rate(stated.unwrap_or(hz), given)?;
        // A rate that a usual unit gives settles the unit, and the file's own times are then the better clock.
        let offers = if let Cause::AmbiguousTime { offers, .. } = &open { &offers[..] } else { &[] };
        let mut clocks = offers.iter().filter_map(|offer| in_unit(Some(offer.unit)).ok());
        let settled = clocks.find(|clock| is_same_rate(clock.rows_a_second(), hz));
        Ok(settled
            .unwrap_or_else(|| Self::of_rate(table, column, hz, matches!(open, Cause::SampleNumbers(_)))))
    }

    /// Seconds for each row, NaN where missing.
    pub fn seconds(&self) -> impl Iterator<Item = f64> + Clone {
        let rows = match self.ticks {
            Ticks::Listed(ref times) => times.len(),
            Ticks::Even { rows, .. } => rows,
        };
        (0..rows).map(|row| match self.ticks {
            Ticks::Listed(ref times) => times[row],
            Ticks::Even { hz, .. } => row as f64 / hz,
        })
    }

    fn of_times(table: &Table, column: usize, unit: Option<TimeUnit>) -> Result<Self, Error> {
        let (mut seconds, unit) = table.times(column, unit)?;
        if !table.has_header() {
            drop_cut_first_time(&mut seconds);
        }
        check_order(&seconds, table)?;
        spread_whole_seconds(&mut seconds);
        let column_use = ColumnUse::new(&table.columns()[column].title, Quantity::Time, Some(unit));
        Ok(Self { ticks: Ticks::Listed(seconds), column: Some(column), column_use })
    }

    /// Sample numbers and even ticks are followed where there are any, so that a lost row keeps its time.
    fn of_rate(table: &Table, column: Option<usize>, hz: f64, is_counter: bool) -> Self {
        let numbering = column.and_then(|column| {
            let (pace, numbers) = (table.pace(column), table.values(column).flatten());
            let mut steps = numbers.clone().zip(numbers.clone().skip(1)).map(|(from, to)| to - from);
            let is_numbering =
                pace.is_whole && pace.step > 0.0 && (is_counter || steps.all(|step| step % pace.step == 0.0));
            (is_numbering && numbers.is_sorted_by(|a, b| a < b)).then_some((column, pace.step))
        });
        let (ticks, titles) = match numbering {
            Some((column, step)) => {
                // Every tenth sample may have been kept. A rate too low to be theirs is that of the rows.
                let numbers_hz = if is_counter && hz / step >= SLOWEST_USEFUL_HZ { hz } else { hz * step };
                let seconds = table.values(column).map(|number| number.unwrap_or(f64::NAN) / numbers_hz);
                (
                    Ticks::Listed(table.gather(seconds)),
                    format!("{}, {numbers_hz} Hz", table.columns()[column].title),
                )
            }
            None => (Ticks::Even { hz, rows: table.row_count() }, format!("{hz} Hz")),
        };
        Self { ticks, column, column_use: ColumnUse::new(&titles, Quantity::Time, None) }
    }

    /// Over runs of rows, since loggers stamp several rows alike, and by the median, since they lose some.
    fn rows_a_second(&self) -> f64 {
        const RUN_ROWS: usize = 25;
        let times = self.seconds().filter(|time| !time.is_nan());
        let run = RUN_ROWS.min(times.clone().count().saturating_sub(1)).max(1);
        let ends = times.step_by(run);
        let mut spans: Vec<f64> = ends.clone().zip(ends.skip(1)).map(|(from, to)| to - from).collect();
        run as f64 / crate::median(&mut spans).unwrap_or(f64::NAN)
    }
}

/// Refuses a sample rate that the file itself contradicts.
pub fn check_rate(file_hz: f64, given: Option<f64>) -> Result<(), Error> {
    match given {
        Some(hz) if !is_same_rate(file_hz, hz) => Err(Cause::OtherSampleRate(format!("{file_hz:.1}")).into()),
        _ => Ok(()),
    }
}

fn is_same_rate(first: f64, second: f64) -> bool {
    (first / second - 1.0).abs() <= SAME_RATE
}

/// A capture that starts in mid-line keeps only the last digits of its first time, which puts it long before the rest.
fn drop_cut_first_time(times: &mut [f64]) {
    if let [first, second, third, ..] = times
        && *second - *first > MOST_BACKWARD_S.max(20.0 * (*third - *second))
    {
        *first = f64::NAN;
    }
}

fn check_order(times: &[f64], table: &Table) -> Result<(), Error> {
    /// With more rows than this to each time on average, the times have lost their seconds.
    const MOST_ROWS_A_TIME: usize = 2_000;
    let (mut latest, mut steps) = (f64::NEG_INFINITY, 0);
    for (row, &time) in times.iter().enumerate() {
        if time < latest - MOST_BACKWARD_S {
            return Err(Cause::TimeGoesBack.at(table.line(row)));
        }
        steps += usize::from(time > latest);
        latest = latest.max(time);
    }
    let is_whole_minutes = times.iter().all(|time| time % 60.0 == 0.0) && times.len() > 2 * steps;
    if is_whole_minutes || times.len() > MOST_ROWS_A_TIME * steps || (steps == 1 && times.len() > 2) {
        return Err(Cause::TimeStandsStill.into());
    }
    Ok(())
}

/// A spreadsheet drops the fractions of seconds when it saves clock times. Rows that share a second
/// are spread evenly over it, and those of the first and last seconds at their neighbours' pace.
fn spread_whole_seconds(times: &mut [f64]) {
    let rows = times.len();
    let seconds = times.chunk_by(f64::eq).count();
    if seconds < 3 || seconds == rows || times.iter().any(|time| time.fract() != 0.0) {
        return;
    }
    let count = |index: usize| times.chunk_by(f64::eq).nth(index).map_or(0, <[f64]>::len);
    let (after_first, before_last) = (count(1), count(seconds - 2));
    for (index, second) in times.chunk_by_mut(f64::eq).enumerate() {
        let slots = match index {
            0 => second.len().max(after_first),
            _ if index == seconds - 1 => second.len().max(before_last),
            _ => second.len(),
        };
        let first_slot = if index == 0 { slots - second.len() } else { 0 };
        for (slot, time) in (first_slot..).zip(second) {
            *time += slot as f64 / slots as f64;
        }
    }
}
