//! Finds the time column and turns it into seconds.

use std::fmt;

use super::{Column, SAMPLE_ROWS, Table, clock, number};
use crate::error::excerpt;
use crate::{Cause, Error};

/// Names for the time, the most trusted first: Sensor Logger has both `seconds_elapsed` and `time`.
const NAMES: [&str; 12] = [
    "t",
    "secondselapsed",
    "elapsed",
    "time",
    "timestamp",
    "temps",
    "tiempo",
    "tempo",
    "zeit",
    "muda",
    "wakati",
    "ts",
];

/// Words that say that a column numbers the samples.
const COUNTER_WORDS: &str = "sample samples index idx frame frames row rows seq sequence nseq count counter tick \
    ticks packet point points no nr num number id n i k échantillon muestra amostra";

/// How many rows are looked at to learn how a column moves: several breaths at 1,000 rows a second.
const PACE_ROWS: usize = 20_000;

/// A unit of time: its symbol, how many make a second, and its spellings.
type Unit = (&'static str, f64, &'static str);

const UNITS: [Unit; 6] = [
    ("s", 1.0, "s sec secs second seconds secondselapsed seconde secondes seg segundos sek sekunden sekunde"),
    (
        "ms",
        1e3,
        "ms msec msecs millis millisec millisecs millisecond milliseconds millisecondes milisegundos",
    ),
    ("µs", 1e6, "µs us usec usecs µsec µsecs micros microsec microsecs microsecond microseconds"),
    ("ns", 1e9, "ns nsec nsecs nanos nanosecond nanoseconds"),
    ("min", 1.0 / 60.0, "min mins minute minutes minutos minuten dakika"),
    ("h", 1.0 / 3600.0, "h hr hrs hour hours heures horas"),
];

/// How a spreadsheet keeps dates, and saves them once a cell has lost its format: days since 1900.
const DAYS: Unit = ("days", 1.0 / 86_400.0, "d day days");

/// A column of times.
pub struct Times {
    /// NaN where a time is missing.
    pub seconds: Vec<f64>,
    /// The unit that the column was taken to have.
    pub unit: &'static str,
    /// Whether only the size of the steps speaks for that unit, so that they could be ticks of any clock.
    pub is_guessed: bool,
}

/// Times with no unit, read in the likeliest one. Whoever shows a result from them must show this too.
#[derive(Clone, Debug, PartialEq)]
pub struct GuessedTime {
    /// The title of their column.
    pub title: String,
    /// The rows in a second that this reading gives.
    pub sample_hz: f64,
}

impl fmt::Display for GuessedTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "The unit of time in {:?} is a guess, which gives {:.1} samples a second. \
             If that is wrong, so is the result: put the true times in a column \"time (s)\".",
            excerpt(&self.title),
            self.sample_hz
        )
    }
}

impl Table {
    /// The column that holds the time: by its name or unit, else the first with clock times, else
    /// the first if its numbers rise.
    pub fn time_column(&self) -> Option<usize> {
        let all = || 0..self.columns.len();
        self.find(&NAMES)
            .or_else(|| all().find(|&column| self.columns[column].is_time()))
            .or_else(|| all().find(|&column| self.holds_clock_times(column)))
            .or_else(|| Some(0).filter(|&column| self.rises(column)))
    }

    /// A column of times, in seconds from wherever its clock starts.
    ///
    /// Clock times count from midnight. Numbers take the unit in the header; with none, they take
    /// the unit that puts between 1 and 1,000 rows in a second.
    pub fn seconds(&self, column: usize) -> Result<Vec<f64>, Error> {
        let seconds = self.times(column)?.seconds;
        match seconds.iter().position(|time| time.is_nan()) {
            Some(row) => Err(self.not_a_time(row, column)),
            None => Ok(seconds),
        }
    }

    /// The guess that [`Self::seconds`] makes about the time column, if it makes one.
    pub fn guessed_time(&self) -> Option<GuessedTime> {
        let column = self.time_column().filter(|&column| !self.holds_clock_times(column))?;
        let (header, pace) = (&self.columns[column], self.pace(column));
        let ((_, in_a_second, _), is_guessed) = header.unit_from_pace(pace).ok()?;
        (is_guessed && header.time_unit().is_none())
            .then(|| GuessedTime { title: header.title.clone(), sample_hz: in_a_second / pace.step })
    }

    /// As [`Self::seconds`], allowing missing times.
    pub(crate) fn times(&self, column: usize) -> Result<Times, Error> {
        if self.holds_clock_times(column) {
            let is_faulty = |cell| clock::parse(cell).is_none() && !number::is_missing(cell);
            if let Some(row) = self.cells(column).position(is_faulty) {
                return Err(self.not_a_time(row, column));
            }
            let seconds = self.gather(clock::to_seconds(self.cells(column).map(clock::parse)));
            return Ok(Times { seconds, unit: "h:m:s", is_guessed: false });
        }
        self.check_numbers(column)?;
        let header = self.column(column)?;
        let ((unit, in_a_second, _), is_guessed) = match header.time_unit() {
            Some(unit) => (unit, false),
            None => header.unit_from_pace(self.pace(column))?,
        };
        let seconds = self.gather(self.values(column).map(|time| time.unwrap_or(f64::NAN) / in_a_second));
        Ok(Times { seconds, unit, is_guessed })
    }

    /// A value for each row, in just the memory that they need.
    pub(crate) fn gather(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut all = Vec::with_capacity(self.row_count());
        all.extend(values);
        all
    }

    /// Whether a column climbs as a clock or a counter does. A logger's clock may step back now and then; a
    /// signal does so about as often as it rises.
    pub(crate) fn rises(&self, column: usize) -> bool {
        let values = self.values(column).take(PACE_ROWS).flatten();
        let steps = values.clone().zip(values.skip(1));
        let (ups, downs) =
            steps.fold((0, 0), |(ups, downs), (a, b)| (ups + usize::from(a < b), downs + usize::from(a > b)));
        ups > 10 * downs
    }

    pub(crate) fn pace(&self, column: usize) -> Pace {
        let values: Vec<f64> = self.values(column).take(PACE_ROWS).flatten().collect();
        let mut steps: Vec<f64> =
            values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0).collect();
        Pace {
            first: values.first().copied().unwrap_or(0.0),
            step: crate::median(&mut steps).unwrap_or(0.0),
            is_whole: values.iter().all(|value| value.fract() == 0.0),
            has_repeats: 2 * steps.len() < values.len(),
        }
    }

    fn holds_clock_times(&self, column: usize) -> bool {
        let clocks = self.cells(column).take(SAMPLE_ROWS).filter_map(clock::parse).count();
        2 * clocks > self.grid.len().min(SAMPLE_ROWS)
    }

    fn not_a_time(&self, row: usize, column: usize) -> Error {
        let text = excerpt(self.grid.row(row).cell(column));
        Cause::NotATime { text, column: self.label(column) }.at(self.line(row))
    }
}

/// How a column of numbers advances.
#[derive(Clone, Copy)]
pub struct Pace {
    first: f64,
    /// The usual step upward.
    pub step: f64,
    pub is_whole: bool,
    /// Whether most rows repeat the one before, as times cut to whole seconds do.
    has_repeats: bool,
}

impl Column {
    /// Whether the header says that this column holds times.
    pub(crate) fn is_time(&self) -> bool {
        NAMES.contains(&self.name.as_str()) || self.name.contains("time") || self.time_unit().is_some()
    }

    /// Whether the header says that this column numbers the samples.
    pub(crate) fn is_counter(&self) -> bool {
        let unit_says_so =
            self.unit.as_deref().is_some_and(|unit| COUNTER_WORDS.split(' ').any(|word| word == unit));
        self.title == "#" || unit_says_so || (self.says(COUNTER_WORDS) && !self.name.contains("time"))
    }

    fn time_unit(&self) -> Option<Unit> {
        let spelled = |text: &str| {
            let text = text.trim_end_matches('.');
            UNITS
                .into_iter()
                .chain([DAYS])
                .find(|(_, _, spellings)| spellings.split(' ').any(|each| each == text))
        };
        // As in `time_h`, `TimeUS`, `t/ms` and `elapsed time in minutes`.
        let after_name = || {
            let words = self.words();
            let is_named = words.iter().any(|word| NAMES.contains(&word.as_str()));
            let run_on = NAMES[1..].iter().find_map(|name| spelled(self.name.strip_prefix(name)?));
            words
                .iter()
                .rev()
                .find_map(|word| spelled(word))
                .filter(|_| is_named && self.unit.is_none())
                .or(run_on)
        };
        // By themselves, `HR` is a heart rate, `h` humidity and `day` a date.
        let alone = || spelled(&self.name).filter(|_| !self.is_named("h hr d day days"));
        let stated = self.unit.as_deref().and_then(|unit| spelled(unit.strip_prefix("in").unwrap_or(unit)));
        stated.or_else(after_name).or_else(alone)
    }

    /// Sensors report 1 to 1,000 times a second and the units are 1,000 apart, so the step tells the unit.
    /// A step of about 1 in some unit fits two of them, or a row number: that is left undecided.
    fn unit_from_pace(&self, pace: Pace) -> Result<(Unit, bool), Cause> {
        let Pace { first, step, is_whole, has_repeats } = pace;
        // From 2000 to 2099, in steps that as seconds would be too quick for any sensor.
        if (36_526.0..73_051.0).contains(&first) && step > 0.0 && step < 1.5 * DAYS.1 {
            return Ok((DAYS, false));
        }
        let mut units = UNITS.into_iter().take(4);
        // Unix time, from 2001 to 2096.
        let is_dated = |&(_, in_a_second, _): &Unit| {
            (1e9..4e9).contains(&(first / in_a_second)) && step / in_a_second < 1.5
        };
        if let Some(unit) = units.clone().find(is_dated) {
            return Ok((unit, false));
        }
        if is_whole && self.is_counter() {
            return Err(Cause::SampleNumbers(self.label()));
        }
        if self.unit.is_some() {
            return Err(Cause::UnknownTimeUnit(self.label()));
        }
        let numbers_rows = is_whole && step == 1.0 && !has_repeats;
        if self.name == "t" && step < 1.5 && !numbers_rows {
            return Ok((UNITS[0], false));
        }
        // Whole numbers under a name that says nothing of time may count anything.
        let could_be_time = !is_whole || self.name.is_empty() || self.is_time();
        let fits = |&(_, in_a_second, _): &Unit| {
            step / in_a_second < 0.9 && (in_a_second == 1.0 || step / in_a_second > 0.0011)
        };
        let unit =
            units.find(fits).filter(|_| could_be_time).ok_or_else(|| Cause::AmbiguousTime(self.label()))?;
        Ok((unit, unit.1 > 1.0))
    }
}
