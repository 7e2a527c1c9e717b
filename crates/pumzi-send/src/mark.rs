//! The note that a server has a record: `ID PLACE CONTENT`, kept under the key `ID PLACE`.
//!
//! It is made of the record's stored text, so any correction makes the record unsent again.

/// Says that the server at `place` holds the record with this id and stored text.
pub fn new(id: &str, place: &str, text: &str) -> String {
    [id, " ", place, " ", &fingerprint(text)].concat()
}

/// What a mark is kept under. Keys sort as ids do, and a later mark replaces an earlier one.
pub fn key(mark: &str) -> &str {
    mark.rsplit_once(' ').map_or(mark, |(key, _)| key)
}

/// Whether one record's marks say that it was sent as it is now: to `place`, or with none given, anywhere.
pub fn is_sent(marks: &[String], place: Option<&str>, text: &str) -> bool {
    let ending = [place.unwrap_or_default(), " ", &fingerprint(text)].concat();
    marks.iter().any(|mark| mark.ends_with(&ending))
}

/// FNV-1a in 64 bits. It is stored, so it must never change, which the standard library's hasher may.
pub(crate) fn fingerprint(text: &str) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}
