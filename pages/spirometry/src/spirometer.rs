//! The plug-in sensor as a spirometer: which channel it sends, and the calibration kept for it.

use leptos::prelude::*;
use pumzi_files::board;
use pumzi_records::Moment;
use pumzi_spiro::{Calibration, Clock, Sample};
use pumzi_web::device::setting;
use pumzi_web::sensor::Sensor;
use serde::{Deserialize, Serialize};

/// Carries 500 timed lines a second of up to 23 characters.
const BAUD: u32 = 115_200;
/// The channel that needs no calibration, being in L/s.
const FLOW: &str = "flow";
/// The channels that are read, the most wanted first. A bare number is a `value`.
const CHANNELS: [&str; 3] = [FLOW, "pressure", "value"];

/// What a connected spirometer sends.
#[derive(Clone, Copy, PartialEq)]
struct Stream {
    channel: &'static str,
    clock: Clock,
}

/// What is remembered of a spirometer. Dates are local, as `2026-01-31`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Upkeep {
    /// The calibration and its date.
    pub calibrated: Option<(Calibration, String)>,
    /// The date of the last syringe check, and whether it passed.
    pub checked: Option<(String, bool)>,
}

type Listener = Box<dyn FnMut(Sample)>;

#[derive(Clone, Copy)]
pub struct Spirometer {
    pub sensor: Sensor,
    stream: RwSignal<Option<Stream>>,
    upkeep: RwSignal<Upkeep>,
    listener: StoredValue<Option<StoredValue<Listener, LocalStorage>>>,
}

impl Spirometer {
    pub fn new() -> Self {
        let spirometer = Self {
            sensor: Sensor::new(BAUD),
            stream: RwSignal::new(None),
            upkeep: RwSignal::default(),
            listener: StoredValue::new(None),
        };
        spirometer.sensor.listen(move |samples| samples.iter().for_each(|sample| spirometer.hear(sample)));
        Effect::new(move || {
            if !spirometer.sensor.is_live() {
                spirometer.stream.set(None);
            }
        });
        spirometer
    }

    fn hear(self, sample: &board::Sample) {
        let Some(stream) = self.stream.get_untracked().or_else(|| self.recognise(sample)) else { return };
        if let (Some(value), Some(listener)) = (sample.get(stream.channel), self.listener.get_value()) {
            listener.try_update_value(|listen| listen(Sample { time_s: sample.time_s, value }));
        }
    }

    fn recognise(self, sample: &board::Sample) -> Option<Stream> {
        let is_readable =
            |&channel: &&str| channel != FLOW || sample.unit(FLOW).is_none_or(|unit| unit == "l/s");
        let channel =
            CHANNELS.into_iter().filter(is_readable).find(|channel| sample.get(channel).is_some())?;
        let stream =
            Stream { channel, clock: if sample.clock_s.is_some() { Clock::Device } else { Clock::Arrival } };
        let kept = setting::get(&setting_name(channel)).and_then(|json| serde_json::from_str(&json).ok());
        self.upkeep.set(kept.unwrap_or_default());
        self.stream.set(Some(stream));
        Some(stream)
    }

    /// Hands over each reading until the calling screen is left.
    pub fn listen(self, listen: impl FnMut(Sample) + 'static) {
        self.listener.set_value(Some(StoredValue::new_local(Box::new(listen))));
    }

    /// Whose clock times the readings; `None` unless a spirometer is sending.
    pub fn clock(self) -> Option<Clock> {
        self.stream.get().map(|stream| stream.clock)
    }

    pub fn upkeep(self) -> Upkeep {
        self.upkeep.get()
    }

    /// The calibration in use, whatever its last check said.
    pub fn calibration(self) -> Option<Calibration> {
        let is_flow = self.stream.get()?.channel == FLOW;
        self.upkeep().calibrated.map(|(calibration, _)| calibration).or(is_flow.then_some(Calibration::FLOW))
    }

    /// Whether it is sending, is calibrated, and has not failed its check. A calibration of another day may be of
    /// another tube, so it must pass today's check first.
    pub fn is_fit(self) -> bool {
        let Upkeep { calibrated, checked } = self.upkeep();
        let is_fresh = calibrated.is_none_or(|(_, date)| date == today());
        self.calibration().is_some()
            && checked.map_or(is_fresh, |(date, passed)| passed && (is_fresh || date == today()))
    }

    pub fn keep_calibration(self, calibration: Calibration) {
        self.keep(Upkeep { calibrated: Some((calibration, today())), checked: None });
    }

    pub fn keep_check(self, passed: bool) {
        self.keep(Upkeep { checked: Some((today(), passed)), ..self.upkeep.get_untracked() });
    }

    fn keep(self, upkeep: Upkeep) {
        if let (Some(stream), Ok(json)) = (self.stream.get_untracked(), serde_json::to_string(&upkeep)) {
            setting::set(&setting_name(stream.channel), &json);
        }
        self.upkeep.set(upkeep);
    }
}

fn setting_name(channel: &str) -> String {
    format!("pumzi-spirometer-{channel}")
}

pub fn today() -> String {
    let now = js_sys::Date::new_0();
    Moment::new(now.get_time() as i64, -now.get_timezone_offset() as i32).local_date()
}
