//! The room's air, for the BTPS correction. What was given last is offered again, but not another day's temperature.

use leptos::prelude::*;
use pumzi_files::large_number;
use pumzi_show::text::parse;
use pumzi_spiro::{InputError, Room, Test};
use pumzi_web::device::setting;
use pumzi_web::t::{self, spiro_form as text};
use pumzi_web::ui::{Button, Look, Picture, Screen};

use crate::form::Problem;
use crate::parts::Field;
use crate::session::{Session, Step};
use crate::sitting::Sitting;
use crate::spirometer::today;
use crate::words;

const ROOM_SETTING: &str = "pumzi-spirometry-room";
const DATE_SETTING: &str = "pumzi-spirometry-room-date";

pub fn room(session: Session) -> AnyView {
    let person = if let Step::Room(person) = untrack(|| session.step()) { Some(person) } else { None };
    let to_correct = session
        .read(|sitting| (sitting.test.room, sitting.record.body.site.clone()))
        .filter(|_| person.is_none());
    // Degrees in one Celsius degree, and the reading at 0 °C.
    let (unit, degrees, freezing) =
        if session.form.is_imperial.get() { ("°F", 1.8, 32.0) } else { ("°C", 1.0, 0.0) };
    let is_of_today = to_correct.is_some() || setting::get(DATE_SETTING) == Some(today());
    let (last, site) = to_correct.or_else(|| serde_json::from_str(&setting::get(ROOM_SETTING)?).ok()).unzip();
    let field = |value: Option<f64>| {
        RwSignal::new(value.map_or(String::new(), |value| ((value * 10.0).round() / 10.0).to_string()))
    };
    // The temperature has no default, since it moves the correction most.
    let temperature =
        field(last.filter(|_| is_of_today).map(|room| room.temperature_c() * degrees + freezing));
    let pressure = field(Some(last.map_or(1013.0, Room::pressure_hpa)));
    let humidity = field(Some(last.map_or(50.0, Room::humidity_percent)));
    let (altitude, site) = (field(None), RwSignal::new(site.unwrap_or_default()));
    Effect::new(move || {
        if let Some(metres) = Some(altitude.get()).filter(|text| !text.trim().is_empty()) {
            let hpa = Room::pressure_at_altitude(large(&metres));
            pressure.set(if hpa.is_finite() { format!("{hpa:.0}") } else { String::new() });
        }
    });

    let offered = StoredValue::new([temperature, pressure, humidity].map(|field| field.get_untracked()));
    let problem = RwSignal::<Problem>::new(None);
    let value = |field: RwSignal<String>| parse(&field.get_untracked()).unwrap_or(f64::NAN);
    let next = move || match Room::new(
        (value(temperature) - freezing) / degrees,
        large(&pressure.get_untracked()),
        value(humidity),
    ) {
        Ok(room) => {
            let site = site.get_untracked();
            // The room of an old test is not today's.
            if person.is_some() || session.read(Sitting::is_open) == Some(true) {
                setting::set(ROOM_SETTING, &serde_json::to_string(&(room, &site)).unwrap_or_default());
                setting::set(DATE_SETTING, &today());
            }
            let Some(person) = person else {
                let is_changed = [temperature, pressure, humidity].map(|field| field.get_untracked())
                    != offered.get_value();
                session.change(move |Sitting { test, record, .. }| {
                    site.trim().clone_into(&mut record.body.site);
                    if is_changed {
                        test.correct_room(room);
                    }
                });
                return session.back();
            };
            session.take_up(Some(Sitting::new(
                Test::new(person, room),
                &pumzi_web::ui::composed(&session.form.code.get_untracked()),
                &site,
                &session.last_record.get_untracked().0,
            )));
            session.go(Step::Blows);
        }
        Err(error) => {
            let field = match error {
                InputError::Temperature => "temperature",
                InputError::Pressure => "pressure",
                _ => "humidity",
            };
            problem.set(Some((field, words::input_error(error))));
        }
    };
    let footer = move || view! { <Button label=t::common::next() icon="next" look=Look::Primary hook="next" on_press=next /> };
    view! {
        <Screen title=text::room() back=move || session.back() footer>
            <div class="intro">
                <Picture name="spiro-room" />
                <Field name="temperature" label=text::temperature(unit) value=temperature problem />
            </div>
            <Field name="pressure" label=text::pressure() value=pressure problem />
            <Field name="altitude" label=text::altitude() value=altitude problem />
            <Field name="humidity" label=text::humidity() value=humidity problem />
            <Field name="site" label=text::site() value=site />
        </Screen>
    }
    .into_any()
}

/// NaN, which every check refuses, if it is no number.
fn large(text: &str) -> f64 {
    large_number(&pumzi_records::plain_text(text)).unwrap_or(f64::NAN)
}
