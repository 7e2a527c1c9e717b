//! The walk through the store that sends what is unsent, a batch at a time. It never changes a record.

use std::collections::HashSet;

use pumzi_records::{Row, Visit};

use crate::delivery::Word;
use crate::{Destination, Fault, Network, mark};

/// The most rows in one request: about 130 KB, which a weak signal carries in under a minute.
pub const BATCH: u32 = 100;

/// Refusals of which the reason is kept, to show.
const MAX_REASONS: usize = 5;

/// The phone's records, and its [marks](crate::mark).
pub trait Store {
    /// The id and stored text of the newest [`BATCH`] records whose ids come before `before`, newest first.
    fn records(&self, before: Option<&str>) -> impl Future<Output = Result<Vec<(String, String)>, Fault>>;

    /// The marks of the rows from one id to another, both included.
    fn marks(&self, oldest: &str, newest: &str) -> impl Future<Output = Result<Vec<String>, Fault>>;

    /// Keeps these marks, each under its key.
    fn mark(&self, marks: &[String]) -> impl Future<Output = Result<(), Fault>>;
}

/// How a walk has gone so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// Rows that the server holds as they are now.
    pub sent: usize,
    /// The other rows.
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

/// A row that is unsent.
pub(crate) struct Due<'a> {
    pub row: Row<'a>,
    /// The mark that it will earn.
    pub mark: String,
    /// Whether an earlier version of it has a mark.
    pub was_sent: bool,
}

impl<'a> Walk<'a> {
    /// A walk that goes at least as far back as the id `oldest`. The empty id is before all others.
    pub fn new(destination: &'a Destination, oldest: &'a str) -> Self {
        Self { destination, oldest, before: None, report: Report::default() }
    }

    /// Counts the next records' rows, and sends nothing. It says whether to go on.
    pub async fn survey(&mut self, store: &impl Store) -> bool {
        let result = async {
            let Some(visits) = self.next(store).await? else { return Ok(false) };
            self.due(store, &visits).await.map(|_| true)
        }
        .await;
        self.goes_on(result)
    }

    /// Sends what is unsent of the next records. It says whether to go on.
    pub async fn send(&mut self, store: &impl Store, network: &impl Network) -> bool {
        let result = async {
            let Some(visits) = self.next(store).await? else { return Ok(false) };
            for due in self.due(store, &visits).await?.chunks(BATCH as usize) {
                let deliver = async |rows: &[Row], words: &mut [_]| {
                    self.destination.deliver(network, rows, words).await
                };
                doubt(due, store).await?;
                send(due, store, deliver, &mut self.report).await?;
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

    async fn due<'v>(&mut self, store: &impl Store, visits: &'v [Visit]) -> Result<Vec<Due<'v>>, Fault> {
        let Some((oldest, newest)) = mark::range(visits) else { return Ok(Vec::new()) };
        let held = store.marks(oldest, newest).await?;
        let held: HashSet<&str> = held.iter().flat_map(|mark| [mark, mark::key(mark)]).collect();
        let (mut due, place) = (Vec::new(), self.destination.place());
        for visit in visits {
            // A server that was told "not counted" must hear of it when that is no longer so.
            let has_told =
                !visit.has_own_row() && held.contains(mark::key(&mark::new(visit.row(None), &place)));
            for row in visit.rows().chain(has_told.then(|| visit.row(None))) {
                let mark = mark::new(row, &place);
                if held.contains(&*mark) {
                    self.report.sent += usize::from(row.count.is_some() || !has_told);
                } else {
                    due.push(Due { row, was_sent: held.contains(mark::key(&mark)), mark });
                }
            }
        }
        self.report.unsent += due.len();
        Ok(due)
    }
}

/// The visits among these ids and stored texts.
pub(crate) fn visits(records: &[(String, String)]) -> Vec<Visit> {
    records.iter().filter_map(|(_, text)| Visit::read(text).ok()).collect()
}

/// Empties the marks that these rows are about to outdate. If a reply is lost, nobody knows which version the server
/// has. A row of "not counted" needs a mark in any case, or it could never be taken back.
pub(crate) async fn doubt(due: &[Due<'_>], store: &impl Store) -> Result<(), Fault> {
    let doubtful = due.iter().filter(|due| due.was_sent || due.row.count.is_none());
    let doubts: Vec<String> = doubtful.map(|due| [mark::key(&due.mark), " ?"].concat()).collect();
    if doubts.is_empty() { Ok(()) } else { store.mark(&doubts).await }
}

/// Delivers the rows, and marks those, and only those, that the server says it holds.
pub(crate) async fn send(
    due: &[Due<'_>],
    store: &impl Store,
    deliver: impl AsyncFnOnce(&[Row], &mut [Word]) -> Result<(), Fault>,
    report: &mut Report,
) -> Result<(), Fault> {
    let (rows, mut words): (Vec<Row>, Vec<Word>) = due.iter().map(|due| (due.row, Word::None)).unzip();
    let ending = deliver(&rows, &mut words).await;
    let mut earned = Vec::new();
    for (Due { row, mark, .. }, word) in due.iter().zip(words) {
        match word {
            Word::None => {}
            Word::Held => earned.push(mark.clone()),
            Word::Refused(fault) => {
                report.refused += 1;
                let code = row.code().map_or("", |code| code.as_str());
                report.reasons.push(([&row.time().local(), " ", code].concat(), fault));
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
