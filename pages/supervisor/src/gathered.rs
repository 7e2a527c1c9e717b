//! Whose children a backup brings. Another phone's stay off this one's first screen, unless its user says otherwise.

use std::collections::BTreeSet;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::backup::Header;
use pumzi_records::{Code, Entry, Visit};
use pumzi_web::device::setting;
use pumzi_web::records::{self, profile};
use pumzi_web::ui::{Button, afresh};
use pumzi_web::{store, t};

use crate::parts::info;

/// No older visit can be on a first screen: the latest follow-up day, and the week for which a child stays overdue.
const RECENT_DAYS: i32 = 21;
/// Some 10,000 names, the latest first.
const MOST_BYTES: usize = 160_000;

/// Remembers which of the visits that are new to this phone came from another and do not say so themselves.
pub fn note<'a>(header: &Header, new: impl Iterator<Item = &'a Visit>) {
    let is_own = header.phone() == profile::phone();
    let mut names: String = new
        .filter(|visit| visit.phone.is_none() && is_recent(visit))
        .map(|visit| visit.name() + " ")
        .collect();
    if !is_own && !names.is_empty() {
        names += &setting::get(profile::GATHERED).unwrap_or_default();
        setting::set(profile::GATHERED, names.get(..MOST_BYTES).unwrap_or(&names));
    }
}

/// For a worker who has restored her own backup on a new phone. A phone that holds a team's visits is not asked.
pub fn offer() -> AnyView {
    let (other_phone, is_taken) = (RwSignal::new(None::<Option<Code>>), RwSignal::new(false));
    spawn_local(async move {
        let (shelf, profile) = (store::outlines().await.unwrap_or_default(), profile::read());
        let others = shelf
            .entries()
            .iter()
            .filter_map(Entry::visit)
            .filter(|visit| is_recent(visit) && !profile.owns(visit));
        let phones: BTreeSet<&Code> = others.clone().filter_map(|visit| visit.phone.as_ref()).collect();
        if others.count() > 0 && phones.len() <= 1 {
            other_phone.try_set(Some(phones.first().copied().cloned()));
        }
    });
    let on_press = move || {
        setting::remove(profile::GATHERED);
        if let Some(Some(phone)) = other_phone.get_untracked() {
            let earlier = setting::get(profile::EARLIER_PHONES).unwrap_or_default();
            setting::set(profile::EARLIER_PHONES, &[phone.as_str(), " ", &earlier].concat());
        }
        is_taken.set(true);
    };
    afresh(move || match (other_phone.read().is_some(), is_taken.get()) {
        (false, _) => ().into_any(),
        (_, false) => {
            (info(t::team::not_yours()), view! { <Button label=t::team::mine() icon="home" on_press /> })
                .into_any()
        }
        (_, true) => info(t::team::yours()),
    })
}

fn is_recent(visit: &Visit) -> bool {
    records::now().days_since(visit.time) <= RECENT_DAYS
}
