//! From what a microphone heard to a prompt: at one sample rate, without the silence around it, and at one loudness.

use std::f32::consts::PI;
use std::fmt;
use std::ops::{Range, RangeInclusive};

/// Samples a second: a telephone's.
pub const SAMPLE_RATE: usize = 8000;
/// No recording is longer, in seconds. The longest sentence takes about half of it.
pub const LONGEST_S: usize = 20;

/// Loudness is judged 20 ms at a time.
const FRAME: usize = SAMPLE_RATE / 50;
/// A syllable lasts at least this many frames, and the knock of a finger on the screen does not.
const SYLLABLE: usize = 4;
/// The fewest samples in a prompt.
pub(crate) const SHORTEST: usize = SYLLABLE * FRAME;
/// Frames kept on either side of the voice, since the "s" and "f" that start and end words are faint.
const MARGIN: usize = 8;
/// 54 dB under full scale. A voice at arm's length is well above it.
const FAINTEST: f32 = 0.002;
/// A voice must stand 12 dB above the room.
const ABOVE_ROOM: f32 = 4.0;
/// What the loudest syllable is brought to, if the peaks leave room.
const LEVEL: f32 = 0.25;
const PEAK: f32 = 0.95;
/// What browsers can record at.
const MICROPHONE_RATES: RangeInclusive<f32> = 8000.0..=384_000.0;

/// Why a recording is not kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadTake {
    /// Nothing in it stands out from the noise of the room.
    Silent,
    /// It is longer than [`LONGEST_S`].
    TooLong,
    /// Its sample rate is no microphone's.
    SampleRate,
}

impl fmt::Display for BadTake {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Silent => write!(out, "no voice was heard"),
            Self::TooLong => write!(out, "the recording is longer than {LONGEST_S} seconds"),
            Self::SampleRate => write!(out, "the sample rate is not from 8 to 384 kHz"),
        }
    }
}

impl std::error::Error for BadTake {}

pub(crate) fn tidy(samples: &[f32], sample_rate: f32) -> Result<Vec<f32>, BadTake> {
    if !MICROPHONE_RATES.contains(&sample_rate) {
        return Err(BadTake::SampleRate);
    }
    if samples.len() as f32 > LONGEST_S as f32 * sample_rate {
        return Err(BadTake::TooLong);
    }
    let heard: Vec<f32> =
        samples.iter().map(|sample| if sample.is_nan() { 0.0 } else { sample.clamp(-1.0, 1.0) }).collect();
    let mut sound = resample(&heard, sample_rate);
    drop_rumble(&mut sound);
    let (voice, loudest) = find_voice(&sound).ok_or(BadTake::Silent)?;
    let sound = &sound[voice];
    let peak = sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    let gain = (LEVEL / loudest).min(PEAK / peak);
    // Fading in and out, as a sound that starts at once clicks.
    let fade = |index: usize| (index.min(sound.len() - 1 - index) as f32 / FRAME as f32).min(1.0);
    Ok(sound.iter().enumerate().map(|(index, sample)| sample * gain * fade(index)).collect())
}

/// Through a windowed sinc, so that what is too high for [`SAMPLE_RATE`] is dropped and not folded down.
fn resample(heard: &[f32], sample_rate: f32) -> Vec<f32> {
    /// Half the filter's length, in samples of the result.
    const REACH: usize = 16;
    /// Steps of the filter's table to such a sample.
    const FINE: usize = 256;
    /// The share of the band that is kept.
    const BAND: f32 = 0.92;
    let weight = |place: usize| {
        let angle = PI * (place as f32 + 0.5) / FINE as f32;
        (BAND * angle).sin() / angle * (0.5 + 0.5 * (angle / REACH as f32).cos())
    };
    let weights: Vec<f32> = (0..REACH * FINE).map(weight).collect();
    let step = f64::from(sample_rate) / SAMPLE_RATE as f64;
    let sample = |index: usize| {
        let (centre, reach) = (index as f64 * step, REACH as f64 * step);
        let mut sum = 0.0;
        for (near, level) in
            heard.iter().enumerate().take((centre + reach) as usize + 1).skip((centre - reach) as usize)
        {
            let place = ((near as f64 - centre).abs() / step * FINE as f64) as usize;
            sum += weights.get(place).map_or(0.0, |weight| weight * level);
        }
        sum / step as f32
    };
    (0..(heard.len() as f64 / step) as usize).map(sample).collect()
}

/// Wind, handling and a microphone's offset lie under about 130 Hz, where a phone's loudspeaker gives nothing.
fn drop_rumble(sound: &mut [f32]) {
    let (mut before, mut kept) = (0.0, 0.0);
    for sample in sound {
        kept = 0.9 * kept + 0.95 * (*sample - before);
        (before, *sample) = (*sample, kept);
    }
}

/// The samples from the first syllable to the last, and the level of the loudest.
fn find_voice(sound: &[f32]) -> Option<(Range<usize>, f32)> {
    let level =
        |frame: &[f32]| (frame.iter().map(|sample| sample * sample).sum::<f32>() / FRAME as f32).sqrt();
    let levels: Vec<f32> = sound.chunks(FRAME).map(level).collect();
    let held: Vec<f32> =
        levels.windows(SYLLABLE).map(|frames| frames.iter().copied().fold(f32::MAX, f32::min)).collect();
    let loudest = held.iter().copied().fold(0.0, f32::max);
    // A microphone gives zeros while it wakes, and they are not the room.
    let mut awake: Vec<f32> = levels.iter().copied().skip_while(|&level| level == 0.0).collect();
    awake.sort_by(f32::total_cmp);
    let room = *awake.get(awake.len() / 10)?;
    if loudest < FAINTEST.max(ABOVE_ROOM * room) {
        return None;
    }
    // To keep some noise does no harm, and to lose a softly spoken "not" does.
    let threshold = (1.5 * room).max(loudest / 50.0);
    let first = held.iter().position(|&level| level >= threshold)?;
    let last = held.iter().rposition(|&level| level >= threshold)?;
    let end = sound.len().min((last + SYLLABLE + MARGIN) * FRAME);
    Some((first.saturating_sub(MARGIN) * FRAME..end, loudest)).filter(|(voice, _)| voice.len() >= SHORTEST)
}
