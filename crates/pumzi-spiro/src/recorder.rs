//! Following a live sensor through one blow, to coach it and to know when it is over.

use crate::blow::{BREATH_IN_L, LONG_ENOUGH_S, PLATEAU_L, PLATEAU_S};
use crate::refusal::WEAKEST_L_S;
use crate::sensor::Zero;
use crate::{Blow, Calibration, Clock, Curve, Refusal, Room, Sample};

/// The stream is followed by its mean over blocks this long: quick to the eye, and calmer than one sample.
const BLOCK_S: f64 = 0.02;
/// A wander of the zero this small passes for rest, whatever the noise. Under the flow that makes a plateau.
const ZERO_SLACK_L_S: f64 = 0.02;
/// After this long without a blow the zero is stale, and the person may need help.
const LONGEST_WAIT_S: f64 = 30.0;
/// The recording runs on for this long after the blow, to see drift, a second breath or the breath in.
const AFTER_S: f64 = 2.5;
/// Slow lungs give air for longer after their plateau, and drift shows only once they have stopped. So the
/// recording runs on for at least this share of the blow's length.
const AFTER_SHARE: f64 = 0.5;
/// A sensor that is silent for this long has lost samples or restarted.
const LONGEST_SILENCE_S: f64 = 1.0;
/// Flow of this much, either way, after the blow's end is breathing that the recording waits for.
const BREATHING_L_S: f64 = 0.3;
/// Two minutes at 1,000 a second. It bounds memory when a device's clock stands still.
const MOST_SAMPLES: usize = 120_000;
/// The share of the game that is won by volume. The rest is won by keeping going, which is the hard part.
const VOLUME_SHARE: f64 = 0.7;
/// Most of that rest is won in this time, which is as long as a healthy child blows.
const KEEP_GOING_S: f64 = 2.5;

/// What the person should be doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    /// Holding the tube still, away from the mouth.
    #[default]
    Zeroing,
    /// Filling the lungs, then blasting.
    Ready,
    /// Blowing, and going on.
    Blowing,
    /// Breathing again: the blow is over.
    Ending,
}

/// The blow so far. It is for coaching and drawing; the measurement is made afterwards, on the whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Live {
    /// What the person should be doing.
    pub phase: Phase,
    /// Seconds since the blast; while [`Phase::Ready`], since the zero.
    pub seconds: f64,
    /// The flow now.
    pub flow_l_s: f64,
    /// The volume since the blast.
    pub volume_l: f64,
    /// The blow has reached a plateau, or has lasted 15 s.
    pub is_emptied: bool,
    /// The blow's shape so far.
    pub curve: Curve,
}

impl Live {
    /// How much of a game to show as won, from 0 to 1, for someone expected to blow `target_l`.
    /// Only emptying the lungs wins it all, and anyone who blows on to the end does, however small their lungs.
    pub fn progress(&self, target_l: f64) -> f64 {
        if matches!(self.phase, Phase::Zeroing | Phase::Ready) {
            return 0.0;
        }
        if self.is_emptied && self.seconds >= KEEP_GOING_S.min(target_l) + PLATEAU_S / 2.0 {
            return 1.0;
        }
        let by_time = self.seconds / (self.seconds + KEEP_GOING_S / 2.0);
        VOLUME_SHARE * (self.volume_l / target_l).clamp(0.0, 1.0) + (1.0 - VOLUME_SHARE) * by_time
    }
}

/// Zeroes the sensor, waits for a blow, follows it to its end and measures it.
#[derive(Clone, Debug)]
pub struct Recorder {
    calibration: Calibration,
    room: Option<Room>,
    clock: Clock,
    /// Everything since the start of the zero.
    samples: Vec<Sample>,
    /// Where the block that is being filled starts.
    block: usize,
    zero: f64,
    /// When the zero was taken, and then when the blast came.
    since_s: f64,
    peak_l_s: f64,
    /// Seconds and volume at each block of the blow.
    volumes: Vec<(f64, f64)>,
    last_busy_s: f64,
    live: Live,
}

impl Recorder {
    /// Starts by zeroing. With a `room`, the blow is corrected to BTPS.
    pub fn new(calibration: Calibration, room: Option<Room>, clock: Clock) -> Self {
        Self {
            calibration,
            room,
            clock,
            samples: Vec::new(),
            block: 0,
            zero: 0.0,
            since_s: 0.0,
            peak_l_s: 0.0,
            volumes: Vec::new(),
            last_busy_s: 0.0,
            live: Live::default(),
        }
    }

    /// The blow so far.
    pub fn live(&self) -> &Live {
        &self.live
    }

    /// Takes the next sample. When the blow is over, gives it, and starts zeroing for another.
    pub fn push(&mut self, sample: Sample) -> Option<Result<Blow, Refusal>> {
        if !sample.is_number() {
            return None;
        }
        let step_s = self.samples.last().map_or(0.0, |last| sample.time_s - last.time_s);
        let outcome = if (0.0..=LONGEST_SILENCE_S).contains(&step_s) && self.samples.len() < MOST_SAMPLES {
            self.samples.push(sample);
            Some(self.follow(sample.time_s)?)
        } else {
            self.interrupted()
        };
        *self = Self::new(self.calibration, self.room, self.clock);
        outcome
    }

    /// What there is when the samples stop: the blow if it was over, a refusal if it was under way.
    pub fn interrupted(&self) -> Option<Result<Blow, Refusal>> {
        match self.live.phase {
            Phase::Zeroing | Phase::Ready => None,
            Phase::Blowing => Some(Err(Refusal::LostSamples)),
            Phase::Ending => Some(self.measure()),
        }
    }

    fn measure(&self) -> Result<Blow, Refusal> {
        if self.clock.hides_a_gap(&self.samples) {
            return Err(Refusal::LostSamples);
        }
        let mut samples = self.clock.true_times(&self.samples);
        samples.iter_mut().for_each(|sample| sample.value -= self.zero);
        Blow::measure(&samples, &self.calibration, self.room)
    }

    fn follow(&mut self, now_s: f64) -> Option<Result<Blow, Refusal>> {
        let block_s = now_s - self.samples[self.block].time_s;
        if block_s < BLOCK_S {
            return None;
        }
        let block = &self.samples[self.block + 1..];
        let reading = block.iter().map(|sample| sample.value - self.zero).sum::<f64>() / block.len() as f64;
        let flow = self.calibration.flow(reading) * self.room.map_or(1.0, Room::btps);
        let outcome = match self.live.phase {
            Phase::Zeroing => {
                self.take_zero(now_s);
                None
            }
            Phase::Ready => self.wait(now_s, block_s, flow),
            Phase::Blowing | Phase::Ending => self.follow_blow(now_s, block_s, flow),
        };
        self.block = self.samples.len() - 1;
        outcome
    }

    fn take_zero(&mut self, now_s: f64) {
        if let Some(zero) = Zero::take(&mut self.samples, self.calibration.reading(ZERO_SLACK_L_S)) {
            (self.zero, self.since_s, self.live.phase) = (zero.level, now_s, Phase::Ready);
        }
    }

    fn wait(&mut self, now_s: f64, block_s: f64, flow: f64) -> Option<Result<Blow, Refusal>> {
        (self.live.seconds, self.live.flow_l_s) = (now_s - self.since_s, flow);
        if flow >= WEAKEST_L_S {
            self.start_blow(now_s - block_s);
            return self.follow_blow(now_s, block_s, flow);
        }
        (now_s - self.samples[0].time_s > LONGEST_WAIT_S).then_some(Err(Refusal::NoBlow))
    }

    fn start_blow(&mut self, at_s: f64) {
        (self.since_s, self.peak_l_s, self.volumes) = (at_s, 0.0, Vec::new());
        self.live = Live { phase: Phase::Blowing, ..Live::default() };
    }

    fn follow_blow(&mut self, now_s: f64, block_s: f64, flow: f64) -> Option<Result<Blow, Refusal>> {
        if self.live.phase == Phase::Ending && flow > 2.0 * self.peak_l_s {
            // What went before was only a deep breath, and this is the blast.
            self.start_blow(now_s - block_s);
        }
        let seconds = now_s - self.since_s;
        self.live.flow_l_s = flow;
        if self.live.phase == Phase::Ending {
            if flow.abs() > BREATHING_L_S.max(self.peak_l_s / 10.0) {
                self.last_busy_s = seconds;
            }
            let waited_s = seconds - self.live.seconds;
            let after_s = AFTER_S.max(AFTER_SHARE * self.live.seconds);
            let is_over = waited_s >= after_s
                && (seconds - self.last_busy_s >= PLATEAU_S || waited_s >= after_s + AFTER_S);
            return is_over.then(|| self.measure());
        }

        let volume = self.live.volume_l + flow * block_s;
        (self.live.seconds, self.live.volume_l, self.peak_l_s) = (seconds, volume, self.peak_l_s.max(flow));
        self.live.curve.extend_to(seconds, flow);
        let second_ago = self.volumes.iter().rfind(|(then_s, _)| seconds - then_s >= PLATEAU_S);
        let has_plateau = second_ago.is_some_and(|(_, then)| volume - then <= PLATEAU_L);
        let breathes_in =
            flow < -BREATHING_L_S && self.volumes.iter().any(|(_, then)| volume < then - BREATH_IN_L);
        self.volumes.push((seconds, volume));
        // Half a second more, since time zero comes a little after the first flow.
        self.live.is_emptied = (has_plateau && !breathes_in) || seconds >= LONG_ENOUGH_S + 0.5;
        if self.live.is_emptied || breathes_in {
            (self.live.phase, self.last_busy_s) = (Phase::Ending, seconds);
            if self.measure() == Err(Refusal::NoBlow) {
                // A quiet breath through the tube, or a knock.
                (self.live, self.since_s) = (Live { phase: Phase::Ready, ..Live::default() }, now_s);
            }
        }
        None
    }
}
