//! Whose visit is open, who else waits or is due, and the one way from a visit to the store.

use pumzi_records::{Change, FOLLOW_UP_DAYS, Visit};

use super::Round;
use super::snapshot::Kept;
use crate::outbox::Unsaved;
use crate::step::{Keyed, Step, Trail};

const MINUTE_MS: i64 = 60_000;
/// A meeting with a child is over after this long, and a later count belongs to another visit.
pub(super) const MEETING_MS: i64 = 12 * 60 * MINUTE_MS;
/// Whoever picks up a phone that has lain for this long may well have another child before her.
const FORGOTTEN_MINUTES: i64 = 60;
/// A child who has not come back stays on the first screen for this many days.
const MOST_DAYS_OVERDUE: i32 = 7;
/// How many numbers are tried for a short code that no child in sight has.
const SHORT_CODE_TRIES: u64 = 50;

/// Why a child is on the first screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Card {
    /// The visit is unfinished.
    Waiting,
    /// The child is the last that was seen.
    Seen,
    /// The child is due back in this many days, or was if it is below zero.
    Due(i32),
}

impl Round {
    /// The children for the first screen, the most pressing first.
    pub fn cards(&self) -> Vec<(Card, &Visit)> {
        let last = self.known.last().filter(|visit| self.since_ms(visit) < FORGOTTEN_MINUTES * MINUTE_MS);
        let mut cards: Vec<(Card, &Visit)> = Vec::new();
        for visit in self.in_sight().filter(|visit| self.setup.profile.owns(visit)) {
            let card = match self.days_until_due(visit) {
                _ if self.is_current(visit) && !visit.is_finished() => Card::Waiting,
                _ if last.is_some_and(|last| last.number == visit.number) => Card::Seen,
                Some(days) if days >= -MOST_DAYS_OVERDUE => Card::Due(days),
                _ => continue,
            };
            cards.insert(cards.partition_point(|&(other, _)| other < card), (card, visit));
        }
        cards
    }

    /// The stored visits that have been read, newest first.
    pub fn history(&self) -> impl Iterator<Item = &Visit> {
        self.known.iter().rev()
    }

    /// Whether a visit is of today's meeting with the child, and so may still be counted.
    pub fn is_current(&self, visit: &Visit) -> bool {
        visit.is_blank() || self.since_ms(visit) < MEETING_MS
    }

    /// In how many days a child is due back, unless it has come or need not.
    pub fn days_until_due(&self, visit: &Visit) -> Option<i32> {
        let days = visit.due()?.days_since(self.now.time);
        (!self.is_followed_up(visit)).then_some(days)
    }

    /// Whether a later visit follows this one up. One that ended with no class and nothing done leaves the child due.
    pub fn is_followed_up(&self, visit: &Visit) -> bool {
        let follows = |later: &&Visit| later.follows.is_some_and(|earlier| earlier.visit == visit.number);
        let mut later = self.in_sight().filter(follows);
        later.any(|later| self.is_current(later) || later.followed_up().is_some())
    }

    /// Whether a visit as old as this can still be on the first screen.
    pub fn may_be_due(&self, visit: &Visit) -> bool {
        // An older visit may have a later follow-up day than this one.
        let days = self.protocol().follow_up_days.max(visit.follow_up_days).unwrap_or(0).max(FOLLOW_UP_DAYS);
        self.now.time.days_since(visit.time) <= i32::from(days) + MOST_DAYS_OVERDUE
    }

    fn since_ms(&self, visit: &Visit) -> i64 {
        (self.now.time.unix_ms() - visit.latest().map_or(visit.time, |count| count.time).unix_ms()).abs()
    }

    /// The stored visits that have been read, and the children set aside with nothing stored.
    fn in_sight(&self) -> impl Iterator<Item = &Visit> {
        self.known.iter().chain(self.waiting_blanks())
    }

    pub(super) fn find(&self, number: u64) -> Option<&Visit> {
        self.in_sight().find(|visit| visit.number == number)
    }

    /// Leaves the open visit, and opens a blank one.
    pub(super) fn new_child(&mut self) {
        let blank = |step| Visit::new(self.now.time, self.now.random.wrapping_add(step), &self.setup.version);
        let is_free = |new: &Visit| self.known.iter().all(|visit| visit.short_code() != new.short_code());
        self.open((0..SHORT_CODE_TRIES).map(blank).find(is_free).unwrap_or_else(|| blank(0)));
    }

    pub(super) fn open(&mut self, visit: Visit) {
        if self.is_linked_and_blank() {
            self.set_aside();
        }
        self.set_aside.retain(|aside| aside.number != visit.number);
        self.visit = Kept(visit);
        (self.stand_in, self.advice, self.is_referral_due) = (None, None, false);
    }

    /// Opens a visit where it was left.
    pub(super) fn reopen(&mut self, number: u64) -> Option<()> {
        self.open(self.find(number)?.clone());
        let unanswered =
            self.visit.latest().filter(|count| count.rate().is_some() && count.matches_child.is_none());
        let unanswered = unanswered.filter(|_| self.is_current(&self.visit) && !self.visit.is_finished());
        match unanswered {
            Some(count) if self.now.is_paired && !count.is_reference_answered() && !count.carries_on => {
                self.trail.push(Step::Keypad(Keyed::Paired));
            }
            Some(_) => self.trail.push(Step::Answer),
            None if self.visit.is_blank() => self.count_again(None),
            None => self.trail.push(Step::Summary),
        }
        None
    }

    /// The age is asked for again, since the child may have crossed into the next band.
    pub(super) fn follow_up(&mut self, number: u64) -> Option<()> {
        let earlier =
            self.find(number).filter(|visit| !self.is_current(visit) && !self.is_followed_up(visit))?.clone();
        self.new_child();
        self.visit.follow(&earlier);
        self.trail.replace(Step::Age);
        self.trail.cut_short();
        None
    }

    /// Keeps a visit that has nothing to store yet, but an age, a code or a form, for a child who cannot be counted now.
    pub(super) fn set_aside(&mut self) {
        let is_someone = self.visit.has_age() || self.visit.code.is_some() || self.is_linked_and_blank();
        if self.visit.is_blank() && is_someone {
            let others = self.waiting_blanks().filter(|aside| aside.number != self.visit.number);
            self.set_aside = others.cloned().map(Kept).collect();
            self.visit.time = self.now.time;
            self.set_aside.push(self.visit.clone());
        }
    }

    pub(super) fn waiting_blanks(&self) -> impl Iterator<Item = &Visit> {
        self.set_aside
            .iter()
            .map(|aside| &aside.0)
            .filter(|aside| self.since_ms(aside) < FORGOTTEN_MINUTES * MINUTE_MS)
    }

    pub(super) fn next_child(&mut self) {
        self.new_child();
        self.trail = Trail::at(Step::Home);
    }

    pub(super) fn touch(&mut self) {
        self.touched = self.now.time.unix_ms() / MINUTE_MS;
    }

    pub(super) fn leave_if_forgotten(&mut self) {
        if self.step().has_child() && self.now.time.unix_ms() / MINUTE_MS - self.touched > FORGOTTEN_MINUTES {
            self.next_child();
        }
    }

    /// Takes in a visit that is stored, or is on its way there.
    pub(super) fn learn(&mut self, visit: Visit) {
        if visit.is_blank() {
            return;
        }
        if visit.number == self.visit.number {
            self.visit.merge(&visit);
        }
        self.last_id = visit
            .counts
            .iter()
            .map(|count| &count.id)
            .chain([&visit.id, &self.last_id])
            .max()
            .cloned()
            .unwrap_or_default();
        match self.known.iter_mut().find(|known| known.number == visit.number) {
            Some(known) => known.gather(&visit),
            None => self.known.insert(self.known.partition_point(|known| known.id < visit.id), visit),
        }
    }

    /// A count that is running goes on, as a new child's.
    pub(super) fn forget(&mut self, number: u64) -> Option<()> {
        let gone = self.known.remove(self.known.iter().position(|visit| visit.number == number)?);
        self.outbox.forget(&gone.id);
        self.forget_form(number);
        if self.visit.number == number {
            let age = self.visit.age;
            if self.run.is_some() && self.stand_in.is_none() && self.earlier_taps().is_none() {
                self.new_child();
                self.visit.change(Change::Age(age), self.now.time);
                self.trail.cut_short();
            } else {
                self.next_child();
            }
        }
        None
    }

    /// Changes the visit on show. This is the one way to the store, and a stand-in does not take it.
    pub(super) fn change(&mut self, change: Change) {
        let now = self.now.time;
        if let Some((_, stand_in)) = &mut self.stand_in {
            return stand_in.change(change, now);
        }
        let was_blank = self.visit.is_blank();
        self.visit.change(change, now);
        if self.visit.is_blank() {
            return;
        }
        if was_blank {
            let time = self.visit.latest().map_or(now, |count| count.time);
            self.visit.begin(time, &self.last_id);
            self.setup.profile.stamp(&mut self.visit);
            // The screens before it would look like a fresh start, and are not.
            self.trail.cut_short();
        }
        self.outbox.put(Unsaved::of(&self.visit));
        self.learn(self.visit.0.clone());
    }
}
