//! What the phone knows of one row at one server. It is stored as `ID PLACE VERSION SEEN DIFFERENCE`, under `ID PLACE`.

use std::fmt;

use pumzi_records::{Row, Visit};

/// In place of a version, while a reply is awaited or was lost.
const IN_DOUBT: &str = "?";
/// Two for each version. So many corrections in a row that all lose their replies are left to a person.
const MAX_SEEN: usize = 16;

/// The note that a row has gone to a place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    /// The row's id.
    pub id: String,
    /// Where it went.
    pub place: String,
    /// The fingerprint of what went, so that any correction makes the row unsent again.
    pub version: String,
    /// The digests of the copies that this phone has sent or been shown, newest first. It replaces no other.
    pub(crate) seen: Vec<String>,
    /// How the server's copy differs, until a person has chosen between the two. The copy is then the one in `seen`.
    pub difference: String,
}

impl Mark {
    /// Says that this version of a row is at `place`.
    pub fn new(id: &str, place: &str, version: &str) -> Self {
        Self { id: id.into(), place: place.into(), version: version.into(), ..Self::default() }
    }

    /// Reads stored text.
    pub fn read(text: &str) -> Self {
        let mut words = text.splitn(5, ' ');
        let [id, place, version, seen, difference] = [(); 5].map(|()| words.next().unwrap_or_default());
        let seen = seen.split_terminator(',').map(str::to_owned).collect();
        Self { seen, difference: difference.into(), ..Self::new(id, place, version) }
    }

    pub(crate) fn doubt(row: Row, place: &str, digests: &[String], earlier: Option<&Self>) -> Self {
        let earlier = earlier.iter().filter(|mark| !mark.differs()).flat_map(|mark| &mark.seen);
        let seen = digests.iter().chain(earlier.filter(|digest| !digests.contains(digest)));
        Self { seen: seen.take(MAX_SEEN).cloned().collect(), ..Self::new(row.id(), place, IN_DOUBT) }
    }

    /// What it is kept under. Keys sort as ids do, and a later mark replaces an earlier one.
    pub fn key(&self) -> String {
        [&self.id, " ", &self.place].concat()
    }

    /// Whether it is of the row as it is now.
    pub fn is_current(&self, row: Row) -> bool {
        self.id == row.id() && self.version == row.fingerprint()
    }

    /// Whether the server has another version, and nobody has chosen between the two.
    pub fn differs(&self) -> bool {
        !self.difference.is_empty()
    }

    /// The mark once a person has chosen the server's version. A later correction here asks again.
    pub fn conceded(&self) -> Self {
        Self::new(&self.id, &self.place, &self.version)
    }

    /// The mark once a person has chosen the phone's version. It replaces only the copy that she was shown.
    pub fn insisted(&self) -> Self {
        Self { seen: self.seen.clone(), ..Self::new(&self.id, &self.place, IN_DOUBT) }
    }

    /// The first and the last id that these visits' marks can have.
    pub fn range<'a>(
        visits: impl IntoIterator<Item = &'a Visit, IntoIter: Clone>,
    ) -> Option<(&'a str, &'a str)> {
        let ids = visits.into_iter().flat_map(|visit| visit.rows().map(Row::id).chain([visit.id.as_str()]));
        ids.clone().min().zip(ids.max())
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {} {}", self.key(), self.version, self.seen.join(","), self.difference)
    }
}
