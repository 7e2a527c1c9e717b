//! Spare copies of records that the database has not taken, in `localStorage`, which has a quota of its own.
//!
//! A copy outlives the page. That matters, since the way to make room leads through the supervisor's page. Each value is
//! a line with the record of its id, if there is one, and then the attachment of its id, if there is one.

use pumzi_records::{Visit, is_format_1_count};

use super::{Unsaved, deleted};
use crate::device::setting;

const PREFIX: &str = "pumzi-spare ";

/// Keeps a record and, if they are wanted and fit, its attachments. A test is nothing without its own.
pub fn keep(Unsaved { id, text, attachments }: &Unsaved, with_attachments: bool) {
    if deleted::test()(id) {
        return;
    }
    let text = self::text(id).map_or_else(|| text.clone(), |kept| merged(text, &kept));
    setting::set(&key(id), &text);
    for (owner, attachment) in attachments.iter().filter(|(owner, _)| with_attachments || owner == id) {
        setting::set(&key(owner), &[if owner == id { &text } else { "" }, "\n", attachment].concat());
    }
}

/// Two copies of a visit as one. Of any other record, the later copy stands.
pub fn merged(later: &str, earlier: &str) -> String {
    match (Visit::read(later), Visit::read(earlier)) {
        (Ok(mut visit), Ok(copy)) if !is_format_1_count(later) => {
            visit.merge(&copy);
            visit.to_json()
        }
        _ => later.to_owned(),
    }
}

pub fn forget(id: &str, attachments: &[(String, String)]) {
    attachments.iter().map(|(owner, _)| owner.as_str()).chain([id]).for_each(|id| setting::remove(&key(id)));
}

pub fn text(id: &str) -> Option<String> {
    setting::get(&key(id))?.lines().next().filter(|text| !text.is_empty()).map(str::to_owned)
}

pub fn attachment(id: &str) -> Option<String> {
    Some(setting::get(&key(id))?.split_once('\n')?.1.to_owned())
}

pub fn get(id: &str) -> Option<Unsaved> {
    let text = text(id)?;
    let own = ids().filter(|owner| text.contains(owner));
    let attachments =
        own.filter_map(|owner| attachment(&owner).map(|attachment| (owner, attachment))).collect();
    Some(Unsaved { id: id.to_owned(), text, attachments })
}

pub fn all() -> Vec<Unsaved> {
    ids().filter_map(|id| get(&id)).collect()
}

fn ids() -> impl Iterator<Item = String> {
    setting::names().into_iter().filter_map(|name| name.strip_prefix(PREFIX).map(str::to_owned))
}

fn key(id: &str) -> String {
    [PREFIX, id].concat()
}
