//! One batch of rows: what the phone notes before it leaves, and what it makes of the server's word on each.

use pumzi_records::Row;

use crate::fhir::copy;
use crate::outbox::{Report, Store};
use crate::{Fault, Mark};

/// Refusals of which the reason is kept, to show.
const MAX_REASONS: usize = 5;

/// A row that is unsent.
pub(crate) struct Due<'a> {
    pub row: Row<'a>,
    /// What a copy of it will be known by.
    pub digests: Vec<String>,
    /// Its mark until the server has answered. If the reply is lost, nobody knows which version the server has.
    pub doubt: Mark,
}

impl<'a> Due<'a> {
    /// `earlier` is its mark at this place, if it has one.
    pub fn new(row: Row<'a>, place: &str, patient: Option<&str>, earlier: Option<&Mark>) -> Self {
        let digests = copy::digests(&copy::observation(row, patient));
        Self { row, doubt: Mark::doubt(row, place, &digests, earlier), digests }
    }
}

/// What a server said of one row.
#[derive(Clone, Debug, Default)]
pub(crate) enum Word {
    /// Nothing. It may have the row or not.
    #[default]
    None,
    /// It holds the row as it is now.
    Held,
    /// It holds a version that this phone has not seen, which was left alone.
    Differs { digest: String, difference: String },
    /// It will not take this row.
    Refused(Fault),
}

/// Delivers the rows, and marks as sent those, and only those, that the server says it holds.
pub(crate) async fn send(
    due: &[Due<'_>],
    store: &impl Store,
    deliver: impl AsyncFnOnce(&mut [Word]) -> Result<(), Fault>,
    report: &mut Report,
) -> Result<(), Fault> {
    store.mark(&due.iter().map(|due| due.doubt.clone()).collect::<Vec<_>>()).await?;
    let mut words = vec![Word::None; due.len()];
    let ending = deliver(&mut words).await;
    let mut earned = Vec::new();
    for (Due { row, digests, doubt }, word) in due.iter().zip(words) {
        let mark = Mark::new(row.id(), &doubt.place, &row.fingerprint());
        match word {
            Word::None => {}
            Word::Held => earned.push(Mark { seen: digests.clone(), ..mark }),
            Word::Differs { digest, difference } => {
                let mark = Mark { seen: vec![digest], difference, ..mark };
                report.differing.push((label(*row), mark.clone()));
                earned.push(mark);
            }
            Word::Refused(fault) => {
                report.refused += 1;
                report.reasons.push((label(*row), fault));
                report.reasons.truncate(MAX_REASONS);
            }
        }
    }
    store.amend(&earned).await?;
    report.delivered += earned.len();
    report.sent += earned.iter().filter(|mark| !mark.differs()).count();
    report.unsent = report.unsent.saturating_sub(earned.len());
    ending
}

/// The time and the child's code.
pub(crate) fn label(row: Row) -> String {
    [&*row.time().local(), " ", row.code().map_or("", |code| code.as_str())].concat().trim_end().to_owned()
}
