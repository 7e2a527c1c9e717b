//! What has been typed about a person, and reading it.

use leptos::prelude::*;
use pumzi_show::text::parse;
use pumzi_spiro::{InputError, Person, Sex, Smoking};
use pumzi_web::device::setting;
use pumzi_web::t::spiro_form as text;

use crate::words;

const UNITS_SETTING: &str = "pumzi-spirometry-units";

/// The name of the field at fault, and what to say.
pub type Problem = Option<(&'static str, &'static str)>;

/// What has been typed.
#[derive(Clone, Copy, Default)]
pub struct PersonForm {
    pub code: RwSignal<String>,
    pub is_imperial: RwSignal<bool>,
    pub years: RwSignal<String>,
    pub months: RwSignal<String>,
    pub sex: RwSignal<Option<Sex>>,
    /// Centimetres, or feet.
    pub height: RwSignal<String>,
    pub inches: RwSignal<String>,
    pub weight: RwSignal<String>,
    pub smoking: RwSignal<Smoking>,
}

impl PersonForm {
    pub fn new() -> Self {
        let form = Self::default();
        form.is_imperial.set(setting::get(UNITS_SETTING).as_deref() == Some("imperial"));
        form
    }

    pub fn clear(self) {
        [self.code, self.years, self.months].iter().for_each(|field| field.set(String::new()));
        self.sex.set(None);
        self.smoking.set(Smoking::Unknown);
        self.clear_measures();
    }

    /// Takes up what was typed before, to put it right.
    pub fn fill(self, person: Person, code: &str) {
        let text = |value: f64| ((value * 100.0).round() / 100.0).to_string();
        let (years, is_imperial) = (person.age_years().floor(), self.is_imperial.get_untracked());
        let inches = (100.0 * person.height_cm() / Person::CM_PER_INCH).round() / 100.0;
        let kg_in_one = if is_imperial { Person::KG_PER_POUND } else { 1.0 };
        self.code.set(code.to_owned());
        self.years.set(text(years));
        self.months.set(text(12.0 * (person.age_years() - years)));
        self.sex.set(Some(person.sex()));
        self.height.set(text(if is_imperial { (inches / 12.0).floor() } else { person.height_cm() }));
        self.inches.set(text(inches % 12.0));
        self.weight.set(person.weight_kg().map(|kg| text(kg / kg_in_one)).unwrap_or_default());
        self.smoking.set(person.smoking());
    }

    fn clear_measures(self) {
        [self.height, self.inches, self.weight].iter().for_each(|field| field.set(String::new()));
    }

    pub fn switch_units(self) {
        let is_imperial = !self.is_imperial.get_untracked();
        self.is_imperial.set(is_imperial);
        setting::set(UNITS_SETTING, if is_imperial { "imperial" } else { "metric" });
        // A weight typed in kilograms must not be read as pounds.
        self.clear_measures();
    }

    pub fn read(self) -> Result<Person, Problem> {
        let value = |field: RwSignal<String>| parse(&field.get_untracked());
        let months = Some(value(self.months).unwrap_or(0.0)).filter(|months| (0.0..12.0).contains(months));
        let age = value(self.years).zip(months).map_or(f64::NAN, |(years, months)| years + months / 12.0);
        let sex = self.sex.get_untracked().ok_or(Some(("sex", text::bad_sex())))?;
        let (height, weight) = (value(self.height).unwrap_or(0.0), value(self.weight));
        let (height, weight) = if self.is_imperial.get_untracked() {
            let inches = 12.0 * height + value(self.inches).unwrap_or(0.0);
            (inches * Person::CM_PER_INCH, weight.map(|pounds| pounds * Person::KG_PER_POUND))
        } else {
            (height, weight)
        };
        let person = Person::new(age, sex, height)
            .and_then(|person| weight.map_or(Ok(person), |kg| person.weighing(kg)));
        person.map(|person| person.with_smoking(self.smoking.get_untracked())).map_err(|error| {
            let field = match error {
                InputError::Age => "years",
                InputError::Weight => "weight",
                _ => "height",
            };
            Some((field, words::input_error(error)))
        })
    }
}
