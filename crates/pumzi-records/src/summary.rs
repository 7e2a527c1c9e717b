//! The figures at the head of the history.

use std::collections::{BTreeMap, HashMap, HashSet};

use pumzi_core::{Method, Refusal, Verdict};

use crate::{Action, Attempt, Entry};

/// Totals over some records. A child who was counted twice, or followed up, is one child.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// Visits, counted or not.
    pub visits: usize,
    /// The children that they were of.
    pub children: usize,
    /// Children classed as fast or not fast.
    pub classed: usize,
    /// Those of them who were fast at any visit.
    pub fast: usize,
    /// Children who were referred at any visit.
    pub referred: usize,
    /// All counts, and those refused.
    pub all: Refusals,
    /// The same for each method that was used.
    pub methods: BTreeMap<Method, Refusals>,
    /// Spirometry tests.
    pub spirometry: usize,
}

/// Counts and their refusals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Refusals {
    /// Counts, answered or refused.
    pub counts: usize,
    /// Refusals for each reason that was given.
    pub reasons: BTreeMap<Refusal, usize>,
}

impl Summary {
    /// Adds up records, given in any order.
    pub fn of<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Self {
        let mut summary = Self::default();
        let (mut children, mut referred, mut was_fast) = (HashSet::new(), HashSet::new(), HashMap::new());
        for entry in entries {
            let Some(visit) = entry.visit() else {
                summary.spirometry += usize::from(entry.spirometry().is_some());
                continue;
            };
            summary.visits += 1;
            children.insert(visit.child());
            referred.extend((visit.action() == Some(Action::Referred)).then(|| visit.child()));
            if let Some(verdict @ (Verdict::Fast | Verdict::NotFast)) = visit.verdict() {
                *was_fast.entry(visit.child()).or_insert(false) |= verdict == Verdict::Fast;
            }
            for count in &visit.counts {
                summary.all.add(count);
                summary.methods.entry(count.method).or_default().add(count);
            }
        }
        let fast = was_fast.values().filter(|&&is_fast| is_fast).count();
        Self { children: children.len(), classed: was_fast.len(), fast, referred: referred.len(), ..summary }
    }
}

impl Refusals {
    /// Refusals for any reason.
    pub fn refused(&self) -> usize {
        self.reasons.values().sum()
    }

    fn add(&mut self, count: &Attempt) {
        self.counts += 1;
        if let Some(reason) = count.refusal() {
            *self.reasons.entry(reason).or_default() += 1;
        }
    }
}
