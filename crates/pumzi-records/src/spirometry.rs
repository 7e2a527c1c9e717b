//! A spirometry test's record: what the history and the CSV show of it. Its curves are its attachment.

use serde::{Deserialize, Serialize};

use crate::format::{from_json, is_id, to_json};
use crate::{Code, Moment, Unreadable};

/// A test is stored as it was in the first format.
const FORMAT: u32 = 1;
const KIND: &str = "spirometry";

/// A stored test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpirometryRecord {
    format: u32,
    kind: String,
    /// Unique across tabs and phones. Ids sort in the order that the records were made.
    pub id: String,
    /// Grows with each change, so that a restore keeps the later of two copies.
    pub revision: u32,
    /// When the test began.
    pub time: Moment,
    /// The version of the app that measured.
    pub app: String,
    /// Who was measured.
    pub code: Option<Code>,
    linked: bool,
    /// Whether any blow was read from a file, and not measured then and there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub from_file: bool,
    /// The measurement.
    pub body: Spirometry,
}

impl SpirometryRecord {
    /// A test's first revision.
    pub fn new(id: String, time: Moment, app: &str, code: Option<Code>, body: Spirometry) -> Self {
        let (kind, app) = (KIND.to_owned(), app.to_owned());
        Self { format: FORMAT, kind, id, revision: 0, time, app, code, linked: false, from_file: false, body }
    }

    /// Reads stored text.
    pub fn read(json: &str) -> Result<Self, Unreadable> {
        let is_whole = |test: &Self| test.format == FORMAT && test.kind == KIND && is_id(&test.id);
        from_json(json).filter(is_whole).ok_or_else(|| Unreadable::of(json))
    }

    /// The text to store: one line.
    pub fn to_json(&self) -> String {
        to_json(self)
    }
}

/// The person, the room and the best values of a spirometry test. Every number must be finite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spirometry {
    /// Age in years.
    pub age_years: f64,
    /// `female` or `male`.
    pub sex: String,
    /// Standing height.
    pub height_cm: f64,
    /// Weight, if it was taken.
    pub weight_kg: Option<f64>,
    /// `never`, `former`, `current` or `unknown`.
    pub smoking: String,
    /// Where the test was done, in the user's words.
    pub site: String,
    /// Room temperature.
    pub temperature_c: f64,
    /// Air pressure.
    pub pressure_hpa: f64,
    /// Relative humidity.
    pub humidity_percent: f64,
    /// How many blows were made.
    pub blows: u8,
    /// Volume blown in the first second.
    pub fev1_l: Option<f64>,
    /// Forced vital capacity.
    pub fvc_l: Option<f64>,
    /// Their ratio.
    pub fev1_fvc: Option<f64>,
    /// Peak flow.
    pub pef_l_s: Option<f64>,
    /// Mean flow over the middle half of the FVC.
    pub fef2575_l_s: Option<f64>,
    /// The z-score of FEV1.
    pub fev1_z: Option<f64>,
    /// The z-score of FVC.
    pub fvc_z: Option<f64>,
    /// The z-score of their ratio.
    pub fev1_fvc_z: Option<f64>,
    /// The quality of FEV1: `A` to `F`, or `U`.
    pub fev1_grade: String,
    /// The quality of FVC.
    pub fvc_grade: String,
    /// `within-limits`, `obstructive`, `possibly-restrictive`, `mixed` or `withheld`.
    pub reading: String,
}
