//! A visit as other systems take it: one row for each count, or one for a visit that has none.

use pumzi_core::who::DangerSign;
use pumzi_core::{BreathsPerMinute, Verdict, Warning};

use crate::attempt::AsStored;
use crate::{Attempt, Code, Moment, Standing, Visit};

/// A count with what its visit says of it, or a visit that was not counted.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// The visit.
    pub visit: &'a Visit,
    /// The count.
    pub count: Option<&'a Attempt>,
    /// Whether it must be taken back: the worker turned its rate down, or it says "not counted" of a visit that has
    /// been counted since.
    pub is_withdrawn: bool,
}

impl Visit {
    /// Its rows, oldest first.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        let counts = self.counts.iter().map(Some).chain(self.has_own_row().then_some(None));
        counts.map(|count| self.row(count))
    }

    /// Whether it has a row that says "not counted". Rows that were turned down are withdrawn, and can carry no referral.
    pub fn has_own_row(&self) -> bool {
        let has_news = self.edited && self.action().is_some();
        self.counts.iter().all(|count| has_news && count.standing == Standing::TurnedDown)
    }

    /// The row of one of its counts, or the one that says "not counted".
    pub fn row<'a>(&'a self, count: Option<&'a Attempt>) -> Row<'a> {
        let is_withdrawn = count.map_or(!self.has_own_row(), |count| count.standing == Standing::TurnedDown);
        Row { visit: self, count, is_withdrawn }
    }

    /// The one row for a form or a health record that waits for this child. There is none while a count is still to
    /// decide, unless the child cannot wait for it.
    pub fn answer(&self) -> Option<Row<'_>> {
        let refused = || self.counts.iter().rfind(|count| count.standing == Standing::Refused);
        let row = self.row(self.alarming().or(self.deciding()).or_else(refused));
        let is_settled = !self.needs_count() || self.action().is_some() || self.is_in_danger();
        is_settled.then_some(Row { is_withdrawn: false, ..row })
    }
}

impl<'a> Row<'a> {
    /// These rows, oldest first.
    pub fn in_order(mut rows: Vec<Self>) -> Vec<Self> {
        rows.sort_unstable_by_key(|row| row.id());
        rows
    }

    /// What no other row on any phone has.
    pub fn id(self) -> &'a str {
        self.count.map_or(&self.visit.id, |count| &count.id)
    }

    /// When it began.
    pub fn time(self) -> Moment {
        self.count.map_or(self.visit.time, |count| count.time)
    }

    /// The version of the app that made it.
    pub fn app(self) -> &'a str {
        self.count.map_or(&self.visit.app, |count| &count.app)
    }

    /// The child's code.
    pub fn code(self) -> Option<&'a Code> {
        self.as_stored().map_or(&self.visit.code, |stored| &stored.code).as_ref()
    }

    /// Whether the code is the caller's own id for its patient.
    pub fn is_linked(self) -> bool {
        self.as_stored().map_or(self.visit.is_linked(), |stored| stored.linked)
    }

    /// The danger signs, or `None` if the worker did not check.
    pub fn signs(self) -> Option<&'a [DangerSign]> {
        self.as_stored().map_or(self.visit.checked_signs(), |stored| stored.signs.as_deref())
    }

    /// The rate, unless it was turned down.
    pub fn accepted_rate(self) -> Option<BreathsPerMinute> {
        self.count?.accepted_rate()
    }

    /// The class of that rate, if it is known to be the child's.
    pub fn verdict(self) -> Option<Verdict> {
        let count = self.count.filter(|count| count.standing != Standing::Unconfirmed)?;
        count.accepted_rate().map(|_| count.verdict)
    }

    /// What stands beside the verdict.
    pub fn warning(self) -> Option<Warning> {
        self.visit.warning(self.count?)
    }

    pub(crate) fn as_stored(self) -> Option<&'a AsStored> {
        self.count?.format_1.as_ref().filter(|_| !self.visit.edited)
    }
}

/// "Checked and found none" must differ from the empty cell of "did not check".
pub(crate) fn sign_names(signs: &[DangerSign]) -> String {
    if signs.is_empty() {
        "none".into()
    } else {
        signs.iter().map(|sign| sign.name()).collect::<Vec<_>>().join(" ")
    }
}
