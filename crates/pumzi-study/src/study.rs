//! What a folder says of its recordings: which there are, how to count each, and who marked what.

use std::collections::btree_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};

use crate::folder::{self, Error, Folder};
use crate::manifest::{self, Entry, MOST_ROWS};
use crate::marks::Marks;
use crate::panel::{self, Review, Reviewer};

/// A study that is ready to mark or to count.
#[derive(Clone, Debug, Default)]
pub struct Study {
    /// Its recordings, each once, in the order of its manifests.
    pub entries: Vec<Entry>,
    /// The titles of the columns by which they can be grouped.
    pub columns: Vec<String>,
    /// What is in the folder and has no part in the figures.
    pub left_out: LeftOut,
}

/// What a study's figures leave out, by name.
#[derive(Clone, Debug, Default)]
pub struct LeftOut {
    /// Recordings that no manifest lists.
    pub unlisted: Vec<String>,
    /// Recordings that are listed again, and counted once.
    pub repeated: Vec<String>,
    /// Recordings that a `.reviews` file has marks for, and the study lacks.
    pub unmatched: Vec<String>,
}

impl Study {
    /// Reads every manifest in the folder, at any depth. With none, it takes every recording. `by` names the column
    /// that gives each its group.
    pub fn read(folder: &Folder, by: Option<&str>) -> Result<Self, Error> {
        let mut study = Self::default();
        study.list(folder, by)?;
        if study.entries.len() > MOST_ROWS {
            return Err(Error(format!("the folder holds more than the limit of {MOST_ROWS} recordings")));
        }
        study.take_marks(folder)?;
        study.take_reviews(folder)?;
        Ok(study)
    }

    /// The recordings that have a reference, or in which no child breathes.
    pub fn scored(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_scored())
    }

    fn list(&mut self, folder: &Folder, by: Option<&str>) -> Result<(), Error> {
        let recordings = folder.names().filter(|name| folder::is_recording(name)).map(str::to_owned);
        let manifests: Vec<&str> = folder.names().filter(|name| folder::is_manifest(name)).collect();
        if manifests.is_empty() {
            self.entries = recordings.map(|file| Entry { file, ..Entry::default() }).collect();
            return by.map_or(Ok(()), |by| Err(Error(format!("there is no manifest.csv to give {by:?}"))));
        }
        let mut seen = BTreeMap::new();
        for name in manifests {
            let (columns, rows) = manifest::read(folder, name, by)?;
            self.columns = columns;
            for (line, entry) in rows {
                let column = entry.request.column.as_deref().map(folder::fold);
                match seen.entry((entry.file.clone(), entry.block(), column)) {
                    Slot::Vacant(slot) => {
                        slot.insert((self.entries.len(), name, line));
                        self.entries.push(entry);
                    }
                    Slot::Occupied(slot) if self.entries[slot.get().0] == entry => {
                        self.left_out.repeated.push(entry.file)
                    }
                    Slot::Occupied(slot) => {
                        let ((_, other, other_line), file) = (slot.get(), entry.file);
                        return Err(Error(format!(
                            "{name}: line {line}: {file:?} is on line {other_line} of {other} too, and the two \
                             differ; keep one"
                        )));
                    }
                }
            }
        }
        self.left_out.unlisted = recordings.filter(self.is_unlisted()).collect();
        Ok(())
    }

    /// A manifest may list the folder of an unpacked export, or a WFDB record by its signal file.
    fn is_unlisted(&self) -> impl Fn(&String) -> bool + use<> {
        let listed: BTreeSet<String> = self.entries.iter().map(|entry| entry.file.clone()).collect();
        move |name| {
            let mut ends = name.match_indices('/').map(|(slash, _)| slash).chain([name.len()]);
            let is_header =
                folder::ends_in(name, "hea") && listed.contains(&format!("{}.dat", folder::stem(name)));
            !is_header && !ends.any(|end| listed.contains(&name[..end]))
        }
    }

    /// A `.marks` file comes first, since only it knows which stretches were left out.
    fn take_marks(&mut self, folder: &Folder) -> Result<(), Error> {
        for entry in self.entries.iter_mut().filter(|entry| entry.has_breathing()) {
            let beside = |ending| folder.find(&format!("{}.{ending}", folder::stem(&entry.file)));
            let Some(name) = beside("marks").or_else(|| beside("breaths")) else { continue };
            let marks = Marks::read(folder.bytes(name)).map_err(|error| Error::of(name, error))?;
            let reviewer = Reviewer::unnamed();
            entry.panel.add(Review { reviewer, marks, is_finished: true, slowdown: None, saved_s: 0 });
        }
        Ok(())
    }

    fn take_reviews(&mut self, folder: &Folder) -> Result<(), Error> {
        let mut places: BTreeMap<(String, usize), Vec<usize>> = BTreeMap::new();
        for (place, entry) in self.entries.iter().enumerate() {
            places.entry((entry.file.clone(), entry.block())).or_default().push(place);
        }
        let mut unmatched = BTreeSet::new();
        for name in folder.names().filter(|name| folder::ends_in(name, "reviews")) {
            for filed in panel::file::read(folder.bytes(name)).map_err(|error| Error::of(name, error))? {
                // The file lies with its recordings, or in a folder of its own.
                let found = [name, ""]
                    .iter()
                    .find_map(|from| places.get(&(folder.resolve(from, &filed.file)?, filed.block)));
                match found {
                    Some(found) => found
                        .iter()
                        .for_each(|&place| _ = self.entries[place].panel.add(filed.review.clone())),
                    None => _ = unmatched.insert(filed.file.trim_start_matches("./").to_owned()),
                }
            }
        }
        self.left_out.unmatched = unmatched.into_iter().collect();
        Ok(())
    }
}
