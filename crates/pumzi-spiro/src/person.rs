//! Who is tested, and the checks on what is typed in.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

/// Sex at birth, which the reference equations take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, strum::EnumString)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Sex {
    /// Female.
    Female,
    /// Male.
    Male,
}

/// Whether the person smokes. It is recorded, and changes no result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Smoking {
    /// Not asked.
    #[default]
    Unknown,
    /// Has never smoked.
    Never,
    /// Has stopped.
    Former,
    /// Smokes now.
    Current,
}

/// A typed value that cannot be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message says it")]
pub enum InputError {
    #[error("the age must be 2 to 120 years")]
    Age,
    #[error("the height must be 60 to 250 cm")]
    Height,
    #[error("nobody of this age is so tall: check the age and the height")]
    HeightForAge,
    #[error("the weight must be 5 to 400 kg")]
    Weight,
    #[error("the room's temperature must be 0 to 50 °C")]
    Temperature,
    #[error("the air pressure must be 500 to 1100 hPa")]
    Pressure,
    #[error("the humidity must be 0 to 100%")]
    Humidity,
}

pub(crate) fn within(value: f64, range: RangeInclusive<f64>, error: InputError) -> Result<f64, InputError> {
    if range.contains(&value) { Ok(value) } else { Err(error) }
}

/// The person who blows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Person {
    age_years: f64,
    sex: Sex,
    height_cm: f64,
    weight_kg: Option<f64>,
    smoking: Smoking,
}

impl Person {
    /// The ages of those who can blow.
    pub const AGES: RangeInclusive<f64> = 2.0..=120.0;
    /// Centimetres in an inch.
    pub const CM_PER_INCH: f64 = 2.54;
    /// Kilograms in a pound.
    pub const KG_PER_POUND: f64 = 0.453_592_37;

    /// Refuses an age or height that nobody who can blow has.
    pub fn new(age_years: f64, sex: Sex, height_cm: f64) -> Result<Self, InputError> {
        within(age_years, Self::AGES, InputError::Age)?;
        within(height_cm, 60.0..=250.0, InputError::Height)?;
        // 122 cm at 3 years and 185 cm at 10: over five standard deviations above the growth charts' median.
        within(height_cm, 0.0..=95.0 + 9.0 * age_years, InputError::HeightForAge)?;
        Ok(Self { age_years, sex, height_cm, weight_kg: None, smoking: Smoking::Unknown })
    }

    /// Adds the weight, which is recorded and changes no result.
    pub fn weighing(self, weight_kg: f64) -> Result<Self, InputError> {
        Ok(Self { weight_kg: Some(within(weight_kg, 5.0..=400.0, InputError::Weight)?), ..self })
    }

    /// Adds whether the person smokes.
    pub fn with_smoking(self, smoking: Smoking) -> Self {
        Self { smoking, ..self }
    }

    /// Age in years, with its fraction.
    pub fn age_years(self) -> f64 {
        self.age_years
    }

    /// Sex at birth.
    pub fn sex(self) -> Sex {
        self.sex
    }

    /// Standing height.
    pub fn height_cm(self) -> f64 {
        self.height_cm
    }

    /// Weight, if it was given.
    pub fn weight_kg(self) -> Option<f64> {
        self.weight_kg
    }

    /// Whether the person smokes.
    pub fn smoking(self) -> Smoking {
        self.smoking
    }

    /// The standard's "6 years or younger", which has its own limits, lasts until this birthday.
    pub const YOUNG_UNDER_YEARS: f64 = 7.0;

    /// Whether those limits apply.
    pub fn is_young_child(self) -> bool {
        self.age_years < Self::YOUNG_UNDER_YEARS
    }
}
