//! The names of the records that were deleted on this phone, so that no other tab or spare copy brings one back.
//!
//! They are in `localStorage`, which a full database leaves room in, and whose changes other tabs hear of.

use std::collections::HashSet;

use js_sys::{JsString, Set};
use pumzi_records::Visit;

use crate::device::setting;

/// What both settings' names start with.
const SETTINGS: &str = "pumzi-deleted";
/// The latest 20,000 names or so. A tab that is older than those has long been closed.
const MAX_BYTES: usize = 320_000;

/// How records were deleted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum How {
    /// One by one, so a backup should not bring them back unasked.
    Singly,
    /// With all others, after a backup that may well be restored.
    Cleared,
}

impl How {
    const ALL: [Self; 2] = [Self::Singly, Self::Cleared];

    fn setting(self) -> String {
        [SETTINGS, if self == Self::Singly { "" } else { "-all" }].concat()
    }

    /// The names, newest first, with spaces between.
    pub fn names(self) -> String {
        setting::get(&self.setting()).unwrap_or_default()
    }
}

/// Tells whether the record with a key was deleted, and has not been restored since. The list is read now, and once.
pub fn test() -> impl Fn(&str) -> bool {
    let names = Set::new(&JsString::from(How::ALL.map(How::names).join(" ")).split(" "));
    move |id| names.has(&name(id).into())
}

/// Lets the records with these keys be saved again.
pub fn pardon(ids: &[String]) {
    let pardoned: HashSet<&str> = ids.iter().map(|id| name(id)).collect();
    for how in How::ALL {
        let names = how.names();
        setting::set(
            &how.setting(),
            &names.split(' ').filter(|name| !pardoned.contains(name)).collect::<Vec<_>>().join(" "),
        );
    }
}

pub(super) fn note(ids: &[String], how: How) {
    let earlier = how.names();
    let mut names = String::new();
    for name in ids.iter().map(|id| name(id)).chain(earlier.split_whitespace()) {
        if names.len() < MAX_BYTES {
            names.extend([name, " "]);
        }
    }
    setting::set(&how.setting(), names.trim_end());
}

/// What every copy of the record with this key has in common.
pub(super) fn name(id: &str) -> &str {
    Visit::name_in(id).unwrap_or(id)
}
