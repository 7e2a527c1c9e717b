//! Many stored records together, with each visit whole and once.

use std::collections::HashMap;

use crate::{Code, Exam, Moment, SpirometryRecord, Unreadable, Visit};

/// A record of any kind.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// A child's visit.
    Visit(Box<Visit>),
    /// A spirometry test.
    Spirometry(Box<SpirometryRecord>),
    /// A worker's test.
    Exam(Box<Exam>),
}

impl Entry {
    /// Reads stored text.
    pub fn read(json: &str) -> Result<Self, Unreadable> {
        let test = |_| SpirometryRecord::read(json).map(|test| Self::Spirometry(test.into()));
        let exam = |_| Exam::read(json).map(|exam| Self::Exam(exam.into()));
        Visit::read(json).map(|visit| Self::Visit(visit.into())).or_else(test).or_else(exam)
    }

    /// The text to store.
    pub fn to_json(&self) -> String {
        match self {
            Self::Visit(visit) => visit.to_json(),
            Self::Spirometry(test) => test.to_json(),
            Self::Exam(exam) => exam.to_json(),
        }
    }

    /// Its key in the store.
    pub fn id(&self) -> &str {
        match self {
            Self::Visit(visit) => &visit.id,
            Self::Spirometry(test) => &test.id,
            Self::Exam(exam) => &exam.id,
        }
    }

    /// What makes two copies the same record.
    pub fn name(&self) -> String {
        self.visit().map_or_else(|| self.id().to_owned(), Visit::name)
    }

    /// Every key under which the store may hold a part of it.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.count_ids().map(String::as_str).chain([self.id()])
    }

    /// The ids of its counts.
    pub fn count_ids(&self) -> impl Iterator<Item = &String> {
        self.visit().into_iter().flat_map(|visit| &visit.counts).map(|count| &count.id)
    }

    /// When it began.
    pub fn time(&self) -> Moment {
        match self {
            Self::Visit(visit) => visit.time,
            Self::Spirometry(test) => test.time,
            Self::Exam(exam) => exam.time,
        }
    }

    /// Whom it is about.
    pub fn code(&self) -> Option<&Code> {
        match self {
            Self::Visit(visit) => visit.code.as_ref(),
            Self::Spirometry(test) => test.code.as_ref(),
            Self::Exam(_) => None,
        }
    }

    /// The worker whose it is, and her unit.
    pub fn worker(&self) -> (Option<&Code>, Option<&Code>) {
        match self {
            Self::Visit(visit) => (visit.worker.as_ref(), visit.unit.as_ref()),
            Self::Spirometry(_) => (None, None),
            Self::Exam(exam) => (Some(&exam.worker), exam.unit.as_ref()),
        }
    }

    /// The record, if it is a visit.
    pub fn visit(&self) -> Option<&Visit> {
        if let Self::Visit(visit) = self { Some(visit) } else { None }
    }

    /// The record, if it is a spirometry test.
    pub fn spirometry(&self) -> Option<&SpirometryRecord> {
        if let Self::Spirometry(test) = self { Some(test) } else { None }
    }

    /// The record, if it is a worker's test.
    pub fn exam(&self) -> Option<&Exam> {
        if let Self::Exam(exam) = self { Some(exam) } else { None }
    }

    /// Takes in another copy of the same record. A test only gains blows, so its later revision has all.
    pub fn merge(&mut self, other: &Self) {
        match (self, other) {
            (Self::Visit(visit), Self::Visit(other)) => visit.merge(other),
            (Self::Spirometry(test), Self::Spirometry(other)) if other.revision > test.revision => {
                test.clone_from(other);
            }
            _ => {}
        }
    }
}

/// Records in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Shelf {
    entries: Vec<Entry>,
    places: HashMap<String, usize>,
    /// The keys of those that are damaged, or from a newer release.
    pub unreadable: Vec<String>,
}

impl Shelf {
    /// Adds a record as the store holds it.
    pub fn add_stored(&mut self, key: &str, json: &str) {
        match Entry::read(json) {
            Ok(entry) if entry.keys().any(|own| own == key) => self.add(entry),
            _ => self.unreadable.push(key.to_owned()),
        }
    }

    /// Adds a record, or merges it with the copy that is here.
    pub fn add(&mut self, entry: Entry) {
        let place = *self.places.entry(entry.name()).or_insert(self.entries.len());
        match (self.entries.get_mut(place), entry) {
            (Some(Entry::Visit(held)), Entry::Visit(part)) => held.gather(&part),
            (Some(held), entry) => held.merge(&entry),
            (None, entry) => self.entries.push(entry),
        }
    }

    /// The record with this name.
    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.entries.get(*self.places.get(name)?)
    }

    /// Takes a record off.
    pub fn remove(&mut self, name: &str) {
        self.retain(|entry| entry.name() != name);
    }

    /// Orders the records by their keys, downwards. That is quick if they were added upwards.
    pub fn put_newest_first(&mut self) {
        self.entries.reverse();
        self.places.values_mut().for_each(|place| *place = self.entries.len() - 1 - *place);
        if !self.entries.is_sorted_by(|one, next| one.id() >= next.id()) {
            self.entries.sort_unstable_by(|one, other| other.id().cmp(one.id()));
            self.places = self.entries.iter().map(Entry::name).zip(0..).collect();
        }
    }

    /// Keeps only some of the records.
    pub fn retain(&mut self, keeps: impl Fn(&Entry) -> bool) {
        self.entries.retain(keeps);
        self.places = self.entries.iter().map(Entry::name).zip(0..).collect();
    }

    /// All that can be read.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The same, to keep.
    pub fn into_entries(self) -> Vec<Entry> {
        self.entries
    }

    /// The visits, oldest first.
    pub fn visits(&self) -> Vec<&Visit> {
        let mut visits: Vec<&Visit> = self.entries.iter().filter_map(Entry::visit).collect();
        visits.sort_unstable_by_key(|&visit| &visit.id);
        visits
    }
}
