//! A row for each worker, and who needs help. The limits here are first guesses, not measured on any programme.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use pumzi_core::CLOSE;
use pumzi_core::Refusal;
use pumzi_records::filter::Filter;
use pumzi_records::summary::Summary;
use pumzi_records::{Code, Entry, Exam, Moment};

use crate::Roster;

/// A worker who sees no child for this many days has stopped, or her backup is overdue.
const IDLE_DAYS: i32 = 14;
/// A share says little with fewer counts than this.
const FEWEST_COUNTS: usize = 5;
/// Two careful people differ by more than 2 often enough, but seldom the same way over this many pairs.
const FEWEST_PAIRS: usize = 3;
/// A mean difference, either way, that matters however few the pairs.
const FAR: f64 = 5.0;
/// Her share of fast children is odd beyond this many standard errors, which chance gives one worker in 400.
const ODD: f64 = 3.0;

/// One worker's figures.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    /// As the [`Roster`] names her.
    pub name: String,
    /// Her code, unless this is the row of the visits that have none.
    pub worker: Option<Code>,
    /// Her unit.
    pub unit: Option<Code>,
    /// Her children, counts and referrals.
    pub summary: Summary,
    /// Her latest visit, whatever the filter's month.
    pub last_use: Option<Moment>,
    /// Her latest test, likewise.
    pub last_test: Option<Exam>,
    /// Follow-ups whose day has passed.
    pub due: usize,
    /// Those of them that were not made.
    pub missed: usize,
    /// Her count less the supervisor's, for each paired count.
    pub differences: Vec<f64>,
    /// Why she needs help.
    pub concerns: Vec<Concern>,
}

/// A reason to visit a worker, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Concern {
    /// Her counts differ from the supervisor's.
    Disagrees,
    /// Her last test was below the pass mark.
    FailedTest,
    /// She finds far more or fewer fast children than the others.
    OddShareFast,
    /// Half or more of her follow-ups were missed.
    MissesFollowUps,
    /// A third or more of her counts were refused.
    ManyRefused,
    /// She has seen no child lately.
    Idle,
}

/// The workers that the filter keeps, those who need help first. One who saw no child in its month still has her row.
pub fn team(entries: &[Entry], filter: &Filter, today: Moment) -> Vec<Member> {
    let roster = Roster::of(entries);
    // A child may be followed up in the next month, or by another worker.
    let followed: HashSet<u64> = entries.iter().filter_map(|entry| entry.visit()?.followed_up()).collect();
    let mut by_name: BTreeMap<String, Vec<&Entry>> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| entry.spirometry().is_none()) {
        by_name.entry(roster.name(entry)).or_default().push(entry);
    }
    by_name.retain(|_, own| own.iter().any(|entry| filter.keeps_worker_of(entry)));
    // She is compared with everyone, even when she alone is shown.
    let everyone = Filter { worker: None, unit: None, ..filter.clone() };
    let all = Summary::of(entries.iter().filter(|entry| everyone.keeps(entry)));
    let member = |(name, own): (String, Vec<&Entry>)| {
        let kept = || own.iter().copied().filter(|entry| filter.keeps(entry));
        let visits = || kept().filter_map(Entry::visit);
        let due = || visits().filter(|visit| visit.due().is_some_and(|due| today.days_since(due) > 0));
        let mut member = Member {
            name,
            worker: own.iter().find_map(|entry| entry.worker().0.cloned()),
            unit: own.iter().find_map(|entry| entry.visit()?.unit.clone()),
            summary: Summary::of(kept()),
            last_use: own.iter().filter_map(|entry| Some(entry.visit()?.time)).max(),
            last_test: own.iter().filter_map(|entry| entry.exam()).max_by_key(|exam| exam.time).cloned(),
            due: due().count(),
            missed: due().filter(|visit| !followed.contains(&visit.number)).count(),
            differences: visits()
                .flat_map(|visit| visit.counts.iter().filter_map(|count| count.pair()))
                .map(|(reference, measured)| measured - reference)
                .collect(),
            concerns: Vec::new(),
        };
        member.concerns = member.find_concerns(&all, today);
        member
    };
    let mut members: Vec<Member> = by_name.into_iter().map(member).collect();
    let need = |Member { concerns, .. }: &Member| {
        (concerns.is_empty(), concerns.first().copied(), Reverse(concerns.len()))
    };
    members.sort_unstable_by(|one, other| need(one).cmp(&need(other)).then(one.name.cmp(&other.name)));
    members
}

impl Member {
    /// The mean of her differences from the supervisor.
    pub fn bias(&self) -> Option<f64> {
        (!self.differences.is_empty())
            .then(|| self.differences.iter().sum::<f64>() / self.differences.len() as f64)
    }

    /// How many of them are within 2.
    pub fn close_pairs(&self) -> usize {
        self.differences.iter().filter(|difference| difference.abs() <= CLOSE).count()
    }

    /// The reason for which most of her counts were refused.
    pub fn main_refusal(&self) -> Option<Refusal> {
        self.summary.all.reasons.iter().max_by_key(|&(_, count)| count).map(|(&reason, _)| reason)
    }

    fn find_concerns(&self, all: &Summary, today: Moment) -> Vec<Concern> {
        let (pairs, counts) = (self.differences.len(), &self.summary.all);
        let is_biased = pairs >= FEWEST_PAIRS && self.bias().is_some_and(|bias| bias.abs() > CLOSE);
        let is_far =
            self.differences.iter().map(|difference| difference.abs()).sum::<f64>() > FAR * pairs as f64;
        let is_idle =
            self.worker.is_some() && self.last_use.is_some_and(|last| today.days_since(last) >= IDLE_DAYS);
        let found = [
            (Concern::Disagrees, is_biased || is_far),
            (Concern::FailedTest, self.last_test.as_ref().is_some_and(|exam| !exam.is_passed())),
            (Concern::OddShareFast, self.has_odd_share(all)),
            (Concern::MissesFollowUps, self.missed >= 2 && 2 * self.missed >= self.due),
            (Concern::ManyRefused, counts.counts >= FEWEST_COUNTS && 3 * counts.refused() >= counts.counts),
            (Concern::Idle, is_idle),
        ];
        found.into_iter().filter(|&(_, holds)| holds).map(|(concern, _)| concern).collect()
    }

    /// The z-test of two shares: hers, and that of all the others. It needs them to outnumber her.
    fn has_odd_share(&self, all: &Summary) -> bool {
        let (own, others) =
            (self.summary.classed as f64, all.classed.saturating_sub(self.summary.classed) as f64);
        let pooled = all.fast as f64 / all.classed as f64;
        let apart =
            self.summary.fast as f64 / own - all.fast.saturating_sub(self.summary.fast) as f64 / others;
        let error = (pooled * (1.0 - pooled) * (1.0 / own + 1.0 / others)).sqrt();
        self.summary.classed >= 2 * FEWEST_COUNTS && others > own && apart.abs() > ODD * error
    }
}
