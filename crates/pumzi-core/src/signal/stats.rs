//! Small summaries. Each gives 0 for no values, so that an empty signal needs no special case.

use fearless_simd::i32x8;

use super::lanes::*;

/// The mean.
pub fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len().max(1) as f32
}

/// The mean of the products of two series.
pub fn mean_product(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>() / a.len().max(1) as f32
}

/// The standard deviation about the mean.
pub fn deviation(values: &[f32]) -> f32 {
    let centre = mean(values);
    (values.iter().map(|value| (value - centre).powi(2)).sum::<f32>() / values.len().max(1) as f32).sqrt()
}

/// The largest value less the smallest.
pub fn span(values: &[f32]) -> f32 {
    let (low, high) = values.iter().fold((f32::MAX, f32::MIN), |(low, high), &v| (low.min(v), high.max(v)));
    (high - low).max(0.0)
}

/// The value that this share of the others lies below.
pub fn quantile(values: Vec<f32>, share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let rank = (last as f32 * share).round() as usize;
    // A float's bits sort as it does, and faster, once those of a negative one are turned over.
    let turned = |bits: i32| bits ^ (bits >> 31 & i32::MAX);
    let mut keys: Vec<i32> = values.into_iter().map(|value| turned(value.to_bits() as i32)).collect();
    f32::from_bits(turned(*keys.select_nth_unstable(rank.min(last)).1) as u32)
}

/// The same for each lane of squared lengths in pixels, leaving out NaN. It closes in by halves, to within a hundredth.
pub fn quantiles(values: &[Eight], share: f32) -> Eight {
    vectorised!(|simd| {
        let (mut low, mut high) = (Lanes::splat(simd, 1e-10), Lanes::splat(simd, 1e4));
        let rank = (count_up_to(values, high) - 1.0) * share + 0.5;
        for _ in 0..12 {
            let middle = (low * high).sqrt();
            let is_above = count_up_to(values, middle).simd_gt(rank);
            (low, high) = (is_above.select(low, middle), is_above.select(middle, high));
        }
        let mut nearest = high.like(0.0);
        for value in values {
            let value = load(simd, value, 0);
            nearest = value.simd_le(high).select(value, high.like(0.0)).at_least(nearest);
        }
        *nearest
    })
}

#[inline(always)]
fn count_up_to<S: Simd>(values: &[Eight], limit: Lanes<S>) -> Lanes<S> {
    let (zero, one) = (i32x8::splat(limit.simd, 0), i32x8::splat(limit.simd, 1));
    let mut count = zero;
    for value in values {
        count += load(limit.simd, value, 0).simd_le(limit).select(one, zero);
    }
    count.to_float()
}

/// A handful of things with their merits, the best first. The library's sort would add kilobytes for each caller.
pub fn ranked<T>(things: impl Iterator<Item = (f32, T)>) -> Vec<(f32, T)> {
    let mut ranked: Vec<(f32, T)> = Vec::new();
    for thing in things {
        let place = ranked.iter().take_while(|other| other.0.total_cmp(&thing.0).is_ge()).count();
        ranked.insert(place, thing);
    }
    ranked
}

/// The middle value, or the mean of the middle two, if there is any. It reorders `values`.
pub fn median(values: &mut [f64]) -> Option<f64> {
    let (last, half) = (values.len().checked_sub(1)?, values.len() / 2);
    let mut nth = |rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1;
    Some(nth(last / 2).midpoint(nth(half)))
}

/// The mean change over `lag` values, with the worst quarter cut down to the rest, so that a few
/// outliers do not weigh. Unlike the others, it gives 1 for too few values.
pub fn change(values: &[f32], lag: usize) -> f32 {
    let mut changes: Vec<f32> = values.windows(lag + 1).map(|run| (run[lag] - run[0]).abs()).collect();
    let cap = quantile(changes.clone(), 0.75);
    changes.iter_mut().for_each(|change| *change = change.min(cap));
    if changes.is_empty() { 1.0 } else { mean(&changes) }
}

/// The highest level that `length` values in a row all reach.
pub fn sustained(values: &[f32], length: usize) -> f32 {
    let least = |run: &[f32]| run.iter().copied().fold(f32::MAX, f32::min);
    values.windows(length.max(1)).map(least).fold(0.0, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_and_ranks_are_those_of_a_sort() {
        let values = [0.5, -3.0, f32::INFINITY, -0.25, 0.0, 7.0, 0.5, -1e30, 1e-40];
        let mut sorted = values;
        sorted.sort_by(f32::total_cmp);
        for (rank, value) in sorted.into_iter().enumerate() {
            assert_eq!(quantile(values.to_vec(), rank as f32 / 8.0), value);
        }
        let places: Vec<_> = ranked(values.into_iter().zip(0..)).iter().map(|(_, place)| *place).collect();
        assert_eq!(places, [2, 5, 0, 6, 8, 4, 3, 1, 7]);
    }
}
