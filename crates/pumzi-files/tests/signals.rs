//! Signals that were recorded oddly, and recordings of many minutes.

use std::f64::consts::TAU;

use pumzi_core::{Age, Length, Outcome, Plan, Refusal};
use pumzi_files::{File, Opened, Reader};

const CHILD: Age = Age::Months(18);

fn open(header: &str, hz: f64, seconds: f64, cells: impl Fn(usize, f64) -> Option<String>) -> Opened {
    let row = |n: usize| Some(format!("{},{}\n", n as f64 / hz, cells(n, n as f64 / hz)?));
    let text = format!("{header}\n") + &(0..(hz * seconds) as usize).filter_map(row).collect::<String>();
    Reader::default().open(&[File { name: "a.csv", bytes: text.as_bytes() }]).unwrap()
}

fn breath(rate: f64, time_s: f64) -> f64 {
    (TAU * rate / 60.0 * time_s).sin()
}

fn shown(outcome: Outcome) -> Result<u16, Refusal> {
    match outcome {
        Outcome::Counted(reading) => Ok(reading.shown().0),
        Outcome::Refused(reason) => Err(reason),
    }
}

fn count(opened: &Opened) -> Result<u16, Refusal> {
    shown(opened.count(Plan { age: CHILD, length: Length::FullMinute }).0)
}

fn trend(opened: &Opened) -> Vec<Result<u16, Refusal>> {
    opened.minutes(CHILD).unwrap().map(|minute| shown(minute.outcome)).collect()
}

#[test]
fn a_trace_that_wraps_is_mended_and_one_that_only_leaps_or_clips_is_not() {
    type Shape = fn(f64) -> f64;
    let shapes: [(&str, Shape); 6] = [
        ("wraps at the top", |t| (2500.0 + 1900.0 * breath(32.0, t)).rem_euclid(4096.0)),
        ("wraps at both ends", |t| (2048.0 + 2600.0 * breath(32.0, t)).rem_euclid(4096.0)),
        ("wraps in the middle", |t| (1500.0 * breath(32.0, t)).rem_euclid(4096.0)),
        ("clips", |t| (3.0 * breath(32.0, t)).clamp(-1.0, 1.0)),
        ("a switch", |t| breath(32.0, t).signum()),
        ("a volume that is reset", |t| (32.0 / 60.0 * t).fract()),
    ];
    for (name, shape) in shapes {
        for hz in [25.0, 125.0] {
            let opened = open("t,value", hz, 70.0, |_, t| Some(format!("{:.2}", shape(t))));
            assert_eq!((count(&opened), trend(&opened)), (Ok(32), vec![Ok(32)]), "{name} at {hz}");
        }
    }
}

#[test]
fn a_slow_channel_among_empty_cells_is_whole_and_a_silent_one_is_lost() {
    for (empty, every) in [("", 25), ("NaN", 25), ("", 20)] {
        let cells = |until_s: f64| {
            move |n: usize, t: f64| {
                let has_value = n % every == 3 && t < until_s;
                Some(if has_value { format!("0,{:.3}", breath(22.0, t)) } else { format!("0,{empty}") })
            }
        };
        assert_eq!(count(&open("t,ECG,RESP", 100.0, 64.0, cells(64.0))), Ok(22));
        assert_eq!(count(&open("t,ECG,RESP", 100.0, 64.0, cells(4.0))), Err(Refusal::LostSamples));
    }
}

#[test]
fn a_value_every_few_seconds_is_blamed_on_the_sampling() {
    for rate in [0.0, 7.0] {
        let opened = open("time (s),flow", 0.5, 600.0, |_, t| Some(format!("{:.3}", breath(rate, t))));
        assert_eq!(shown(opened.count(Plan::default()).0), Err(Refusal::SlowSampling));
    }
}

#[test]
fn each_minute_has_its_own_rate_and_a_gap_keeps_its_time() {
    let value = |_, t: f64| {
        (!(120.0..240.0).contains(&t))
            .then(|| format!("{:.3}", breath(if t < 60.0 { 30.0 } else { 62.0 }, t)))
    };
    let (opened, lost) = (open("t,value", 25.0, 305.0, value), Err(Refusal::LostSamples));
    assert_eq!(trend(&opened), [Ok(30), Ok(62), lost, lost, Ok(62)]);
    let second = opened.minutes(CHILD).unwrap().nth(1).unwrap().in_recording().reading().unwrap();
    assert_eq!((second.from_s, second.to_s.round()), (60.0, 120.0));
}

#[test]
fn a_stop_in_the_breathing_is_told_once_wherever_it_falls() {
    for from_s in (66..130).step_by(6).map(f64::from) {
        let held = |t: f64| if (from_s..from_s + 26.0).contains(&t) { 0.0 } else { breath(30.0, t) };
        let minutes = trend(&open("t,value", 25.0, 240.0, |_, t| Some(format!("{:.3}", held(t)))));
        let stops = minutes.iter().filter(|&&minute| minute == Err(Refusal::BreathingStopped)).count();
        assert_eq!((stops, minutes[0], minutes[3]), (1, Ok(30), Ok(30)), "from {from_s} s: {minutes:?}");
    }
}

#[test]
fn a_glove_and_a_phone_are_counted_minute_by_minute() {
    let tilt = |t| format!("0,{:.4},9.8", 0.098 * breath(52.0, t));
    let glove = |_, t| Some(format!("{:.2},{}", 500.0 + breath(52.0, t), tilt(t)));
    assert_eq!(trend(&open("t,impedance,ax,ay,az", 25.0, 180.0, glove)), [Ok(52); 3]);
    assert_eq!(trend(&open("t,ax,ay,az", 25.0, 180.0, |_, t| Some(tilt(t)))), [Ok(52); 3]);
}
