//! Reading a backup of any format, and working out what it adds to a phone.

use std::collections::HashMap;

use super::line::{Line, is_sealed};
use super::{Header, MAX_BYTES};
use crate::format::from_json;
use crate::{Entry, FORMAT, Shelf, Unreadable};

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

/// What a file holds.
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
}

/// What restoring a file comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Restore {
    /// What to store: the records that are new or have gained something, each with its new attachments.
    pub changed: Vec<(Entry, Vec<(String, String)>)>,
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

    /// Reads a file's text, whatever line ends an editor has given it.
    pub fn read(text: &str) -> Result<Self, Refused> {
        let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim);
        let mut lines = lines.filter(|line| !line.is_empty());
        let first = lines.next().unwrap_or_default();
        let header: Header = from_json(first).ok_or(Refused::NotABackup)?;
        let has_checksums = match header.pumzi_backup {
            1 => false,
            FORMAT if is_sealed(first) => true,
            0 | FORMAT => return Err(Refused::NotABackup),
            newer => return Err(Refused::Newer(newer)),
        };
        let (mut backup, mut whole) = (Self { header, ..Self::default() }, 0);
        for line in lines {
            let has_lost_letters = line.contains(char::REPLACEMENT_CHARACTER);
            backup.has_lost_letters |= has_lost_letters;
            let is_sound = !has_lost_letters && (!has_checksums || is_sealed(line));
            match if is_sound { backup.take(line) } else { Err(Unreadable::Damaged) } {
                Ok(()) => whole += 1,
                Err(Unreadable::Damaged) => backup.lost += 1,
                Err(Unreadable::Newer(format)) => return Err(Refused::Newer(format)),
            }
        }
        backup.lost = backup.lost.max(backup.header.records.saturating_sub(whole));
        Ok(backup)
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

    /// Merges it with the records `held`. `is_deleted` takes a record's name, and `is_attached` a count's id.
    pub fn restore(
        mut self,
        held: &Shelf,
        is_deleted: impl Fn(&str) -> bool,
        is_attached: impl Fn(&str) -> bool,
    ) -> Restore {
        let mut restore = Restore::default();
        for entry in self.shelf.entries() {
            let name = entry.name();
            let own = held.get(&name);
            if own.is_none() && is_deleted(&name) {
                restore.deleted += 1;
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
            } else {
                restore.present += 1;
            }
        }
        restore
    }
}
