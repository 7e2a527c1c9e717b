//! Describes the breaths that were found. Any noise looks wavy once it is filtered; what marks breathing is that each cycle
//! is like the one before in length, depth and shape.

use std::ops::Range;

use super::features::Features;
use crate::count::clean::Cleaned;
use crate::count::tally::Tally;
use crate::signal::stats::{change, deviation, mean, mean_product, quantile};
use crate::signal::{interpolate, samples};
use crate::who::{APNOEA_S, MINUTE_S};

/// A cycle's shape is compared at this many points.
const SHAPE_POINTS: usize = 12;

/// How much was counted, and how evenly it came.
pub fn timing(tally: &Tally, features: &mut Features) {
    let (usual_s, cycles) = (tally.usual_s as f32, tally.lengths.len() as f32);
    let logs: Vec<f32> = tally.lengths.iter().map(|length_s| (length_s / usual_s).ln()).collect();
    let thirds: Vec<f32> = logs.chunks(logs.len().div_ceil(3)).map(mean).collect();
    let share = |range: Range<f32>| logs.iter().filter(|log| range.contains(log)).count() as f32 / cycles;
    let counted_s = tally.counted_s.min(MINUTE_S) as f32;
    features.scales(
        0.0,
        &[tally.rate as f32 / 40.0, tally.rate as f32 * usual_s / 60.0, counted_s / usual_s / 20.0],
    );
    features.scales(
        0.01,
        &[change(&logs, 1), change(&logs, 2), change(&logs, 4), deviation(&logs), deviation(&thirds)],
    );
    features.scales(0.02, &[share(f32::MIN..-0.4), share(0.4..f32::MAX)]);
    features.scales(
        0.5,
        &[tally.still_before_s, tally.still_after_s, tally.longest_s].map(|s| s as f32 / usual_s),
    );
    features.plain(&[counted_s / 30.0, (tally.longest_still_s() / APNOEA_S).min(1.5) as f32]);
}

/// How alike the breaths are in depth and in shape, and whether a plainer finder counts as many.
pub fn likeness(tally: &Tally, cleaned: &Cleaned, usable: &[bool], features: &mut Features) {
    let (breaths, depth) = (tally.breaths.len() as f32, quantile(tally.depths.clone(), 0.5));
    let logs: Vec<f32> = tally.depths.iter().map(|each| (each / depth + 0.01).ln()).collect();
    let weak = tally.breaths.iter().filter(|breath| breath.is_weak).count() as f32;
    features.scales(0.02, &[change(&logs, 1), change(&logs, 2), deviation(&logs), weak / breaths]);
    features.plain(&[quantile(logs.clone(), 0.1), quantile(logs, 0.9)]);

    let outlines: Vec<_> =
        tally.breaths.windows(2).map(|two| outline(&cleaned.band, two[0].at, two[1].at)).collect();
    let misses: Vec<f32> =
        outlines.windows(2).map(|two| 1.0 - SHAPE_POINTS as f32 * mean_product(&two[0], &two[1])).collect();
    let usual: [f32; SHAPE_POINTS] = std::array::from_fn(|point| {
        outlines.iter().map(|outline| outline[point]).sum::<f32>() / (breaths - 1.0)
    });
    let spread = 1.0 - SHAPE_POINTS as f32 * mean_product(&usual, &usual);
    features.scales(0.005, &[quantile(misses.clone(), 0.5), mean(&misses), spread]);
    // The usual shape's second harmonic is large if two breaths were taken for one.
    let (first, second) = usual.split_at(SHAPE_POINTS / 2);
    features.plain(&[SHAPE_POINTS as f32 * mean_product(first, second)]);
    features.plain(&[0.25, 0.7].map(|level| (5.0 * (swings(cleaned, usable, level) / breaths).ln()).asinh()));

    let (quietest, level) = lull(&cleaned.band, usable);
    let in_lull =
        tally.breaths.iter().zip(&misses).filter(|(breath, _)| quietest.contains(&(breath.at as usize)));
    let in_lull: Vec<f32> = in_lull.map(|(_, &miss)| miss).collect();
    let room = quietest.len() as f32 / samples(tally.usual_s) as f32;
    features.scales(0.02, &[level, mean(&in_lull)]);
    features.plain(&[in_lull.len() as f32 / room]);
}

/// The values from `from` to `to`, stretched to a fixed length, centred and of unit size.
fn outline(values: &[f32], from: f32, to: f32) -> [f32; SHAPE_POINTS] {
    let points: [f32; SHAPE_POINTS] = std::array::from_fn(|point| {
        interpolate(values, from + (to - from) * (point as f32 + 0.5) / SHAPE_POINTS as f32)
    });
    let centre = mean(&points);
    let size = points.iter().map(|point| (point - centre).powi(2)).sum::<f32>().sqrt().max(f32::MIN_POSITIVE);
    points.map(|point| (point - centre) / size)
}

/// How many cycles a Schmitt trigger at this level counts, where a usual breath reaches 2.
fn swings(cleaned: &Cleaned, usable: &[bool], level: f32) -> f32 {
    let (mut side, mut crossings) = (1.0, 0.0);
    for ((value, gain), &usable) in cleaned.band.iter().zip(&cleaned.gain).zip(usable) {
        if usable && side * value * gain < -level {
            (side, crossings) = (-side, crossings + 1.0);
        }
    }
    crossings / 2.0
}

/// The quietest stretch that is as long as an apnoea, and its size as a share of that of the liveliest few seconds.
fn lull(band: &[f32], usable: &[bool]) -> (Range<usize>, f32) {
    let second = samples(1.0);
    let (mut starts, mut sizes) = (Vec::new(), Vec::new());
    for (index, (values, flags)) in band.chunks_exact(second).zip(usable.chunks(second)).enumerate() {
        if !flags.contains(&false) {
            starts.push(index * second);
            sizes.push(mean_product(values, values).sqrt());
        }
    }
    let length = sizes.len().min(APNOEA_S as usize).max(1);
    let liveliest = sizes.windows(length.div_ceil(3)).map(mean).fold(0.0, f32::max);
    let quietest = sizes.windows(length).map(mean).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
    quietest
        .map_or((0..0, 1.0), |(at, size)| (starts[at]..starts[at + length - 1] + second, size / liveliest))
}
