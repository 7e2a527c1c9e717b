//! The note that a server has a row of a visit: `ID PLACE FINGERPRINT`, kept under the key `ID PLACE`.
//!
//! The fingerprint is of what was sent, so any correction makes the row unsent again.

use pumzi_records::{Row, Visit};

/// Says that the server at `place` holds the row as it is now.
pub fn new(row: Row, place: &str) -> String {
    [row.id(), " ", place, " ", &row.fingerprint()].concat()
}

/// What a mark is kept under. Keys sort as ids do, and a later mark replaces an earlier one.
pub fn key(mark: &str) -> &str {
    mark.rsplit_once(' ').map_or(mark, |(key, _)| key)
}

/// The first and the last id that these visits' marks can have.
pub fn range<'a>(visits: impl IntoIterator<Item = &'a Visit, IntoIter: Clone>) -> Option<(&'a str, &'a str)> {
    let ids = visits.into_iter().flat_map(|visit| visit.rows().map(Row::id).chain([visit.id.as_str()]));
    ids.clone().min().zip(ids.max())
}

/// Whether these marks say that the row was sent as it is now: to `place`, or with none given, anywhere.
pub fn is_sent(marks: &[String], place: Option<&str>, row: Row) -> bool {
    let ending = [place.unwrap_or_default(), " ", &row.fingerprint()].concat();
    marks.iter().any(|mark| is_of(mark, row) && mark.ends_with(&ending))
}

/// Whether a mark is of any version of the row.
pub fn is_of(mark: &str, row: Row) -> bool {
    mark.split(' ').next() == Some(row.id())
}
