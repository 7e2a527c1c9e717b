//! The walk through the store that sends what is unsent, a batch at a time. It never changes a record.

use std::collections::HashMap;

use pumzi_records::{Row, Visit};

pub use crate::delivery::Report;
use crate::delivery::{self, label};
use crate::due::Due;
use crate::store::visits;
pub use crate::store::{BATCH, Store};
use crate::{Destination, Fault, Mark, Network};

/// A walk from the newest record back. Between its steps a page may draw, pause, stop, or let another tab send.
pub struct Walk<'a> {
    place: &'a str,
    oldest: &'a str,
    before: Option<String>,
    /// How it has gone so far.
    pub report: Report,
}

impl<'a> Walk<'a> {
    /// A walk for [this place](Destination::place) that goes at least as far back as the id `oldest`. The empty id is
    /// before all others.
    pub fn new(place: &'a str, oldest: &'a str) -> Self {
        Self { place, oldest, before: None, report: Report::default() }
    }

    /// Counts the next records' rows, and sends nothing. It says whether to go on.
    pub async fn survey(&mut self, store: &impl Store) -> bool {
        let result = async {
            let Some(visits) = self.next(store).await? else { return Ok(false) };
            self.unsent(store, &visits).await.map(|_| true)
        }
        .await;
        self.goes_on(result)
    }

    /// Sends what is unsent of the next records. It says whether to go on.
    pub async fn send(&mut self, mut to: Destination, store: &impl Store, network: &impl Network) -> bool {
        let result = async {
            let Some(visits) = self.next(store).await? else { return Ok(false) };
            for rows in self.unsent(store, &visits).await?.chunks(BATCH as usize) {
                let due: Vec<Due> =
                    rows.iter().map(|(row, mark)| Due::new(*row, self.place, None, mark.as_ref())).collect();
                let deliver = async |words: &mut [_]| {
                    to.deliver(|| store.now_ms(), |renewed| store.keep(renewed), network, &due, words).await
                };
                delivery::send(&due, store, deliver, &mut self.report).await?;
            }
            Ok(true)
        }
        .await;
        self.goes_on(result)
    }

    fn goes_on(&mut self, result: Result<bool, Fault>) -> bool {
        result.map_err(|fault| self.report.fault = Some(fault)).unwrap_or(false)
    }

    async fn next(&mut self, store: &impl Store) -> Result<Option<Vec<Visit>>, Fault> {
        if self.before.as_deref().is_some_and(|before| before <= self.oldest) {
            return Ok(None);
        }
        let records = store.records(self.before.as_deref()).await?;
        let Some((oldest, _)) = records.last() else { return Ok(None) };
        self.before = Some(oldest.clone());
        Ok(Some(visits(&records)))
    }

    /// The unsent rows, each with the mark of its earlier version.
    async fn unsent<'v>(
        &mut self,
        store: &impl Store,
        visits: &'v [Visit],
    ) -> Result<Vec<(Row<'v>, Option<Mark>)>, Fault> {
        let Some((oldest, newest)) = Mark::range(visits) else { return Ok(Vec::new()) };
        let marks = store.marks(oldest, newest).await?.into_iter().filter(|mark| mark.place == self.place);
        let mut marks: HashMap<String, Mark> = marks.map(|mark| (mark.id.clone(), mark)).collect();
        let mut unsent = Vec::new();
        for visit in visits {
            // A server that was told "not counted" must hear of it when that is no longer so.
            let has_told = !visit.has_own_row() && marks.contains_key(&visit.id);
            let before = unsent.len();
            for row in visit.rows().chain(has_told.then(|| visit.row(None))) {
                match marks.remove(row.id()) {
                    Some(mark) if !mark.is_current(row) => unsent.push((row, Some(mark))),
                    Some(mark) if mark.differs() => self.report.differing.push((label(row), mark)),
                    Some(_) => self.report.sent += usize::from(row.count.is_some() || !has_told),
                    None => unsent.push((row, None)),
                }
            }
            self.report.unsent_visits += usize::from(unsent.len() > before);
        }
        self.report.unsent += unsent.len();
        Ok(unsent)
    }
}
