//! A folder that was chosen in the browser. Only its manifests and marks are held: the recordings stay where they lie.

use std::cell::RefCell;
use std::collections::BTreeMap;

use pumzi_study::folder::{self, Error, Folder, MAX_PAPER_BYTES};
use pumzi_study::panel::Reviewer;
use pumzi_study::score::Counted;
use pumzi_study::{Entry, Request, Study};
use pumzi_web::device::property;
use pumzi_web::opening::bytes;
use web_sys::File;

use crate::kept;

pub struct Chosen {
    pub name: String,
    folder: Folder,
    /// As the folder's own files have it.
    study: Study,
    /// For each of its entries.
    recordings: Vec<Recording>,
    /// What has been counted so far and how, by entry, so that new marks or another grouping need no new count.
    pub counts: RefCell<BTreeMap<usize, (Request, Counted)>>,
}

struct Recording {
    /// None if it is missing, and several for an unpacked export or a WFDB record.
    files: Vec<File>,
    fingerprint: Option<String>,
}

impl Chosen {
    pub async fn read(chosen: Vec<File>) -> Result<Self, Error> {
        let (mut name, mut folder, mut files) = (String::new(), Folder::default(), BTreeMap::new());
        for file in chosen {
            let path = property(&file, "webkitRelativePath").and_then(|path| path.as_string());
            let path = path.filter(|path| path.contains('/')).unwrap_or_else(|| format!("/{}", file.name()));
            let (top, path) = path.split_once('/').unwrap_or_default();
            let content = if folder::is_paper(path) { paper(&file).await } else { Some(Vec::new()) };
            folder
                .add(path, content.ok_or_else(|| Error(format!("{path}: the file could not be opened")))?)?;
            name = top.to_owned();
            files.insert(path.to_owned(), file);
        }
        let (study, mut recordings) = (Study::read(&folder, None)?, Vec::new());
        for entry in &study.entries {
            let files = parts(&files, &entry.file).await;
            let fingerprint = match files.first() {
                Some(file) => kept::fingerprint(file, entry.block()).await,
                None => None,
            };
            recordings.push(Recording { files, fingerprint });
        }
        Ok(Self { name, folder, study, recordings, counts: RefCell::default() })
    }

    /// The study with the marks that this browser keeps, and whose marks are newer here than in the folder.
    pub fn study(&self) -> (Study, Vec<Reviewer>) {
        self.with_drafts(self.study.clone())
    }

    /// The same, in groups by a column of the manifest.
    pub fn grouped(&self, by: Option<&str>) -> Result<Study, Error> {
        Ok(self.with_drafts(Study::read(&self.folder, by)?).0)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.study.entries
    }

    pub fn columns(&self) -> &[String] {
        &self.study.columns
    }

    pub fn files(&self, place: usize) -> &[File] {
        self.recordings.get(place).map_or(&[], |recording| &recording.files)
    }

    fn with_drafts(&self, mut study: Study) -> (Study, Vec<Reviewer>) {
        let (mut drafts, mut ahead) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        kept::all()
            .into_iter()
            .for_each(|draft| drafts.entry(draft.recording.clone()).or_default().push(draft));
        for (entry, Recording { fingerprint, .. }) in study.entries.iter_mut().zip(&self.recordings) {
            for draft in fingerprint.as_ref().and_then(|print| drafts.get(print)).into_iter().flatten() {
                if entry.panel.add(draft.review()) && !ahead.contains(&draft.reviewer) {
                    ahead.push(draft.reviewer.clone());
                }
            }
        }
        (study, ahead)
    }
}

/// One byte past the limit is enough to refuse it by.
async fn paper(file: &File) -> Option<Vec<u8>> {
    bytes(&file.slice_with_f64_and_f64(0.0, MAX_PAPER_BYTES as f64 + 1.0).ok()?).await
}

/// The files of the recording with this name, as the command finds them.
async fn parts(files: &BTreeMap<String, File>, name: &str) -> Vec<File> {
    let header =
        files.get(&format!("{}.hea", folder::stem(name))).filter(|_| folder::ends_in(name, "hea dat"));
    if let Some(header) = header {
        let content = paper(header).await.unwrap_or_default();
        let signals = pumzi_files::companions(pumzi_files::File { name: &header.name(), bytes: &content });
        let signals =
            signals.iter().filter_map(|signal| files.get(&[folder::split(name).0, signal].concat()));
        return [header].into_iter().chain(signals).cloned().collect();
    }
    let inside = format!("{name}/");
    let export =
        files.range(inside.clone()..).map_while(|(path, file)| Some((path.strip_prefix(&inside)?, file)));
    let export = export.filter(|(rest, _)| !rest.contains('/') && pumzi_files::is_part_of_export(rest));
    files.get(name).into_iter().chain(export.map(|(_, file)| file)).cloned().collect()
}
