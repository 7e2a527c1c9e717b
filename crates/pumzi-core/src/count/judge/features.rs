//! The list of numbers that the judge is shown. It is the same for every source, with 0 for what a source cannot know.

/// No feature lies further from 0, so that a wild signal cannot give the network a wild number.
const FURTHEST: f32 = 9.0;

/// Features, in the order in which they were added. Changing that order needs `make train`.
#[derive(Clone, Default)]
pub(crate) struct Features(pub Vec<f32>);

impl Features {
    /// Adds numbers that are of about size 1.
    pub fn plain(&mut self, values: &[f32]) {
        for value in values {
            self.0.push(if value.is_nan() { 0.0 } else { value.clamp(-FURTHEST, FURTHEST) });
        }
    }

    /// Adds sizes and ratios as logarithms. Those well under `floor` are all alike.
    pub fn scales(&mut self, floor: f32, values: &[f32]) {
        for value in values {
            self.plain(&[(floor + value.max(0.0)).ln()]);
        }
    }
}
