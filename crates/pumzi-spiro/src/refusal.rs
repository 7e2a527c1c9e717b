//! Why a recording of a blow, or of a stroke of the syringe, is not measured.

use serde::Serialize;
use strum::IntoStaticStr;

/// The weakest peak flow. A three-year-old, or an adult with very severe obstruction, still passes it.
pub(crate) const WEAKEST_L_S: f64 = 0.6;

/// Why a recording gives no numbers at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, IntoStaticStr, thiserror::Error)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[allow(missing_docs, reason = "each message says it")]
pub enum Refusal {
    #[error("no blow was found: breathing out must be positive, and reach {WEAKEST_L_S} L/s")]
    NoBlow,
    #[error("the sign is reversed: breathing out is negative here, and must be positive")]
    WrongSign,
    #[error("the sensor reached the end of its range, so the top of the blow is missing")]
    Saturated,
    #[error("the flow or volume is more than anyone blows: check the unit and the calibration")]
    OutOfRange,
    #[error("the recording ends within the blow's first second")]
    TooShort,
    #[error("the recording is over 10 minutes long")]
    TooLong,
    #[error("samples are missing in the blow, or their times run backwards")]
    LostSamples,
    #[error("there are under 25 samples a second, and a blow needs 100 or more to be measured well")]
    SlowSampling,
}
