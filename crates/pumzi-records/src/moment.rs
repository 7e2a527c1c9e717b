//! A time together with the zone that the phone was in.

use std::fmt;

use chrono::{DateTime, Datelike, FixedOffset, Months, NaiveDate, Offset, SecondsFormat, Utc};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// An instant and its offset from UTC. It is written as RFC 3339, to the millisecond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(DateTime<FixedOffset>);

/// The start of the year 9999: RFC 3339 has four digits for the year.
const LAST_MS: i64 = 253_370_764_800_000;

/// The start of 2025, before which there was no Pumzi. A phone whose battery ran out starts earlier.
const FIRST_MS: i64 = 1_735_689_600_000;
/// A phone that corrects its own clock moves it by less than this.
const DRIFT_MS: i64 = 600_000;

/// 120 years. An earlier birth date is one that is still being typed.
const MOST_MONTHS: u16 = 1440;

impl Moment {
    /// From milliseconds since 1970 and minutes east of UTC. A clock set to nonsense still gives a time.
    pub fn new(unix_ms: i64, minutes_east: i32) -> Self {
        let zone = FixedOffset::east_opt(minutes_east.saturating_mul(60)).unwrap_or(Utc.fix());
        let instant = DateTime::from_timestamp_millis(unix_ms.clamp(0, LAST_MS)).unwrap_or_default();
        Self(instant.with_timezone(&zone))
    }

    /// Milliseconds since 1970.
    pub fn unix_ms(self) -> i64 {
        self.0.timestamp_millis()
    }

    /// Whether a clock that shows this must be wrong, or was wrong at `earlier_ms`, a time that it showed before.
    pub fn is_behind(self, earlier_ms: i64) -> bool {
        self.unix_ms() < FIRST_MS.max(earlier_ms.saturating_sub(DRIFT_MS))
    }

    /// A log of what a phone's clock showed as it saved its last two records, with this time for the record `id`. The
    /// last alone would not do: it may be the very one that a wrong clock is making.
    pub fn noted_in(self, log: &str, id: &str) -> String {
        let (last, before) = log.split_once('\n').unwrap_or((log, ""));
        let is_same = last.split_once(' ').is_some_and(|(_, own)| own == id);
        let (own, other) = if is_same { (last, before) } else { ("", last) };
        format!("{} {id}\n{other}", self.unix_ms().max(Self::latest_in(own)))
    }

    /// The latest time in such a log, in milliseconds since 1970.
    pub fn latest_in(log: &str) -> i64 {
        log.lines().filter_map(|line| line.split_once(' ')?.0.parse().ok()).max().unwrap_or(0)
    }

    /// This many seconds later, in the same zone.
    pub fn after(self, seconds: f64) -> Self {
        let unix_ms = self.unix_ms().saturating_add((seconds * 1000.0).round() as i64);
        Self::new(unix_ms, self.0.offset().local_minus_utc() / 60)
    }

    /// The day on the phone's calendar, `YYYY-MM-DD`.
    pub fn local_date(self) -> String {
        format!("{:04}-{:02}-{:02}", self.0.year(), self.0.month(), self.0.day())
    }

    /// Whether the phone's calendar showed this month, `YYYY-MM`.
    pub fn is_in_month(self, month: &str) -> bool {
        let (year, month) = month.split_once('-').unwrap_or_default();
        year.parse() == Ok(self.0.year()) && month.parse() == Ok(self.0.month())
    }

    /// Days on the calendar from `earlier` to this, each in its own zone.
    pub fn days_since(self, earlier: Self) -> i32 {
        self.0.num_days_from_ce() - earlier.0.num_days_from_ce()
    }

    /// The completed months of someone born on `YYYY-MM-DD`. `None` for no date, or one to come or over 120 years ago.
    pub fn months_since_birth(self, date: &str) -> Option<u16> {
        let mut parts = date.splitn(3, '-').map(|part| part.parse::<u16>().ok());
        let born =
            NaiveDate::from_ymd_opt(parts.next()??.into(), parts.next()??.into(), parts.next()??.into())?;
        let is_reached = |months: &u16| {
            born.checked_add_months(Months::new((*months).into()))
                .is_some_and(|day| day <= self.0.date_naive())
        };
        (0..=MOST_MONTHS).take_while(is_reached).last().filter(|&months| months < MOST_MONTHS)
    }

    /// The time on the phone's clock, `YYYY-MM-DD HH:MM:SS`.
    pub fn local(self) -> String {
        self.to_string().replace('T', " ").chars().take("YYYY-MM-DD HH:MM:SS".len()).collect()
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.to_rfc3339_opts(SecondsFormat::Millis, false))
    }
}

impl Serialize for Moment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        DateTime::parse_from_rfc3339(&String::deserialize(deserializer)?).map(Self).map_err(de::Error::custom)
    }
}
