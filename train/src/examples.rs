//! Turns a scene into what the judge learns from: its candidates at a few moments, each with the right answer.

use pumzi_core::camera::CameraCounter;
use pumzi_core::judge::{Candidate, Cause, Sighting};
use pumzi_core::{Length, Plan, Reading, Trace};

use crate::world::{Dice, Scene, Shot, Truth, at_time, staged};

/// One moment is drawn from each: a short clip, the earliest answer, a count under way, and the whole minute.
const MOMENTS_S: [(f32, f32); 4] = [(5.0, 17.0), (17.0, 25.0), (25.0, 57.0), (59.0, 64.0)];
/// A count is right within this share of the truth, kept between these many breaths a minute.
const CLOSE: (f32, f32, f32) = (0.12, 2.0, 5.0);
/// A count within this share of a rhythm's rate is of that rhythm.
const SAME_RHYTHM: f32 = 0.25;
/// Breathing is called stopped a little before 20 s, so that the judge is sure of it by then.
const STOPPED_S: f32 = 18.0;
/// An adult's breathing is counted at under this rate.
const ADULT_PACE: f32 = 25.0;
/// A region shows the child if its trace has this correlation with her chest. It is her breathing if its rate is also
/// within this factor of hers; if not it is an overtone's, and is fitted to little of the movement.
const SHOWN: (f32, f32) = (0.6, 1.55);
/// The films after these are the core's own simulator's, which are slower to draw.
pub const OWN_FILMS: u64 = 10_000;
/// How many moments of a film are searched. Drawing it costs far more.
const SEARCHES: usize = 8;

/// A candidate, and what the judge should have said of it.
pub struct Example {
    pub features: Vec<f32>,
    pub cause: Cause,
    /// How far its count is from the whole minute's, if it is of breathing that goes on.
    pub error: Option<f32>,
    /// Whether it is a count of the whole minute.
    pub is_minute: bool,
}

/// The candidates that are judged together.
pub type Moment = Vec<Example>;

/// The ways to read one scene's trace. The same seed always gives the same.
pub fn of_traces(seed: u64) -> Vec<Moment> {
    let (Scene { age, recording, truth, .. }, mut dice) = (Scene::new(seed), Dice::new(!seed));
    let times = MOMENTS_S.map(|(from_s, to_s)| f64::from(dice.between(from_s, to_s)));
    let moment = |(now_s, candidates): (f64, Vec<Candidate>)| {
        let example = |Candidate { reading, features, .. }| {
            let cause = cause(&truth, reading, now_s as f32);
            let goes_on = matches!(cause, Cause::Breathing | Cause::Miscounted) && !truth.stops_by(64.0);
            let error = (reading.rate as f32 - rate_between(&truth.breaths, 1.0, 63.0)).abs();
            Example {
                features,
                cause,
                error: goes_on.then_some(error),
                is_minute: now_s >= f64::from(MOMENTS_S[3].0),
            }
        };
        candidates.into_iter().map(example).collect()
    };
    times.into_iter().zip(recording.candidates(age, &times)).map(moment).collect()
}

/// What a count that was made at `now_s` is really of.
fn cause(truth: &Truth, reading: Reading, now_s: f32) -> Cause {
    let (rate, from_s, to_s) = (reading.rate as f32, reading.from_s as f32, reading.to_s as f32);
    let is_near = |other: f32| (rate - other).abs() <= SAME_RHYTHM * other;
    // A pause that has not ended is time too, once the count has taken it in.
    let seen: Vec<f32> =
        truth.breaths.iter().copied().filter(|at_s| (from_s..=to_s).contains(at_s)).collect();
    let open_s = seen.last().map_or(0.0, |last_s| (to_s - last_s - 90.0 / truth.pace).max(0.0));
    let span_s = seen.last().zip(seen.first()).map_or(0.0, |(last_s, first_s)| last_s - first_s);
    let own = rate_between(&seen, from_s, to_s) * span_s / (span_s + open_s).max(f32::EPSILON);
    if truth.stops_by(now_s) {
        Cause::Stopped
    } else if is_close(rate, own) && seen.len() > 1 {
        Cause::Breathing
    } else if is_near(own) {
        Cause::Miscounted
    } else if truth.otherwise == Cause::Adult && rate > ADULT_PACE {
        Cause::Carried
    } else {
        truth.otherwise
    }
}

/// The rhythms in one film. The same seed always gives the same.
pub fn of_regions(seed: u64) -> Vec<Moment> {
    let Shot { age, film, truth, volume } =
        if seed < OWN_FILMS { Shot::new(seed) } else { staged::shot(seed) };
    let mut dice = Dice::new(!seed);
    let (shortest_s, longest_s) = dice.pick([(0.35, (9.0, 18.0)), (0.45, (18.0, 34.0)), (0.2, (34.0, 60.0))]);
    let length_s = dice.between(shortest_s, longest_s);
    let mut counter = CameraCounter::new(Plan { age, length: Length::Stretch { from_s: 0.0, to_s: 90.0 } });
    let mut film = film.peekable();
    let moment = |search: usize| {
        let now_s = 2.0 + (length_s - 2.0) * (search as f32 / SEARCHES as f32).powf(0.7);
        while let Some((at_s, frame)) = film.next_if(|frame| frame.0 <= f64::from(now_s)) {
            counter.push(at_s, &frame);
        }
        let (regions, has_breathed) =
            (counter.regions(), truth.breaths.get(1).is_some_and(|&at_s| at_s < now_s));
        let shows =
            |region: &Sighting| has_breathed && likeness(&region.trace, &volume, truth.pace) > SHOWN.0;
        let shown: Vec<bool> = regions.iter().map(shows).collect();
        let example = |(Sighting { rate, features, .. }, &is_shown): (Sighting, &bool)| {
            let cause = match truth.otherwise {
                _ if is_shown && (1.0 / SHOWN.1..SHOWN.1).contains(&(rate / truth.pace)) => Cause::Breathing,
                _ if is_shown => Cause::Miscounted,
                Cause::Unclear if has_breathed && !shown.contains(&true) => Cause::Faint,
                otherwise => otherwise,
            };
            Example { features, cause, error: None, is_minute: false }
        };
        regions.into_iter().zip(&shown).map(example).collect()
    };
    (1..=SEARCHES).map(moment).collect()
}

/// The correlation of a trace with a chest, in their change over half a breath. A belly may lead or lag.
fn likeness(trace: &Trace, volume: &[f32], pace: f32) -> f32 {
    let half = (30.0 / pace * Trace::HZ as f32).ceil() as usize;
    let correlation = |lag: f32| {
        let chest = |at: usize| at_time(volume, trace.time(at) as f32 + lag * 60.0 / pace);
        let mut sums = [f32::MIN_POSITIVE; 3];
        for at in (half..trace.values.len()).filter(|&at| !trace.usable[at - half..=at].contains(&false)) {
            let (seen, real) = (trace.values[at] - trace.values[at - half], chest(at) - chest(at - half));
            sums = [sums[0] + seen * real, sums[1] + seen * seen, sums[2] + real * real];
        }
        sums[0].abs() / (sums[1].sqrt() * sums[2].sqrt() + 1e-9)
    };
    [-0.2, -0.1, 0.0, 0.1, 0.2].map(correlation).into_iter().fold(0.0, f32::max)
}

/// Whether a count is near enough to the truth to be called right.
pub fn is_close(rate: f32, truth: f32) -> bool {
    (rate - truth).abs() <= (CLOSE.0 * truth).clamp(CLOSE.1, CLOSE.2)
}

/// What a perfect observer would count. It is 0 with under two breaths.
pub fn rate_between(breaths: &[f32], from_s: f32, to_s: f32) -> f32 {
    let inside: Vec<f32> = breaths.iter().copied().filter(|at_s| (from_s..=to_s).contains(at_s)).collect();
    match inside[..] {
        [first_s, .., last_s] => 60.0 * (inside.len() - 1) as f32 / (last_s - first_s),
        _ => 0.0,
    }
}

impl Truth {
    /// Whether the breathing has stopped at some time before this.
    pub fn stops_by(&self, now_s: f32) -> bool {
        let past: Vec<f32> =
            self.breaths.iter().copied().filter(|&at_s| at_s < now_s).chain([now_s]).collect();
        past.windows(2).any(|two| two[1] - two[0] > STOPPED_S.max(150.0 / self.pace))
    }
}
