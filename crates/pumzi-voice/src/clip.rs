//! One prompt's sound: IMA ADPCM from a state of zero, two samples to a byte, the low half first.

use audio_codec_algorithms::{AdpcmImaState, decode_adpcm_ima, encode_adpcm_ima};

use crate::take::{self, BadTake, LONGEST_S, SAMPLE_RATE};

const FULL_SCALE: f32 = 32_768.0;

/// A recorded prompt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clip(Vec<u8>);

impl Clip {
    /// Trims, levels and encodes what a microphone heard: samples from -1 to 1, so many a second.
    pub fn from_take(samples: &[f32], sample_rate: f32) -> Result<Self, BadTake> {
        let mut state = AdpcmImaState::new();
        let mut code = |sample: f32| encode_adpcm_ima((sample * FULL_SCALE) as i16, &mut state);
        let tidy = take::tidy(samples, sample_rate)?;
        Ok(Self(tidy.as_chunks().0.iter().map(|&[first, second]| code(first) | code(second) << 4).collect()))
    }

    /// `None` if no take gives so many bytes, or so few.
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Option<Self> {
        (take::SHORTEST..=LONGEST_S * SAMPLE_RATE).contains(&(2 * bytes.len())).then_some(Self(bytes))
    }

    /// What [`decode`] takes.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// How long it lasts.
    pub fn seconds(&self) -> f32 {
        (2 * self.0.len()) as f32 / SAMPLE_RATE as f32
    }
}

/// A clip's samples, from -1 to 1: two for each byte.
pub fn decode(bytes: &[u8]) -> Vec<f32> {
    let (mut state, mut sound) = (AdpcmImaState::new(), vec![0.0; 2 * bytes.len()]);
    for (index, sample) in sound.iter_mut().enumerate() {
        let code = bytes[index / 2] >> (index % 2 * 4) & 15;
        *sample = f32::from(decode_adpcm_ima(code, &mut state)) / FULL_SCALE;
    }
    sound
}
