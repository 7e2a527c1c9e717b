//! A scored study.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::case::Case;
use super::figures::Figures;
use crate::study::{LeftOut, Study};

/// The figures of a study, and the cases that they rest on.
pub struct Scores {
    pub(super) name: String,
    /// One for each of [`Study::scored`].
    pub cases: Vec<Case>,
    groups: Vec<(String, Figures)>,
    pub(super) all: Figures,
    /// The files that have no reference, and so are not scored.
    unreferenced: Vec<String>,
    /// Each review that was begun and left, as its file and reviewer.
    unfinished: Vec<String>,
    left_out: LeftOut,
}

impl Scores {
    /// `name` is the folder's.
    pub fn new(name: &str, study: &Study, cases: Vec<Case>) -> Self {
        let (mut places, mut members) = (BTreeMap::new(), Vec::<Vec<&Case>>::new());
        for case in &cases {
            let place = *places.entry(&case.group).or_insert(members.len());
            members.resize(members.len().max(place + 1), Vec::new());
            members[place].push(case);
        }
        let figures = |cases: Vec<&Case>| (cases[0].group.clone(), Figures::of(cases.into_iter()));
        let unfinished = study.entries.iter().flat_map(|entry| {
            let begun = entry.panel.reviews().iter().filter(|review| !review.is_finished);
            begun.map(|review| format!("{} ({})", entry.file, review.reviewer))
        });
        let unreferenced = study.entries.iter().filter(|entry| !entry.is_scored());
        Self {
            name: name.to_owned(),
            groups: members.into_iter().map(figures).collect(),
            all: Figures::of(cases.iter()),
            cases,
            unreferenced: unreferenced.map(|entry| entry.file.clone()).collect(),
            unfinished: unfinished.collect(),
            left_out: study.left_out.clone(),
        }
    }

    /// What a reader of the figures must be told, each with the names that it is true of.
    pub fn remarks(&self) -> Vec<(&'static str, Vec<String>)> {
        let remarks = [
            ("not scored, since no manifest lists them", self.left_out.unlisted.clone()),
            ("not scored, for want of a reference", self.unreferenced.clone()),
            ("listed more than once, and counted once", self.left_out.repeated.clone()),
            ("marks not used, since they are unfinished", self.unfinished.clone()),
            ("marks not used, since the study has no such recording", self.left_out.unmatched.clone()),
            ("to look at again, since their reviewers differ", self.disputed()),
        ];
        remarks.into_iter().filter(|(_, names)| !names.is_empty()).collect()
    }

    /// One object, with every case.
    pub fn json(&self) -> Value {
        let mut json = json!(self.all);
        json["groups"] = self.groups.iter().map(|(name, figures)| (name.clone(), json!(figures))).collect();
        let LeftOut { unlisted, repeated, unmatched } = &self.left_out;
        for (field, names) in [
            ("unreferenced", &self.unreferenced),
            ("unlisted", unlisted),
            ("repeated", repeated),
            ("unfinished", &self.unfinished),
            ("unmatched", unmatched),
            ("disputed", &self.disputed()),
        ] {
            json[field] = json!(names);
        }
        json["each"] = json!(self.cases);
        json
    }

    /// Each group, and then all of them.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&str, &Figures)> {
        let groups = self.groups.iter().filter(|_| self.groups.len() > 1);
        groups.map(|(name, figures)| (name.as_str(), figures)).chain([("all", &self.all)])
    }

    fn disputed(&self) -> Vec<String> {
        self.cases.iter().filter(|case| case.is_disputed).map(|case| case.file.clone()).collect()
    }
}
