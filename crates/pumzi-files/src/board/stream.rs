//! Turns a sensor's bytes, cut anywhere, into timed readings, and says what is wrong when none come.

use super::channels::Roster;
use super::line::LONGEST_BYTES;
use super::{Channels, Sample};

/// Opening a port resets many boards, which then take up to 3 s to start; the slowest sensor adds 0.5 s.
const PATIENCE_S: f64 = 5.0;

/// Why no readings come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Nothing arrives.
    Silent,
    /// Text arrives, but it is not readings.
    Garbage,
    /// What arrives is not even text, as when the two ends use different baud rates.
    WrongBaud,
}

/// One connection's bytes. It knows nothing of serial ports or Bluetooth.
#[derive(Clone, Debug)]
pub struct Stream {
    /// The line so far, or `None` while skipping one whose start was missed or which is too long.
    partial: Option<Vec<u8>>,
    last: Option<Timing>,
    roster: Roster,
    /// When the last reading came, or the stream opened.
    last_reading_s: f64,
    last_byte_s: f64,
    /// Bytes since the last reading, and how many of them are not text.
    bytes: u64,
    odd_bytes: u64,
}

#[derive(Clone, Copy, Debug)]
struct Timing {
    time_s: f64,
    clock_s: Option<f64>,
}

impl Stream {
    /// A stream that opened at `now_s`. Its first line is dropped, since the start may be missing.
    pub fn new(now_s: f64) -> Self {
        Self {
            partial: None,
            last: None,
            roster: Roster::default(),
            last_reading_s: now_s,
            last_byte_s: now_s,
            bytes: 0,
            odd_bytes: 0,
        }
    }

    /// Takes bytes that arrived at `now_s`, and gives the readings that they complete.
    pub fn push(&mut self, bytes: &[u8], now_s: f64) -> Vec<Sample> {
        let mut samples = Vec::new();
        for &byte in bytes {
            self.last_byte_s = now_s;
            if byte == b'\n' || byte == b'\r' {
                let ended = self.partial.replace(Vec::new()).unwrap_or_default();
                let line = str::from_utf8(&ended).ok().and_then(Sample::parse);
                samples.extend(line.map(|line| self.stamp(line, now_s)));
                continue;
            }
            self.bytes += 1;
            self.odd_bytes += u64::from(!(byte.is_ascii_graphic() || byte.is_ascii_whitespace()));
            match &mut self.partial {
                Some(partial) if partial.len() < LONGEST_BYTES => partial.push(byte),
                _ => self.partial = None,
            }
        }
        samples
    }

    /// The channels that have lately come.
    pub fn channels(&self) -> Channels {
        self.roster.channels()
    }

    /// What is wrong at `now_s`, if no reading has come for some seconds.
    pub fn fault(&self, now_s: f64) -> Option<Fault> {
        if now_s - self.last_reading_s < PATIENCE_S {
            None
        } else if now_s - self.last_byte_s > PATIENCE_S / 2.0 {
            Some(Fault::Silent)
        } else if 4 * self.odd_bytes > self.bytes {
            // Over half of all bytes are not text, against a few in text with a degree sign.
            Some(Fault::WrongBaud)
        } else {
            Some(Fault::Garbage)
        }
    }

    fn stamp(&mut self, line: Sample, now_s: f64) -> Sample {
        self.roster.note(&line);
        let waited_s = (now_s - self.last_reading_s).max(0.0);
        let time_s = self.last.map_or(now_s, |last| {
            let step_s = line.clock_s.zip(last.clock_s).map(|(clock_s, before_s)| clock_s - before_s);
            // A clock that goes back or leaps has restarted, overflowed or been garbled on the way.
            last.time_s
                + step_s.filter(|step_s| (0.0..waited_s + PATIENCE_S).contains(step_s)).unwrap_or(waited_s)
        });
        self.last = Some(Timing { time_s, clock_s: line.clock_s });
        (self.last_reading_s, self.bytes, self.odd_bytes) = (now_s, 0, 0);
        Sample { time_s, ..line }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn times(chunks: &[(&str, f64)]) -> Vec<f64> {
        let mut stream = Stream::new(0.0);
        let samples = chunks.iter().flat_map(|&(text, now_s)| stream.push(text.as_bytes(), now_s));
        samples.map(|sample| sample.time_s).collect()
    }

    #[test]
    fn bare_numbers_are_timed_by_arrival_and_the_first_fragment_is_dropped() {
        assert_eq!(times(&[(".50\r\n28", 1.0), (".75\r\n", 1.5), ("29.00\r\n", 2.0)]), [1.5, 2.0]);
    }

    #[test]
    fn the_board_clock_sets_the_steps_until_it_restarts_or_leaps() {
        let chunks = [
            ("\nms=9000 v=1\nms=9500 v=1\n", 1.0),
            ("Ready\nms=0 v=1\nms=250 v=1\n", 3.0),
            ("ms=500750 v=1\n", 3.5),
            ("ms=1000 v=1\nms=1250 v=1\n", 3.75),
        ];
        assert_eq!(times(&chunks), [1.0, 1.5, 3.5, 3.75, 4.25, 4.5, 4.75]);
    }

    #[test]
    fn a_line_that_is_too_long_is_skipped_whole() {
        assert_eq!(times(&[("\n", 0.0), (&"1".repeat(LONGEST_BYTES + 5), 1.0), ("\n2\n", 2.0)]), [2.0]);
    }

    #[test]
    fn faults_are_told_apart_and_end_with_a_reading() {
        for (bytes, now_s, expected) in [
            (&b"Sensor not found\n"[..], 1.0, Fault::Silent),
            ("\nIt is 28 °C\n".as_bytes(), 5.0, Fault::Garbage),
            (b"\x00\x80\xf8x\xfe\x00", 5.0, Fault::WrongBaud),
        ] {
            let mut stream = Stream::new(0.0);
            stream.push(bytes, now_s);
            assert_eq!((stream.fault(4.9), stream.fault(6.0)), (None, Some(expected)));
            stream.push(b"\n28.5\n", 6.0);
            assert_eq!(stream.fault(7.0), None);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn cutting_changes_nothing_and_time_never_goes_back(
            text in "((ms=[0-9]{1,5} )?(temp[=:])?-?[0-9]{1,2}\\.[0-9]{2}(\r|\n|\r\n)|.{0,4}|x{1100}){0,30}",
            sizes in prop::collection::vec(1..40_usize, 1..8),
        ) {
            let (mut whole, mut cut) = (Stream::new(0.0), Stream::new(0.0));
            let expected = whole.push(text.as_bytes(), 1.0);
            let (mut samples, mut rest) = (Vec::new(), text.as_bytes());
            for size in sizes.into_iter().cycle().take(text.len()) {
                let (chunk, after) = rest.split_at(size.min(rest.len()));
                samples.extend(cut.push(chunk, 1.0));
                rest = after;
            }
            prop_assert_eq!(format!("{samples:?}"), format!("{expected:?}"));
            prop_assert_eq!(cut.fault(6.0), whole.fault(6.0));
            prop_assert!(samples.is_sorted_by(|a, b| a.time_s <= b.time_s));
        }
    }
}
