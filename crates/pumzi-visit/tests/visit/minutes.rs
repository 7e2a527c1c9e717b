//! A sensor that keeps counting.

use pumzi_core::{Method, Outcome};
use pumzi_visit::{Effect, Event, Measurement, Origin, Round, Setup, Step};

use crate::phone::{Phone, STOPPED, UNCLEAR, rate};

fn after(minutes: &[Outcome]) -> Phone {
    let (mut phone, setup) = (Phone::open(""), Setup { methods: &[Method::Sensor], ..Setup::default() });
    phone.round = Round::new(setup, "?age_months=6", Step::Home, phone.now);
    phone.send(Event::Begin(Origin::Live));
    for &outcome in minutes {
        phone.wait(60.0).send(Event::Minute(Measurement::new(Method::Sensor, outcome)));
    }
    phone
}

#[test]
fn each_minute_is_saved_in_silence_to_the_one_visit_until_she_has_enough() {
    let mut phone = after(&[rate(45.0), UNCLEAR, rate(56.0)]);
    assert_eq!(phone.saved_rates(), [[Some(45), None, Some(56)]]);
    assert!(phone.sounds.is_empty() && matches!(phone.round.step(), Step::Counting(..)));
    phone.send(Event::Enough);
    assert_eq!((phone.round.step(), &phone.sounds[..]), (Step::Answer, &[Effect::Chime][..]));
    assert!(matches!(after(&[]).send_all([Event::Enough]).round.step(), Step::Counting(..)));
}

#[test]
fn an_alarm_ends_the_minutes_with_the_alert() {
    for alarm in [STOPPED, rate(17.0)] {
        let phone = after(&[rate(45.0), alarm, rate(45.0)]);
        assert_eq!((phone.round.step(), &phone.sounds[..]), (Step::Answer, &[Effect::Alert][..]));
        assert_eq!(phone.last().counts.len(), 2);
    }
}
