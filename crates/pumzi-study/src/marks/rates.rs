//! Finished marks, and the rates that they give.

use pumzi_core::median;
use serde::{Deserialize, Serialize};

/// The most marks that one recording may have: over an hour of the fastest breathing.
pub const MAX_MARKS: usize = 10_000;

/// With less calm time than this, one breath more or less moves the rate by over 10 a minute.
const LEAST_CALM_S: f64 = 5.0;
/// Two whole cycles.
const FEWEST_BREATHS: usize = 3;
/// A pause this long is rare enough to ask whether the stretch was skipped instead.
const LONG_GAP_S: f64 = 10.0;

/// The marks on one recording. Times are in seconds of real time from its start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    /// The stretch of the recording that was marked.
    pub(crate) span: (f64, f64),
    breaths: Vec<Breath>,
    stretches: Vec<Stretch>,
}

/// One marked breath.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Breath {
    /// When it came.
    pub time_s: f64,
    /// Whether the marker was sure of it.
    pub is_certain: bool,
}

/// A stretch that leaves both the count and the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// Its start.
    pub from_s: f64,
    /// Its end.
    pub to_s: f64,
    /// Why it is left out.
    pub spoiler: Spoiler,
}

/// Why a stretch is not calm time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Spoiler {
    /// The child or the camera moved.
    Movement,
    /// The child cried.
    Crying,
    /// The marker did not watch it.
    Skipped,
}

/// What there is in the calm time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calm {
    /// Certain breaths.
    pub certain: usize,
    /// Uncertain breaths, which are not counted.
    pub uncertain: usize,
    /// The calm time.
    pub calm_s: f64,
}

impl Marks {
    pub(crate) fn new(span: (f64, f64), mut breaths: Vec<Breath>, mut stretches: Vec<Stretch>) -> Self {
        breaths.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
        breaths.dedup();
        stretches.retain(|stretch| stretch.from_s < stretch.to_s);
        stretches.sort_by(|a, b| a.from_s.total_cmp(&b.from_s));
        Self { span, breaths, stretches }
    }

    /// Every breath in order, those in a stretch that is left out among them.
    pub fn breaths(&self) -> &[Breath] {
        &self.breaths
    }

    /// The stretches that are left out, in order. They may overlap.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    /// The times of the breaths that count: the certain ones in calm time.
    pub fn counted(&self) -> Vec<f64> {
        self.calm().into_iter().flat_map(|run| self.certain_within(run)).collect()
    }

    /// The breaths in the calm time, and its length.
    pub fn in_calm(&self) -> Calm {
        let calm = self.calm();
        let all: usize = calm.iter().map(|&run| self.within(run).len()).sum();
        let certain = self.counted().len();
        Calm {
            certain,
            uncertain: all - certain,
            calm_s: calm.iter().fold(0.0, |sum, (from, to)| sum + (to - from)),
        }
    }

    /// Certain breaths a minute of calm time. `None` with under three of them, or under 5 s of it.
    pub fn rate(&self) -> Option<f64> {
        let Calm { certain, calm_s, .. } = self.in_calm();
        (certain >= FEWEST_BREATHS && calm_s >= LEAST_CALM_S).then(|| 60.0 * certain as f64 / calm_s)
    }

    /// The rate between two times, from whole cycles, which is exact however short the stretch. `None` with under two.
    pub fn rate_between(&self, from_s: f64, to_s: f64) -> Option<f64> {
        let (mut cycles, mut seconds) = (0, 0.0);
        for (calm_from_s, calm_to_s) in self.calm() {
            let times: Vec<f64> =
                self.certain_within((calm_from_s.max(from_s), calm_to_s.min(to_s))).collect();
            if let [first, .., last] = times[..] {
                (cycles, seconds) = (cycles + times.len() - 1, seconds + (last - first));
            }
        }
        (cycles + 1 >= FEWEST_BREATHS && seconds > 0.0).then(|| 60.0 * cycles as f64 / seconds)
    }

    /// The first long stretch of calm time with no mark in it. It counts as a pause, unless it is left out.
    pub fn long_gap(&self) -> Option<(f64, f64)> {
        self.calm().into_iter().find_map(|run @ (from_s, to_s)| {
            let times = self.within(run).iter().map(|breath| breath.time_s);
            let mut gaps = [from_s].into_iter().chain(times.clone()).zip(times.chain([to_s]));
            gaps.find(|(from_s, to_s)| to_s - from_s > LONG_GAP_S)
        })
    }

    /// The part of the recording that the marker was at work on. More than a breath with no mark at either end was not
    /// watched, and gives way to half a breath, which makes the rate that of the marked cycles.
    fn watched(&self) -> (f64, f64) {
        let mut cycles: Vec<f64> =
            self.breaths.windows(2).map(|pair| pair[1].time_s - pair[0].time_s).collect();
        let (Some(breath_s), [first, .., last]) = (median(&mut cycles), &self.breaths[..]) else {
            return self.span;
        };
        let (start_s, end_s) = self.span;
        let first_s =
            self.stretches.iter().fold(first.time_s, |first_s, stretch| first_s.min(stretch.from_s));
        let last_s = self.stretches.iter().fold(last.time_s, |last_s, stretch| last_s.max(stretch.to_s));
        (
            if first_s - start_s > breath_s { first_s.min(first.time_s - breath_s / 2.0) } else { start_s },
            if end_s - last_s > breath_s { last_s.max(last.time_s + breath_s / 2.0) } else { end_s },
        )
    }

    /// The runs of calm time, in order and apart.
    pub(crate) fn calm(&self) -> Vec<(f64, f64)> {
        let (mut from_s, end_s) = self.watched();
        let mut runs = Vec::new();
        for stretch in &self.stretches {
            runs.push((from_s, stretch.from_s.min(end_s)));
            from_s = from_s.max(stretch.to_s);
        }
        runs.push((from_s, end_s));
        runs.retain(|(from_s, to_s)| from_s < to_s);
        runs
    }

    pub(crate) fn within(&self, (from_s, to_s): (f64, f64)) -> &[Breath] {
        let later = &self.breaths[self.breaths.partition_point(|breath| breath.time_s < from_s)..];
        &later[..later.partition_point(|breath| breath.time_s <= to_s)]
    }

    pub(crate) fn certain_within(&self, run: (f64, f64)) -> impl Iterator<Item = f64> {
        self.within(run).iter().filter(|breath| breath.is_certain).map(|breath| breath.time_s)
    }
}
