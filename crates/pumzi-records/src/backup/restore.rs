//! Reading a backup of any format, and working out what it adds to a phone.

use std::collections::{HashMap, HashSet};

use super::line::{Line, is_sealed};
use super::{Header, MAX_BYTES};
use crate::format::from_json;
use crate::{Entry, FORMAT, Shelf, Unreadable};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Why a whole file is not restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refused {
    /// It is over [`MAX_BYTES`].
    #[error("the file is larger than {MAX_BYTES} bytes")]
    TooLarge,
    /// It does not begin with a backup's header.
    #[error("the file is not a Pumzi backup")]
    NotABackup,
    /// A later release wrote it, in this format.
    #[error("the file is in format {0}, from a newer Pumzi")]
    Newer(u32),
}

/// What a file holds, or as much of it as has been read and not yet restored.
#[derive(Clone, Debug, Default)]
pub struct Backup {
    /// Its first line.
    pub header: Header,
    /// Its records.
    pub shelf: Shelf,
    /// How many of its lines are damaged, or missing from a file that was cut short.
    pub lost: usize,
    /// Whether some of them had bytes that were no letters, as after being saved in a code page.
    pub has_lost_letters: bool,
    /// By the id of the count or test that each belongs to.
    attachments: HashMap<String, String>,
    whole_lines: usize,
    damaged_lines: usize,
    /// The names of the records that have been restored. Format 1 has a line for each count, so a visit may come again.
    met: HashSet<String>,
}

/// What restoring a file comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Restore {
    /// What to store: the records that are new or have gained something, each with its new attachments.
    pub changed: Vec<(Entry, Vec<(String, String)>)>,
    /// How many of those had not come before in the file.
    pub added: usize,
    /// How many the phone holds already, with all that the file says of them.
    pub present: usize,
    /// How many are left out because they were deleted on the phone.
    pub deleted: usize,
}

impl Backup {
    /// Refuses a file by its size, before it is read.
    pub fn check_size(bytes: u64) -> Result<(), Refused> {
        if bytes > MAX_BYTES as u64 { Err(Refused::TooLarge) } else { Ok(()) }
    }

    /// Reads a file's text, or its first lines, whatever line ends an editor has given it.
    pub fn read(text: &str) -> Result<Self, Refused> {
        let text = text.trim_start_matches('\u{feff}').trim_start();
        let (first, rest) = text.split_once(LINE_ENDS).unwrap_or((text, ""));
        let header: Header = from_json(first).ok_or(Refused::NotABackup)?;
        match header.pumzi_backup {
            1 => {}
            FORMAT if is_sealed(first.trim_end()) => {}
            0 | FORMAT => return Err(Refused::NotABackup),
            newer => return Err(Refused::Newer(newer)),
        }
        let mut backup = Self { header, ..Self::default() };
        backup.read_on(rest).map(|()| backup)
    }

    /// Reads the file's next lines.
    pub fn read_on(&mut self, text: &str) -> Result<(), Refused> {
        let has_checksums = self.header.pumzi_backup > 1;
        for line in text.split(LINE_ENDS).map(str::trim).filter(|line| !line.is_empty()) {
            let has_lost_letters = line.contains(char::REPLACEMENT_CHARACTER);
            self.has_lost_letters |= has_lost_letters;
            let is_sound = !has_lost_letters && (!has_checksums || is_sealed(line));
            match if is_sound { self.take(line) } else { Err(Unreadable::Damaged) } {
                Ok(()) => self.whole_lines += 1,
                Err(Unreadable::Damaged) => self.damaged_lines += 1,
                Err(Unreadable::Newer(format)) => return Err(Refused::Newer(format)),
            }
        }
        self.lost = self.damaged_lines.max(self.header.records.saturating_sub(self.whole_lines));
        Ok(())
    }

    /// Lets go of the records that have been read.
    pub fn clear(&mut self) {
        (self.shelf, self.attachments) = Default::default();
    }

    fn take(&mut self, line: &str) -> Result<(), Unreadable> {
        let line: Line = serde_json::from_str(line).map_err(|_| Unreadable::Damaged)?;
        let entry = Entry::read(line.record.get())?;
        let own = entry.keys().next().map(str::to_owned).zip(line.attachment);
        let is_its = |(id, _): &(String, String)| entry.keys().any(|key| key == id);
        self.attachments.extend(line.attachments.into_iter().chain(own).filter(is_its));
        self.shelf.add(entry);
        Ok(())
    }

    /// Merges what has been read with the records `held`, and lets go of it. `is_deleted` takes a record's name, and
    /// `is_attached` a count's id.
    pub fn restore(
        &mut self,
        held: &Shelf,
        is_deleted: impl Fn(&str) -> bool,
        is_attached: impl Fn(&str) -> bool,
    ) -> Restore {
        let mut restore = Restore::default();
        for entry in self.shelf.entries() {
            let name = entry.name();
            let (own, once) = (held.get(&name), usize::from(self.met.insert(name.clone())));
            if own.is_none() && is_deleted(&name) {
                restore.deleted += once;
                continue;
            }
            let mut merged = own.unwrap_or(entry).clone();
            merged.merge(entry);
            let has_gained = own != Some(&merged);
            // A count's raw signal never changes, but a test's curves go with its revision.
            let is_wanted = |id: &&str| !is_attached(id) || (has_gained && entry.spirometry().is_some());
            let attachments: Vec<_> =
                entry.keys().filter(is_wanted).filter_map(|id| self.attachments.remove_entry(id)).collect();
            if has_gained || !attachments.is_empty() {
                restore.changed.push((merged, attachments));
                restore.added += once;
            } else {
                restore.present += once;
            }
        }
        self.clear();
        restore
    }
}
