//! Runs a trained network, whose weights are stored as bytes.
//!
//! Its first layer reads each candidate alone. The second says what that candidate means for the others, and the last two
//! judge each with the sum of what the others said. So a faint rhythm beside a train's is not taken for a child's.

use super::{Cause, Opinion};

/// A network for one kind of candidate.
pub struct Network {
    /// How many features a candidate has, and how many units each of the first three layers has.
    pub(crate) sizes: [usize; 4],
    /// For each unit in turn: its scale and its bias as little-endian `f32`, and an `i8` for each of its inputs.
    pub(crate) weights: &'static [u8],
}

impl Network {
    /// A log-odds for each cause, and the logarithm of the error's 95th percentile.
    const OUTPUTS: usize = Cause::ALL.len() + 1;

    /// How many inputs and how many units each layer has.
    pub fn layers(&self) -> [(usize, usize); 4] {
        let [features, alone, said, together] = self.sizes;
        [(features, alone), (alone, said), (alone + said, together), (together, Self::OUTPUTS)]
    }

    /// What it makes of each candidate, from the features of all.
    pub(crate) fn judge(&self, candidates: &[Vec<f32>]) -> Vec<Opinion> {
        let mut rest = self.weights;
        let [alone, say, together, last] =
            self.layers().map(|(inputs, units)| rest.split_off(..units * (8 + inputs)).unwrap_or_default());
        let each: Vec<_> = candidates.iter().map(|features| layer(alone, features, 0.0)).collect();
        let said: Vec<_> = each.iter().map(|own| layer(say, own, 0.0)).collect();
        let opinion = |(own, own_words): (&Vec<f32>, &Vec<f32>)| {
            let mut inputs = own.clone();
            for (unit, word) in own_words.iter().enumerate() {
                inputs.push(said.iter().map(|words| words[unit]).sum::<f32>() - word);
            }
            Opinion::of(&layer(last, &layer(together, &inputs, 0.0), f32::MIN))
        };
        each.iter().zip(&said).map(opinion).collect()
    }
}

fn layer(weights: &[u8], inputs: &[f32], floor: f32) -> Vec<f32> {
    let value = |unit: &[u8]| {
        let float = |at: usize| f32::from_le_bytes([unit[at], unit[at + 1], unit[at + 2], unit[at + 3]]);
        let weighted =
            unit[8..].iter().zip(inputs).map(|(&weight, input)| f32::from(weight.cast_signed()) * input);
        (float(0) * weighted.sum::<f32>() + float(4)).max(floor)
    };
    weights.chunks_exact(8 + inputs.len()).map(value).collect()
}

#[cfg(test)]
mod tests {
    use crate::Plan;
    use crate::camera::CameraCounter;
    use crate::camera::simulate::Clip;
    use crate::judge::{REGIONS, TRACES};
    use crate::simulate::Breathing;

    #[test]
    fn the_weights_fit_the_layers_and_the_layers_fit_the_features() {
        let mut counter = CameraCounter::new(Plan::default());
        Clip::example(&Breathing::new(50.0, 1), 1)
            .take(120)
            .for_each(|(at_s, frame)| counter.push(at_s, &frame));
        let features = [counter.candidates()[0].features.len(), counter.regions()[0].features.len()];
        for (network, features) in [TRACES, REGIONS].into_iter().zip(features) {
            let bytes = network.layers().map(|(inputs, units)| (8 + inputs) * units);
            assert_eq!((network.weights.len(), network.sizes[0]), (bytes.iter().sum(), features));
        }
    }
}
