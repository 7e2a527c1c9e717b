//! A rate for each minute, for as long as samples come.
//!
//! Each minute is a count of exactly that stretch. A stop in the breathing may lie across two of them, so further
//! counts, of which only that is heeded, end at even strides between.

use std::collections::VecDeque;

use super::Counter;
use crate::{Age, Length, Outcome, Plan, Progress, Reading, Refusal};

const MINUTE_S: u32 = 60;
/// No less time than this holds an apnoea, or a count worth reporting.
const SHORTEST_S: u32 = 20;
/// A sample this long before a stretch still belongs to the same signal.
const LONGEST_STEP_S: f64 = 2.0;
/// A week. A later time is a wild timestamp.
const LONGEST_S: f64 = 7.0 * 86_400.0;
const STOPPED: Outcome = Outcome::Refused(Refusal::BreathingStopped);

/// The count of one minute.
#[derive(Clone, Debug)]
pub struct Minute {
    /// Counted from 0.
    pub index: u32,
    /// Its times, like those of `progress`, start at the count's own first sample.
    pub outcome: Outcome,
    /// Its trace, breaths and margin.
    pub progress: Progress,
    /// When that sample came, from the first of all.
    origin_s: f64,
}

impl Minute {
    /// The outcome, with its times from the first sample of all.
    pub fn in_recording(&self) -> Outcome {
        let moved = |time_s: f64| ((self.origin_s + time_s) * 1e6).round() / 1e6;
        self.outcome.reading().map_or(self.outcome, |Reading { rate, from_s, to_s }| {
            Outcome::Counted(Reading { rate, from_s: moved(from_s), to_s: moved(to_s) })
        })
    }
}

/// Counts minute after minute.
pub struct Trend<C: Counter> {
    age: Age,
    stride_s: u32,
    first_s: Option<f64>,
    last: Option<(f64, C::Sample)>,
    /// The counts under way, the first to end at the front.
    running: VecDeque<Stretch<C>>,
    next_end_s: u32,
    /// The end of the last count that told of a stop. One that overlaps it may have seen the same stop.
    told_until_s: u32,
    stop: Option<Minute>,
}

struct Stretch<C> {
    end_s: u32,
    origin_s: f64,
    /// `None` if no sample falls in it.
    counter: Option<C>,
}

impl<C: Counter> Trend<C> {
    /// For a child who is there now: a stop is seen within 5 s.
    pub fn live(age: Age) -> Self {
        Self::new(age, 5)
    }

    /// For a recording, which needs only to tell in which minute a stop was.
    pub fn recorded(age: Age) -> Self {
        Self::new(age, SHORTEST_S)
    }

    fn new(age: Age, stride_s: u32) -> Self {
        let (running, next_end_s) = (VecDeque::new(), SHORTEST_S + stride_s);
        Self { age, stride_s, first_s: None, last: None, running, next_end_s, told_until_s: 0, stop: None }
    }

    /// How much of this minute has gone by, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        (self.now_s() / f64::from(MINUTE_S)).fract() as f32
    }

    /// The count that has seen the breathing stop, if one has since the last whole minute.
    pub fn stop(&self) -> Option<&Minute> {
        self.stop.as_ref()
    }

    /// Takes the next sample, and gives the minutes that it ends.
    pub fn push(&mut self, sample: C::Sample) -> Vec<Minute> {
        let stamp_s = C::time_s(&sample);
        self.first_s = self.first_s.or(stamp_s.is_finite().then_some(stamp_s));
        let time_s = stamp_s - self.first_s.unwrap_or_default();
        if !(self.now_s()..LONGEST_S).contains(&time_s) {
            return Vec::new();
        }
        while f64::from(self.next_end_s.saturating_sub(MINUTE_S)) <= time_s {
            self.begin(time_s, &sample);
        }
        self.running.iter_mut().flat_map(|each| &mut each.counter).for_each(|each| _ = each.feed(&sample));
        self.last = Some((time_s, sample));
        let mut ended = Vec::new();
        while let Some(stretch) = self.running.pop_front_if(|stretch| f64::from(stretch.end_s) <= time_s) {
            ended.extend(self.conclude(stretch));
        }
        ended
    }

    /// The minute that the samples end in, unless it has barely begun. It is judged as a recording that ends early.
    pub fn finish(mut self) -> Option<Minute> {
        let is_worth_it =
            self.now_s() < f64::from(MINUTE_S) || self.now_s() % f64::from(MINUTE_S) >= f64::from(SHORTEST_S);
        let minute = std::mem::take(&mut self.running).into_iter().find_map(|each| self.conclude(each));
        minute.filter(|minute| is_worth_it || minute.outcome == STOPPED)
    }

    fn now_s(&self) -> f64 {
        self.last.as_ref().map_or(0.0, |last| last.0)
    }

    fn begin(&mut self, time_s: f64, sample: &C::Sample) {
        let end_s = self.next_end_s;
        self.next_end_s += self.stride_s;
        let start_s = f64::from(end_s.saturating_sub(MINUTE_S));
        let before = self.last.as_ref().filter(|last| start_s - last.0 < LONGEST_STEP_S);
        let origin_s = before.map_or(time_s, |before| before.0);
        let counter = (time_s < f64::from(end_s)).then(|| {
            let length =
                Length::Stretch { from_s: (start_s - origin_s).max(0.0), to_s: f64::from(end_s) - origin_s };
            let running = self.running.back().and_then(|stretch| stretch.counter.as_ref());
            let mut counter = C::start(Plan { age: self.age, length }, sample, running);
            before.inspect(|before| _ = counter.feed(&before.1));
            counter
        });
        self.running.push_back(Stretch { end_s, origin_s, counter });
    }

    fn conclude(&mut self, Stretch { end_s, origin_s, counter }: Stretch<C>) -> Option<Minute> {
        let is_minute = end_s % MINUTE_S == 0;
        if !is_minute && end_s.saturating_sub(MINUTE_S) < self.told_until_s {
            return None;
        }
        let lost = || (Outcome::Refused(Refusal::LostSamples), Progress::default());
        let (outcome, progress) = counter.map_or_else(lost, |mut counter| counter.end());
        let counted = Minute { index: (end_s - 1) / MINUTE_S, outcome, progress, origin_s };
        if outcome == STOPPED {
            (self.told_until_s, self.stop) = (end_s, Some(counted.clone()));
        }
        is_minute.then(|| self.stop.take().unwrap_or(counted))
    }
}

/// Each minute of a recording, counted as it is asked for.
pub fn minutes<C: Counter>(
    age: Age,
    mut samples: impl Iterator<Item = C::Sample>,
) -> impl Iterator<Item = Minute> {
    let mut trend = Some(Trend::<C>::recorded(age));
    std::iter::from_fn(move || {
        let running = trend.as_mut()?;
        let ended = samples.by_ref().map(|sample| running.push(sample)).find(|ended| !ended.is_empty());
        ended.or_else(|| Some(trend.take()?.finish().into_iter().collect()))
    })
    .flatten()
}
