//! How two people's marks on one recording agree.

use super::rates::Marks;

/// Two marks are of one breath within this share of the usual breath. People mark different moments of it.
const SAME_BREATH: f64 = 0.4;

/// Two sets of marks, side by side.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// Each one's own rate.
    pub rates: [Option<f64>; 2],
    /// The time that both took as calm. Only the breaths in it are compared.
    pub shared_calm_s: f64,
    /// How many breaths both marked as certain.
    pub both: usize,
    /// The times of the certain breaths that only the first has, and only the second.
    pub only: [Vec<f64>; 2],
}

impl Marks {
    /// Pairs each certain breath with at most one of the other's.
    pub fn compare(&self, other: &Self) -> Comparison {
        let shared = overlaps(&self.calm(), &other.calm());
        let [first, second] = [self, other]
            .map(|marks| shared.iter().flat_map(|&run| marks.certain_within(run)).collect::<Vec<_>>());
        let mut lengths: Vec<f64> =
            first.windows(2).chain(second.windows(2)).map(|pair| pair[1] - pair[0]).collect();
        lengths.sort_by(f64::total_cmp);
        let reach_s = SAME_BREATH * lengths.get(lengths.len() / 2).copied().unwrap_or(1.0);

        let (mut both, mut only, mut rest) = (0, [Vec::new(), Vec::new()], [&first[..], &second[..]]);
        while let [[a, ..], [b, ..]] = rest {
            if (a - b).abs() <= reach_s {
                (both, rest) = (both + 1, rest.map(|times| &times[1..]));
            } else {
                let earlier = usize::from(b < a);
                only[earlier].push(a.min(*b));
                rest[earlier] = &rest[earlier][1..];
            }
        }
        only.iter_mut().zip(rest).for_each(|(only, rest)| only.extend(rest));
        let shared_calm_s = shared.iter().fold(0.0, |sum, (from_s, to_s)| sum + (to_s - from_s));
        Comparison { rates: [self.rate(), other.rate()], shared_calm_s, both, only }
    }
}

fn overlaps(mut first: &[(f64, f64)], mut second: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut shared = Vec::new();
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        shared.extend(Some((a.0.max(b.0), a.1.min(b.1))).filter(|(from_s, to_s)| from_s < to_s));
        if a.1 < b.1 { first = after_a } else { second = after_b }
    }
    shared
}
