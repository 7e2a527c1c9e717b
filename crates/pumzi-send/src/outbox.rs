//! The walk through the store that sends what is unsent, a batch at a time. It never changes a record.

use std::collections::HashSet;

use pumzi_records::{Count, Record};

use crate::delivery::Word;
use crate::{Destination, Fault, Network, mark};

/// The most records in one request: about 100 KB, which a weak signal carries in half a minute.
pub const BATCH: u32 = 100;

/// Refusals of which the reason is kept, to show.
const MAX_REASONS: usize = 5;

/// The phone's records, and its [marks](crate::mark).
pub trait Store {
    /// The id and stored text of the newest [`BATCH`] records whose ids come before `before`, newest first.
    fn records(&self, before: Option<&str>) -> impl Future<Output = Result<Vec<(String, String)>, Fault>>;

    /// The marks of the records from one id to another, both included.
    fn marks(&self, oldest: &str, newest: &str) -> impl Future<Output = Result<Vec<String>, Fault>>;

    /// Keeps these marks, each under its key.
    fn mark(&self, marks: &[String]) -> impl Future<Output = Result<(), Fault>>;
}

/// How a walk has gone so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// Counts that the server holds as they are now.
    pub sent: usize,
    /// The other counts.
    pub unsent: usize,
    /// Those that this walk delivered.
    pub delivered: usize,
    /// Those that the server would not take.
    pub refused: usize,
    /// For the first few of them, the child's code and the time, and the reason.
    pub reasons: Vec<(String, Fault)>,
    /// What ended the walk early.
    pub fault: Option<Fault>,
}

/// A walk from the newest record back. Between its steps a page may draw, pause, stop, or let another tab send.
pub struct Walk<'a> {
    destination: &'a Destination,
    oldest: &'a str,
    before: Option<String>,
    /// How it has gone so far.
    pub report: Report,
}

/// Counts that are unsent, and the mark that each will earn.
#[derive(Default)]
pub(crate) struct Due {
    pub records: Vec<Record<Count>>,
    pub marks: Vec<String>,
    /// The marks of earlier versions, emptied of their content.
    pub doubts: Vec<String>,
}

impl<'a> Walk<'a> {
    /// A walk that goes at least as far back as the id `oldest`. The empty id is before all others.
    pub fn new(destination: &'a Destination, oldest: &'a str) -> Self {
        Self { destination, oldest, before: None, report: Report::default() }
    }

    /// Counts the next records, and sends nothing. It says whether to go on.
    pub async fn survey(&mut self, store: &impl Store) -> bool {
        let due = self.next(store).await;
        self.goes_on(due.map(|due| due.is_some()))
    }

    /// Sends the unsent among the next records. It says whether to go on.
    pub async fn send(&mut self, store: &impl Store, network: &impl Network) -> bool {
        let result = async {
            let Some(due) = self.next(store).await? else { return Ok(false) };
            let deliver = async |records: &[_], words: &mut [_]| {
                self.destination.deliver(network, records, words).await
            };
            due.send(store, deliver, &mut self.report).await.map(|()| true)
        }
        .await;
        self.goes_on(result)
    }

    fn goes_on(&mut self, result: Result<bool, Fault>) -> bool {
        result.map_err(|fault| self.report.fault = Some(fault)).unwrap_or(false)
    }

    async fn next(&mut self, store: &impl Store) -> Result<Option<Due>, Fault> {
        if self.before.as_deref().is_some_and(|before| before <= self.oldest) {
            return Ok(None);
        }
        let rows = store.records(self.before.as_deref()).await?;
        let (Some((newest, _)), Some((oldest, _))) = (rows.first(), rows.last()) else { return Ok(None) };
        let held = store.marks(oldest, newest).await?;
        let held: HashSet<&str> = held.iter().flat_map(|mark| [mark, mark::key(mark)]).collect();
        let (mut due, place) = (Due::default(), self.destination.place());
        for (id, text) in &rows {
            let mark = mark::new(id, &place, text);
            if held.contains(&*mark) {
                self.report.sent += 1;
            } else if let Some(record) = sendable(id, text) {
                let was_sent = held.contains(mark::key(&mark));
                due.add(record, mark, was_sent);
            }
        }
        self.report.unsent += due.records.len();
        self.before = Some(oldest.clone());
        Ok(Some(due))
    }
}

/// A live count. Examples and practice are never stored, and this keeps back anything that was read from a file.
pub(crate) fn sendable(id: &str, text: &str) -> Option<Record<Count>> {
    Record::read(text).ok().filter(|record| record.id == id && !record.from_file)
}

impl Due {
    pub fn add(&mut self, record: Record<Count>, mark: String, was_sent: bool) {
        self.doubts.extend(was_sent.then(|| [mark::key(&mark), " ?"].concat()));
        self.records.push(record);
        self.marks.push(mark);
    }

    /// Delivers them, and marks those, and only those, that the server says it holds.
    pub async fn send(
        self,
        store: &impl Store,
        deliver: impl AsyncFnOnce(&[Record<Count>], &mut [Word]) -> Result<(), Fault>,
        report: &mut Report,
    ) -> Result<(), Fault> {
        if self.records.is_empty() {
            return Ok(());
        }
        // If the reply is lost, nobody knows which version the server has, so the old mark must be gone by then.
        if !self.doubts.is_empty() {
            store.mark(&self.doubts).await?;
        }
        let mut words = vec![Word::None; self.records.len()];
        let ending = deliver(&self.records, &mut words).await;
        let mut earned = Vec::new();
        for ((record, mark), word) in self.records.iter().zip(self.marks).zip(words) {
            match word {
                Word::None => {}
                Word::Held => earned.push(mark),
                Word::Refused(fault) => {
                    report.refused += 1;
                    let code = record.code.as_ref().map_or("", |code| code.as_str());
                    report.reasons.push(([&record.time.local(), " ", code].concat(), fault));
                    report.reasons.truncate(MAX_REASONS);
                }
            }
        }
        store.mark(&earned).await?;
        report.delivered += earned.len();
        report.sent += earned.len();
        report.unsent = report.unsent.saturating_sub(earned.len());
        ending
    }
}
