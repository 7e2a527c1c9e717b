//! The thermal mask, from the bytes that it sends to a count, on simulated signals.

use pumzi_core::sensor::{Counter, SensorCounter};
use pumzi_core::simulate::{self, Breathing, Sensor};
use pumzi_core::{Age, Length, Outcome, Plan, Refusal};
use pumzi_files::board::{Chosen, Stream};
use pumzi_files::{File, Question, Reader};

const CHILD: Age = Age::Months(14);
/// How long the chip takes to follow the air.
const LAG_S: f64 = 0.7;
/// How far a breath swings the air's temperature at each place.
const MOUTH_C: f64 = 4.0;
const NOSE_C: f64 = 2.0;

/// Counts pieces of a stream, each with the time when it arrives.
fn count<'a>(age: Age, pieces: impl IntoIterator<Item = (f64, &'a [u8])>) -> Option<Outcome> {
    let plan = Plan { age, length: Length::UntilSafe };
    let (mut stream, mut counter) = (Stream::new(0.0), None);
    stream.push(b"MCP9808 demo\r\n", 0.0);
    for (now_s, bytes) in pieces {
        for line in stream.push(bytes, now_s) {
            let sample = stream.channels().choose(None)?.of(&line)?;
            counter.get_or_insert_with(|| SensorCounter::start(plan, &sample, None)).feed(&sample);
        }
    }
    counter?.outcome()
}

/// The published mask: a bare number in steps of 0.25 C, on 20 s of warm-up.
fn bare_mask(age: Age, breathing: &Breathing, hz: u32, swing_c: f64) -> Option<Outcome> {
    let (mut felt, mut lines) = (0.0, Vec::new());
    for step in 0..10_000 {
        let time_s = f64::from(step) / 100.0;
        felt += (breathing.depth(time_s) - felt) * 0.01 / LAG_S;
        let celsius = 32.0 - 4.0 * (-time_s / 7.0).exp() - swing_c * felt;
        if step % (100 / hz) == 0 {
            lines.push((time_s, format!("{:.2}\r\n", (4.0 * celsius).round() / 4.0)));
        }
    }
    count(age, lines.iter().map(|(time_s, line)| (*time_s, line.as_bytes())))
}

#[test]
fn bare_numbers_are_counted_at_the_mouth_and_at_the_nose_with_nothing_to_set() {
    let (mut cases, mut answered) = (0, 0);
    for (hz, rate) in [(2, 20.0), (4, 28.0), (4, 36.0), (5, 46.0), (10, 20.0), (10, 58.0), (10, 72.0)] {
        for (seed, swing_c) in (0..6).zip([MOUTH_C, NOSE_C].into_iter().cycle()) {
            let breathing = Breathing::new(rate, seed);
            let age = if hz == 2 { Age::Unknown } else { CHILD };
            cases += 1;
            let Some(reading) = bare_mask(age, &breathing, hz, swing_c).and_then(Outcome::reading) else {
                continue;
            };
            answered += 1;
            let truth = breathing.rate_between(reading.from_s, reading.to_s);
            assert!((reading.rate - truth).abs() <= 2.0, "{hz} Hz, seed {seed}: {reading:?} against {truth}");
        }
    }
    assert!(10 * answered >= 8 * cases, "{answered} of {cases} answered");
}

#[test]
fn two_readings_a_second_give_no_rate_for_fast_breathing() {
    // Over 60 a minute, the readings trace a slower rhythm that was never breathed.
    let outcomes = [42.0, 46.0, 58.0, 72.0, 88.0, 104.0]
        .map(|rate| bare_mask(CHILD, &Breathing::new(rate, 1), 2, MOUTH_C));
    assert!(outcomes.iter().all(|outcome| matches!(outcome, Some(Outcome::Refused(_)))), "{outcomes:?}");
    assert!(outcomes.contains(&Some(Outcome::Refused(Refusal::SlowSampling))), "{outcomes:?}");
}

#[test]
fn where_a_stream_is_cut_never_changes_the_count() {
    for seed in 0..8 {
        let samples = simulate::waveform(&Breathing::new(26.0, seed), Sensor::Thermal, seed);
        let line = |(time_s, celsius): &(f64, f64)| format!("ms={:.0} temp={celsius:.2}\r\n", 1e3 * time_s);
        let text: String = samples.iter().map(line).collect();
        let whole = count(Age::Unknown, [(0.0, text.as_bytes())]);
        assert!(whole.is_some());
        let size = fastrand::Rng::with_seed(seed).usize(1..64);
        assert_eq!(
            count(Age::Unknown, text.as_bytes().chunks(size).map(|piece| (0.0, piece))),
            whole,
            "pieces of {size}"
        );
    }
}

#[test]
fn a_board_and_its_log_choose_the_same_channel_or_both_ask() {
    for (line, expected) in [
        ("pulse=96 thorax=30", Some("thorax")),
        ("HR:96\nResp:30", Some("Resp")),
        ("temp=36.6 belt=30", Some("belt")),
        ("hum=60 temp=30", Some("temp")),
        ("Pulse = 96 bpm, Belt = 30 mV", Some("Belt")),
        ("a0=30", Some("a0")),
        ("a0=96 a1=30", None),
        ("thorax=96 abdomen=30", None),
        ("pulse=96", None),
        ("96,30", None),
    ] {
        let text = format!("=~=~=\n\nbattery=90\n{}", format!("{line}\n").repeat(60));
        let mut stream = Stream::new(0.0);
        stream.push(text.as_bytes(), 0.0);
        let live = stream.channels().choose(None);
        assert_eq!(live.as_ref().and_then(Chosen::name), expected, "{line}");
        let log = Reader::default().sample_rate(25.0).open(&[File { name: "a.log", bytes: text.as_bytes() }]);
        let logged = log.map(|log| log.columns()[1].titles.clone()).map_err(|error| error.cause.question());
        assert_eq!(logged, expected.map(str::to_owned).ok_or(Some(Question::Column)), "{line}");
    }
}
