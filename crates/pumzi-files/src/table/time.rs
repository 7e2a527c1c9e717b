//! Finds the time column and turns it into seconds.

use std::ops::RangeInclusive;

use super::{Column, SAMPLE_ROWS, Table, TimeOffer, TimeUnit, clock, number};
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
pub(super) const PACE_ROWS: usize = 20_000;

/// The rows in a second for which a unit is offered, and the rate that sensors most often have.
const OFFERED_HZ: RangeInclusive<f64> = 0.4..=5_000.0;
const USUAL_HZ: f64 = 100.0;
/// A unit that makes a recording shorter than this is the least likely.
const SHORTEST_S: f64 = 3.0;
/// Steps that can only be seconds. As minutes they are too slow to show a breath, and as milliseconds, 4,000 a second.
const ONLY_SECONDS: RangeInclusive<f64> = 1.0 / 240.0..=0.25;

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
    /// Clock times count from midnight. Numbers need a unit that the table leaves in no doubt.
    pub fn seconds(&self, column: usize) -> Result<Vec<f64>, Error> {
        let seconds = self.times(column, None)?.0;
        match seconds.iter().position(|time| time.is_nan()) {
            Some(row) => Err(self.not_a_time(row, column)),
            None => Ok(seconds),
        }
    }

    /// As [`Self::seconds`], with NaN for a missing time, and with the unit. `given` is the user's word on that.
    pub(crate) fn times(
        &self,
        column: usize,
        given: Option<TimeUnit>,
    ) -> Result<(Vec<f64>, &'static str), Error> {
        if self.holds_clock_times(column) {
            let is_faulty = |cell| clock::parse(cell).is_none() && !number::is_missing(cell);
            if let Some(row) = self.cells(column).position(is_faulty) {
                return Err(self.not_a_time(row, column));
            }
            return Ok((self.gather(clock::to_seconds(self.cells(column).map(clock::parse))), "h:m:s"));
        }
        self.check_numbers(column)?;
        let (header, pace) = (self.column(column)?, self.pace(column));
        let unit = match (header.time_unit().or(pace.unit_of_dates()), given) {
            (Some(stated), Some(given)) if stated != given => Err(Cause::OtherTimeUnit(stated.symbol)),
            (Some(unit), _) | (None, Some(unit)) => Ok(unit),
            (None, None) => self.unstated_unit(header, pace),
        }?;
        let seconds = self.values(column).map(|time| time.unwrap_or(f64::NAN) / unit.in_a_second);
        Ok((self.gather(seconds), unit.symbol))
    }

    /// Seconds, where the format says so or nothing else fits. Whole numbers could be the ticks of any clock.
    fn unstated_unit(&self, header: &Column, pace: Pace) -> Result<TimeUnit, Cause> {
        let Pace { step, is_whole, has_repeats, .. } = pace;
        if is_whole && header.is_counter() {
            return Err(Cause::SampleNumbers(header.label()));
        }
        let numbers_rows = is_whole && step == 1.0 && !has_repeats;
        let is_own_format = header.name == "t" || (header.name.is_empty() && !is_whole);
        let is_physics_toolbox = header.name == "time" && self.find(&["gFx", "aT", "wx"]).is_some();
        let is_seconds = ((is_own_format || is_physics_toolbox) && step < 1.5 && !numbers_rows)
            || (header.is_time() && ONLY_SECONDS.contains(&step));
        if is_seconds && header.unit.is_none() && !header.is_unreadable() {
            return Ok(TimeUnit::SECONDS);
        }
        let offer = |unit: TimeUnit| TimeOffer { unit, sample_hz: unit.in_a_second / step };
        let oddness = |offer: &TimeOffer| (offer.sample_hz / USUAL_HZ).ln().abs();
        let mut offers: Vec<_> = TimeUnit::usual().map(offer).collect();
        offers.retain(|offer| OFFERED_HZ.contains(&offer.sample_hz) && !numbers_rows);
        let is_brief = |offer: &TimeOffer| (self.row_count() as f64) < SHORTEST_S * offer.sample_hz;
        offers.sort_by(|a, b| is_brief(a).cmp(&is_brief(b)).then(oddness(a).total_cmp(&oddness(b))));
        Err(Cause::AmbiguousTime { column: header.label(), offers })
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

impl Pace {
    /// The unit in which these are dates of this century, a moment apart.
    fn unit_of_dates(self) -> Option<TimeUnit> {
        let is_date = |unit: &TimeUnit| {
            let years = if *unit == TimeUnit::DAYS {
                36_526.0..73_051.0
            } else {
                1e9 * unit.in_a_second..4e9 * unit.in_a_second
            };
            years.contains(&self.first) && self.step / unit.in_a_second < 1.5
        };
        TimeUnit::usual().take(4).chain((self.step > 0.0).then_some(TimeUnit::DAYS)).find(is_date)
    }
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

    pub(crate) fn time_unit(&self) -> Option<TimeUnit> {
        let spelled = TimeUnit::spelled;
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
        stated.or_else(|| after_name().or_else(alone).filter(|_| !self.is_unreadable()))
    }
}
