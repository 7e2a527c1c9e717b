//! Carrying a round over a reload. Its visits outlive more than that, in the store.

use std::ops::{Deref, DerefMut};

use pumzi_records::Visit;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Round;
use crate::event::Context;
use crate::setup::Setup;
use crate::step::Step;

/// A visit that is written into a snapshot as its stored text.
#[derive(Clone, Debug)]
pub(super) struct Kept(pub Visit);

impl Round {
    /// All that must outlive a reload.
    pub fn snapshot(&self) -> Vec<u8> {
        postcard::to_extend(self, self.setup.version.clone().into_bytes()).unwrap_or_default()
    }

    /// Opens where a snapshot left off, unless another version of the app took it.
    pub fn restore(setup: Setup, snapshot: &[u8], now: Context) -> Option<Self> {
        let saved = postcard::from_bytes(snapshot.strip_prefix(setup.version.as_bytes())?).ok()?;
        let mut round = Self { setup, now, ..saved };
        round.read_forms();
        let unsaved = round.outbox.waiting().iter().filter_map(|record| Visit::read(&record.text).ok());
        for visit in unsaved.chain([round.visit.0.clone()]).collect::<Vec<_>>() {
            round.learn(visit);
        }
        // A sensor needs a touch to start it.
        if matches!(round.step(), Step::Counting(..) | Step::Obstacle(_)) {
            round.trail.back(false);
        }
        round.leave_if_forgotten();
        round.tidy();
        Some(round)
    }
}

impl Deref for Kept {
    type Target = Visit;

    fn deref(&self) -> &Visit {
        &self.0
    }
}

impl DerefMut for Kept {
    fn deref_mut(&mut self) -> &mut Visit {
        &mut self.0
    }
}

impl Serialize for Kept {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_json())
    }
}

impl<'de> Deserialize<'de> for Kept {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Visit::read(&String::deserialize(deserializer)?).map(Self).map_err(de::Error::custom)
    }
}
