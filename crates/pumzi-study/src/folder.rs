//! A study's folder, as the names of its files and the contents of the few that describe it.
//!
//! A name is a path from the folder, with `/` between its parts.

use std::collections::BTreeMap;
use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

/// The most files that a folder may hold: ten for each of the most recordings.
pub const MAX_FILES: usize = 200_000;
/// The largest manifest or file of marks: a reviewer's marks on several thousand films.
pub const MAX_PAPER_BYTES: usize = 30_000_000;

const VIDEOS: &str = "mp4 m4v mov 3gp webm mkv avi mts m2ts mpg wmv ogv y4m h264 h265 hevc mjpeg";
const SIGNALS: &str = "csv tsv txt log xlsx zip edf bdf hea";

/// Why a study cannot be read, in English. It starts with the file at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

impl Error {
    pub(crate) fn of(file: &str, cause: impl Display) -> Self {
        Self(format!("{file}: {cause}"))
    }
}

/// The files of a study.
#[derive(Default)]
pub struct Folder {
    /// Empty for all but the [papers](is_paper).
    files: BTreeMap<String, Vec<u8>>,
    /// Each name under its [`fold`], or `None` where two share one.
    folded: BTreeMap<String, Option<String>>,
}

impl Folder {
    /// Adds a file. Only of a [paper](is_paper) are the `bytes` needed.
    pub fn add(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), Error> {
        if self.files.len() >= MAX_FILES {
            return Err(Error(format!("the folder holds more than the limit of {MAX_FILES} files")));
        }
        if bytes.len() > MAX_PAPER_BYTES {
            return Err(Error::of(
                name,
                format!("larger than the limit of {} MB", MAX_PAPER_BYTES / 1_000_000),
            ));
        }
        if !name.split('/').any(is_hidden) {
            self.folded.entry(fold(name)).and_modify(|only| *only = None).or_insert(Some(name.to_owned()));
            self.files.insert(name.to_owned(), bytes);
        }
        Ok(())
    }

    /// The file that someone means by this name. Windows and macOS heed neither its letter case nor how its accents are
    /// encoded.
    pub fn find(&self, name: &str) -> Option<&str> {
        let exact = self.files.get_key_value(name).map(|(name, _)| name.as_str());
        exact.or_else(|| self.folded.get(&fold(name))?.as_deref())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub(crate) fn bytes(&self, name: &str) -> &[u8] {
        self.files.get(name).map_or(&[], Vec::as_slice)
    }

    /// The name of what the file `paper` calls `written`, whether or not it is there. `None` if that leaves its folder.
    pub(crate) fn resolve(&self, paper: &str, written: &str) -> Option<String> {
        let parts: Vec<&str> = written.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let is_absolute = written.starts_with(['/', '\\']) || written.get(1..2) == Some(":");
        let name = [split(paper).0, &parts.join("/")].concat();
        (!parts.is_empty() && !is_absolute && !parts.contains(&".."))
            .then(|| self.find(&name).map_or(name.clone(), str::to_owned))
    }
}

/// Whether a file or a folder of this name is the system's own.
pub fn is_hidden(part: &str) -> bool {
    part.starts_with('.') || part == "__MACOSX"
}

/// Whether a file describes the study, and so must be read before anything is counted.
pub fn is_paper(name: &str) -> bool {
    is_manifest(name) || ends_in(name, "marks breaths reviews")
}

/// Whether a file's name is a video's.
pub fn is_video(name: &str) -> bool {
    ends_in(name, VIDEOS)
}

/// Whether a name ends in a dot and one of these words, which have spaces between them.
pub fn ends_in(name: &str, endings: &str) -> bool {
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    endings.split(' ').any(|known| known.eq_ignore_ascii_case(ending))
}

/// A name's folders, with their last `/`, and the rest of it.
pub fn split(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('/').map_or(0, |slash| slash + 1))
}

/// A name without its ending.
pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').filter(|(_, ending)| !ending.contains('/')).map_or(name, |(stem, _)| stem)
}

/// An export's later parts have `manifest-part-2.csv`, and a computer that keeps two files of one name numbers them.
pub(crate) fn is_manifest(name: &str) -> bool {
    fold(split(name).1).starts_with("manifest") && ends_in(name, "csv")
}

pub(crate) fn is_recording(name: &str) -> bool {
    let is_note = ["readme", "licen", "~$"].iter().any(|start| fold(split(name).1).starts_with(start));
    is_video(name) || (ends_in(name, SIGNALS) && !is_manifest(name) && !is_note)
}

/// One spelling for all the ways to type a name.
pub(crate) fn fold(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}
