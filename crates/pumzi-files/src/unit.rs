//! Units of time, and how they are spelled.

use std::fmt;
use std::str::FromStr;

/// A unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeUnit {
    pub(crate) symbol: &'static str,
    pub(crate) in_a_second: f64,
}

/// One way to read times that have no unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeOffer {
    /// The unit that they may have.
    pub unit: TimeUnit,
    /// The rows in a second that it gives.
    pub sample_hz: f64,
}

const SPELLINGS: [(TimeUnit, &str); 7] = [
    (
        TimeUnit::SECONDS,
        "s sec secs second seconds secondselapsed seconde secondes seg segundos sek sekunden sekunde",
    ),
    (
        TimeUnit::new("ms", 1e3),
        "ms msec msecs millis millisec millisecs millisecond milliseconds millisecondes milisegundos",
    ),
    (
        TimeUnit::new("µs", 1e6),
        "µs μs us usec usecs µsec µsecs micros microsec microsecs microsecond microseconds",
    ),
    (TimeUnit::new("ns", 1e9), "ns nsec nsecs nanos nanosecond nanoseconds"),
    (TimeUnit::new("min", 1.0 / 60.0), "min mins minute minutes minutos minuten dakika"),
    (TimeUnit::new("h", 1.0 / 3600.0), "h hr hrs hour hours heures horas"),
    (TimeUnit::DAYS, "d day days"),
];

impl TimeUnit {
    pub(crate) const SECONDS: Self = Self::new("s", 1.0);
    /// How a spreadsheet keeps dates, and saves them once a cell has lost its format: days since 1900.
    pub(crate) const DAYS: Self = Self::new("days", 1.0 / 86_400.0);

    const fn new(symbol: &'static str, in_a_second: f64) -> Self {
        Self { symbol, in_a_second }
    }

    /// Seconds and their parts, then minutes and hours.
    pub(crate) fn usual() -> impl Iterator<Item = Self> {
        SPELLINGS.into_iter().map(|(unit, _)| unit).filter(|&unit| unit != Self::DAYS)
    }

    pub(crate) fn spelled(text: &str) -> Option<Self> {
        let text = text.trim_end_matches('.');
        SPELLINGS.into_iter().find(|(_, all)| all.split(' ').any(|each| each == text)).map(|(unit, _)| unit)
    }
}

impl FromStr for TimeUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::spelled(&text.trim().to_lowercase()).ok_or("give s, ms, us, ns, min or h")
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol)
    }
}
