//! What sending needs of the phone.

use pumzi_records::Visit;

use crate::{Destination, Fault, Mark};

/// The most rows in one request: about 130 KB, which a weak signal carries in under a minute.
pub const BATCH: u32 = 100;

/// The phone's records and [marks](Mark), its clock, and its note of where to send.
pub trait Store {
    /// The id and stored text of the newest [`BATCH`] records whose ids come before `before`, newest first.
    fn records(&self, before: Option<&str>) -> impl Future<Output = Result<Vec<(String, String)>, Fault>>;

    /// The marks of the rows from one id to another, both included.
    fn marks(&self, oldest: &str, newest: &str) -> impl Future<Output = Result<Vec<Mark>, Fault>>;

    /// Keeps these marks, each under its key.
    fn mark(&self, marks: &[Mark]) -> impl Future<Output = Result<(), Fault>>;

    /// The same, but only in place of marks that are there. The others' records have been deleted meanwhile.
    fn amend(&self, marks: &[Mark]) -> impl Future<Output = Result<(), Fault>>;

    /// Keeps a destination whose sign-in has been renewed. The tokens that it had before may no longer work.
    fn keep(&self, renewed: &Destination) -> Result<(), Fault>;

    /// Milliseconds since 1970.
    fn now_ms(&self) -> i64;
}

/// The visits among these ids and stored texts.
pub(crate) fn visits(records: &[(String, String)]) -> Vec<Visit> {
    records.iter().filter_map(|(_, text)| Visit::read(text).ok()).collect()
}
