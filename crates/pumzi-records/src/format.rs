//! What every stored record shares: its version, its id, and how its text is read.
//!
//! Within a format, no field is renamed, removed or given another meaning. `tests/fixtures/` holds every release to that.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Moment;

/// The newest version of the stored format. This release reads it and all before it.
pub const FORMAT: u32 = 2;

/// About twice the length of the ids that this release makes.
const MAX_ID_BYTES: usize = 64;

/// Why stored text gives no record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    /// It is not a whole record.
    #[error("the record is damaged")]
    Damaged,
    /// A later release wrote it, in this format.
    #[error("the record is in format {0}, from a newer Pumzi")]
    Newer(u32),
}

impl Unreadable {
    /// Why this text was not read.
    pub(crate) fn of(json: &str) -> Self {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        match serde_json::from_str(json) {
            Ok(Version { format }) if format > FORMAT => Self::Newer(format),
            _ => Self::Damaged,
        }
    }
}

/// An id made of a time and `random`. It sorts after `last_id`, even if the phone's clock has been set back since.
pub fn record_id(time: Moment, random: u64, last_id: &str) -> String {
    format!("{:012x}-{random:014x}", time.unix_ms().max(id_ms(last_id) + 1))
}

/// The time that an id starts with, in milliseconds since 1970, or 0.
pub fn id_ms(id: &str) -> i64 {
    id.get(..12).and_then(|digits| u64::from_str_radix(digits, 16).ok()).unwrap_or(0) as i64
}

/// Ids become file names, links and FHIR ids.
pub(crate) fn is_id(id: &str) -> bool {
    (1..=MAX_ID_BYTES).contains(&id.len())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

/// FNV-1a in 64 bits. It is stored, so it must never change, which the standard library's hasher may.
pub fn fingerprint(text: &str) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

pub(crate) fn from_json<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_str(json).ok()
}

/// Writing JSON fails only for a map whose keys are not text, and this crate has none.
pub(crate) fn to_json(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
