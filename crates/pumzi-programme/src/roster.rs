//! Telling workers apart. Two units may well give out the same codes.

use std::collections::{BTreeMap, BTreeSet};

use pumzi_records::{Code, Entry};

/// Each worker's code, with the units in which it has made visits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Roster(BTreeMap<Code, BTreeSet<Code>>);

impl Roster {
    /// Of all the records, whatever a filter keeps, so that a worker has one name everywhere.
    pub fn of(entries: &[Entry]) -> Self {
        let mut roster = Self::default();
        for entry in entries {
            let Some(worker) = entry.worker().0 else { continue };
            // A test's unit is typed by hand, and a slip in it must not make two workers of one.
            let unit = entry.visit().and_then(|visit| visit.unit.as_ref());
            if !roster.0.get(worker).is_some_and(|units| unit.is_none_or(|unit| units.contains(unit))) {
                roster.0.entry(worker.clone()).or_default().extend(unit.cloned());
            }
        }
        roster
    }

    /// The codes, in order.
    pub fn workers(&self) -> impl Iterator<Item = &Code> {
        self.0.keys()
    }

    /// The units, in order.
    pub fn units(&self) -> BTreeSet<&Code> {
        self.0.values().flatten().collect()
    }

    /// Whose a record is: her code, with her unit where the code alone would not say. It is empty if no worker's.
    pub fn name(&self, entry: &Entry) -> String {
        match entry.worker() {
            (Some(worker), Some(unit)) if self.0.get(worker).is_some_and(|units| units.len() > 1) => {
                format!("{} ({})", worker.as_str(), unit.as_str())
            }
            (worker, _) => worker.map_or("", Code::as_str).to_owned(),
        }
    }
}
