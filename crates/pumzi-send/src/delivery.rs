//! One batch of rows: what the phone notes before it leaves, and what it makes of the server's word on each.

use pumzi_records::Row;

use crate::due::{Due, Word};
use crate::fhir::copy;
use crate::store::Store;
use crate::{Fault, Mark};

/// Refusals of which the reason is kept, to show.
const MAX_REASONS: usize = 5;

/// How a walk has gone so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// Rows that are settled with the server.
    pub sent: usize,
    /// Rows of which it has another version, each with its time and code.
    pub differing: Vec<(String, Mark)>,
    /// The other rows.
    pub unsent: usize,
    /// The visits that had such a row when the walk reached them.
    pub unsent_visits: usize,
    /// The rows that this walk delivered, or found to differ.
    pub delivered: usize,
    /// Those that the server would not take.
    pub refused: usize,
    /// For the first few of them, the time and the child's code, and the reason.
    pub reasons: Vec<(String, Fault)>,
    /// What ended the walk early.
    pub fault: Option<Fault>,
}

impl Report {
    /// All that went wrong, the gravest first.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.fault.iter().chain(self.reasons.iter().map(|(_, fault)| fault))
    }
}

impl<'a> Due<'a> {
    /// `earlier` is its mark at this place, if it has one.
    pub fn new(row: Row<'a>, place: &str, patient: Option<&str>, earlier: Option<&Mark>) -> Self {
        let digests = copy::digests(&copy::observation(row, patient));
        Self { row, doubt: Mark::doubt(row, place, &digests, earlier), digests }
    }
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
