//! The walk through the store that sends what is unsent, a batch at a time. It never changes a record.

use std::collections::HashMap;

use pumzi_records::{Row, Visit};

use crate::delivery::{self, Due, label};
use crate::{Destination, Fault, Mark, Network};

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
                let deliver = async |words: &mut [_]| to.deliver(store, network, &due, words).await;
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

/// The visits among these ids and stored texts.
pub(crate) fn visits(records: &[(String, String)]) -> Vec<Visit> {
    records.iter().filter_map(|(_, text)| Visit::read(text).ok()).collect()
}
