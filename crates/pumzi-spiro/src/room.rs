//! The room's air, and the correction of volumes to body temperature and pressure, saturated (BTPS).

use serde::{Deserialize, Serialize};

use crate::person::{InputError, within};

/// The water vapour pressure in the lungs, 47 mmHg.
const LUNG_VAPOUR_HPA: f64 = 62.66;

/// The conditions in which a test is made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Room {
    temperature_c: f64,
    pressure_hpa: f64,
    humidity_percent: f64,
}

impl Room {
    /// Takes 0 to 50 °C, 500 to 1,100 hPa (5,500 m up, to the Dead Sea) and 0 to 100% relative humidity.
    pub fn new(temperature_c: f64, pressure_hpa: f64, humidity_percent: f64) -> Result<Self, InputError> {
        Ok(Self {
            temperature_c: within(temperature_c, 0.0..=50.0, InputError::Temperature)?,
            pressure_hpa: within(pressure_hpa, 500.0..=1100.0, InputError::Pressure)?,
            humidity_percent: within(humidity_percent, 0.0..=100.0, InputError::Humidity)?,
        })
    }

    /// The standard atmosphere's pressure in hPa, for a clinic with no barometer.
    /// Weather moves it by about 3%, which moves the correction by about 0.1%.
    pub fn pressure_at_altitude(metres: f64) -> f64 {
        1013.25 * (1.0 - 2.25577e-5 * metres).powf(5.25588)
    }

    /// Degrees Celsius.
    pub fn temperature_c(self) -> f64 {
        self.temperature_c
    }

    /// Barometric pressure in hectopascals.
    pub fn pressure_hpa(self) -> f64 {
        self.pressure_hpa
    }

    /// Relative humidity, 0 to 100.
    pub fn humidity_percent(self) -> f64 {
        self.humidity_percent
    }

    /// The BTPS factor for air breathed out, which is taken to have cooled to this temperature at the sensor.
    /// It is saturated however dry the room is, and holds no more water than it had in the lungs.
    pub fn btps(self) -> f64 {
        self.factor(self.saturation_hpa().min(LUNG_VAPOUR_HPA))
    }

    /// The BTPS factor for air breathed in, which is the room's own.
    pub(crate) fn btps_inwards(self) -> f64 {
        self.factor(self.saturation_hpa() * self.humidity_percent / 100.0)
    }

    fn factor(self, vapour_hpa: f64) -> f64 {
        310.0 / (273.0 + self.temperature_c) * (self.pressure_hpa - vapour_hpa)
            / (self.pressure_hpa - LUNG_VAPOUR_HPA)
    }

    /// The Magnus formula.
    fn saturation_hpa(self) -> f64 {
        6.1094 * (17.625 * self.temperature_c / (self.temperature_c + 243.04)).exp()
    }
}
